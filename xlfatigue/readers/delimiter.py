"""Split lines into cells, and find what separates them."""

import csv
import re
from collections.abc import Sequence
from itertools import islice
from statistics import mode

from xlfatigue.errors import FileError
from xlfatigue.readers.numbers import is_number, readings
from xlfatigue.readers.options import DELIMITERS, NO_DELIMITER, SPACES

_COMMENT = re.compile(r'\s*"?(#(?![A-Z/0]{3,}[!?]|N/?[AV]\b)|//|```|~~~|%(?![;,\t]|\s*$))')
_SPACED = re.compile(r'"[^"]*"(?![^ \t])|[^ \t]+')


def is_comment(line: str) -> bool:
    """So is Markdown's fence. An error value such as #N/A is data, to be refused as such."""
    return bool(_COMMENT.match(line))


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == NO_DELIMITER:
        text = line.strip()
        return [text.strip('"') if '"' not in text[1:-1] else text]
    if delimiter == SPACES:
        return [cell.strip('"') for cell in _SPACED.findall(line.rstrip("\r\n"))]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def detect(lines: Sequence[str], decimal: str | None, least_columns: int, label: str) -> str:
    """From the first lines of a file, without its comments and blank lines."""
    candidates = [d for d in DELIMITERS.values() if d != decimal or '"' in "".join(lines)]
    numbered = (line for line in reversed(lines) if any(_numbers_in(line, d) for d in candidates))
    body = list(islice(numbered, 200))[::-1]
    for delimiter in "\t;|" if body else "\t;|,":
        divided = [line for line in body or lines if len(split(line, delimiter)) > 1]
        holds_numbers = not body or any(_numbers_in(line, delimiter) for line in divided)
        if holds_numbers and 2 * len(divided) >= len(body or lines) > 0:
            return delimiter
    if not body:
        return NO_DELIMITER
    # A comma or a space may also stand inside a number, so these three have to compete.
    in_body = set(body)
    above = [line for line in lines[: lines.index(body[0])] if line not in in_body][-1:]
    rivals = [d for d in (NO_DELIMITER, ",", SPACES) if d in candidates]
    rivals = [d for d in rivals if d == NO_DELIMITER or _width(body, d) > 1]
    scores = {d: _score(body, above, d, decimal, least_columns) for d in rivals}
    best = [d for d in rivals if scores[d] == max(scores.values())]
    if len(best) > 1 and scores[best[0]][0] > 0:
        names = [name for name, delimiter in DELIMITERS.items() if delimiter in best]
        raise FileError(
            f"{label}: {body[0].strip()[:40]!r} may be one number or several columns; "
            f"say which with {' or '.join(f'--delimiter {name}' for name in names)}"
        )
    return best[0]


def _numbers_in(line: str, delimiter: str) -> int:
    return sum(map(is_number, split(line, delimiter)))


def _width(lines: Sequence[str], delimiter: str) -> int:
    return mode(len(split(line, delimiter)) for line in lines)


def _score(
    body: Sequence[str], above: Sequence[str], delimiter: str, decimal: str | None, least: int
) -> tuple[float, ...]:
    """First the share of lines that read well, then what the heading and the caller expect."""
    width = _width(body, delimiter)
    rows = [split(line, delimiter) for line in body]
    regular = [row for row in rows if len(row) == width and any(map(is_number, row))]
    # A cell such as "1  2" or "0.5," shows that the real delimiter was left inside it.
    clean = [row for row in regular if not any(_is_run_of_numbers(cell, decimal) for cell in row)]
    has_padded_zeros = any(re.match(r"0\d", cell) for row in rows for cell in row[1:])
    return (
        round(len(clean) / len(rows), 1),
        width >= least,
        bool(above) and len(heading_cells(above[0], delimiter, width)) == width,
        delimiter == "," and ", " in body[-1],
        not has_padded_zeros,
    )


def _is_run_of_numbers(cell: str, decimal: str | None) -> bool:
    found = readings(cell)
    is_one = decimal in found if decimal else bool(found)
    return not is_one and bool(re.fullmatch(r"[-+0-9.eE]*[0-9][, ][-+0-9.eE, ]*", cell.strip()))


def heading_cells(line: str, delimiter: str, width: int) -> list[str]:
    """Between spaces, a unit belongs to the word before it, and a name may have several words."""
    if delimiter == NO_DELIMITER:
        return split(line, ",") if "," in line else split(line, delimiter)
    if delimiter != SPACES:
        return split(line, delimiter)
    if len(listed := split(line, ",")) == width > 1:
        return listed
    ways = [
        split(line, SPACES),
        re.findall(r"[^\s\[(]+\s*(?:\[[^\]]*\]|\([^)]*\))?", line),
        re.split(r"\s{2,}|\t", line.strip()),
    ]
    if re.fullmatch(r"(\s*(\[[^\]]*\]|\([^)]*\)))+\s*", line):
        return re.findall(r"\[[^\]]*\]|\([^)]*\)", line)
    if len(ways[1]) == len(ways[0]) / 2 and len(ways[1]) != width:
        return ways[1]
    return next((cells for cells in ways if len(cells) == width), ways[0])
