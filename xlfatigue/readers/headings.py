"""Column headings: a name, and perhaps a unit, from however many rows stand above the data."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

from xlfatigue._units import PLAIN, STRESS, TIME, is_unit, kind_of, power_of_ten_in
from xlfatigue._words import plain
from xlfatigue.readers.numbers import is_number
from xlfatigue.readers.shape import Shape, is_stamp

_WITH_UNIT = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|(?!(?<=\w)\(\d\d?\))\(([^()]*)\))", re.DOTALL)
"""`Stress(1)` is the first of an array."""
# Only units that no name would end in, unless as in `stress at 3000 psi`.
_WITH_BARE_UNIT = re.compile(
    r"(?i)(?!.*(?:(?<![^\W_])at|@)[\s_]*[\d.,]+[\s_]*[^\s_]+$)"
    r"(.+?)(?:\s*[/_,]\s*|\s+in\s+|\s+)([kmg]?pa|[kp]si|knm?|microstrain|n/mm[2²]|µε|%)"
    r"|((?:time|zeit|t))(?:\s*[/_]\s*|\s+in\s+|\s+)(s|ms|us|min|h|hours)"
)
_CLOCK = re.compile(
    r"(?i)t|seconds?|x_value"
    r"|.*(\b|_)((date)?time|timestamp|(uhr)?zeit|[cč]as|czas|temps|tiempo|tempo|tijd|tid|idő)(\b|_).*"
)
_COUNTER = re.compile(
    r"(?i)(n|i|no|nr|idx|index|row|step|scan|samples?|record|date|datum|unnamed.*)\.?"
)
_STRAIN = re.compile(r"(?i).*(strain|dehnung|ε|\beps(ilon)?\b).*")
_LOAD = re.compile(r"(?i).*(stress|sigma|σ|load|force|gau?ge|moment|torque|spannung|kraft).*")


@dataclass(frozen=True)
class Heading:
    name: str = ""
    unit: str = ""
    text: str = ""
    """As it stands in the file."""
    aliases: tuple[str, ...] = ()
    """What stands over the column in other rows of the heading."""
    rumour: str = ""
    """Where the file speaks of a unit that may or may not be this column's."""

    @classmethod
    def parse(cls, text: str) -> "Heading":
        text = " ".join(text.split())
        narrow = narrowed(text)
        found = _WITH_UNIT.fullmatch(narrow) or _WITH_BARE_UNIT.fullmatch(narrow)
        if not found:
            return cls(text, text if is_measure(text) else "", text)
        name, *unit = (part for part in found.groups() if part is not None)
        return cls(name, "".join(unit).strip(), text)

    def is_called(self, name: str) -> bool:
        return bool(plain(name)) and _key(name) in (_key(self.name), _key(self.text))

    @property
    def has_known_unit(self) -> bool:
        return bool(self.unit) and kind_of(self.unit) is not None

    @property
    def factor(self) -> str:
        return power_of_ten_in(narrowed(self.text)) or power_of_ten_in(self.unit)

    @property
    def has_load_unit(self) -> bool:
        kind = kind_of(self.unit)
        return bool(kind and kind.force) or self.is_strain

    @property
    def names_strain(self) -> bool:
        return bool(_STRAIN.fullmatch(self.name))

    @property
    def is_strain(self) -> bool:
        return _is_strain(self.unit) or (self.names_strain and self.unit in ("%", "‰"))

    @property
    def is_load(self) -> bool:
        return self.has_load_unit or self.names_strain or bool(_LOAD.fullmatch(self.name))

    @property
    def is_clock(self) -> bool:
        is_named = bool(_CLOCK.fullmatch(self.name)) and not self.has_load_unit
        return is_named or kind_of(self.unit) == TIME

    @property
    def is_counter(self) -> bool:
        return bool(_COUNTER.fullmatch(self.name)) and not self.has_load_unit


def narrowed(text: str) -> str:
    """With the brackets, letters and unit signs of East Asian keyboards as ASCII."""
    text = text.replace("【", "[").replace("】", "]")
    return re.sub(r"[\u3380-\u33df\uff01-\uff5e]", _decomposed, text)


