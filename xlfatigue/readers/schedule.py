"""A campaign's files, and how often or for how long each one's loads occur."""

from dataclasses import dataclass
from pathlib import Path

from xlfatigue._files import PathLike
from xlfatigue._words import listing
from xlfatigue.errors import FileError
from xlfatigue.functions.cells import described, general
from xlfatigue.readers.headings import Heading
from xlfatigue.readers.numbers import is_number
from xlfatigue.readers.records import Records

_UNITS = {"repeats": "", "hours": "h"}


@dataclass(frozen=True)
class Entry:
    path: PathLike
    repeats: float = 1.0
    hours: float | None = None
    """In place of `repeats`."""


def read_schedule(path: PathLike) -> tuple[list[Entry], list[str]]:
    """Its entries, and notes. A file's path is seen from the schedule's folder."""
    table = Records(path, None, _is_known, least_columns=2, takes_options=False)
    found = [
        (name, column)
        for name in ("file", *_UNITS)
        for column, heading in enumerate(table.headings)
        if heading.is_called(name)
    ]
    if [name for name, _ in found] not in (["file", "repeats"], ["file", "hours"]):
        raise FileError(f"{table.label} needs one column file, and one of repeats or of hours")
    (_, files), (measure, amounts) = found
    convert, entries = table.converter(amounts, _UNITS[measure], measure), []
    for row in table.rows():
        table.check_width(row)
        name, amount = general(table.carried(row, files)), table.number(row, amounts)
        if amount is None or amount < 0:
            cause = f"{measure} is {described(row.cell(amounts))}; it must be a number from 0"
            raise FileError(f"{table.place(row.number)}: {cause}")
        file = Path(path).parent / name.replace("\\", "/")
        if not name or not file.is_file():
            cause = f"there is no file {file}" if name else "the file is not named"
            raise FileError(f"{table.place(row.number)}: {cause}")
        amount = float(general(convert(amount))) if convert else amount
        entries.append(Entry(file, hours=amount) if measure == "hours" else Entry(file, amount))
    if not any(each.repeats if each.hours is None else each.hours for each in entries):
        raise FileError(f"{table.label} has no file with any {measure}")
    return entries, [
        *table.left_out,
        *_not_used(table),
        *([f"{table.label}: {measure} is {convert}"] if convert else []),
    ]


def _is_known(heading: Heading) -> bool:
    return any(map(heading.is_called, ("file", *_UNITS)))


def _not_used(table: Records) -> list[str]:
    """A row that was commented out may be a file whose name starts with #."""
    rows = table.source.rows(table.names_row.number if table.names_row else 0)
    commented = (row for row in rows if row.is_comment and any(map(is_number, row.cells)))
    unused = [each.text for each in table.headings if each.text and not _is_known(each)]
    return [
        *table.notes_on(commented, "a comment"),
        *([f"{table.label}: not used: {listing(unused, 'and')}"] if unused else []),
    ]
