"""What titles, settings and comments say of units, and which column they mean by it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlfatigue._units import PLAIN, TIME, is_same, kind_of, power_of_ten_in
from xlfatigue.functions.cells import general
from xlfatigue.readers.headings import Heading, is_measure, narrowed
from xlfatigue.readers.rows import Row

_WORD = re.compile(r"(?<![\w/.])[^\W\d][\w/²^·]*|%(?!/| of\b)")
_NUMBER = r"[-+]?[.,]?\d[\d.,:]*(?:[eE][-+]?\d+)?"
_VALUE_BEFORE = re.compile(rf"(\d{{3}}|(?<![^\W_]){_NUMBER}(?<=\d))\s*$|,\s*{_NUMBER}\s*,[\s\[(]*$")
_IN_UNITS_OF = re.compile(rf"\bin {_NUMBER}\s*$")
_VALUE_AFTER = re.compile(rf"[\])]?[\s:=,]*{_NUMBER}\s*$")
_FILLERS = frozenset(
    "all alle and are as axis channel column data einheit einheiten engineering expressed given "
    "hodnoty in is jednotka jednotky label measured of physical run sample signal test the unit "
    "v value vs werte y".split()
)
_UNRELATED = re.compile(r"pressure|druck|tlak|supply|modul|^e\b")
_PROPERTY = re.compile(r"strength|yield|limit|full scale")
_TIME_STEP = re.compile(r"step|interval|period|constant|delta|resolution|delay|window|schritt")


class Statement(NamedTuple):
    unit: str
    subject: str
    """Its words, without those that say nothing."""
    has_value: bool
    """It is then a setting, and the unit is that value's."""
    row: int
    has_factor: bool
    """As in `psi x 1000`, which gives no unit but casts doubt on any."""

    def names(self, heading: Heading) -> bool:
        own = _words(heading.name)
        is_among = bool(own) and f" {own} " in f" {self.subject} "
        return is_among and not _is_other_quantity(self.subject.replace(own, ""))

    @property
    def is_of_time(self) -> bool:
        is_clock = self.subject in ("", "x", "zeiteinheit") or Heading(self.subject).is_clock
        return kind_of(self.unit) == TIME and is_clock and not _TIME_STEP.search(self.subject)

    @property
    def is_of_any_load(self) -> bool:
        is_load = not self.subject.strip("0123456789") or Heading(self.subject).is_load
        has_load_unit = Heading(self.subject, self.unit).has_load_unit
        return is_load and has_load_unit and not _is_other_quantity(self.subject)

    def casts_doubt_on(self, unit: str) -> bool:
        """On values that are taken to be in this unit."""
        is_alike = is_same(self.unit, unit) and (self.has_value or not self.has_factor)
        is_other = kind_of(self.unit) == kind_of(unit) and not is_alike
        return is_other and not _UNRELATED.search(self.subject)


def statements_in(row: Row) -> Iterator[Statement]:
    for clause in _clauses(narrowed(row.line or ",".join(map(general, row.cells)))):
        start, has_factor = 0, bool(power_of_ten_in(clause))
        for word in _WORD.finditer(clause):
            before, after = clause[start : word.start()], clause[word.end() :]
            if _is_unit(word[0], before):
                has_value = bool(_VALUE_BEFORE.search(before) or _VALUE_AFTER.match(after))
                has_value &= not (has_factor and _IN_UNITS_OF.search(before))
                subject = _words(before if re.search(r"\w", before) else after)
                yield Statement(word[0], subject, has_value, row.number, has_factor)
                start = word.end()


def with_unit_inside(heading: Heading) -> Heading:
    """As in `stress [ksi] ch1`."""
    if heading.has_known_unit:
        return heading
    said = statements_in(Row(0, [re.sub(r"[\s.:_#-]+\d+$", "", heading.text)]))
    units = {each.unit for each in said if not each.has_value and kind_of(each.unit) != TIME}
    return replace(heading, unit=units.pop()) if len(units) == 1 else heading


def stated_unit(
    meant: Sequence[Statement], said: Sequence[Statement], headings: Sequence[Heading]
) -> str:
    """That of the statements which are `meant`, unless one that has no column casts doubt on it."""
    homeless = [each for each in said if not columns_meant(each, headings)]
    unit = meant[0].unit if meant else ""
    is_agreed = all(is_same(each.unit, unit) and not each.has_factor for each in meant)
    is_doubted = kind_of(unit) != TIME and any(each.casts_doubt_on(unit) for each in homeless)
    return unit if is_agreed and not is_doubted else ""


def with_stated_units(headings: Sequence[Heading], said: Sequence[Statement]) -> list[Heading]:
    """A column with no unit gets the one that is stated for it by name."""
    columns = [columns_meant(each, headings) for each in said]

    def unit_for(column: int) -> str:
        meant = [each for each, own in zip(said, columns, strict=True) if column in own]
        return stated_unit(meant, said, headings) if meant else ""

    return [replace(each, unit=each.unit or unit_for(at)) for at, each in enumerate(headings)]


def columns_meant(statement: Statement, headings: Sequence[Heading]) -> list[int]:
    """`stress 2 in ksi` does not mean a column that is called `stress`."""
    if kind_of(statement.unit) == TIME:
        return [at for at, each in enumerate(headings) if each.is_clock and statement.is_of_time]
    named = {
        at: set(_words(each.name).split())
        for at, each in enumerate(headings)
        if statement.names(each) and not each.is_clock
    }
    return [at for at, words in named.items() if not any(words < each for each in named.values())]


def _is_unit(word: str, before: str) -> bool:
    """A short one, or a length, could be an ordinary word unless it is brought in as a unit."""
    if word == "%":  # A tolerance or a rate may be in per cent too.
        return _words(before) in ("strain", "dehnung")
    if is_measure(word) or kind_of(word) in (None, PLAIN) or word == "bar":
        return is_measure(word)
    if kind_of(word) == TIME:
        return bool(re.search(r"(\b(in|v) |[\[(:])\s*$", before))
    return len(word) > 1 and bool(re.search(r"(\bin |[\[(])\s*$", before))


def _is_other_quantity(words: str) -> bool:
    return bool(_UNRELATED.search(words) or _PROPERTY.search(words))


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


def _words(text: str) -> str:
    """In lower case and in the singular."""
    words = re.findall(r"[^\W_]+", text.casefold())
    singular = (re.sub(r"(?<=ss)es$|(?<=\w\w[^si])s$", "", each) for each in words)
    return " ".join(word for word in singular if word not in _FILLERS)
