"""One pass through a history, from its file to batches of cycles."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from xlfatigue._files import PathLike
from xlfatigue.core._closed import Points
from xlfatigue.core.rainflow import Marked, count_marked
from xlfatigue.errors import FileError
from xlfatigue.readers.history import Progress, open_recording
from xlfatigue.tasks.loads.assessment import Assessment, Gaps
from xlfatigue.tasks.loads.scaling import scaling_of


@dataclass(frozen=True)
class Load:
    """A column of a file, and how it is assessed. It can be sent to another process."""

    path: PathLike
    column: str | int | None
    how: Assessment


class Counting:
    def __init__(self, load: Load) -> None:
        how = self._how = load.how
        self.history = open_recording(load.path, how.file_format).history(
            load.column, how.gaps is Gaps.SPLIT
        )
        self.scaling = scaling_of(self.history, how)
        self.samples = 0
        self.least, self.greatest = np.inf, -np.inf

    def batches(
        self, progress: Progress, watch: Callable[[Points], None] | None = None
    ) -> Iterator[Marked]:
        """With `watch`, each stress is marked with its number and time, and shown to it."""
        for _, stretch in groupby(self._stretches(progress, watch), key=lambda pair: pair[0]):
            yield from count_marked((points for _, points in stretch), self._how.residue)
        if not self.samples:
            raise FileError(f"{self.history.label}: {self.history.name} has no numbers")

    def _stretches(
        self, progress: Progress, watch: Callable[[Points], None] | None
    ) -> Iterator[tuple[int, Points]]:
        """Each with the number of values that are missing before it."""
        missing = 0
        for samples, seconds in self.history.pieces(progress, every_time=bool(watch)):
            points = (samples * self.scaling.factor + self._how.offset)[None]
            if watch:
                numbers = self.samples + missing + 1.0 + np.arange(samples.size)
                times = np.full(samples.size, np.nan) if seconds is None else seconds
                points = np.array([points[0], numbers, times])
            gaps = (
                np.flatnonzero(np.isnan(samples)) if self.history.allows_gaps else np.empty(0, int)
            )
            for number, (start, stop) in enumerate(
                zip([0, *gaps + 1], [*gaps, samples.size], strict=True)
            ):
                if start < stop:
                    yield missing + number, self._seen(points[:, start:stop], watch)
            missing += gaps.size

    def _seen(self, points: Points, watch: Callable[[Points], None] | None) -> Points:
        self.samples += points.shape[1]
        self.least = float(points[0].min(initial=self.least))
        self.greatest = float(points[0].max(initial=self.greatest))
        if watch:
            watch(points)
        return points
