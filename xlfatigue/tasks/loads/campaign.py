"""The damage of several files and channels, each file as often as its loads occur."""

import math
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from xlfatigue._files import PathLike
from xlfatigue._units import PLAIN, STRESS, is_same, kind_of
from xlfatigue._words import listing
from xlfatigue.core.damage import equivalent_range
from xlfatigue.errors import FileError, UsageError
from xlfatigue.readers.history import Progress
from xlfatigue.readers.schedule import Entry, read_schedule
from xlfatigue.tasks.loads.assessment import Assessment, Curve
from xlfatigue.tasks.loads.counting import Load
from xlfatigue.tasks.loads.life import HistoryLife, Life, checked_allowance, with_threshold
from xlfatigue.tasks.loads.workers import assess_all

if TYPE_CHECKING:
    from xlfatigue.workbook.book import Workbook


class Part(NamedTuple):
    """One file's part in a channel."""

    file: str
    life: HistoryLife
    """Of one pass."""
    repeats: float
    share: float
    """Of the channel's damage; with no curve, on the slope of the equivalent load."""

    @property
    def damage(self) -> float:
        return self.repeats * self.life.damage


@dataclass(frozen=True, kw_only=True)
class ChannelLife(Life):
    """A column over all files. `samples` are those read; all else counts each file's repeats."""

    parts: list[Part]


@dataclass(frozen=True)
class CampaignLife:
    channels: list[ChannelLife]
    notes: list[str]
    """Reasons to doubt the result."""

    def passes(self, allowed_damage: float = 1.0) -> bool:
        return all(
            each._whole_damage <= allowed_damage and not each.failures for each in self.channels
        )

    def workbook(
        self, allowed_damage: float = 1.0, progress: Progress = lambda _: None
    ) -> "Workbook":
        """Each file's share and each channel's damage. A lone history gets its own sheet."""
        from xlfatigue.tasks.loads.campaign_sheet import campaign_workbook

        first, *others = (part for channel in self.channels for part in channel.parts)
        if not others and first.repeats == 1:
            return first.life.workbook(allowed_damage, progress)
        return campaign_workbook(self, checked_allowance(first.life._how, allowed_damage))

    def save_cycles(
        self, path: PathLike, *, overwrite: bool = False, progress: Progress = lambda _: None
    ) -> None:
        """A .csv of each cycle of one pass, with the samples and times of its start and end."""
        from xlfatigue.tasks.loads.cycle_list import write_cycle_list

        lives = [part.life for channel in self.channels for part in channel.parts]
        write_cycle_list(lives, path, overwrite, progress)


def campaign_life(
    files: Sequence[PathLike],
    curve: Curve | None,
    *,
    columns: Sequence[str | int] = (),
    schedule: PathLike | None = None,
    workers: int = 1,
    progress: Progress = lambda _: None,
    **options: Any,
) -> CampaignLife:
    """Count each column of each file by itself, with the `options` of `history_life`.

    In place of `files`, a `schedule` has the columns `file`, and `repeats` or `hours`. Several
    `workers` are processes, so a script then needs `if __name__ == "__main__":`.
    """
    how = Assessment(curve=curve, **options)
    files = [files] if isinstance(files, str | os.PathLike) else files
    if bool(files) == bool(schedule):
        raise UsageError("give either the files, or a --schedule that lists them")
    entries, notes = read_schedule(schedule) if schedule else (list(map(Entry, files)), [])
    wanted = [columns] if isinstance(columns, str) else list(dict.fromkeys(columns))
    loads = [Load(each.path, column, how) for column in wanted or [None] for each in entries]
    assess_each = partial(assess_all, workers=workers, progress=progress)
    lives = assess_each(loads)
    channels = [
        _channel(entries, with_threshold(lives[start : start + len(entries)], assess_each))
        for start in range(0, len(lives), len(entries))
    ]
    for channel in channels:
        names = list(dict.fromkeys(part.life.column for part in channel.parts))
        notes += [f"Columns of different names were added up: {listing(names, 'and')}."] * bool(
            names[1:]
        )
        notes += _with_sources(channel.parts) if len(lives) > 1 else channel.parts[0].life.notes
    return CampaignLife(channels, notes)


def _with_sources(parts: Sequence[Part]) -> list[str]:
    """A note that several files share is given once, so that it does not bury the others."""
    files: dict[tuple[str, str], list[str]] = defaultdict(list)
    for part in parts:
        for note in part.life.notes:
            files[part.life.column, note].append(part.file)

    def named(names: list[str]) -> str:
        return "Each file" if len(names) == len(parts) > 1 else listing(names, "and")

    return [f"{named(names)}, {column}: {note}" for (column, note), names in files.items()]


def _repeats(entry: Entry, life: HistoryLife) -> float:
    if entry.hours is None:
        return entry.repeats
    if not life.duration:
        raise FileError(f"{entry.path} has no times that give a duration; schedule its repeats")
    return entry.hours * 3600 / life.duration


def _can_be_added(one: HistoryLife, other: HistoryLife) -> bool:
    if is_same(one._own_unit, other._own_unit):
        return True
    if not (_is_converted(one) and _is_converted(other)):
        return False
    if one._own_unit and other._own_unit:
        return True
    # A column with no unit was taken as MPa, which is likely only beside one in MPa.
    return is_same(one._own_unit or other._own_unit, "MPa")


def _is_converted(life: HistoryLife) -> bool:
    """Whether it came to MPa by its own unit. One scale cannot serve two units."""
    is_stress_or_strain = kind_of(life._own_unit) in (STRESS, PLAIN)
    return is_stress_or_strain and life.unit == "MPa" and life._how.scale is None


def _check_units(entries: Sequence[Entry], lives: Sequence[HistoryLife]) -> None:
    first = lives[0]
    for entry, life in zip(entries, lives, strict=True):
        if not _can_be_added(first, life):
            raise FileError(
                f"{entry.path} has {life.column} in {life._own_unit or 'no unit'}, but "
                f"{entries[0].path} in {first._own_unit or 'no unit'}; give them one unit"
            )


def _channel(entries: Sequence[Entry], lives: Sequence[HistoryLife]) -> ChannelLife:
    _check_units(entries, lives)
    how, repeats = lives[0]._how, list(map(_repeats, entries, lives))

    def total(values: Iterable[float]) -> float:
        return math.fsum(times * value for times, value in zip(repeats, values, strict=True))

    slope, singles = how.del_slope or 1.0, [life._single_range for life in lives]
    single, damage = (
        equivalent_range(singles, repeats, slope, 1),
        total(each.damage for each in lives),
    )
    if how.curve is None:
        shares = [single and (each / single) ** slope for each in singles]
    else:
        shares = [damage and each.damage / damage for each in lives]
    durations = [life.duration for life in lives if life.duration]
    return ChannelLife(
        samples=sum(life.samples for life in lives),
        cycles=total(life.cycles for life in lives),
        max_range=max(life.max_range for life in lives),
        damage=damage,
        curve_holds=all(life.curve_holds for life in lives),
        column=lives[0].column,
        failures=[failure for life in lives for failure in life.failures],
        unit=lives[0].unit,
        duration=total(durations) if len(durations) == len(lives) else None,
        gated_cycles=total(life.gated_cycles for life in lives),
        parts=[
            Part(str(entry.path), life, times, times * share)
            for entry, life, times, share in zip(entries, lives, repeats, shares, strict=True)
        ],
        _how=how,
        _single_range=single,
        _whole_damage=total(life._whole_damage for life in lives),
    )
