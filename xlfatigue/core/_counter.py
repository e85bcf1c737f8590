"""Find the reversals of a history that comes in pieces, and keep those that are still open."""

import numpy as np

from xlfatigue.core._checks import Vector, require
from xlfatigue.core._closed import Closed, Points
from xlfatigue.core._four_point import Run
from xlfatigue.errors import DomainError

_FITS_THE_CACHE = 80_000
_WORTH_A_THREAD = 2_000_000
_MOST_WAITING = 64
_HARD_BATCHES = 3
_LARGEST_SAMPLE = 1e99


def _joined(parts: list[Points]) -> Points:
    return np.concatenate(parts, axis=1)


def _length(parts: list[Points]) -> int:
    return sum(part.shape[1] for part in parts)


class Counter:
    def __init__(self, samples_before: int = 0) -> None:
        self._samples, self._batch = samples_before, _FITS_THE_CACHE
        self._last: list[Points] = []
        """The latest sample, which may yet turn out to be a reversal."""
        self._is_rising: bool | None = None
        self._waiting: list[Points] = []
        """Reversals that are collected until there are enough to be worth a pass."""
        self._hard: list[Points] = []
        """Earlier ones that passes hardly thin out, collected in turn."""
        self._open: list[Points] = []
        """The open reversals in blocks, so that a long residue is not copied for each chunk."""

    def feed(self, samples: Points, closed: Closed) -> None:
        for start in range(0, samples.shape[1], self._batch):
            stop = start + self._batch
            self._check(samples[0, start:stop])
            piece = (
                samples[:, start - 1 : stop] if start else _joined([*self._last, samples[:, :stop]])
            )
            self._add(self._reversals(piece), closed)

    def feed_in_halves(self, samples: Points, closed: Closed) -> None:
        """A second thread thins out the later half of a long history.

        A cycle that closes within a part closes in the whole, so the reversals that are left stand
        for that half. The cut is the same on any machine, and so is the order of the cycles.
        """
        if samples.shape[1] < _WORTH_A_THREAD:
            self.feed(samples, closed)
            return
        from concurrent.futures import ThreadPoolExecutor

        earlier, later = np.array_split(samples, 2, axis=1)
        other = Counter(self._samples + earlier.shape[1])
        # Threads take turns between numpy's calls, so fewer and longer ones pay.
        self._batch = other._batch = 2 * _FITS_THE_CACHE
        closed_later = Closed(later.shape[1])
        with ThreadPoolExecutor(1) as thread:
            left = thread.submit(other._thinned, later, closed_later)
            self.feed(earlier, closed)
        self.feed(left.result(), closed)
        closed.add_all(closed_later)

    def finish(self, closed: Closed, repeats: bool) -> int:
        """Add the residue's cycles, and return how many of them are halves."""
        require(self._samples > 0, "history holds no samples")
        self._flush(closed)
        left = _joined(self._open)
        if not repeats:
            return Run(left, closed).count_halves()
        Counter()._thinned(_joined([left, left]), closed)
        return 0

    def _thinned(self, samples: Points, closed: Closed) -> Points:
        """The reversals that stay open."""
        self.feed(samples, closed)
        self._flush(closed)
        return _joined(self._open)

    def _flush(self, closed: Closed) -> None:
        self._settle([*self._hard, *self._waiting, *self._last], closed)

    def _check(self, samples: Vector) -> None:
        if not -_LARGEST_SAMPLE < samples.min() <= samples.max() < _LARGEST_SAMPLE:
            place = int(np.argmin(abs(samples) < _LARGEST_SAMPLE))
            row = self._samples + place + 1
            raise DomainError(
                f"history is {samples[place]} in row {row}; it must be a finite number"
            )
        self._samples += samples.size

    def _reversals(self, piece: Points) -> Points:
        """The turning points that are certain by now.

        The first sample of all is one. A plateau turns at its last sample.
        """
        moves = piece[0, 1:] != piece[0, :-1]
        if not moves.all():
            piece = piece.take(np.append(moves, True).nonzero()[0], 1)
        self._last = [piece[:, -1:].copy()]
        if piece.shape[1] < 2:
            return piece[:, :0].copy()
        rises = piece[0, 1:] > piece[0, :-1]
        turns = np.concatenate([[bool(rises[0]) != self._is_rising], rises[1:] != rises[:-1]])
        self._is_rising = bool(rises[-1])
        return piece.take(turns.nonzero()[0], 1)

    def _add(self, reversals: Points, closed: Closed) -> None:
        """Each stage keeps what little it leaves, for the last rounds are mostly overhead."""
        self._waiting.append(reversals)
        if len(self._waiting) < _MOST_WAITING and _length(self._waiting) < self._batch:
            return
        few = self._batch // 4
        self._waiting = [Run(_joined(self._waiting), closed).close_easy(few)]
        if _length(self._waiting) > few:
            self._hard.append(self._waiting.pop())
        if _length(self._hard) < _HARD_BATCHES * self._batch:
            return
        few = _HARD_BATCHES * self._batch * 3 // 5
        self._hard = [Run(_joined(self._hard), closed).close(few)]
        if _length(self._hard) > few:
            self._settle([self._hard.pop()], closed)

    def _settle(self, parts: list[Points], closed: Closed) -> None:
        """Close what can be closed, and join the rest to the open reversals."""
        left, blocks = Run(_joined(parts), closed).close(), self._open
        while blocks and _interact(blocks[-1], left, closed):
            left = Run(_joined([blocks.pop(), left]), closed).close()
        left = Run(left, closed).close_ties()
        blocks += np.array_split(left, left.shape[1] // (2 * self._batch) + 1, axis=1)


def _interact(earlier: Points, later: Points, closed: Closed) -> bool:
    """Whether a cycle may close across the joint of two blocks."""
    is_short = min(earlier.shape[1], later.shape[1]) < 3
    return is_short or Run(_joined([earlier[:, -3:], later[:, :3]]), closed).any_closes()
