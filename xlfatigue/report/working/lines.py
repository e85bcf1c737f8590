"""Write one cell's formula as lines of working: in symbols, in numbers, and its result."""

from dataclasses import dataclass, field, replace
from math import isclose

from xlfatigue.formula.address import Area, Cell
from xlfatigue.formula.tree import (
    Binary,
    Literal,
    Name,
    Node,
    Reference,
    transform,
    walk,
    without_marks,
)
from xlfatigue.functions.cells import agree, plain_number, top_left
from xlfatigue.functions.declaration import WorksheetFunction
from xlfatigue.notation.line import plain
from xlfatigue.notation.reading import equation
from xlfatigue.notation.tree import (
    BETWEEN,
    EQUALS,
    SPACE,
    Notation,
    Sign,
    Words,
    primed,
    row,
    split,
)
from xlfatigue.report.content import Line
from xlfatigue.report.working.plumbing import bare_angle, unrounded
from xlfatigue.report.working.quantities import Quantities
from xlfatigue.report.working.simplifier import Simplifier
from xlfatigue.report.working.terms import ROW_NUMBER, Solved, Term, Terms
from xlfatigue.report.working.typeset import Typesetter, constant
from xlfatigue.workbook.model import Model


@dataclass
class Working:
    lines: list[Line] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    """The cells that it shows."""
    functions: list[WorksheetFunction] = field(default_factory=list)
    outline: list[str] = field(default_factory=list)
    """Its symbols and constants, which rows that are worked alike have in common."""
    is_a_copy: bool = False
    """Whether it only repeats another cell."""


def working_of(model: Model, quantities: Quantities, cell: Cell) -> Working:
    if model.is_fresh(cell):
        return _Writer(model, quantities, cell).working()
    formula = model.formulas[cell]
    tree = formula.written if formula.pattern.obstacle else without_marks(formula.resolved)
    symbol = quantities.caption(quantities.label(cell.area)).symbol
    forms = [symbol, Typesetter()(tree), quantities.figure(cell).notation]
    return Working([_chain(forms)], outline=[plain(forms[1])])


