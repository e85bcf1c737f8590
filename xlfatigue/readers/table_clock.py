"""The column of a table that gives the time of each sample."""

import io
import math

import numpy as np

from xlfatigue.core._checks import Vector
from xlfatigue.functions.cells import Scalar, general
from xlfatigue.readers import numbers
from xlfatigue.readers.clock import seconds_in_unit, seconds_of
from xlfatigue.readers.regular import RegularLines
from xlfatigue.readers.rows import Row
from xlfatigue.readers.shape import is_stamp
from xlfatigue.readers.table import Table
from xlfatigue.readers.text_source import TextSource

_DAY = 86_400.0
_LATEST_SECOND = 1e11
"""A greater time with no unit counts something finer than seconds, from 1970."""


class TableClock:
    """`tick` is the seconds in 1 of the column."""

    def __init__(self, table: Table, column: int, tick: float) -> None:
        self._table, self.column, self._tick = table, column, tick
        self._dates = self._column_of_dates()

    @property
    def account(self) -> str:
        unit = self._table.heading(self.column).unit or "s"
        has_unit = self.column in self._table.shape.numeric and self._tick != _DAY
        words = f"the time from column {self.column + 1}{f', in {unit}' * has_unit}"
        return words if self._dates is None else f"{words}, with the date from {self._dates + 1}"

    def seconds(self, row: Row) -> float:
        if self._dates is None:
            return self._own_seconds(row)
        first, day = (each.cell(self._dates) for each in (self._table.sample[0], row))
        return self._own_seconds(row) + (0 if day == first else _midnight(day) - _midnight(first))

    def of_lines(self, source: TextSource, regular: RegularLines, text: str, plain: str) -> Vector:
        if (times := regular.column(plain, self.column)) is not None:
            return times * self._tick
        return np.array([self.seconds(row) for row in source.rows_of(io.StringIO(text), 0)])

    def ends_if_even(self, source: TextSource, text: str, count: int) -> Vector | None:
        """The first and the last time of so many lines, if their first step leads there."""
        if count < 3:
            return None
        lines = [*text[:100_000].split("\n", 2)[:2], text[text.rfind("\n", 0, -1) + 1 :]]
        first, second, last = map(self.seconds, source.rows_of(lines, 0))
        is_even = abs(last - first - (count - 1) * (second - first)) <= 1e-4 * (last - first)
        return np.array([first, last]) if is_even else None

    def _own_seconds(self, row: Row) -> float:
        cell = row.cell(self.column)
        if not isinstance(cell, str):
            return cell * self._tick if type(cell) is float else math.nan
        found = numbers.readings(cell)
        if not found:
            return seconds_of(cell)
        is_plain = len(set(found.values())) == 1
        return self._tick * (
            min(found.values()) if is_plain else found.get(self._table.decimal or "", math.nan)
        )

    def _column_of_dates(self) -> int | None:
        """The one beside a time of day. One that starts near 0 may be the time that has elapsed."""
        row, source = self._table.sample[0], self._table.source
        if isinstance(source, TextSource):
            is_of_day = ":" in general(row.cell(self.column))
            dates = [is_stamp(cell) and ":" not in general(cell) for cell in row.cells]
        else:
            is_of_day = self._tick == _DAY
            dates = [source.is_date(row.number, at) for at in range(len(row.cells))]
        others = (at for at, is_date in enumerate(dates) if is_date and at != self.column)
        return next(others, None) if is_of_day and 60 <= self._own_seconds(row) < _DAY else None


def clock_beside(table: Table, load: int) -> TableClock | None:
    """The first column that is headed as a time, and can be read as one."""
    for column, heading in enumerate(table.headings):
        if column != load and heading.is_clock and (tick := _tick_of(table, column)):
            return TableClock(table, column, tick)
    return None


def _tick_of(table: Table, column: int) -> float | None:
    source, heading = table.source, table.heading(column)
    for row in table.sample:
        text = general(row.cell(column))
        if found := numbers.readings(text):
            if not isinstance(source, TextSource) and source.is_date(row.number, column):
                return _DAY
            is_too_late = not heading.unit and min(found.values()) > _LATEST_SECOND
            return None if is_too_late else seconds_in_unit(heading)
        if not math.isnan(seconds_of(text)):
            return 1.0
    return None


def _midnight(date: Scalar) -> float:
    return _DAY * date if type(date) is float else seconds_of(f"{general(date).strip()} 00:00")
