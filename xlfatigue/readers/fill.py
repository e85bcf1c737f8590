"""Fill a workbook's table from a file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from xlfatigue._files import PathLike
from xlfatigue._words import listing, quoted
from xlfatigue.errors import FileError
from xlfatigue.formula.address import LAST_ROW, Area
from xlfatigue.formula.tree import Call, Reference, walk
from xlfatigue.functions import Grid, installed_functions
from xlfatigue.functions.cells import Scalar, is_blank
from xlfatigue.readers.headings import Heading
from xlfatigue.readers.numbers import is_number
from xlfatigue.readers.options import FileFormat
from xlfatigue.readers.records import Records, Use
from xlfatigue.readers.rows import Row
from xlfatigue.workbook.book import Workbook, model_of
from xlfatigue.workbook.conversion import Converter
from xlfatigue.workbook.input_units import unit_of
from xlfatigue.workbook.model import Model
from xlfatigue.workbook.tables import lack_of_room, most_rows


class Filled(NamedTuple):
    account: str
    """Which lines, columns and units were taken, and what was left out."""
    notes: list[str]


def load_table(
    book: Workbook, name: str, path: PathLike, file_format: FileFormat | None = None
) -> list[str]:
    """Replace the rows of a named table with those of a CSV, text or xlsx file.

    Columns are matched by their headings, or by position if the file has none. Returns notes for
    the user, such as the columns that were not used, or were converted to the table's unit.
    """
    return fill_table(book, name, path, file_format).notes


def fill_table(book: Workbook, name: str, path: PathLike, file_format: FileFormat | None) -> Filled:
    model = model_of(book)
    area = model.locate(name)
    labels = model.labels.headings(area)
    aliases = [
        [label.description, label.symbol, *_names_of(model, name, area, column)]
        for column, label in enumerate(labels)
    ]
    every = [alias for names in aliases for alias in names]
    table = Records(path, file_format, lambda h: _is_among(h, every), min(len(labels), 2))
    wanted = [label.description or f"column {n}" for n, label in enumerate(labels, 1)]
    sources = _sources(table, aliases, name, wanted, _needed(model, area))
    uses = {
        source: Use(heading, unit_of(model, cell, label.unit))
        for source, heading, cell, label in zip(sources, wanted, area.cells(), labels, strict=False)
        if source is not None
    }
    converters = {
        column: found
        for column, use in uses.items()
        if (found := table.converter(column, use.unit, f"{use.name} in {name}"))
    }
    rows, lines, room = [], [], most_rows(model, area)
    for row in _rows_in_place(table) if _is_grid(model, area) else table.rows():
        table.check_width(row)
        rows.append([_value(table, row, column, converters) for column in sources])
        lines.append(row.number)
        if len(rows) > room:
            raise FileError(f"{table.place(row.number)}: {lack_of_room(model, name)}")
    if not rows:
        raise FileError(f"{table.label} has no rows of data")
    book.set_table(name, rows)
    unused = [
        table.column_name(column)
        for column in range(table.width)
        if column not in sources and not table.is_margin(column)
    ]
    lacking = [heading for heading, source in zip(wanted, sources, strict=True) if source is None]
    notes = [f"{table.label}: {listing(unused, 'and')} not used in {name}"] if unused else []
    notes += (f"{table.label}: {table.column_name(c)} is {how}" for c, how in converters.items())
    notes += table.left_out
    notes += _words_among_numbers(table, rows, lines)
    if lacking:
        notes.append(f"{table.label} has no {listing(lacking)}; left blank in {name}")
    return Filled(table.account(lines, uses), notes)


def _words_among_numbers(
    table: Records, rows: list[list[Scalar]], lines: list[int]
) -> Iterator[str]:
    """A design sheet refuses them, but a plain SUM would pass over them."""
    for column in zip(*rows, strict=True):
        words = [
            (line, cell) for line, cell in zip(lines, column, strict=True) if isinstance(cell, str)
        ]
        if words and float in map(type, column):
            yield f"{table.place(words[0][0])}: {quoted(words[0][1])} is no number, and stays text"


def _names_of(model: Model, name: str, area: Area, column: int) -> list[str]:
    """`amplitude` for the column that is named `spectrum_amplitude`."""
    place = area._replace(left=area.left + column, right=area.left + column)
    return [key.removeprefix(f"{name}_") for key, each in model.named.items() if each == place]


def _needed(model: Model, area: Area) -> int:
    """A design sheet's last column may be one of remarks or flags, which a file need not have."""
    *others, last = (unit_of(model, area.corner.moved(columns=n), "") for n in range(area.shape[1]))
    return area.shape[1] - (last is None and any(unit is not None for unit in others))


