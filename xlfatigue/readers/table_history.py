"""A history from a text file or a worksheet."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from xlfatigue._files import PathLike
from xlfatigue.errors import FileError
from xlfatigue.functions.cells import general
from xlfatigue.readers import columns, numbers
from xlfatigue.readers.account import span
from xlfatigue.readers.blocks import Blocks
from xlfatigue.readers.history import History, Piece, Progress, Recording
from xlfatigue.readers.joined_units import with_joined_unit
from xlfatigue.readers.load_unit import doubts_from_settings, held_against, with_stated_unit
from xlfatigue.readers.options import FileFormat
from xlfatigue.readers.regular import RegularLines
from xlfatigue.readers.rows import Row
from xlfatigue.readers.shape import is_stamp, label_of, may_be_data
from xlfatigue.readers.table import Table
from xlfatigue.readers.table_clock import TableClock, clock_beside
from xlfatigue.readers.text_source import TextSource

_FEW_CHARACTERS = 4000


class TableRecording(Recording):
    def __init__(self, path: PathLike, given: FileFormat | None) -> None:
        table = self.table = Table(path, given)
        if not _has_data(table.sample):
            raise FileError(f"{table.label} has no rows of data")
        self.label = table.label
        table.headings = [with_joined_unit(each, table.label) for each in table.headings]
        self.headings = [table.heading(column) for column in range(table.width)]
        self.filled = [
            column
            for column in range(table.width)
            if any(numbers.is_number(row.cell(column)) for row in table.sample)
        ]

    def history(self, column: str | int | None, allows_gaps: bool = False) -> History:
        ticking = self._ticking()
        is_index = ticking is not None and self._is_index(ticking)
        others = [each for each in self.filled if each != ticking]
        if column is None:
            chosen = columns.only_load(self.headings, others, self.label)
        else:
            chosen = columns.named(self.headings, self._spellings(str(column)), self.label)
        guessed = ticking if column is None and not is_index else None
        history = _TableHistory(self, chosen, allows_gaps, guessed)
        loads = [
            at for at in others if not (self.headings[at].is_clock or self.headings[at].is_counter)
        ]
        history.heading = with_stated_unit(self.table, chosen, loads == [chosen])
        return history

    def _spellings(self, wanted: str) -> list[str]:
        source = self.table.source
        if not isinstance(source, TextSource) or len(source.encodings) == 1:
            return [wanted]
        used, other = source.encodings
        return [wanted, wanted.encode(other, "replace").decode(used, "replace")]

    def _is_index(self, column: int) -> bool:
        """pandas writes one with no heading, before the headed time."""
        return not self.headings[column].text and any(each.is_clock for each in self.headings)

    def _ticking(self) -> int | None:
        """A first column that looks like the time, though its heading does not say so."""
        if len(self.filled) < 2:
            return None
        column, table = self.filled[0], self.table
        heading = self.headings[column]
        if heading.is_load or heading.is_clock or heading.is_counter:
            return None
        found = [numbers.readings(general(row.cell(column))) for row in table.sample]
        values = [each.get(table.decimal or ".", each.get(".")) for each in found]
        steps = np.diff([value for value in values if value is not None])
        # A named column has to tick evenly, since a load may well begin with a long rise.
        is_even = steps.size > 1 and np.ptp(steps) <= 0.1 * steps.mean()
        rises = steps.size > 0 and steps.min() >= 0 and steps.max() > 0
        return column if rises and (is_even or not heading.text) else None


def _has_data(rows: Sequence[Row]) -> bool:
    """Where nothing else is, the heading passes for data. Below it, a digit hints at a value."""
    if len(rows) == 1:
        label = label_of(rows[0])[1]
        return not label or is_stamp(label)
    has_value = any(may_be_data(cell) for row in rows for cell in row.cells)
    return has_value or any(re.search(r"\d", row.text) for row in rows[1:])


class _TableHistory(History):
    """`guessed` is a column that was passed over as the time, and has to keep on rising."""

    def __init__(
        self, recording: TableRecording, column: int, allows_gaps: bool, guessed: int | None
    ) -> None:
        super().__init__(recording, column, allows_gaps)
        table = self._table = recording.table
        self._guessed, self._blocks = guessed, Blocks(table, column, allows_gaps)
        self._clock = (
            clock_beside(table, column) if guessed is None else TableClock(table, guessed, 1)
        )

    @property
    def account(self) -> str:
        blocks, table = self._blocks, self._table
        taken = f"Took {span(table.source.unit, blocks.first, blocks.last)} of {self._taken}"
        if self.duration and self._clock:
            taken += f", and {self._clock.account}"
        clocks = [at for at, each in enumerate(table.headings) if each.is_clock]
        if self._clock is None and clocks and clocks[0] != self.column:
            taken += f", and no time, as column {clocks[0] + 1} has none that can be read"
        return f"{taken}. Left out {blocks.left_out}."

    def _pieces(self, progress: Progress, every_time: bool) -> Iterator[Piece]:
        self._blocks = Blocks(self._table, self.column, self.allows_gaps)
        latest = np.empty(0)
        for piece in self._read(progress, every_time or self._guessed is not None):
            if self._guessed is not None and piece.seconds is not None:
                latest = np.concatenate([latest[-1:], piece.seconds])
                if (np.diff(latest) < 0).any():
                    raise FileError(
                        f"{self.label}: {self._table.column_name(self._guessed)} rises only at "
                        "first, so it may be the load too; choose with --column"
                    )
                piece = Piece(piece.samples)  # It may as well count the samples.
            yield piece
        self._blocks.finish()
        self.heading = held_against(self.heading, self._table, self.column, self._blocks.statements)
        self._doubts += doubts_from_settings(self.heading, self._table)
        if self._blocks.gap and not self.allows_gaps:
            unit = self._table.source.unit
            self._doubts.append(
                f"Rows with no value were skipped, first in {unit} {self._blocks.gap}. "
                "If values are missing there, the damage is wrong."
            )

    def _read(self, progress: Progress, every_time: bool) -> Iterator[Piece]:
        table, source = self._table, self._table.source
        if not isinstance(source, TextSource):
            rows = source.rows(table.above_data)
            while batch := list(islice(rows, 100_000)):
                yield self._piece(self._blocks.samples(batch))
            return
        regular = RegularLines(table, source.delimiter)
        for chunk in source.chunks(table.above_data):
            yield from self._text(source, regular, chunk.text, chunk.first_line, every_time)
            progress(chunk.progress)

    def _text(
        self, source: TextSource, regular: RegularLines, text: str, line: int, every_time: bool
    ) -> Iterator[Piece]:
        """In bulk, with ever smaller halves set apart round what is not regular."""
        plain = regular.plain(text)
        samples = None if plain is None else regular.column(plain, self.column)
        if plain is not None and samples is not None:
            yield self._piece(self._blocks.resume(line, line + samples.size - 1))
            clock, times = self._clock, None
            if clock and (
                every_time or (times := clock.ends_if_even(source, text, samples.size)) is None
            ):
                times = clock.of_lines(source, regular, text, plain)
            yield Piece(samples, times)
            return
        middle = text.find("\n", len(text) // 2) + 1
        is_in_quotes = text.count('"', 0, middle) % 2
        if len(text) < _FEW_CHARACTERS or middle == len(text) or is_in_quotes:
            yield self._piece(self._blocks.samples(source.rows_of(io.StringIO(text), line)))
            return
        yield from self._text(source, regular, text[:middle], line, every_time)
        line += text.count("\n", 0, middle)
        yield from self._text(source, regular, text[middle:], line, every_time)

    def _piece(self, found: Iterable[tuple[Row, float]]) -> Piece:
        pairs = list(found)
        times = (
            None if self._clock is None else np.array([self._clock.seconds(r) for r, _ in pairs])
        )
        return Piece(np.array([value for _, value in pairs]), times)
