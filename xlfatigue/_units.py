"""Recognise the units in users' headings and labels, and convert between them."""

import math
import re
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import NamedTuple, TypeVar

_T = TypeVar("_T")
_POUND, _INCH, _KILOPOND = 4.4482216152605, 25.4, 9.80665
_PSI = _POUND / _INCH**2


class Kind(NamedTuple):
    """The powers of the base quantities in a unit."""

    force: float = 0
    length: float = 0
    time: float = 0
    angle: float = 0
    temperature: float = 0
    cycles: float = 0


PLAIN, STRESS, TIME = Kind(), Kind(force=1, length=-2), Kind(time=1)
_MOMENT = Kind(force=1, length=1)
_SIZES: dict[Kind, dict[str, float]] = {
    # In N, mm, s and degrees; spellings of one unit stand together.
    Kind(force=1): {
        "N": 1, "mN": 1e-3, "daN": 10, "kN": 1e3, "MN": 1e6, "kgf kp": _KILOPOND,
        "lbf lb lbs": _POUND, "kip kips klbf": 1e3 * _POUND,
    },
    Kind(length=1): {
        "µm μm um": 1e-3, "mm": 1, "cm": 10, "m": 1e3, "km": 1e6, "µin μin uin": 1e-6 * _INCH,
        "mil thou": 1e-3 * _INCH, 'in inch inches "': _INCH, "ft feet": 12 * _INCH,
    },
    STRESS: {
        "Pa": 1e-6, "kPa": 1e-3, "bar": 0.1, "MPa Nmm-2": 1, "GPa": 1e3,
        "psi": _PSI, "ksi kpsi": 1e3 * _PSI, "Msi Mpsi": 1e6 * _PSI,
    },
    _MOMENT: {
        "Nmm": 1, "Nm": 1e3, "kNm": 1e6, "inlb lbin inlbf lbfin": _POUND * _INCH,
        "ftlb lbft ftlbf lbfft": 12 * _POUND * _INCH,
    },
    TIME: {
        "nsec nanoseconds": 1e-9, "µs μs us usec micros microseconds": 1e-6,
        "ms msec millis milliseconds": 1e-3, "s sec secs seconds": 1, "min mins minutes": 60,
        "h hr hrs hours": 3600, "days": 86_400, "yr year years": 31_557_600,
    },
    Kind(time=-1): {"Hz": 1, "kHz": 1e3},
    Kind(angle=1): {"° deg degree degrees": 1, "rad": 180 / math.pi},
    Kind(temperature=1): {"°C degC": 1, "°F degF": 1 / 1.8},
    Kind(cycles=1): {"cycle": 1},
    PLAIN: {
        "1 strain": 1, "%": 0.01, "‰": 1e-3,
        "µε με ue µe μe microstrain µstrain μstrain ustrain": 1e-6,
    },
}  # fmt: skip
_ZEROS = {"°f": 32.0, "degf": 32.0}
_NO_UNIT = ("", "-", "–", "1", "cycles", "cycle", "count")
_OTHER_UNITS = frozenset("g v mv k".split())
_IN_LABELS = frozenset("blocks j kg kj kw l rev rpm t w".split())
_MULTIPLIER = re.compile(r"(?i).*(000|10\^|10[³⁶]|\de\+?\d|thousand|million|mio).*|[km] ?cycles?|k")
_FACTOR = re.compile(r"(/?)(√?)([^\d\s·*./^²³⁴√-]+|1(?!\.?\d))(\^?-?\d+(?:\.\d+)?|[²³⁴])?[\s·*.-]*")
_TENS = r"(?:10(?:\^\(?-?\d\)?|⁻?[³⁶]|0*|,000)|1,000|0[.,]0*1|1e[-+]?\d)(?![.,]?\d|\s?k?hz)"
_TIMES_TENS = re.compile(
    rf"(?i)(?:(?<=[\W_])x|[×*]|(?:stress|strain|load|force|pa|si)\s?/)\s?({_TENS})"
    rf"|(?:^x?|[\[(]|(?<![^\W_])in[\s_])({_TENS})(?:'?s|'?s of)?[\s_]*(?:[kmg]?pa|[kp]si|n/mm)"
    r"|(?<![^\W_])((?:hundred|thousand|million)(?:th)?s)(?![^\W_])"
    r"|(hundred|thousand|million)[\s_](?:[kmg]?pa|[kp]si)"
)


@dataclass(frozen=True)
class Unit:
    size: float
    kind: Kind
    zero: float = 0.0
    """Its reading at 0 °C."""


