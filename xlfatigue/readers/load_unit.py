"""The unit of a history whose own heading has none, and reasons to doubt it."""

from collections.abc import Iterable
from dataclasses import replace

from xlfatigue._units import STRESS, TIME, kind_of, scale_of
from xlfatigue.errors import FileError
from xlfatigue.readers.headings import Heading
from xlfatigue.readers.statements import Statement, columns_meant, stated_unit
from xlfatigue.readers.table import Table


def with_stated_unit(table: Table, column: int, is_only_load: bool) -> Heading:
    """A title or a comment may give it, without naming the column."""
    heading = table.heading(column)
    if heading.has_known_unit:
        return heading
    said = [each for each in table.statements if not each.has_value and kind_of(each.unit) != TIME]
    meant = [each for each in said if each.is_of_any_load or each.names(heading) or _is_safe(each)]
    if is_only_load and (unit := stated_unit(meant, said, table.headings)):
        return replace(heading, unit=unit)
    settings = [each for each in _settings_above_mpa(table) if each.is_of_any_load]
    return _with_rumour(heading, [*said, *settings], table)


def held_against(heading: Heading, table: Table, column: int, later: list[Statement]) -> Heading:
    """What stands below the heading is too late to give a unit, but may show that it is wrong."""
    if not heading.unit:
        return _with_rumour(heading, later, table)
    for each in later:
        meant = columns_meant(each, table.headings)
        is_ours = column in meant if meant else each.is_of_any_load
        if is_ours and each.casts_doubt_on(heading.unit):
            raise FileError(
                f"{table.place(each.row)} speaks of {each.unit}, but {table.column_name(column)} "
                f"is in {heading.unit}; keep values of another unit in a file of their own"
            )
    return heading


def doubts_from_settings(heading: Heading, table: Table) -> list[str]:
    """A setting says nothing of the column, but ksi taken as MPa would give a false PASS."""
    return [
        f"The column has no unit, but a setting in {table.source.unit} {each.row} is in "
        f"{each.unit}. If the column is too, head it so."
        for each in _settings_above_mpa(table)
        if not heading.unit
    ][:1]


def _settings_above_mpa(table: Table) -> list[Statement]:
    return [
        each
        for each in table.statements
        if each.has_value
        and each.casts_doubt_on("MPa")
        and (each.has_factor or scale_of(each.unit, "MPa") > 1)
    ]


def _is_safe(statement: Statement) -> bool:
    """A wrong force or strain gets a warning or an error, where a stress is just converted."""
    return Heading(unit=statement.unit).has_load_unit and kind_of(statement.unit) != STRESS


def _with_rumour(heading: Heading, said: Iterable[Statement], table: Table) -> Heading:
    for each in said:
        if each.casts_doubt_on("MPa"):
            return replace(heading, rumour=f"{table.place(each.row)} speaks of {each.unit}")
    return heading
