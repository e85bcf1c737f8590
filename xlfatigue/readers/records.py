"""A table that is read whole, row by row: inputs, cases, a curve or a schedule."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from xlfatigue._units import PLAIN, TIME, is_same, kind_of
from xlfatigue._words import first_few, quoted
from xlfatigue.errors import FileError, UsageError
from xlfatigue.functions.cells import Scalar, general, is_blank
from xlfatigue.readers import numbers
from xlfatigue.readers.account import LeftOut, column_taken, span
from xlfatigue.readers.rows import Row
from xlfatigue.readers.shape import (
    EXTREMES,
    STATISTICS,
    TOTALS,
    Lead,
    is_called,
    may_be_data,
)
from xlfatigue.readers.statements import (
    Statement,
    columns_meant,
    stated_unit,
    statements_in,
)
from xlfatigue.readers.table import Table
from xlfatigue.readers.text_source import TextSource
from xlfatigue.workbook.conversion import Converter, converter


class Use(NamedTuple):
    """What a column fills, and the unit which that takes, if it is known."""

    name: str
    unit: str | None


class Records(Table):
    def is_margin(self, column: int) -> bool:
        """With neither a heading nor a value, as to the left of a Markdown table."""
        cells = (row.cell(column) for row in self._below_heading())
        return not self.heading(column).text and all(map(is_blank, cells))

    def rows(self) -> Iterator[Row]:
        """The rows of a table of inputs or cases. One that is only bad stays, to be refused."""
        return (row for row in self._below_heading() if not self._is_no_record(row))

    @property
    def left_out(self) -> list[str]:
        """A note on each row that `rows` passes over."""
        return self.notes_on(filter(self._is_no_record, self._below_heading()), "no row of data")

    def notes_on(self, left_out: Iterable[Row], what: str) -> list[str]:
        notes = [
            f"{self.place(row.number)}: {quoted(row.text)} is {what}, and is left out"
            for row in left_out
        ]
        return first_few(notes, 5, f"{self.label}: and {len(notes) - 5} more like those")

    def account(self, taken: Sequence[int], uses: Mapping[int, Use]) -> str:
        """Which lines, columns and units were taken, and what was left out."""
        unit, used = self.source.unit, set(taken)
        columns = "; ".join(self._use_of(column, uses[column]) for column in sorted(uses))
        below = self.source.rows(self.above_data)
        others = LeftOut(
            row for row in below if row.number > taken[0] and row.number not in used and row.text
        )
        return (
            f"{self.label}: Took {span(unit, taken[0], taken[-1])}: {columns}. "
            f"Left out {others.described(unit, taken[0] - 1)}."
        )

    def _use_of(self, column: int, use: Use) -> str:
        heading = self.heading(column)
        words = column_taken(column, heading)
        if use.name != words and not heading.is_called(use.name):
            words += f" as {use.name}"
        if convert := self.converter(column, use.unit, use.name):
            return f"{words}, in {convert.given}"
        if is_same(use.unit or "", ""):
            return words
        is_stated = not is_same(heading.unit, "")
        return f"{words}, {'in' if is_stated else 'taken to be in'} {use.unit}"

    def converter(self, column: int, wanted: str | None, taker: str) -> Converter | None:
        """From the unit in a column's heading to the one that is wanted."""
        heading = self.heading(column)
        if heading.rumour or (heading.has_known_unit and heading.factor):
            raise FileError(
                f"{self.label}: the unit of {heading.text} is unclear; "
                "put a unit with no factor in its heading, in brackets"
            )
        try:
            return converter(self._unit(column, wanted), wanted, self.column_name(column), taker)
        except UsageError as error:
            raise FileError(f"{self.label}: {error}") from None

    def _unit(self, column: int, wanted: str | None) -> str:
        """A statement such as `all stresses in ksi` serves each column that takes a stress."""
        if self.heading(column).unit or not wanted or kind_of(wanted) in (None, PLAIN, TIME):
            return self.heading(column).unit
        said = [each for each in self._all_statements if kind_of(each.unit) == kind_of(wanted)]
        general_ones = [
            each for each in said if each.is_of_any_load and not columns_meant(each, self.headings)
        ]
        if unit := stated_unit(general_ones, said, self.headings):
            return unit
        for each in said:
            if each.casts_doubt_on(wanted):
                raise FileError(
                    f"{self.place(each.row)} speaks of {each.unit}, and {self.column_name(column)} "
                    "has no unit of its own; put one in its heading, in brackets"
                )
        return ""

    @cached_property
    def _all_statements(self) -> list[Statement]:
        """Also those among and below the rows, but no settings."""
        rows = self.source.rows(self.above_data)
        words = (row for row in rows if row.is_comment or (row.text and self._is_no_record(row)))
        headed = {row.text for row in self.above}
        later = (each for row in words if row.text not in headed for each in statements_in(row))
        return [each for each in (*self.statements, *later) if not each.has_value]

    def _is_no_record(self, row: Row) -> bool:
        """Among cases with names, one may well be called Max."""
        if any(row.text == each.text for each in self.above):
            return True
        is_sentence = len(row.text.split()) > 3 and not any(map(may_be_data, row.cells))
        if is_sentence and (row.width == 1 < self.width or self.is_spaced):
            return self.shape.is_labelled(row)
        has_names = self.shape.lead is not Lead.NUMBER
        if is_called(row, EXTREMES):
            return not has_names and self._only_repeats(row)
        return self.width > 1 and is_called(row, TOTALS if has_names else STATISTICS)

    def _only_repeats(self, row: Row) -> bool:
        """Whether each of its numbers stands higher up in its column, as a true extreme does."""
        earlier = [each for each in self.sample if each.number < row.number]
        return self.width > 1 and all(
            any(numbers.readings(general(each.cell(n))) == own for each in earlier)
            for n, cell in enumerate(row.cells)
            if (own := numbers.readings(general(cell)))
        )

    def carried(self, row: Row, column: int) -> Scalar:
        """A cell that is only passed on, as the user sees it."""
        cell = row.cell(column)
        if isinstance(self.source, TextSource):
            return general(cell).strip() or None
        return self.source.carried(row.number, column, cell)