_UNITS = {
    spelling: Unit(size, kind, _ZEROS.get(spelling.casefold(), 0.0))
    for kind, sizes in _SIZES.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_IN_ANY_CASE = {spelling.casefold(): unit for spelling, unit in _UNITS.items() if spelling != "mN"}


@cache
def parsed(text: str) -> Unit | None:
    """A unit such as lbf·in, N/mm^2 or ksi√in; None if a part of it is unknown."""
    text = re.sub(r"\s*/\s*", "/", text.strip())
    text = re.sub(r"(?i)sqrt\((\w+)\)|(?<=Pa)(m)(?:\^0\.5|1/2)", r"√\1\2", text)
    if text.casefold() in _NO_UNIT:
        return Unit(1, PLAIN)
    if whole := _named(text):
        return whole
    size, kind, end = 1.0, PLAIN, 0
    for factor in _FACTOR.finditer(text):
        below, root, name, raised = factor.groups("")
        unit = _named(name)
        if not unit or factor.start() != end:
            return None
        power = float(raised.lstrip("^").translate(str.maketrans("²³⁴", "234")) or 1)
        power *= (-1 if below else 1) * (0.5 if root else 1)
        if abs(power) > 9:
            return None
        size *= unit.size**power
        kind = Kind(*(own + power * each for own, each in zip(kind, unit.kind, strict=True)))
        end = factor.end()
    return Unit(size, kind) if end == len(text) else None


def _named(name: str) -> Unit | None:
    return _UNITS.get(name) or _IN_ANY_CASE.get(name.casefold())


def kind_of(text: str) -> Kind | None:
    unit = parsed(text)
    return unit.kind if unit else None


def converted(value: float, given: str, wanted: str) -> float:
    """To 15 digits, so that 25.4 mm is 1 in. Both units must be known, and of one kind."""
    source, target = parsed(given), parsed(wanted)
    assert source
    assert target
    return float(f"{(value - source.zero) * source.size / target.size + target.zero:.15g}")


def is_convertible(given: str, wanted: str) -> bool:
    """A rate per cycle is not, as Paris' coefficient also depends on the unit of ΔK."""
    kind = kind_of(given)
    return kind is not None and kind == kind_of(wanted) and not kind.cycles


def is_same(first: str, second: str) -> bool:
    one, other = parsed(first), parsed(second)
    if one and other:
        return one.kind == other.kind and math.isclose(one.size, other.size)
    return _key(first) == _key(second)


def _key(text: str) -> str:
    return "".join(text.split()).casefold()


def is_unit(text: str) -> bool:
    """Whether a cell can stand in a row of units."""
    key = _key(text)
    if re.fullmatch(r"\[.*\]|\(.*\)", key) or parsed(text) or key in _OTHER_UNITS:
        return True
    return bool(power_of_ten_in(text) and parsed(re.sub(rf"(?i)[x×*/]?\s?{_TENS}", "", text)))


def power_of_ten_in(text: str) -> str:
    """As in `psi x 1000`, which to some means multiplied already and to others still to be."""
    found = _TIMES_TENS.search(text)
    return next(filter(None, found.groups())) if found else ""


def is_made_of_units(text: str) -> bool:
    """Whether it is units joined and raised to powers, as kg/m³ is and 1g or peak is not."""
    bare = re.sub(r"(?<=[^\W\d])(\^?-?[\d.]+|[²³⁴])(?=$|[·*/])", "", _key(text))
    known = (
        parsed(each) or each in _OTHER_UNITS | _IN_LABELS for each in re.split(r"[·*/.√-]", bare)
    )
    return bool(parsed(text)) or all(known)


def is_multiplier(text: str) -> bool:
    """Such as % or x1000: where no unit is expected, only these are certain to be wrong."""
    unit = parsed(text)
    if unit:
        return unit.kind == PLAIN and unit.size != 1
    return bool(_MULTIPLIER.fullmatch(text) or power_of_ten_in(f"({text})"))


_ON_A_SHEET = {"MPa": "ksi", "GPa": "Msi", "kN": "kip", "N": "lbf", "mm": "in", "m": "in"}
_ON_A_SHEET |= {"°C": "°F"}


class UnitSystem(StrEnum):
    """The units of a design sheet. Templates and functions declare theirs in SI."""

    SI = "si"
    US = "us"

    def pick(self, si: _T, us: _T) -> _T:
        """Whichever of the two belongs to this system."""
        return us if self is UnitSystem.US else si

    def unit(self, si: str) -> str:
        """What a sheet has in place of this unit: ksi for MPa. An unknown one stays.

        >>> UnitSystem.US.unit("N·m")
        'lbf·in'
        """
        return self._in_place_of(si, _ON_A_SHEET)

    def scale(self, si: str) -> float:
        """How many of this unit make one of the sheet's."""
        return scale_of(self.unit(si), si)

    def consistent(self, si: str, declared: frozenset[str]) -> str:
        """The unit in a call of a function that takes any units, and has `declared` these.

        Crack lengths in mm go with a ΔK in MPa√m, and so in mils with one in ksi√in.
        """
        has_metres = any(re.search(r"\bm\b", unit) for unit in declared)
        return self._in_place_of(
            si, _ON_A_SHEET | {"N": "kip", "mm": "mil" if has_metres else "in"}
        )

    def _in_place_of(self, si: str, others: dict[str, str]) -> str:
        if self is UnitSystem.SI or not parsed(si):
            return si
        return re.sub(r"[^\d\s·/^²³⁴√]+", lambda part: others.get(part[0], part[0]), si)


def scale_of(unit: str, si: str) -> float:
    ours, theirs = parsed(unit), parsed(si)
    return ours.size / theirs.size if ours and theirs else 1.0
