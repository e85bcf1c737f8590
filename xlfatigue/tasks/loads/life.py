"""The damage of a measured load history, from a file of any length."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from xlfatigue._files import PathLike
from xlfatigue.core._checks import positive
from xlfatigue.core.mean_stress import Correction
from xlfatigue.core.rainflow import Residue
from xlfatigue.errors import DomainError, UsageError
from xlfatigue.readers.history import Progress
from xlfatigue.readers.options import FileFormat
from xlfatigue.tasks.loads.assessment import Assessment, Curve
from xlfatigue.tasks.loads.counting import Counting, Load
from xlfatigue.tasks.loads.scaling import doubts_about_strain, refuse_rumour
from xlfatigue.tasks.loads.tally import Tally

if TYPE_CHECKING:
    from xlfatigue.workbook.book import Workbook


@dataclass(frozen=True, kw_only=True)
class Life:
    samples: int
    cycles: float
    max_range: float
    """In `unit`."""
    damage: float
    """Of one pass; NaN if there is no curve."""
    curve_holds: bool
    """False if a cycle lies in the static region, and the damage therefore means little."""
    column: str
    """The column that was counted."""
    failures: list[str]
    """Grounds on which the part fails, whatever the damage."""
    unit: str
    """MPa, but for a load that no curve made a stress of."""
    duration: float | None
    """In seconds, if the file tells."""
    gated_cycles: float
    _how: Assessment = field(repr=False)
    _single_range: float = field(repr=False)
    _whole_damage: float = field(repr=False)
    """With that of the gated cycles, so that no gate can bring about a PASS."""

    @property
    def repeats(self) -> float:
        """Passes to failure."""
        return 1 / self.damage if self.damage else math.inf

    @property
    def life_hours(self) -> float | None:
        return self.duration and self.repeats * self.duration / 3600

    @property
    def equivalent_range(self) -> float | None:
        """The range that does the same damage in `del_cycles`, on the slope `del_slope`."""
        slope, cycles = self._how.del_slope, self._how.del_cycles or self.duration
        return float(self._single_range / cycles ** (1 / slope)) if slope and cycles else None

    @property
    def results(self) -> dict[str, float]:
        """Those of the figures above that there are."""
        names = ["samples", "cycles", *["gated_cycles"] * bool(self._how.gate), "max_range"]
        names += ["damage", "repeats", "life_hours"] * (self._how.curve is not None)
        found = {name: getattr(self, name) for name in (*names, "duration", "equivalent_range")}
        return {name: value for name, value in found.items() if value is not None}


@dataclass(frozen=True, kw_only=True)
class HistoryLife(Life):
    notes: list[str]
    """Reasons to doubt the result."""
    account: str
    """Which lines, column and unit were taken, and what was left out."""
    _load: Load = field(repr=False)
    _own_unit: str = field(repr=False)
    _mean_span: tuple[float, float] = field(repr=False)

    def workbook(
        self, allowed_damage: float = 1.0, progress: Progress = lambda _: None
    ) -> "Workbook":
        """A sheet with the envelope, spectrum, matrix and damage. It reads the file once more."""
        from xlfatigue.tasks.loads.sheet import life_workbook
        from xlfatigue.tasks.loads.summary import summarise

        allowed = checked_allowance(self._how, allowed_damage)
        summary = summarise(self._load, self.samples, self.max_range, self._mean_span, progress)
        return life_workbook(self, summary, allowed)


def checked_allowance(how: Assessment, allowed_damage: float) -> float:
    if how.curve is None:
        raise UsageError("a workbook (-o) has a verdict, and so needs a curve")
    return float(positive(allowed_damage, "allowed_damage"))


def history_life(
    path: PathLike,
    curve: Curve | None,
    *,
    column: str | int | None = None,
    scale: float | None = None,
    offset: float = 0.0,
    modulus: float | None = None,
    model: Correction | str = Correction.NONE,
    parameter: float | None = None,
    residue: Residue | str = Residue.HALF,
    gate: float = 0.0,
    gaps: str = "refuse",
    del_slope: float | None = None,
    del_cycles: float | None = None,
    file_format: FileFormat | None = None,
    progress: Progress = lambda _: None,
) -> HistoryLife:
    """Count a column of a data file, and sum the damage of its unbinned cycles.

    The stress in MPa is the column times `scale`, plus `offset`. With no scale, a unit of stress is
    converted, and a strain takes `modulus`. `column` is a heading or a number from 1. The other
    options are those of `xlfatigue life`. `progress` is told the share that is done.
    """
    how = Assessment(
        curve=curve,
        scale=scale,
        offset=offset,
        modulus=modulus,
        model=model,
        parameter=parameter,
        residue=residue,
        gate=gate,
        gaps=gaps,
        del_slope=del_slope,
        del_cycles=del_cycles,
        file_format=file_format,
    )

    def assess_each(loads: Sequence[Load]) -> list[HistoryLife]:
        return [assess(load, progress) for load in loads]

    return with_threshold(assess_each([Load(path, column, how)]), assess_each)[0]


def with_threshold(
    lives: list[HistoryLife], assess_each: Callable[[Sequence[Load]], list[HistoryLife]]
) -> list[HistoryLife]:
    """The lives of one channel, counted again if all its ranges are within AASHTO's threshold."""
    how = lives[0]._how.within_threshold(max(life.max_range for life in lives))
    return assess_each([replace(life._load, how=how) for life in lives]) if how else lives


def assess(load: Load, progress: Progress) -> HistoryLife:
    how, counting, tally = load.how, Counting(load), Tally(load.how)
    history, scaling = counting.history, counting.scaling
    try:
        for batch in counting.batches(progress):
            tally.add(batch.cycles)
    except DomainError as error:
        raise DomainError(f"{history.label}, {history.name}: {error}") from None
    refuse_rumour(history, how)
    if how.del_slope and not how.del_cycles and not history.duration:
        raise UsageError(f"{history.label} has no times that give a duration; give --del-cycles")
    extremes = (counting.least, counting.greatest)
    largest = max(abs((each - how.offset) / scaling.factor) for each in extremes)
    failures = _failures(how, tally, max(extremes, key=abs))
    doubts = [scaling.warning, *doubts_about_strain(history, how, largest), *history.notes]
    return HistoryLife(
        samples=counting.samples,
        cycles=tally.cycles,
        max_range=tally.max_range,
        damage=math.nan if how.curve is None else tally.damage,
        curve_holds=tally.curve_holds,
        column=history.name,
        failures=failures,
        unit=scaling.unit,
        duration=history.duration,
        gated_cycles=tally.gated_cycles,
        notes=[*filter(None, doubts), *failures, *tally.notes()],
        account=f"{history.account} {scaling.remark}".strip(),
        _how=how,
        _single_range=tally.single_range,
        _whole_damage=math.nan if how.curve is None else tally.damage + tally.gated_damage,
        _load=load,
        _own_unit=history.heading.unit,
        _mean_span=(tally.least_mean, tally.greatest_mean) if tally.cycles else (0.0, 0.0),
    )


def _failures(how: Assessment, tally: Tally, peak: float) -> list[str]:
    static = "A cycle has a life of 1000 cycles or less, where the curve does not hold."
    failures = [] if tally.curve_holds else [static]
    if how.strength and abs(peak) > how.strength[1]:
        failures.append("A peak of {:.6g} MPa passes {}, {:g} MPa.".format(peak, *how.strength))
    return failures
