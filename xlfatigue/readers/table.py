"""A user's table: where its heading and its data are, and what its numbers mean."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import TYPE_CHECKING, NamedTuple

from xlfatigue._files import PathLike, reading
from xlfatigue._units import PLAIN, TIME, is_same, kind_of
from xlfatigue._words import counted, first_few, quoted
from xlfatigue.errors import FileError, UsageError
from xlfatigue.functions.cells import Scalar, general, is_blank
from xlfatigue.readers import delimiter, numbers
from xlfatigue.readers.account import LeftOut, column_taken, span
from xlfatigue.readers.headings import (
    Heading,
    is_unit_row,
    names_among,
    stands_over,
    with_aliases,
    with_units,
)
from xlfatigue.readers.options import SPACES, FileFormat
from xlfatigue.readers.rows import Row
from xlfatigue.readers.shape import (
    EXTREMES,
    STATISTICS,
    TOTALS,
    Lead,
    Shape,
    is_called,
    is_numbering,
    label_of,
    may_be_data,
)
from xlfatigue.readers.statements import (
    Statement,
    columns_meant,
    stated_unit,
    statements_in,
    with_stated_units,
    with_unit_inside,
)
from xlfatigue.readers.text_source import SAMPLE_BYTES, TextSource
from xlfatigue.workbook.conversion import Converter, converter

if TYPE_CHECKING:
    from xlfatigue.readers.sheet_source import SheetSource

_SAMPLE_ROWS = 1000
_DECIMAL = re.compile(r"\d[.,\uff0e]\d")


class Use(NamedTuple):
    """What a column fills, and the unit which that takes, if it is known."""

    name: str
    unit: str | None


class Table:
    """`is_known` tells the headings that the caller looks for, and so marks the heading row."""

    def __init__(
        self,
        path: PathLike,
        given: FileFormat | None = None,
        is_known: Callable[[Heading], bool] = lambda _: False,
        least_columns: int = 1,
        takes_options: bool = True,
    ) -> None:
        self._given = given or FileFormat()
        self._decimal_advice = (
            "say which with --decimal point or --decimal comma"
            if takes_options
            else "write it without grouping, or with another decimal"
        )
        self.source = _open(path, self._given, least_columns)
        self.label = self.source.label
        self.is_spaced = isinstance(self.source, TextSource) and self.source.delimiter == SPACES
        rows = islice(self.source.rows(self._given.skip_rows), _SAMPLE_ROWS)
        head = [row for row in rows if not row.is_blank]
        content = [row for row in head if not row.is_comment]
        if not content:
            raise FileError(f"{self.label} has no data")
        self.shape = Shape(content)
        self.width = self.shape.width
        known = self._known_row(content, is_known)
        start = self._first_sample(content) if known is None else self._below(content, known)
        self.sample = content[start:]
        first = self.sample[0].number if self.sample else head[-1].number + 1
        self.above = [row for row in head if row.number < first]
        """The titles, settings, comments and headings."""
        self.above_data = self._given.skip_rows
        """The number of the last row before the data."""
        for row in self.above[-1:]:
            self.above_data = row.number + max(row.line.count("\n") - 1, 0)
        self.names_row = self._names_row() if known is None else content[known]
        self.headings, self.statements = self._headings()
        """A heading for each column, or none at all; and what else is said of units."""
        is_whole = self.headings and self.headings[0].text
        self.width = len(self.headings) if is_whole else max(self.width, len(self.headings))

    def heading_cells(self, row: Row) -> list[str]:
        if isinstance(self.source, TextSource) and (self.is_spaced or row.is_comment):
            bare = row.line.lstrip("#%/ ") if row.is_comment else row.line
            return delimiter.heading_cells(bare, self.source.delimiter, self.shape.width)
        return [general(cell) for cell in row.cells]

    def _known_row(self, content: Sequence[Row], is_known: Callable[[Heading], bool]) -> int | None:
        """A row of words outranks a setting that happens to have a known name."""
        scores = [
            (not any(map(numbers.is_number, row.cells)), count, -place)
            for place, row in enumerate(content[:50])
            if (count := sum(is_known(Heading.parse(cell)) for cell in self.heading_cells(row)))
        ]
        return -max(scores)[2] if scores else None

    def _below(self, content: Sequence[Row], names: int) -> int:
        below = map(self.heading_cells, content[names + 1 :])
        rest = takewhile(lambda cells: is_unit_row(cells) or _is_rule(cells), below)
        return names + 1 + len(list(rest))

    def _first_sample(self, content: Sequence[Row]) -> int:
        start = next((index for index, row in enumerate(content) if self.shape.is_full(row)), 0)
        while start and self._is_broken_data(content[:start]):
            start -= 1
        return start

    def _is_broken_data(self, above: Sequence[Row]) -> bool:
        """Whether the last of the rows above the first sound one is data too."""
        row, shape = above[-1], self.shape
        cells = [row.cell(column) for column in shape.numeric]
        is_missing = all(may_be_data(cell) and not numbers.is_number(cell) for cell in cells)
        if is_numbering(row) or (shape.is_labelled(row) and shape.width > 1 and not is_missing):
            return (
                _is_spoilt_number(label_of(row)[1])
                and shape.lead is Lead.NUMBER
                and any(map(numbers.is_number, cells))
            )
        has_heading = len(above) > 1 and len(self.heading_cells(above[-2])) >= self.width
        if not any(map(may_be_data, cells)):
            return has_heading and any(map(_is_spoilt_number, cells))
        if has_heading or may_be_data(cells[0]):
            return True
        raise FileError(
            f"{self.place(row.number)} has words and numbers, so it may be a title, a heading or "
            f"data; pass over it with --skip-rows {row.number}, or head each column in words"
        )

    def _names_row(self) -> Row | None:
        """numpy writes its heading as a comment, and a lone column's unit may stand in one."""
        lines = [row for row in self.above if not row.is_comment]
        comments = [
            row
            for row in self.above
            if row.is_comment
            and len(cells := self.heading_cells(row)) == self.width
            and (self.width > 1 or Heading.parse(cells[0]).has_load_unit)
        ]
        for rows in (lines, comments):
            found = names_among(list(map(self.heading_cells, rows)), self.shape, self.is_spaced)
            if found is not None:
                return rows[found]
        return None

    def _headings(self) -> tuple[list[Heading], list[Statement]]:
        """The nearest row under the names gives a unit first, and a statement last."""
        names = self.names_row
        headings = list(map(Heading.parse, self.heading_cells(names))) if names else []
        while headings and not headings[-1].text:
            headings.pop()
        at, rows, by_place = names.number if names else 0, [], set()
        others = [row for row in self.above if row is not names]
        for row in sorted(others, key=lambda row: (row.number < at, abs(row.number - at))):
            cells = self.heading_cells(row)
            fits = len(cells) == self.width or (len(cells) > 1 and not self.is_spaced)
            if headings and fits and not any(map(numbers.is_number, cells)):
                rows.append(cells)
                if (row.number > at and not row.is_comment) or stands_over(cells, headings):
                    headings = with_units(headings, cells)
                    by_place |= {(row.number, each.unit) for each in headings}
        said = [each for row in others for each in statements_in(row)]
        said = [each for each in said if (each.row, each.unit) not in by_place]
        headings = list(map(with_unit_inside, with_aliases(headings, rows)))
        return with_stated_units(headings, [each for each in said if not each.has_value]), said

    def place(self, row: int) -> str:
        return f"{self.label}, {self.source.unit} {row}"

    def heading(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading()

    def column_name(self, column: int) -> str:
        return self.heading(column).text or f"column {column + 1}"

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
        rows = filter(self._is_no_record, self._below_heading())
        notes = [
            f"{self.place(r.number)}: {quoted(r.text)} is no row of data, and is left out"
            for r in rows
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

    def _below_heading(self) -> Iterator[Row]:
        rows = self.source.rows(self.above_data)
        return (row for row in rows if not row.is_blank and not row.is_comment)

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

    def check_width(self, row: Row) -> None:
        """A cell too many is most often a decimal comma, which has shifted all the others."""
        if row.width > self.width and isinstance(self.source, TextSource):
            found = f"{counted(row.width, 'value')} in a table of {counted(self.width, 'column')}"
            raise FileError(f"{self.place(row.number)}: {found}; check it for a stray delimiter")

    def converter(self, column: int, wanted: str | None, taker: str) -> Converter | None:
        """From the unit in a column's heading to the one that is wanted."""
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

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark, or None if nothing in the file decides it."""
        if self._given.decimal:
            return self._given.decimal
        separator = self.source.delimiter if isinstance(self.source, TextSource) else None
        rows, marked, unmarked = self._below_heading(), set[str](), False
        while batch := list(islice(rows, _SAMPLE_ROWS // 4)):
            texts = [cell for row in batch for cell in row.cells if isinstance(cell, str)]
            if mark := numbers.decimal_mark(texts):
                return mark
            for text in filter(numbers.is_number, texts):
                marked |= {mark for mark in ".," if mark in text}
                unmarked |= text.strip().lstrip("+-").isdigit() and len(text.strip()) > 1
        # 1.234 is a decimal unless a semicolon, or whole numbers around it, hint at grouping.
        return (
            "."
            if marked == {"."} and (separator == "," or (separator != ";" and not unmarked))
            else None
        )

    def number(self, row: Row, column: int) -> float | None:
        """The cell's number, or None if it is none."""
        cell = row.cell(column)
        if not isinstance(cell, str):
            return cell if type(cell) is float else None
        found = numbers.readings(cell)
        if len(found) == 2 and found["."] == found[","]:
            return found["."]
        if len(found) == 2 and self.decimal is None:
            raise FileError(
                f"{self.place(row.number)}: "
                f"{quoted(cell.strip())} may be {found['.']:g} or {found[',']:g}; "
                + self._decimal_advice
            )
        if found and self.decimal not in found:
            usual = "point" if self.decimal == "." else "comma"
            raise FileError(
                f"{self.place(row.number)}: "
                f"{quoted(cell.strip())} does not fit the decimal {usual} of this file; "
                "mend it, or set --decimal"
            )
        return found.get(self.decimal or ".")


def _open(path: PathLike, given: FileFormat, least_columns: int) -> "TextSource | SheetSource":
    with reading(path) as stream:
        if not stream.seekable():
            raise FileError(f"{path} is a pipe, and it has to be read twice; save it to a file")
        sample = stream.read(SAMPLE_BYTES)
    if sample.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from xlfatigue.readers.sheet_source import SheetSource

        return SheetSource(path, given)
    return TextSource(path, sample, given, least_columns)


def _is_spoilt_number(cell: Scalar) -> bool:
    """Such as `about 1.5`, but not a setting such as `dt = 0.5 s`."""
    return bool(_DECIMAL.search(general(cell))) and not re.search("[=:]", general(cell))


def _is_rule(cells: Sequence[str]) -> bool:
    """A line that is drawn under a heading, as in Markdown. A lone dash may be a missing value."""
    return all(re.fullmatch(r"[-=:]{3,}|", cell.strip()) for cell in cells)