def _decomposed(found: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", found[0]).replace("\u2215", "/")


def _key(name: str) -> str:
    return plain(narrowed(name)).replace(" ", "")


def _is_strain(unit: str) -> bool:
    return kind_of(unit) == PLAIN and bool(re.search(r"(?i)strain|ε|^[uµμ]e$|[mn]/[mic]", unit))


def is_measure(text: str) -> bool:
    """Whether it is a unit for certain, where one letter may as well be a symbol."""
    kind = kind_of(text)
    is_known = kind is not None and (bool(kind.force) or kind == TIME or _is_strain(text))
    is_word = text.strip().casefold() in ("strain", "bar", "min", "days", "hours", "year", "years")
    is_short = len(text.strip()) <= 2 and text.strip() not in ("kN", "Pa", "Nm", "ms", "µε", "με")
    return is_known and not is_word and not is_short


def is_unit_row(cells: Sequence[str]) -> bool:
    return all(map(is_unit, cells)) and not any(map(is_number, cells))


def with_units(headings: Sequence[Heading], cells: Sequence[str]) -> list[Heading]:
    """From a further row of the heading. A unit that a column has already comes first."""

    def with_unit(column: int, heading: Heading) -> Heading:
        cell = cells[column] if column < len(cells) else ""
        is_labelled = column and plain(cells[0]).rstrip("s:").endswith(("unit", "einheit"))
        is_bare = is_unit_row(cells) or is_labelled
        unit = cell.strip("[]() ") if is_bare else Heading.parse(cell).unit
        # Brackets may also hold a remark, as in `Gauge (left)`.
        is_open = not heading.unit or (kind_of(heading.unit) is None and is_measure(unit))
        is_sure = is_bare or is_measure(unit)
        return replace(heading, unit=unit) if is_sure and is_open and unit else heading

    return [with_unit(*each) for each in enumerate(headings)]


def with_aliases(headings: Sequence[Heading], rows: Sequence[Sequence[str]]) -> list[Heading]:
    return [
        replace(heading, aliases=tuple(cells[at].strip() for cells in rows if at < len(cells)))
        for at, heading in enumerate(headings)
    ]


def stands_over(cells: Sequence[str], headings: Sequence[Heading]) -> bool:
    """Whether each cell speaks of the column under it, unlike those of a setting or a sentence."""
    own = [Heading.parse(cell) for cell in cells]
    count = sum(bool(each.text) for each in own)
    if is_unit_row(cells) or (count > 2 and is_unit_row(cells[1:])):
        return True
    for cell, heading in zip(own, headings, strict=False):
        means_another = not heading.is_called(cell.name) and any(
            other.is_called(cell.name) for other in headings
        )
        if cell.text and (means_another or cell.is_clock != heading.is_clock):
            return False
    return count > 2 or not own[0].text or own[0].is_clock or headings[0].is_called(own[0].name)


def names_among(rows: Sequence[Sequence[str]], shape: Shape, is_spaced: bool) -> int | None:
    """Which of the rows above the data names the columns, if any does."""

    def fits(cells: Sequence[str]) -> bool:
        over = [cells[column] for column in shape.numeric if column < len(cells)]
        width = max((n for n, cell in enumerate(cells, 1) if cell.strip()), default=0)
        is_title = width != shape.width if is_spaced else width <= 1 < shape.width
        return not is_title and not any(is_number(cell) or is_stamp(cell) for cell in over)

    def rank(place: int) -> tuple[bool, ...]:
        cells = [cell.strip() for cell in rows[place]]
        over = {cells[column] for column in shape.numeric if column < len(cells)} - {""}
        headings, below = list(map(Heading.parse, cells)), rows[place + 1 : place + 2]
        return (
            len(over) == len(shape.numeric),
            not is_unit_row(cells),
            any(
                each.is_clock or kind_of(each.unit) == STRESS
                for each in headings
                if each.name != each.unit
            ),
            any(is_unit_row(each) or any(map(is_measure, each)) for each in below),
            len(cells) == shape.width,
        )

    places = [place for place in reversed(range(len(rows))) if fits(rows[place])]
    return max(places, key=rank, default=None)
