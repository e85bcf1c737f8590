"""Put what a user entered on one sheet into a new sheet of the current template."""

import re
from itertools import count, cycle

from xlfatigue.errors import UsageError
from xlfatigue.formula.address import Cell, sheet_prefix
from xlfatigue.formula.parser import parse
from xlfatigue.functions.cells import Rows, Scalar, described, is_blank
from xlfatigue.workbook.book import Workbook, model_of
from xlfatigue.workbook.conversion import Converter
from xlfatigue.workbook.forms import Form, forms_of
from xlfatigue.xlsx.conventions import TITLE_BLOCK, UTILISATION, VERDICT, gravity


class Carrier:
    """Fills one form of a book, which must be new. It may do so again and again."""

    def __init__(self, book: Workbook, sheet: str) -> None:
        self.book, self._sheet = book, sheet
        form, model = self.form, model_of(book)
        assert form.stamp  # Every new sheet has one.
        self._stamp = form.stamp
        self._examples = {
            name: (model.formulas[cell].resolved, model.value(cell))
            for name in self._stamp.inputs
            if (cell := form.cell(name)) and cell in model.formulas
        }
        """The formula of each input that holds a value of the example, and that value."""
        self._rows: dict[str, Rows] = {}

    @property
    def form(self) -> Form:
        return next(form for form in forms_of(model_of(self.book)) if form.sheet == self._sheet)

    def carry(self, old: Form) -> list[str]:
        """Returns notes on what did not come over as it was."""
        cells = {
            name: cell for name in (*TITLE_BLOCK, *self._stamp.inputs) if (cell := old.cell(name))
        }
        values = {
            name: self._converter(old, name)(_entry(old, name, cell))
            for name, cell in cells.items()
        }
        doubtful = [name for name in cells if self._may_be_the_examples(old, name, cells[name])]
        self._set({name: value for name, value in values.items() if name not in doubtful})
        self._set(self._rescaled(old, values))
        notes = [
            f"{cell} ({name}) has a formula; only its value, {described(values[name])}, is carried"
            for name, cell in cells.items()
            if cell in old.model.formulas and name not in doubtful
        ]
        for name in self._stamp.tables:
            notes += self._carry_table(old, name)
        for name in doubtful:
            notes += self._settle(name, values[name], cells[name])
        return notes

    def in_rows_of(self, old: Form, message: str) -> str:
        """A message of the new sheet, with the row numbers that the inputs have on the old one."""
        rows: dict[int, int] = {}
        form = self.form
        for name in (*self._stamp.inputs, *self._stamp.tables):
            here, there = form.find(name), old.find(name)
            if here and there and here.sheet == self._sheet:
                rows.update(zip(range(here.top, here.bottom + 1), count(there.top), strict=False))
        return re.sub(r"(?<=row )\d+", lambda row: str(rows.get(int(row[0]), row[0])), message)

    def _converter(self, old: Form, name: str) -> Converter:
        unit = self._stamp.units.get(name, "")
        return Converter(old.system.unit(unit), self._stamp.system.unit(unit))

    def _rescaled(self, old: Form, values: dict[str, Scalar]) -> dict[str, Scalar]:
        """The inputs whose unit depends on the others, which have to be set first."""
        form, rescaled = self.form, dict[str, Scalar]()
        for name, formula in self._stamp.scales.items():
            value, cell = values.get(name), form.cell(name)
            if cell and type(value) is float and old.system is not self._stamp.system:
                scale = form.model.evaluate(form.model.resolve(parse(formula), cell), cell)
                if type(scale) is not float or not scale:
                    raise UsageError(f"{name} cannot be converted until the other inputs are valid")
                rescaled[name] = float(
                    f"{self._stamp.system.pick(value * scale, value / scale):.15g}"
                )
        return rescaled

    def _set(self, values: dict[str, Scalar]) -> None:
        form = self.form
        cells = {cell: value for name, value in values.items() if (cell := form.cell(name))}
        model = form.model
        changed = {c: v for c, v in cells.items() if c in model.formulas or model.typed(c) != v}
        if changed:
            model.set(changed)

    def _carry_table(self, old: Form, name: str) -> list[str]:
        area = old.find(name)
        if not area:
            return []
        converters = self._column_converters(old, name)
        rows = [
            [convert(cell) for convert, cell in zip(cycle(converters), row, strict=False)]
            for row in old.model.values(area)
        ]
        while rows and all(map(is_blank, rows[-1])):
            rows.pop()
        if rows != self._rows.get(name):
            self.book.set_table(sheet_prefix(self._sheet) + name, rows)
            self._rows[name] = rows
        has_formulas = any(cell in old.model.formulas for cell in area.cells())
        return (
            [f"{area} ({name}) has formulas; only their values are carried"] if has_formulas else []
        )

    def _column_converters(self, old: Form, name: str) -> list[Converter]:
        form = self.form
        table = form.find(name)
        assert table
        columns = {area.corner: key for key in self._stamp.units if (area := form.find(key))}
        tops = table._replace(bottom=table.top).cells()
        return [self._converter(old, columns.get(cell, "")) for cell in tops]

    def _may_be_the_examples(self, old: Form, name: str, cell: Cell) -> bool:
        """A sheet with no stamp had the example's value typed in, like one of the user's."""
        if name not in self._examples:
            return False
        if cell in old.model.formulas:
            return old.model.is_input(cell)
        return (
            not old.stamp
            and self._converter(old, name)(old.model.typed(cell)) == self._examples[name][1]
        )

    def _settle(self, name: str, value: Scalar, place: Cell) -> list[str]:
        """Where the example's value no longer applies, take it or the estimate: the graver."""
        form = self.form
        cell = form.cell(name)
        assert cell
        if _as_input(form.model.evaluate(self._examples[name][0], cell)) == value:
            self._set({} if cell in form.model.formulas else {name: value})
            return []
        ranks = {}
        for each in (value, None):
            self._set({name: each})
            share = form.value(UTILISATION)
            ranks[each] = gravity(form.value(VERDICT)), share if type(share) is float else 0.0
        if ranks[value] >= ranks[None]:
            self._set({name: value})
            return []
        return [
            f"{place} ({name}) is left blank: {described(value)} is the example's value, "
            "and too high for what was chosen. Type it again if it is yours"
        ]


def _as_input(value: object) -> object:
    return None if value == "" else value


def _entry(old: Form, name: str, cell: Cell) -> Scalar:
    """A date in the title block is carried as the cell shows it."""
    value = old.text(name) if name in TITLE_BLOCK else old.model.value(cell)
    return None if value == "" else value
