"""A user's table: where its heading and its data are, and what its numbers mean."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile
from typing import TYPE_CHECKING

from xlfatigue._files import PathLike, reading
from xlfatigue._words import counted, quoted
from xlfatigue.errors import FileError
from xlfatigue.functions.cells import Scalar, general
from xlfatigue.readers import delimiter, numbers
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
    Lead,
    Shape,
    is_numbering,
    label_of,
    may_be_data,
)
from xlfatigue.readers.statements import (
    Statement,
    statements_in,
    with_stated_units,
    with_unit_inside,
)
from xlfatigue.readers.text_source import SAMPLE_BYTES, TextSource

if TYPE_CHECKING:
    from xlfatigue.readers.sheet_source import SheetSource

_SAMPLE_ROWS = 1000
_DECIMAL = re.compile(r"\d[.,\uff0e]\d")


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

    def _below_heading(self) -> Iterator[Row]:
        rows = self.source.rows(self.above_data)
        return (row for row in rows if not row.is_blank and not row.is_comment)

    def check_width(self, row: Row) -> None:
        """A cell too many is most often a decimal comma, which has shifted all the others."""
        if row.width > self.width and isinstance(self.source, TextSource):
            found = f"{counted(row.width, 'value')} in a table of {counted(self.width, 'column')}"
            raise FileError(f"{self.place(row.number)}: {found}; check it for a stray delimiter")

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
