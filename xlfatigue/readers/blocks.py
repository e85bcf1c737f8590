"""Tell a history's samples from the words between and below its blocks."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from xlfatigue._units import is_same
from xlfatigue._words import quoted
from xlfatigue.errors import FileError
from xlfatigue.functions.cells import described, is_blank
from xlfatigue.readers.account import LeftOut
from xlfatigue.readers.headings import Heading, is_measure
from xlfatigue.readers.history import GAP_ADVICE
from xlfatigue.readers.numbers import is_number
from xlfatigue.readers.rows import Row
from xlfatigue.readers.shape import STATISTICS, Lead, is_called, label_of, masked
from xlfatigue.readers.statements import Statement, statements_in
from xlfatigue.readers.table import Table

_MOST_WAITING, _HIGHEST_HEADING = 1000, 50


class Blocks:
    """One pass down a column. What a row of words is, shows only with what comes after it."""

    def __init__(self, table: Table, column: int, allows_gaps: bool) -> None:
        self._table, self._column, self._allows_gaps = table, column, allows_gaps
        self._heading_rows = {row.text for row in table.above}
        self._heading_lines = set(map(masked, self._heading_rows))
        self._waiting: list[Row] = []
        self._blank = 0
        """The first blank row since the last sample."""
        self.gap = 0
        """The first blank row within a lone column, which may be a missing value."""
        self.first = self.last = 0
        below_heading = table.names_row.number if table.names_row else math.inf
        self._settings = [
            row for row in table.above if row.number > below_heading and is_number(row.cell(column))
        ]
        """They are named, as one may also be a first sample with a spoilt time."""
        self._left_out = LeftOut(self._settings)
        self._said: dict[tuple[str, str], Statement] = {}

    def samples(self, rows: Iterable[Row]) -> Iterator[tuple[Row, float]]:
        for row in rows:
            if row.is_blank or row.is_hashes:
                self._blank = self._blank or (self.last and row.number)
            if row.is_blank:
                continue
            if row.is_comment:
                self._leave_out([row])
            elif self._is_context(row) and len(self._waiting) < _MOST_WAITING:
                self._waiting.append(row)
            else:
                yield from self.resume(row.number, row.number)
                yield self._judged(row) if self._is_context(row) else (row, self._sample(row))

    def resume(self, first: int, last: int) -> Iterator[tuple[Row, float]]:
        """Samples follow in these rows. Gives any that were waiting for that."""
        waiting, self._waiting = self._waiting, []
        names = self._table.names_row
        is_new_block = names is not None and any(row.text == names.text for row in waiting)
        for row in waiting:
            self._refuse_other_table(row)
            if is_new_block or self._is_remark(row):
                self._leave_out([row])
            else:
                yield self._judged(row)
        if self._blank and self._table.width == 1 and not is_new_block:
            self.gap = self.gap or self._blank
            if self._allows_gaps:
                yield Row(self._blank, []), math.nan
        self._blank, self.first, self.last = 0, self.first or first, last

    def finish(self) -> None:
        first = self._waiting[0] if self._waiting else None
        is_bare = first and not any(map(self._has_words, first.cells))
        if first and is_bare and not 0 < self._blank < first.number:
            raise FileError(
                f"{self._table.place(first.number)} has no time, so it may be a sample or a "
                "total; give it a time or a label"
            )
        self._leave_out(self._waiting)

    @property
    def statements(self) -> list[Statement]:
        """What the rows that were left out say of units, other than those of their own values."""
        return list(self._said.values())

    def _leave_out(self, rows: Sequence[Row]) -> None:
        self._left_out.add(rows)
        for row in rows:
            if row.text not in self._heading_rows:
                for each in statements_in(row):
                    if not each.has_value and len(self._said) < _MOST_WAITING:
                        self._said.setdefault((each.unit, each.subject), each)

    @property
    def left_out(self) -> str:
        above = self.first - 1 - len(self._settings)
        return self._left_out.described(self._table.source.unit, above)

    @staticmethod
    def _has_words(cell: object) -> bool:
        return isinstance(cell, str) and not is_blank(cell) and not is_number(cell)

    def _is_context(self, row: Row) -> bool:
        shape = self._table.shape
        lacks_key = (
            shape.key is not None and shape.key != self._column and is_blank(row.cell(shape.key))
        )
        return lacks_key or shape.is_labelled(row)

    def _is_remark(self, row: Row) -> bool:
        """A subtotal, a setting or a line of the heading, between two samples."""
        if not self._table.shape.is_labelled(row):
            return False
        if masked(row.text) in self._heading_lines:
            return True
        is_timed = self._table.shape.lead is not Lead.BLANK and label_of(row)[0] < self._column
        # With a digit in it, the label may be a spoilt time.
        has_number = any(map(is_number, row.cells)) and not re.search(r"\d", label_of(row)[1])
        return has_number and (is_called(row, STATISTICS) or is_timed)

    def _refuse_other_table(self, row: Row) -> None:
        table, names = self._table, self._table.names_row
        cells = table.heading_cells(row)
        over = cells[self._column].strip("[]() ") if self._column < len(cells) else ""
        unit = Heading.parse(over).unit
        has_other_unit = is_measure(unit) and not is_same(unit, table.heading(self._column).unit)
        is_renamed = names and row.text != names.text and masked(row.text) == masked(names.text)
        if has_other_unit or is_renamed:
            raise self._another_table(row)

    def _another_table(self, row: Row) -> FileError:
        return FileError(
            f"{self._table.place(row.number)}: {quoted(row.text)} stands between samples, and is "
            "not the heading again; start a remark with #, or keep another table in its own file"
            + self._skipping_to(row)
        )

    def _skipping_to(self, row: Row) -> str:
        may_be_heading = not self._table.names_row and 1 < row.number <= _HIGHEST_HEADING
        return f"; or if it is the heading, use --skip-rows {row.number - 1}" * may_be_heading

    def _judged(self, row: Row) -> tuple[Row, float]:
        """A doubtful row that is no remark: one with no time, a missing value, or a fault."""
        if self._table.shape.is_labelled(row) and self._table.width > 1:
            (column, label), has_number = label_of(row), any(map(is_number, row.cells))
            if has_number and column != self._column and re.search(r"\d", label):
                raise FileError(
                    f"{self._table.place(row.number)}: {self._table.column_name(column)} is "
                    f"{quoted(label)}, so the row may be a sample or a remark; mend it, or start "
                    "it with #"
                )
            if not has_number or column != self._column:
                raise self._another_table(row)
        return row, self._sample(row)

    def _sample(self, row: Row) -> float:
        table = self._table
        table.check_width(row)
        value = table.number(row, self._column)
        # Between spaces, a missing value moves the next one into its place.
        if value is not None and not (table.is_spaced and len(row.cells) < table.width):
            return value
        if self._allows_gaps:
            return math.nan
        cell = row.cell(self._column)
        found = "has too few values" if value is not None else f"is {described(cell)}"
        is_first = row.number == table.sample[0].number
        skipping = f"; or if it is no sample, use --skip-rows {row.number}" if is_first else ""
        skipping = skipping or self._skipping_to(row) * self._table.shape.is_labelled(row)
        name = table.column_name(self._column)
        raise FileError(f"{table.place(row.number)}: {name} {found}; {GAP_ADVICE}{skipping}")
