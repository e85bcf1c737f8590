"""A design sheet while it is being written, and what is added once the template has finished."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

import openpyxl
from openpyxl.packaging.custom import StringProperty

from xlfatigue.formula.address import Area, Cell
from xlfatigue.notation.reading import equation
from xlfatigue.sheets import banner, style, table_checks
from xlfatigue.sheets.background import Background
from xlfatigue.sheets.chart_points import Plot
from xlfatigue.sheets.checks import IF_VALID, STEP_PROBLEM, Checks, Verdict
from xlfatigue.sheets.packaging import packaged
from xlfatigue.sheets.page import LEFT_COLUMNS, WIDTHS, Page
from xlfatigue.sheets.shapes import add_sketch
from xlfatigue.sheets.stamping import named_areas, record_contents
from xlfatigue.sheets.subscripts import add_subscripts
from xlfatigue.sheets.tables import Table
from xlfatigue.workbook.stamp import Stamp
from xlfatigue.xlsx import conventions
from xlfatigue.xlsx.package import Package

_REMARKS_TEXT = f"{conventions.PRIVATE}remarks"


class Result(NamedTuple):
    area: Area
    description: str
    caption: str
    formula: str
    digits: str
    is_withheld: bool
    equation: str


class Draft:
    def __init__(self, stamp: Stamp, title: str, summary: str, tab: str) -> None:
        self.book = openpyxl.Workbook()
        self.book.remove(self.book.worksheets[0])
        # Where the add-in is missing, the stored values stay readable until something is edited.
        self.book.calculation.fullCalcOnLoad, self.book.calculation.calcId = False, 191029
        self.stamp = stamp
        self.checks = Checks()
        self.pages: list[Page] = []
        self.results: dict[str, Result] = {}
        self.tables: dict[str, Table] = {}
        self.checked: list[Table] = []
        self.plots: list[tuple[Page, Plot]] = []
        self.verdict: Verdict | None = None
        self.symbols: set[str] = set()
        self.sketch_corner: Cell | None = None
        self._has_remarks = False
        self.front = self.add_page(tab, title, summary)
        banner.draw_title_block(self.front)

    def add_page(self, tab: str, title: str, summary: str) -> Page:
        footer = f"xlfatigue template {self.stamp.template}, format {self.stamp.format}"
        sheet = self.book.create_sheet(tab)
        self.pages.append(
            Page(sheet, len(self.pages) + 1, title, summary, footer, self.stamp.system)
        )
        return self.pages[-1]

    def place_remarks(self, method: str) -> None:
        page, self._has_remarks = self.pages[-1], True
        if method:
            page.gap(6)
            page.define(conventions.METHOD, page.paragraph(method, style.NOTE), hidden=True)
        page.heading("Remarks", 1, len(WIDTHS))
        page.gap(4)
        lines = min(max(len(self.checks.remarks), 1), 5)
        text = f'IF({_REMARKS_TEXT}="","{conventions.NO_REMARKS}",{_REMARKS_TEXT})'
        area = page.paragraph(text, style.PARAGRAPH, lines, formula=True)
        page.define(conventions.REMARKS, area, "Remarks")

    def finished(self) -> Package:
        if self.verdict is None or self.verdict.governing not in self.results:
            raise ValueError("a design sheet needs a verdict on one of its results")
        if not self._has_remarks:
            self.place_remarks("")
        backgrounds = {page: Background(page, self._mark_of(page)) for page in self.pages}
        formulas = self._formulas
        # An error is named at the first step that has it, and not at a result that follows from it.
        for name in sorted(self.results, key=lambda name: len(_names_behind([name], formulas))):
            self.checks.watch_result(name, self.results[name].description)
        deciding = self._deciding(self.verdict)
        for table in self.checked:
            table_checks.check_formulas(table, self.checks, backgrounds[table.page], deciding)
        for page, plot in self.plots:
            plot.fill(backgrounds[page], self.tables)
        named = named_areas(self.book)
        self._write_verdict(self.verdict, backgrounds[self.front], named)
        self._write_equations()
        for table in self.tables.values():
            table.finish(self.symbols)
        self._add_subscripts(named)
        for page in self.pages:
            page.close()
        self._write_stamp(self.verdict, backgrounds[self.front])
        package = packaged(self.book, self.stamp.template)
        if self.stamp.sketch and (corner := self.sketch_corner):
            indent = 30 if corner.column == 1 else 8
            add_sketch(package, corner, indent, self.stamp.sketch, self.symbols)
        return package

    def _write_equations(self) -> None:
        """Only now are all symbols known."""
        span = len(WIDTHS) - LEFT_COLUMNS + 1
        for result in self.results.values():
            if result.equation:
                place = self.book[result.area.sheet], result.area.top, LEFT_COLUMNS
                words = equation(result.equation, self.symbols)
                style.put(*place, words, style.EQUATION, span=span, raises=True)

    def _add_subscripts(self, named: Mapping[str, Area]) -> None:
        """Not to what users type."""
        typed = [named[name] for name in (*self.stamp.inputs, *self.stamp.tables)]
        for page in self.pages:
            own = (area for area in typed if area.sheet == page.sheet.title)
            add_subscripts(page, self.symbols, {cell[1:] for area in own for cell in area.cells()})

    def _mark_of(self, page: Page) -> str:
        return conventions.STAMP + ("" if page is self.front else f"_page_{page.number}")

    @cached_property
    def _formulas(self) -> dict[str, str]:
        """Once the template has finished."""
        formulas = {name: result.formula for name, result in self.results.items()}
        for table in self.tables.values():
            formulas |= {
                table.name_of(each): table.names_read_by(each) for each in table.calculated
            }
        return formulas

    def _deciding(self, verdict: Verdict) -> set[str]:
        """What the verdict reads, but for what waits for the checks and so cannot be one."""
        formulas = self._formulas
        waiting = {name for name, result in self.results.items() if result.is_withheld}
        waiting |= {verdict.governing, conventions.VERDICT}
        tests = [verdict.governing, verdict.at_least, verdict.at_most]
        read = _names_behind([*tests, *(test for test, _ in verdict.failures)], formulas)
        return {name for name in read if not _names_behind([name], formulas) & waiting}

    def _write_verdict(
        self, verdict: Verdict, background: Background, named: Mapping[str, Area]
    ) -> None:
        inputs = [*self.stamp.inputs, *(table.name for table in self.checked)]
        if any("FAT_" in formula.upper() for formula in self._formulas.values()):
            self.checks.require_add_in(background, inputs)
        hidden = (conventions.INPUT_PROBLEM, STEP_PROBLEM, _REMARKS_TEXT, conventions.UTILISATION)
        cells = (*self.checks.write(background), background.single(verdict.utilisation))
        for name, cell in zip(hidden, cells, strict=True):
            self.front.define(name, cell.area, hidden=True)
        result = self.results[verdict.governing]
        governing = self.book[result.area.sheet][result.area.address]
        governing.value = f"={IF_VALID.format(result.formula)}"
        style.GOVERNING.apply(governing, result.digits)
        own = {name: named[name] for name in inputs if named[name].sheet == self.front.sheet.title}
        banner.draw_verdict(self.front, verdict, result.caption, result.digits, own)

    def _write_stamp(self, verdict: Verdict, background: Background) -> None:
        stamp = self.stamp
        stamp.governing, stamp.symbols = verdict.governing, sorted(self.symbols)
        record_contents(self.book, stamp)
        for cell, text in stamp.cells(background.corner).items():
            self.front.sheet.cell(cell.row, cell.column, text).data_type = "s"
        properties = self.book.custom_doc_props  # type: ignore[attr-defined]
        properties.append(StringProperty(conventions.TEMPLATE_PROPERTY, stamp.template))
        properties.append(StringProperty(conventions.FORMAT_PROPERTY, str(stamp.format)))
        properties.append(StringProperty(conventions.UNITS_PROPERTY, stamp.system))
        properties.append(StringProperty(conventions.GOVERNING_PROPERTY, stamp.governing))


def _names_behind(texts: Iterable[str], formulas: Mapping[str, str]) -> set[str]:
    """The names in these formulas, those in theirs, and so on."""
    found: set[str] = set()
    waiting = list(texts)
    while waiting:
        for name in set(re.findall(r'"[^"]*"|(\w+)', waiting.pop())) - found:
            found.add(name)
            waiting.append(formulas.get(name, ""))
    return found
