"""From the unit of a user's values to the one that is wanted, with no workbook needed."""

from typing import NamedTuple

from xlfatigue._units import converted, is_convertible, is_multiplier, is_same, kind_of
from xlfatigue.errors import UsageError
from xlfatigue.functions.cells import INFINITY, Scalar


class Converter(NamedTuple):
    given: str
    wanted: str

    def __call__(self, value: Scalar) -> Scalar:
        """Words and infinity stay as they are."""
        if type(value) is float and abs(value) < INFINITY and self.given != self.wanted:
            return converted(value, self.given, self.wanted)
        return value

    def __str__(self) -> str:
        return f"converted from {self.given} to {self.wanted or 'a plain number'}"


def converter(given: str, wanted: str | None, what: str, taker: str) -> Converter | None:
    """For the unit in a heading. None if the values stay as they are."""
    if is_same(given, "") or is_same(given, wanted or ""):
        return None
    if wanted is not None and is_convertible(given, wanted):
        return Converter(given, wanted)
    # Brackets may also hold a remark, or a symbol as in `Cycles (N)`.
    is_no_unit = wanted is None or len(given) == 1 or kind_of(given) is None
    if is_same(wanted or "", "") and is_no_unit and not is_multiplier(given):
        return None
    raise wrong_unit(given, wanted, what, taker)


def wrong_unit(given: str, wanted: str | None, what: str, taker: str) -> UsageError:
    if wanted is None:
        return UsageError(f"{what} is in {given}, but no label gives the unit of {taker}")
    advice = "convert the values" if kind_of(given) in (None, kind_of(wanted)) else "check the unit"
    return UsageError(
        f"{what} is in {given}, but {taker} takes {wanted or 'a plain number'}; {advice}"
    )
