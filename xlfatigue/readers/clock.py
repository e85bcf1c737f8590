"""The seconds that a cell of a time column stands for, and how long a history lasts."""

import math
import re
from datetime import UTC, datetime

import numpy as np

from xlfatigue._units import TIME, parsed
from xlfatigue.core._checks import Vector
from xlfatigue.readers.headings import Heading

_TIME_OF_DAY = re.compile(r"(\d+):(\d\d):(\d\d(?:[.,]\d+)?)")


def seconds_in_unit(heading: Heading) -> float | None:
    """A time with no unit is taken to be in seconds."""
    unit = parsed(heading.unit or "s")
    return unit.size if unit and unit.kind == TIME and not heading.factor else None


def seconds_of(stamp: str) -> float:
    """NaN unless it is h:mm:ss or of ISO 8601, as day and month could stand in either order."""
    if found := _TIME_OF_DAY.fullmatch(stamp.strip()):
        return 3600 * int(found[1]) + 60 * int(found[2]) + float(found[3].replace(",", "."))
    try:
        moment = datetime.fromisoformat(stamp.strip())
    except ValueError:
        return math.nan
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() if ":" in stamp else math.nan


class Duration:
    """From the first time to the last, as the pieces of a history go by."""

    def __init__(self) -> None:
        self._known = np.empty(0)
        """The first and the latest time that there is."""
        self._outer = np.empty(0)
        """The times of the first and the latest sample, which may be missing."""
        self._runs_backwards = False

    def add(self, samples: Vector, seconds: Vector) -> None:
        is_timed = ~np.isnan(seconds)
        known = np.concatenate([self._known, seconds[is_timed]])
        self._runs_backwards |= bool((np.diff(known) < 0).any())
        self._known = _ends(known)
        own = seconds if is_timed.all() else seconds[~np.isnan(samples)]
        self._outer = _ends(np.concatenate([self._outer, _ends(own)]))

    @property
    def doubt(self) -> str:
        if self._runs_backwards:
            return "The time runs backwards in places, so it gives no duration."
        if self._known.size and np.isnan(self._outer).any():
            end = "first" if np.isnan(self._outer[0]) else "last"
            return f"The {end} sample has no time, so there is no duration."
        return ""

    @property
    def seconds(self) -> float | None:
        return float(np.ptp(self._known)) or None if self._known.size and not self.doubt else None


def _ends(values: Vector) -> Vector:
    return values[[0, -1]] if values.size else values