class _Writer:
    def __init__(self, model: Model, quantities: Quantities, cell: Cell) -> None:
        self._model, self._quantities, self._cell = model, quantities, cell
        self._terms = Terms(model, cell)
        self._simplifier = Simplifier(model, quantities, cell, self._terms)
        self._working = Working(functions=self._simplifier.functions)
        self._written: set[str] = set()
        self._named: dict[Notation, Notation] = {}
        """The number of each intermediate value, by its symbol."""

    def working(self) -> Working:
        caption = self._quantities.caption(self._quantities.label(self._cell.area))
        shown = self._quantities.figure(self._cell)
        whole = self._simplifier.simplified(
            without_marks(self._model.formulas[self._cell].resolved)
        )
        exact = unrounded(whole)
        angle = bare_angle(exact)
        number = self._quantities.number(self._cell) if "%" in shown.text else shown.notation
        unit = caption.unit or ("°" if angle else "")
        own = Term(caption.symbol, number, Literal(shown.value), unit, formula=angle or exact)
        # A formula that is one intermediate value is that value's formula.
        while (
            isinstance(own.formula, Name)
            and not (inner := self._terms[own.formula.name]).area
            and inner.sources
        ):
            own = replace(
                own, formula=inner.formula, solved=inner.solved, written_out=inner.written_out
            )
        self._write(own, caption.symbol)
        self._working.outline.append(
            plain(self._terms.in_symbols(whole)) if exact is not whole else ""
        )
        self._working.is_a_copy = isinstance(own.formula, Name) and not own.solved
        last = self._working.lines[-1]
        if exact is not whole and not agree(top_left(self._terms.value_of(exact)), shown.value):
            last = replace(last, further=(*last.further[:-1], (Sign(" ≈ "), last.further[-1][1])))
        self._working.lines[-1] = replace(last, is_result=True)
        if isinstance(own.formula, Literal):
            self._write_conditions(caption.symbol)
        return self._working

    def _write(self, term: Term, symbol: Notation) -> None:
        """The lines of the intermediate values that it needs, and then its own."""
        keys = (node.name for part in term.sources for node in walk(part) if isinstance(node, Name))
        for key in keys:
            part = self._terms[key]
            if part.area:
                self._working.areas.append(part.area)
            self._write_once(key, symbol)
            if not part.area and not part.sources and part.symbol != ROW_NUMBER:
                self._working.outline.append(plain(part.number))
        value = self._terms.value_of(term.meaning)
        result = _with_unit(term.number, term.unit) if type(value) is float else term.number
        if term.solved:
            self._write_equation(term.solved, symbol, None if isinstance(value, list) else result)
        elif term.formula and term.has_a_line:
            symbols = self._terms.in_symbols(term.formula)
            numbers = term.written_out or self._in_numbers(term.formula)
            forms = [
                each for each in _both(symbols, numbers) if not _says_the_same(each, term.number)
            ]
            self._add(_chain([*dict.fromkeys([symbol, *forms]), result]), symbols)

    def _write_once(self, key: str, served: Notation) -> None:
        """An intermediate value."""
        term = self._terms[key]
        if term.sources and key not in self._written:
            self._written.add(key)
            self._write(term, self._distinct(key, served) if term.has_a_line else served)

    def _in_numbers(self, formula: Node) -> Notation:
        """As they are shown elsewhere, unless a checker would then get another result."""
        terms = self._terms

        def as_shown(node: Node) -> Node:
            number = _value_in(terms[node.name].number) if isinstance(node, Name) else None
            return node if number is None or number == terms.value_of(node) else Literal(number)

        def in_full(key: str) -> Notation:
            value = terms.value_of(Name(key))
            return constant(float(f"{value:.7g}")) if type(value) is float else terms[key].number

        rounded = transform(formula, as_shown)
        if rounded == formula:
            return terms.in_numbers(formula)
        found, due = terms.value_of(rounded), terms.value_of(formula)
        is_misleading = type(found) is float and type(due) is float and not agree(found, due, 0.015)
        return (Typesetter(in_full, times="×") if is_misleading else terms.in_numbers)(formula)

    def _add(self, line: Line, outline: Notation | None = None) -> None:
        if line not in self._working.lines:
            self._working.lines.append(line)
            self._working.outline += [plain(outline)] if outline else []

    def _distinct(self, key: str, served: Notation) -> Notation:
        """An intermediate value must not share its symbol with a cell, or with another value."""
        symbol, number = self._terms[key].symbol or served, self._terms[key].number
        while (
            symbol == served
            or self._quantities.is_taken(symbol)
            or self._named.setdefault(symbol, number) != number
        ):
            symbol = primed(symbol)
        self._terms[key] = replace(self._terms[key], symbol=symbol)
        return symbol

    def _write_equation(self, solved: Solved, symbol: Notation, result: Notation | None) -> None:
        function = solved.function

        def filled(text: str, setter: Typesetter) -> Notation:
            fields = {name: setter(node) for name, node in solved.arguments.items()}
            return equation(text, function.symbols, fields | {"result": symbol})

        symbols = filled(function.equation, self._terms.in_symbols)
        texts = solved.worked or [function.equation.replace("·", "×")]
        numbers = [filled(text, self._terms.in_numbers) for text in texts]
        forms = [symbols, *numbers] if solved.worked else _both(symbols, numbers[0])
        if function.equation.startswith("{result} = tabulated"):  # Its symbols would add nothing.
            forms = numbers
        lines = [split(clause, EQUALS) for form in forms for clause in split(form, BETWEEN)]
        if all(len(sides) == 2 and sides[0] == symbol for sides in lines):
            lines = [[symbol, *(right for _, right in lines)]]
        if result and lines[-1][0] == symbol and (solved.worked or len(lines) == 1):
            lines[-1].append(result)
        elif result:
            lines.append([symbol, result])
        for sides in lines:
            self._add(_chain(sides))
        self._working.outline.append(plain(symbols))

    def _write_conditions(self, served: Notation) -> None:
        """A result that is simply chosen is explained by the comparisons that chose it."""
        is_hidden = self._model.structure.is_background
        for condition in list(self._simplifier.conditions):
            if any(
                isinstance(node, Reference) and is_hidden(node.area.corner)
                for node in walk(condition)
            ):
                continue
            shown = self._simplifier.without_conditions(condition)
            for node in walk(shown):
                if isinstance(node, Name):
                    self._write_once(node.name, served)
            numbers = self._terms.in_numbers(self._told_apart(condition) or shown)
            symbols, *others = _both(self._terms.in_symbols(shown), numbers)
            further = tuple((Sign(": "), each) for each in others)
            self._add(Line(row(Words("as"), SPACE, symbols), further))

    def _told_apart(self, comparison: Binary) -> Node | None:
        """Close numbers get the digits that keep the comparison true in print."""
        left, right = self._terms.value_of(comparison.left), self._terms.value_of(comparison.right)
        if type(left) is float and type(right) is float and isclose(left, right, rel_tol=0.1):
            for digits in range(3, 9):
                first, second = (Literal(float(f"{each:.{digits}g}")) for each in (left, right))
                if first != second:
                    return Binary(comparison.operator, first, second)
        return None


def _with_unit(number: Notation, unit: str) -> Notation:
    if unit == "°":
        return row(number, Words(unit))
    return row(number, SPACE, Words(unit)) if unit else number


def _chain(forms: list[Notation]) -> Line:
    return Line(forms[0], tuple((EQUALS, form) for form in forms[1:]))


def _both(symbols: Notation, numbers: Notation) -> list[Notation]:
    """A formula of constants alone is given once."""
    return [symbols] if plain(numbers).replace("×", "·") == plain(symbols) else [symbols, numbers]


def _value_in(number: Notation) -> float | None:
    return plain_number(plain(number).replace(",", "").replace("−", "-"))


def _says_the_same(form: Notation, number: Notation) -> bool:
    """Such as 260 and 260.0."""
    value = _value_in(form)
    return plain(form).strip("“”") == plain(number) or (
        value is not None and value == _value_in(number)
    )
