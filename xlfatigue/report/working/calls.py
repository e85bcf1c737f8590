"""Open a call of a FAT_ function into its twin, or else into the equation that it solves."""

from collections.abc import Callable
from dataclasses import replace
from math import isclose, log10

from xlfatigue._units import converted, is_convertible
from xlfatigue._words import plain
from xlfatigue.errors import ArgumentError
from xlfatigue.formula.address import Cell
from xlfatigue.formula.tree import Array, Binary, Call, Literal, Name, Node, transform
from xlfatigue.formula.twins import twin_tree
from xlfatigue.functions.arguments import Argument, Choice
from xlfatigue.functions.calling import call
from xlfatigue.functions.cells import INFINITY, CellError, Scalar, agree, capped, is_blank, top_left
from xlfatigue.functions.declaration import Result, WorksheetFunction
from xlfatigue.notation.reading import symbol
from xlfatigue.notation.tree import Notation, Words
from xlfatigue.report.working.quantities import Quantities, figure
from xlfatigue.report.working.terms import Solved, Term, Terms
from xlfatigue.report.working.typeset import constant
from xlfatigue.workbook.model import Model

_Simplify = Callable[[Node], Node]


class Calls:
    def __init__(
        self,
        model: Model,
        quantities: Quantities,
        cell: Cell,
        terms: Terms,
        simplified: _Simplify,
        without_conditions: _Simplify,
    ) -> None:
        self._model, self._quantities, self._cell, self._terms = model, quantities, cell, terms
        self._simplified, self._without_conditions = simplified, without_conditions
        self.functions: list[WorksheetFunction] = []

    def opened(self, function: WorksheetFunction, node: Call) -> Node:
        self.functions.append(function)
        given = [*node.arguments, *[Literal(None)] * len(function.arguments)]
        value, unit_of = self._terms.value_of(node), self._quantities.units_in(function, node)
        arguments = {
            each.name: self._argument(replace(each, unit=unit_of(each.unit)), part)
            for each, part in zip(function.arguments, given, strict=False)
        }
        is_single = not isinstance(value, list | CellError)
        if is_single and (twin := self._twin(function, dict(arguments), top_left(value), unit_of)):
            return self._simplified(twin)
        name = symbol(function.result.symbol) if function.result.symbol else None
        number = figure(top_left(value)).notation if is_single else name or Words("result")
        meaning = Array(tuple(map(tuple, value))) if isinstance(value, list) else Literal(value)
        term = Term(name if is_single else number, number, meaning, unit_of(function.result.unit))
        # What is infinite has met a cut-off, which no equation has in it.
        if function.equation and not isinstance(value, CellError) and value != INFINITY:
            worked = self._worked(function, node) if is_single else []
            return self._terms.add(replace(term, solved=Solved(function, arguments, worked)))
        shown = list(arguments.values())[: len(node.arguments)]
        return self._terms.add(replace(term, formula=Call(function.name, tuple(shown))))

    def _worked(self, function: WorksheetFunction, node: Call) -> list[str]:
        if not function.worked:
            return []
        values = [self._model.evaluate(each, self._cell) for each in node.arguments]
        lines = call(replace(function, compute=function.worked, result=Result(table=True)), values)
        return list(map(str, lines[0])) if isinstance(lines, list) else []

    def _argument(self, argument: Argument, node: Node) -> Node:
        """A term whose meaning is the argument as the function reads it."""
        value, shown = self._model.evaluate(node, self._cell), self._simplified(node)
        if isinstance(value, list | CellError):
            return shown
        if argument.required and is_blank(value) and isinstance(shown, Name):
            return self._terms.add(replace(self._terms[shown.name], number=Words("blank")))
        try:
            read = argument.read(value)
        except ArgumentError:
            return shown
        if is_blank(value):
            changes_nothing = isinstance(read, float) and read in (0, 1)
            return Literal(read) if changes_nothing else self._constant(argument, read)
        return self._given(argument, read, shown)

    def _given(self, argument: Argument, read: float | str | None, shown: Node) -> Node:
        digits = "#,##0" if isinstance(read, float) and 1e4 <= abs(read) < 1e10 else ""
        meaning, number = _meaning_of(argument, read), figure(read, digits).notation
        if isinstance(shown, Name):
            return self._terms.add(replace(self._terms[shown.name], meaning=meaning))
        if isinstance(shown, Literal) or read is None:
            return self._constant(argument, read)
        if cell := self._in_another_prefix(shown, argument.unit):
            return self._terms.add(replace(cell, number=number, meaning=meaning))
        return self._terms.add(
            Term(_symbol_of(argument), number, meaning, argument.unit, formula=shown)
        )

    def _in_another_prefix(self, shown: Node, unit: str) -> Term | None:
        """The cell in 1000*force, where that is the same force in N.

        No reader would take a length in inches for one in mil, so that gets a line of its own.
        """
        match shown:
            case Binary("*", Literal(float() as factor), Name(key)) if factor > 0 and unit != "mil":
                term = self._terms[key]
                own = self._quantities.label(term.area).unit if term.area else ""
                is_same = (
                    own and is_convertible(own, unit) and isclose(converted(1, own, unit), factor)
                )
                return term if is_same and log10(factor).is_integer() else None
        return None

    def _constant(self, argument: Argument, read: float | str | None) -> Node:
        """It goes by the argument's symbol, unless that would be unclear."""
        meaning, name = _meaning_of(argument, read), _symbol_of(argument)
        value = read if isinstance(read, str) else meaning.value
        number = Words("not given") if read is None else constant(value)
        is_unclear = isinstance(read, str) or self._quantities.is_taken(name)
        if is_unclear and read == 1:
            return meaning
        return self._terms.add(Term(number if is_unclear else name, number, meaning))

    def _twin(
        self,
        function: WorksheetFunction,
        names: dict[str, Node],
        due: Scalar,
        unit_of: Callable[[str], str],
    ) -> Node | None:
        """The twin over these terms, if it can be shown and gives what the function gave."""
        if not function.twin or function.equation or function.takes_blocks:
            return None
        steps = {step.name: step for step in function.twin.steps}

        def bound(node: Node) -> Node:
            if not isinstance(node, Name):
                return node
            if node.name not in names:
                step = steps[node.name]
                tree = transform(twin_tree(function, step.formula), bound)
                value, shown = top_left(self._terms.value_of(tree)), self._without_conditions(tree)
                if step.symbol and not isinstance(shown, Name):
                    term = Term(symbol(step.symbol), figure(value).notation, Literal(value))
                    shown = self._terms.add(replace(term, unit=unit_of(step.unit), formula=shown))
                names[node.name] = shown
            return names[node.name]

        tree = transform(twin_tree(function, function.twin.formula), bound)
        found = top_left(self._terms.value_of(tree))
        return tree if agree(found, due, 1e-6) else None


def _symbol_of(argument: Argument) -> Notation:
    return symbol(argument.symbol) if argument.symbol else Words(argument.name)


def _meaning_of(argument: Argument, read: float | str | None) -> Literal:
    """As a twin expects it."""
    if isinstance(read, float):
        return Literal(capped(read))
    return Literal(plain(read or "") if isinstance(argument, Choice) else read or "")
