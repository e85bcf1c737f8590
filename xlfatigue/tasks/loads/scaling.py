"""From a column's own unit to MPa."""

from typing import NamedTuple

from xlfatigue._units import PLAIN, STRESS, is_same, kind_of, scale_of
from xlfatigue.errors import FileError
from xlfatigue.readers.history import History
from xlfatigue.tasks.loads.assessment import Assessment


class Scaling(NamedTuple):
    factor: float
    remark: str = ""
    warning: str = ""
    unit: str = "MPa"
    """Of the scaled values. With no curve, a load may keep its own."""


def scaling_of(history: History, how: Assessment) -> Scaling:
    heading = history.heading
    unit, where = heading.unit, f"{history.label}: {history.name}"
    if how.scale is not None:
        return Scaling(how.scale, f"1 {unit or 'unit'} is {how.scale:g} MPa, by --scale.")
    if heading.factor:
        raise FileError(
            f"{where} is headed with a factor of {heading.factor}, which can be read either way; "
            "give --scale, the MPa for one unit of it"
        )
    if how.modulus is not None:
        if kind_of(unit) != PLAIN:
            raise FileError(
                f"{where} is in {unit}, which is no strain that is known; "
                "leave out --modulus, or give --scale in its place"
            )
        factor = how.modulus * scale_of(unit, "1")
        return Scaling(
            factor, f"A strain of 1{f' {unit}' * bool(unit)} is {factor:g} MPa, by --modulus."
        )
    if kind_of(unit) == STRESS:
        factor = scale_of(unit, "MPa")
        converted = f"It is converted from {unit} to MPa, by {factor:.7g}."
        return Scaling(factor, "" if is_same(unit, "MPa") else converted)
    refuse_rumour(history, how)
    if how.curve is None:
        return Scaling(1.0, unit=unit)
    if heading.is_strain:
        raise FileError(f"{where} is a strain, in {unit}; give --modulus, in MPa")
    if is_same(unit, ""):
        return Scaling(1.0)
    taken = f"The column is in {unit}, and 1 {unit} was taken as 1 MPa. Give --scale."
    return Scaling(1.0, warning=taken)


def refuse_rumour(history: History, how: Assessment) -> None:
    """One may also arise while the file is read."""
    if history.heading.rumour and how.scale is None and how.modulus is None:
        raise FileError(
            f"{history.heading.rumour}, and {history.name} has no unit of its own; "
            "give --scale, the MPa for one unit of it"
        )


def doubts_about_strain(history: History, how: Assessment, largest: float) -> list[str]:
    """Where a strain has no unit, only its size can tell. `largest` is in the column's unit."""
    where = f"{history.label}: {history.name}"
    if not is_same(history.heading.unit, "") or how.scale is not None:
        return []
    if how.modulus is not None and largest > 0.05:
        raise FileError(
            f"{where} has no unit and reaches {largest:g}, too much for a plain strain; "
            f"in place of --modulus give --scale {how.modulus / 1e6:g} for microstrain, "
            f"or {how.modulus / 100:g} for per cent"
        )
    if how.modulus is not None or how.curve is None or not history.heading.names_strain:
        return []
    if 0 < largest < 1:
        raise FileError(f"{where} looks like a strain; give --modulus, in MPa")
    return ["The column is called a strain, but was taken as MPa. Give --scale."]
