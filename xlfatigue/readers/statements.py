"""What titles, settings and comments say of units, and which column they mean by it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlfatigue._units import STRESS, TIME, is_same, kind_of
from xlfatigue.functions.cells import general
from xlfatigue.readers.headings import Heading, is_measure
from xlfatigue.readers.rows import Row

_WORD = re.compile(r"(?<![\w/.])[^\W\d][\w/²^]*")
_NUMBER = r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?"
_VALUE_BEFORE = re.compile(r"(?<![^\W\d])\d[\s,]*$")
_VALUE_AFTER = re.compile(rf"[\])]?[\s:=,]*{_NUMBER}\s*$")
_FILLERS = frozenset(
    "all alle are as axis channel data einheit einheiten engineering expressed given in is label "
    "measured of physical sample signal the unit value werte y".split()
)
_OTHER_QUANTITY = re.compile(r"pressure|druck|supply|modul|strength|yield|limit|full scale")


class Statement(NamedTuple):
    unit: str
    subject: tuple[str, ...]
    """Its words, without those that say nothing."""
    has_value: bool
    """It is then a setting, and the unit is that value's."""
    row: int

    def names(self, heading: Heading) -> bool:
        own = " ".join(_words(heading.name))
        subject = f" {' '.join(self.subject)} "
        return (
            bool(own)
            and f" {own} " in subject
            and not _OTHER_QUANTITY.search(subject.replace(own, ""))
        )

    @property
    def is_of_time(self) -> bool:
        """But not of a time step."""
        is_clock = self.subject == ("x",) or Heading(" ".join(self.subject)).is_clock
        return kind_of(self.unit) == TIME and len(self.subject) == 1 and is_clock

    @property
    def is_of_any_load(self) -> bool:
        subject = " ".join(self.subject)
        is_load = not subject or Heading(subject).is_load
        # A wrong force or strain cannot pass unseen, as a stress that is converted can.
        is_seen = kind_of(self.unit) != STRESS
        is_meant = (is_load or is_seen) and not _OTHER_QUANTITY.search(subject)
        return is_meant and Heading(unit=self.unit).has_load_unit and not self.has_value

    def casts_doubt_on(self, unit: str) -> bool:
        """On values that are taken to be in this unit, for want of one of their own."""
        return kind_of(self.unit) == kind_of(unit) and not is_same(self.unit, unit)


def statements_in(row: Row) -> Iterator[Statement]:
    for clause in _clauses(row.line or ",".join(map(general, row.cells))):
        start = 0
        for word in _WORD.finditer(clause):
            before, after = clause[start : word.start()], clause[word.end() :]
            if is_measure(word[0]) or word[0] in ("s", "min", "h", "hours"):
                has_value = bool(_VALUE_BEFORE.search(before) or _VALUE_AFTER.match(after))
                subject = _words(before if re.search(r"\w", before) else after)
                yield Statement(word[0], subject, has_value, row.number)
                start = word.end()


def with_unit_inside(heading: Heading) -> Heading:
    """As in `stress [ksi] ch1`."""
    if heading.unit and kind_of(heading.unit) is not None:
        return heading
    said = statements_in(Row(0, [heading.text]))
    units = {each.unit for each in said if not each.has_value and kind_of(each.unit) != TIME}
    return replace(heading, unit=units.pop()) if len(units) == 1 else heading


def with_stated_units(headings: Sequence[Heading], said: Sequence[Statement]) -> list[Heading]:
    """A column with no unit gets the one that is stated for it by name, if all agree on that."""
    units: list[set[str]] = [set() for _ in headings]
    for statement in said:
        for column in () if statement.has_value else columns_meant(statement, headings):
            units[column].add(statement.unit)
    return [
        replace(heading, unit=stated.pop()) if len(stated) == 1 and not heading.unit else heading
        for heading, stated in zip(headings, units, strict=True)
    ]


def columns_meant(statement: Statement, headings: Sequence[Heading]) -> list[int]:
    """`stress 2 in ksi` does not mean a column that is called `stress`."""
    if kind_of(statement.unit) == TIME:
        return [at for at, each in enumerate(headings) if each.is_clock and statement.is_of_time]
    named = {
        at: set(_words(each.name))
        for at, each in enumerate(headings)
        if statement.names(each) and not each.is_clock
    }
    return [at for at, words in named.items() if not any(words < each for each in named.values())]


def _clauses(text: str) -> list[str]:
    """A lone unit or number belongs to the words before it."""
    clauses: list[str] = []
    for part in re.split(r"[,;\t|]|\. ", text.replace('"', "")):
        bare = part.strip().strip("[]().")
        is_lone = kind_of(bare) is not None or re.fullmatch(rf"{_NUMBER}(\s*\S+)?", bare)
        if clauses and bare and is_lone:
            clauses[-1] += f",{part}"
        elif bare:
            clauses.append(part)
    return clauses


def _words(text: str) -> tuple[str, ...]:
    words = (
        re.sub(r"(?<=ss)es$|(?<=\w\w[^si])s$", "", each)
        for each in re.findall(r"[^\W_]+", text.casefold())
    )
    return tuple(word for word in words if word not in _FILLERS)
