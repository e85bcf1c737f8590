"""Fold a table's spare rows into an outline, so that they neither show nor print."""

import re

from xlfatigue.formula.address import Area

SPARE_ROWS_SHOWN = 1

_ROW = re.compile(rb'<row r="(\d+)"([^>]*?)(/?>)')
_FOLD = re.compile(rb' (?:hidden|outlineLevel|collapsed)="\w+"')


def first_folded(table: Area, rows_in_use: int) -> int:
    return table.top + rows_in_use + SPARE_ROWS_SHOWN


def refolded(xml: bytes, table: Area, rows_in_use: int) -> bytes:
    """A sheet's part, in which a table that has a fold gets it after these rows."""
    own = [row for row in _ROW.finditer(xml) if table.top <= int(row[1]) <= table.bottom + 1]
    if not any(b' outlineLevel="1"' in row[2] for row in own[:-1]):
        return xml
    first = first_folded(table, rows_in_use)

    def marked(row: re.Match[bytes]) -> bytes:
        number = int(row[1])
        marks = b' hidden="1" outlineLevel="1"' if number >= first else b""
        if number == table.bottom < first:
            marks = b' outlineLevel="1"'  # Or a full table would never be folded again.
        if number > table.bottom:
            marks = b' collapsed="1"' if first <= table.bottom else b""
        return b'<row r="%d"%s%s%s' % (number, _FOLD.sub(b"", row[2]), marks, row[3])

    start, end = own[0].start(), own[-1].end()
    return xml[:start] + _ROW.sub(marked, xml[start:end]) + xml[end:]
