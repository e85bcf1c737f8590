"""What every source of a table gives."""

import re
from typing import NamedTuple

from xlfatigue.functions.cells import Scalar, general, is_blank
from xlfatigue.readers.delimiter import is_comment
from xlfatigue.readers.numbers import is_number


class Row(NamedTuple):
    number: int
    """As the user's editor or spreadsheet counts it."""
    cells: list[Scalar]
    line: str = ""
    """The text that it was split from, if any."""

    @property
    def is_blank(self) -> bool:
        # pandas writes a missing value in a single column as "", and that is a gap.
        return all(map(is_blank, self.cells)) and self.line.strip() != '""'

    @property
    def is_comment(self) -> bool:
        """`#12;24` starts with a part number, and `####;24` with a cell that was too narrow."""
        first = self.cell(0)
        if not isinstance(first, str) or not is_comment(self.line or first):
            return False
        if self.width > 1 and re.fullmatch(r"#[\w-]*\d[\w-]*", first):
            return False
        rest = [cell for cell in self.cells[1:] if general(cell).strip("# ")]
        return not (rest and re.fullmatch("#{4,}", first.strip()) and all(map(is_number, rest)))

    @property
    def is_hashes(self) -> bool:
        """A dividing line, or what a spreadsheet shows of a number that does not fit."""
        return bool(re.fullmatch("#{4,}", self.text))

    @property
    def width(self) -> int:
        return max((n for n, cell in enumerate(self.cells, 1) if not is_blank(cell)), default=0)

    @property
    def text(self) -> str:
        """Its cells, with single spaces between them."""
        return " ".join(" ".join(map(general, self.cells)).split())

    def cell(self, column: int) -> Scalar:
        return self.cells[column] if column < len(self.cells) else None
