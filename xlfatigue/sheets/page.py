"""One printed worksheet of a design sheet: where the next row and the next chart go."""

import math
from itertools import pairwise

from openpyxl.chart import ScatterChart
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.worksheet import Worksheet

from xlfatigue._units import UnitSystem
from xlfatigue.formula.address import Area, Cell
from xlfatigue.formula.faults import check_name
from xlfatigue.formula.printer import formula_text
from xlfatigue.formula.tree import Reference
from xlfatigue.sheets import style

WIDTHS = (33, 10, 16, 11, 10, 12, 12, 12, 12, 12)
LEFT_COLUMNS = 5
"""Rows of description, symbol, value, unit and aside; charts stand to the right of them."""
RIGHT = LEFT_COLUMNS + 1
LINE_HEIGHT = 13.5
_LONGEST_TAB = 31
_WORTH_SHRINKING = 1.12
_PRINTED_HEIGHTS = {UnitSystem.SI: 1100, UnitSystem.US: 1000}  # Once a page is scaled to fit.
_NEARLY_A_COLUMN, _HALF_A_ROW, _MARGIN = 790_000, 110_000, 90_000  # In EMU.


class Page:
    def __init__(
        self,
        sheet: Worksheet,
        number: int,
        title: str,
        summary: str,
        footer: str,
        units: UnitSystem,
    ) -> None:
        if len(sheet.title) > _LONGEST_TAB:
            raise ValueError(f"Excel forbids a tab of more than {_LONGEST_TAB} characters")
        self.sheet, self.number = sheet, number
        style.lay_out_page(sheet, WIDTHS, footer, units)
        style.put(sheet, 1, 1, title, style.TITLE, span=len(WIDTHS))
        style.put(sheet, 2, 1, summary, style.CAPTION, span=len(WIDTHS))
        sheet.row_dimensions[1].height = 28
        self.left = self.right = 3
        """The first free row on each side."""
        self._below_chart = 0
        self._height = _PRINTED_HEIGHTS[units]
        self._section_starts: list[int] = []
        """The rows before which nothing would be cut by the end of a printed page."""
        self.shared_rows: set[int] = set()
        """Those that hold something on the right, beside what is on the left."""

    def next_row(self, column: int) -> int:
        row = self.left if column < RIGHT else self.right
        self.claim(row, column, column)
        return row

    def level(self) -> int:
        """Go below everything on both sides."""
        self.left = self.right = max(self.left, self.right)
        return self.left

    def gap(self, height: float) -> None:
        self.sheet.row_dimensions[self.level()].height = height
        self.claim(self.left, 1, len(WIDTHS))

    def heading(self, title: str, first: int, last: int) -> None:
        """A section's title after one free row, over the columns from `first` to `last`."""
        is_wide = first < RIGHT <= last
        row = (self.level() if is_wide else self.left if first < RIGHT else self.right) + 1
        if first < RIGHT and row > self.right:
            self._section_starts.append(row - 1)
        for column in range(first, last + 1):
            style.put(self.sheet, row, column, title if column == first else None, style.SECTION)
        self.claim(row, first, last)

    def claim(self, row: int, first: int, last: int) -> None:
        """Mark the rows down to this one as used."""
        if first >= RIGHT:
            self.shared_rows.update(range(self.right, row + 1))
        self.left = row + 1 if first < RIGHT else self.left
        self.right = row + 1 if last >= RIGHT else self.right

    def paragraph(
        self, text: str, look: style.Style, lines: int = 0, formula: bool = False
    ) -> Area:
        """Wrapped text across the page."""
        row = self.level()
        style.put(self.sheet, row, 1, text, look, span=len(WIDTHS), formula=formula)
        lines = lines or math.ceil(len(text) / 150)
        self.sheet.row_dimensions[row].height = LINE_HEIGHT * lines + 3
        self.claim(row, 1, len(WIDTHS))
        return self.area(row, 1)

    def place(self, chart: ScatterChart, rows: int) -> None:
        """Under the chart before, if that is the last thing on the right."""
        top = self.right - (self._below_chart == self.right)
        corner = AnchorMarker(LEFT_COLUMNS, _MARGIN, top)
        end = AnchorMarker(len(WIDTHS) - 1, _NEARLY_A_COLUMN, top + rows - 1, _HALF_A_ROW)
        chart.anchor = TwoCellAnchor("oneCell", corner, end)  # type: ignore[assignment]
        self.sheet.add_chart(chart)
        self.claim(top + rows, RIGHT, len(WIDTHS))
        self._below_chart = self.right

    def reserve(self, height: float, column: int) -> Cell:
        """Room on one side, after a free row."""
        top = (self.left if column < RIGHT else self.right) + 1
        self.claim(top + math.ceil(height / style.ROW_HEIGHT) - 1, column, column)
        self._below_chart = self.right if column >= RIGHT else self._below_chart
        return self.area(top, column).corner

    def area(self, row: int, column: int, height: int = 1, width: int = 1) -> Area:
        return Area(self.sheet.title, row, column, row + height - 1, column + width - 1)

    def define(self, name: str, area: Area, comment: str = "", hidden: bool = False) -> None:
        names = self.sheet.parent.defined_names  # type: ignore[union-attr]
        check_name(name)
        if name.casefold() in map(str.casefold, names):
            raise ValueError(f"the name {name} is used twice")
        place = formula_text(Reference.to(area))
        names[name] = DefinedName(name, comment or None, hidden=hidden or None, attr_text=place)

    def validate(self, area: Area, rule: DataValidation) -> None:
        rule.add(area.address)
        self.sheet.add_data_validation(rule)

    def close(self) -> None:
        self.sheet.print_area = self.area(1, 1, self.level() - 1, len(WIDTHS)).address
        heights = list(map(self._height_of, range(1, self.level())))
        can_grow = 0 in heights or self.sheet.row_breaks.brk
        if not can_grow and self._height < sum(heights) < _WORTH_SHRINKING * self._height:
            self.sheet.page_setup.fitToHeight = 1
        else:
            self._break_between_sections(heights)

    def _break_between_sections(self, heights: list[float]) -> None:
        """A section that would be cut starts the next printed page, if it fits there."""
        forced = {each.id + 1 for each in self.sheet.row_breaks.brk}
        starts = sorted(
            {
                1,
                *forced,
                *(row for row in self._section_starts if not {row - 1, row} <= self.shared_rows),
            }
        )
        used, breaks = 0.0, []
        for start, end in pairwise([*starts, self.level()]):
            height = sum(heights[start - 1 : end - 1])
            if start in forced or used + height > self._height >= height:
                breaks.append(Break(start - 1))
                used = 0
            used = (used + height) % self._height
        self.sheet.row_breaks = RowBreak(brk=breaks)

    def _height_of(self, row: int) -> float:
        own = self.sheet.row_dimensions.get(row)
        return (
            style.ROW_HEIGHT if own is None else 0 if own.hidden else own.height or style.ROW_HEIGHT
        )
