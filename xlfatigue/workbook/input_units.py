"""The unit that an input takes, and a user's value in another."""

import re

from xlfatigue._units import converted, is_convertible, is_same, kind_of
from xlfatigue.formula.address import Cell
from xlfatigue.functions.cells import Scalar, general, plain_number
from xlfatigue.workbook.conversion import wrong_unit
from xlfatigue.workbook.forms import forms_of
from xlfatigue.workbook.inputs import as_typed, takes_text
from xlfatigue.workbook.model import Model

_QUANTITY = re.compile(r"\s*([-+−]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*?|1/.+?)\s*")


def unit_of(model: Model, cell: Cell, labelled: str) -> str | None:
    """None where nothing says what it is, and "" for a plain number."""
    for form in forms_of(model):
        for name, unit in form.stamp.units.items() if form.stamp else ():
            if form.stamp and (area := form.find(name)) and area.holds(cell):
                return form.stamp.system.unit(unit)
    return labelled or None


def typed_quantity(model: Model, cell: Cell, name: str, text: str) -> tuple[Scalar, str]:
    """What text such as `1 in` makes of a cell, and a note if it was converted."""
    found = _QUANTITY.fullmatch(text)
    number = plain_number(found[1]) if found else None
    if not found or number is None or kind_of(found[2]) is None or takes_text(model, cell):
        return as_typed(model, cell, text), ""
    given, wanted = found[2], unit_of(model, cell, model.labels.of(cell).unit)
    if wanted is None and type(model.value(cell)) is not float:
        return text, ""
    if wanted is not None and is_same(given, wanted):
        return number, ""
    if wanted is None or not is_convertible(given, wanted):
        raise wrong_unit(given, wanted, text.strip(), name)
    value = converted(number, given, wanted)
    return value, f"{name}: {text.strip()} is taken as {general(value, 7)} {wanted}".rstrip()
