"""A history from a logger's binary file."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import repeat

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue._files import PathLike, reading
from xlfatigue._words import counted, install_command
from xlfatigue.core._checks import Vector
from xlfatigue.errors import FileError, XlfatigueError
from xlfatigue.readers import columns
from xlfatigue.readers.channels import Channel, Reader
from xlfatigue.readers.clock import seconds_in_unit
from xlfatigue.readers.headings import Heading
from xlfatigue.readers.history import GAP_ADVICE, History, Piece, Progress, Recording
from xlfatigue.readers.joined_units import with_joined_unit

_PIECE = 1 << 18


class BinaryRecording(Recording):
    def __init__(self, path: PathLike, reader: Reader) -> None:
        self.label, self.reader = str(path), reader
        with reading(path), self.opened() as channels:
            named = ((Heading.parse(each.name), each.unit.strip("[]() ")) for each in channels)
            self.headings = [
                replace(each, unit=unit) if unit else with_joined_unit(each, self.label)
                for each, unit in named
            ]
        if not self.headings:
            raise FileError(f"{path} has no channel of numbers")

    @contextmanager
    def opened(self) -> Iterator[Sequence[Channel]]:
        """A library may raise anything for a damaged file."""
        try:
            with self.reader.open(self.label) as channels:
                yield channels
        except XlfatigueError:
            raise
        except ImportError as error:
            command = install_command(self.reader.requirement or str(error.name))
            raise FileError(
                f"{self.label}: {self.reader.name} needs more; run: {command}"
            ) from None
        except Exception as error:
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise FileError(f"{self.label} cannot be read as {self.reader.name}: {cause}") from None

    def history(self, column: str | int | None, allows_gaps: bool = False) -> History:
        if column is None:
            chosen = columns.only_load(self.headings, range(len(self.headings)), self.label)
        else:
            chosen = columns.named(self.headings, [str(column)], self.label)
        return _BinaryHistory(self, chosen, allows_gaps)


class _BinaryHistory(History):
    def __init__(self, recording: BinaryRecording, column: int, allows_gaps: bool) -> None:
        super().__init__(recording, column, allows_gaps)
        self._recording, self._read, self._clock = recording, 0, ""

    @property
    def account(self) -> str:
        return f"Took all {counted(self._read, 'sample')} of {self._taken}{self._clock}."

    def _pieces(self, progress: Progress, every_time: bool) -> Iterator[Piece]:
        self._read = 0
        with self._recording.opened() as channels:
            channel = channels[self.column]
            for block, times in zip(channel.blocks(), self._times(channels), strict=False):
                block = np.ravel(block)
                for start in range(0, block.size, _PIECE):
                    samples = self._checked(block[start : start + _PIECE])
                    seconds: Vector | None = None
                    if channel.step:
                        seconds = np.arange(samples.size, dtype=float) + self._read
                        seconds *= float(channel.step)
                    elif times is not None and times.size == block.size:
                        seconds = times[start : start + _PIECE]
                    elif self._clock:
                        seconds = np.full(samples.size, np.nan)
                        self._clock = ", and no time, as the times are not as many as the samples"
                    self._read += samples.size
                    yield Piece(samples, seconds)
        if not self._read:
            raise FileError(f"{self.label}: {self.name} has no samples")
        progress(1)

    def _times(self, channels: Sequence[Channel]) -> Iterator[Vector | None]:
        """The channel's own, or those of the file's only channel of times."""
        own, headings = channels[self.column], self._recording.headings
        clocks = [at for at, each in enumerate(headings) if each.is_clock and seconds_in_unit(each)]
        blocks: Iterable[ArrayLike] = own.times() if own.times else ()
        size = 1.0
        if own.step or own.times:
            self._clock = f", and a step of {own.step:g} s" if own.step else ", and its own times"
        elif len(clocks) == 1:
            clock = headings[clocks[0]]
            blocks, size = channels[clocks[0]].blocks(), seconds_in_unit(clock) or 1.0
            self._clock = f", and the time from {clock.name}, in {clock.unit or 's'}"
        yield from (np.ravel(each).astype(float) * size for each in blocks)
        yield from repeat(None)

    def _checked(self, block: Vector) -> Vector:
        if block.dtype.kind not in "iuf":
            raise FileError(f"{self.label}: {self.name} holds no numbers")
        samples = block.astype(float)
        is_missing = ~np.isfinite(samples)
        if is_missing.any() and not self.allows_gaps:
            place = self._read + int(is_missing.argmax()) + 1
            raise FileError(f"{self.label}, sample {place}: {self.name} is missing; {GAP_ADVICE}")
        samples[is_missing] = np.nan
        return samples
