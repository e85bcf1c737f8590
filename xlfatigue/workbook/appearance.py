"""What a reader sees of a cell: its value in its number format."""

from datetime import datetime, timedelta
from functools import cached_property

from xlfatigue.engine.calculation import Calculation
from xlfatigue.formula.address import Cell
from xlfatigue.functions.cells import INFINITY, Scalar, general
from xlfatigue.xlsx.number_format import formatted, is_date_format

_BUILT_IN_FORMATS = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"}
_BUILT_IN_FORMATS |= {11: "0.00E+00", 48: "##0.0E+0", 49: "@", 22: "yyyy-mm-dd hh:mm"}
_BUILT_IN_FORMATS |= dict.fromkeys(range(14, 18), "yyyy-mm-dd")
_BUILT_IN_FORMATS |= dict.fromkeys([18, 19, 20, 21, 45, 46, 47], "h:mm:ss")


class Appearance:
    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation

    @cached_property
    def _formats(self) -> list[str]:
        package, main_part = self._calculation.package, self._calculation.structure.main_part
        formats: list[str] = []
        for styles in map(package.tree, package.related(main_part, "styles")):
            known = {str(key): code for key, code in _BUILT_IN_FORMATS.items()}
            for own in styles.findall("{*}numFmts/{*}numFmt"):
                known[own.get("numFmtId", "")] = own.get("formatCode", "General")
            used = (style.get("numFmtId", "") for style in styles.findall("{*}cellXfs/{*}xf"))
            formats += (known.get(key, "General") for key in used)
        return formats

    def number_format(self, cell: Cell) -> str:
        element = self._calculation.sheets[cell.sheet].element(cell)
        style = element.style if element else 0
        return self._formats[style] if style < len(self._formats) else "General"

    def shown(self, cell: Cell, value: Scalar, digits: int = 6) -> str:
        """A value in the cell's format, with `digits` significant ones if it has no format."""
        if type(value) is not float:
            return general(value)
        if abs(value) >= INFINITY:
            return "∞" if value > 0 else "-∞"
        pattern = self.number_format(cell)
        if is_date_format(pattern) and 61 <= value < 2e6:
            is_1904 = self._calculation.structure.dates_from_1904
            moment = datetime.fromisoformat("1904-01-01" if is_1904 else "1899-12-30")
            moment += timedelta(days=value)
            return moment.isoformat(" ", "minutes").removesuffix(" 00:00")
        text = None if pattern in ("General", "@") else formatted(value, pattern)
        return (text or "").strip() or general(value, digits)