def _is_among(heading: Heading, aliases: Sequence[str]) -> bool:
    """Any mix of a column's words, such as `Stress S`. A letter keeps its case: n is not N."""

    def words(text: str) -> set[str]:
        split = text.replace("_", " ").replace("-", "").split()
        return {word.casefold().removesuffix("s") if len(word) > 1 else word for word in split}

    given = words(heading.name)
    known = set().union(*map(words, aliases))
    return bool(given & known) and given <= known | words("stress number of")


def _sources(
    table: Records, aliases: Sequence[Sequence[str]], name: str, wanted: Sequence[str], needed: int
) -> list[int | None]:
    """For each column of the table, the file's column that fills it."""
    matches = [
        [column for column, heading in enumerate(table.headings) if _is_among(heading, names)]
        for names in aliases
    ]
    for heading, found in zip(wanted, matches, strict=True):
        if len(found) > 1:
            twice = listing((quoted(table.column_name(column)) for column in found), "and")
            raise FileError(f"{table.label}: {twice} are both {heading}; remove one")
    if any(matches):
        return _with_last_pair(table, [found[0] if found else None for found in matches])
    # Foreign headings over several columns could stand in any order.
    is_unclear = bool(table.headings) and len(wanted) > 1 and any(any(names) for names in aliases)
    if is_unclear or not needed <= table.width <= len(wanted):
        found_here = listing(map(table.column_name, range(table.width)), "and")
        raise FileError(
            f"{table.label} has {found_here}, but {name} takes {listing(wanted, 'and')}; "
            "give the file those headings, or just those columns with no heading"
        )
    return [column if column < table.width else None for column in range(len(wanted))]


def _with_last_pair(table: Records, sources: list[int | None]) -> list[int | None]:
    """A last column of words, such as run-outs under `Comment`, fills the one column that is left.

    Should that be a mistake, the sheet refuses the words.
    """
    spare = [column for column in range(table.width) if column not in sources]
    if len(spare) != 1 or sources.count(None) != 1 or sources[-1] is not None:
        return sources
    has_numbers = any(is_number(row.cell(spare[0])) for row in table.sample)
    return sources if has_numbers else [*sources[:-1], spare[0]]


def _rows_in_place(table: Records) -> Iterator[Row]:
    """In a grid the row is the harmonic, so a blank row keeps its place."""
    numbering = [
        c for c, h in enumerate(table.headings) if h.is_called("harmonic") or h.name == "p"
    ]
    place, last = 0, table.above_data
    for row in table.rows():
        stated = table.number(row, numbering[0]) if numbering else place + row.number - last
        if stated is None or stated <= place or stated % 1 or stated > LAST_ROW:
            raise FileError(
                f"{table.place(row.number)}: harmonics must be whole numbers that rise from 1"
            )
        yield from [Row(row.number, [])] * (int(stated) - place - 1)
        yield row
        place, last = int(stated), row.number


def _is_grid(model: Model, area: Area) -> bool:
    patterns = {id(each.pattern): each.pattern for each in model.formulas.values()}
    return any(
        isinstance(argument, Grid) and isinstance(given, Reference) and given.area == area
        for pattern in patterns.values()
        for node in walk(pattern.resolved)
        if isinstance(node, Call) and node.name in installed_functions()
        for argument, given in zip(
            installed_functions()[node.name].arguments, node.arguments, strict=False
        )
    )


def _value(table: Records, row: Row, column: int | None, units: Mapping[int, Converter]) -> Scalar:
    if column is None:
        return None
    cell, number = row.cell(column), table.number(row, column)
    if number is not None:
        return units[column](number) if column in units else number
    return None if is_blank(cell) else cell.strip() if isinstance(cell, str) else cell
