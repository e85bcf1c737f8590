"""A tabulated S-N curve from a file of two columns."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from xlfatigue._files import PathLike
from xlfatigue.core.woehler import TabulatedCurve
from xlfatigue.errors import DomainError, FileError
from xlfatigue.functions.cells import described
from xlfatigue.readers.headings import Heading
from xlfatigue.readers.joined_units import with_joined_unit
from xlfatigue.readers.records import Records

_LIFE = re.compile(r"(?i)N\w?|.*(cycles?|life|lives|spiel).*")
_RANGE = re.compile(r"(?i).*(range|delta|Δ|∆|schwingbreite|peak.to.peak).*|Sr")
_SCALED = re.compile(r"(?i)\b(log|lg|[km] ?cycles)|reversals|thousand|million")
_NO_UNIT = re.compile(r"(?i)range|peak.to.peak|amplitude")
_AMPLITUDE = re.compile(r"(?i).*ampl.*|(S|σ|sigma)_?a")


def read_curve(path: PathLike) -> tuple[TabulatedCurve, list[str]]:
    """The curve in amplitudes and MPa, and notes."""
    table = Records(path, None, _is_life, least_columns=2, takes_options=False)
    if table.width != 2:
        raise FileError(f"{table.label} needs two columns: amplitude or range, and cycles")
    table.headings = [with_joined_unit(each, table.label) for each in table.headings]
    if _SCALED.search(" ".join(each.text for each in table.headings)):
        raise FileError(
            f"{table.label}: give stresses and cycles, not logarithms, reversals or thousands"
        )
    lives = _column_of_lives(table)
    heading, notes = table.heading(1 - lives), table.left_out
    is_range = bool(_RANGE.fullmatch(heading.name) or _RANGE.fullmatch(heading.text))
    if _NO_UNIT.fullmatch(heading.unit):
        table.headings[1 - lives] = replace(heading, unit="")
    elif not is_range and not _AMPLITUDE.fullmatch(heading.name):
        notes.append(
            f"{table.label}: the stresses are taken as amplitudes; if they are ranges, head them so"
        )
    stress, life = _numbers(table, 1 - lives, "MPa", notes), _numbers(table, lives, "", notes)
    if not stress.size:
        raise FileError(f"{table.label} has no rows of data")
    if stress.max() > life.max():
        raise FileError(f"{table.label} has greater stresses than lives; head its columns")
    # A level tail only says that nothing below it does damage.
    is_tail = (stress == stress.min()) & (life > life[stress == stress.min()].min())
    try:
        return TabulatedCurve(stress[~is_tail] / (1 + is_range), life[~is_tail]), notes
    except DomainError as error:
        cause = error.cause_at(0 if error.bad is None else int(error.bad.argmax()))
        raise FileError(f"{table.label}: {cause}") from None


def _column_of_lives(table: Records) -> int:
    """With no heading, it is the one that reaches higher."""
    if table.headings:
        return int(not _is_life(table.heading(0)))
    return int(np.argmax([_numbers(table, at, "", []).max(initial=0) for at in (0, 1)]))


def _is_life(heading: Heading) -> bool:
    return bool(_LIFE.fullmatch(heading.name)) and not heading.has_load_unit


def _numbers(table: Records, column: int, unit: str, notes: list[str]) -> NDArray[np.float64]:
    name, values = table.column_name(column), []
    if convert := table.converter(column, unit, "the curve"):
        notes.append(f"{table.label}: {name} is {convert}")
    if factor := table.heading(column).factor:
        raise FileError(f"{table.label}: {name} has a factor of {factor}; give the values in full")
    for row in table.rows():
        table.check_width(row)
        value = table.number(row, column)
        if value is None or value <= 0:
            found = described(row.cell(column))
            raise FileError(f"{table.place(row.number)}: {name} is {found}; it must be above 0")
        values.append(convert(value) if convert else value)
    return np.array(values, float)
