"""Exact, unbinned rainflow counting after ASTM E1049, of a whole history or chunk by chunk."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core._checks import (
    Option,
    Values,
    Vector,
    floats,
    same_length,
    whole_number,
)
from xlfatigue.core._closed import Closed, Points
from xlfatigue.core._counter import Counter

__all__ = ["Cycles", "Matrix", "Residue", "count", "count_in_chunks"]

MOST_BINS = 1000
ON_THE_EDGE = 1e-9
"""A value this share of a bin below an edge is on it, so that rounding cannot move it."""
DISTINCT_STEPS = 2**36
"""Merging tells this many ranges apart, up to the largest."""


class Residue(Option):
    """What becomes of the reversals that close no cycle."""

    HALF = "half"
    """Each range is half a cycle, as in ASTM E1049."""
    REPEAT = "repeat"
    """The history is one block of an endless repetition, in which they all close."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Counts by range in rows and by mean in columns, between the given edges."""

    counts: Vector
    range_edges: Vector
    mean_edges: Vector

    @property
    def centres(self) -> list[Vector]:
        """Of the bins of range, and of those of mean."""
        return [(edges[1:] + edges[:-1]) / 2 for edges in (self.range_edges, self.mean_edges)]


@dataclass(frozen=True, eq=False)
class Cycles:
    """Counted cycles in no particular order. A count is 1 or 0.5 until they are merged."""

    ranges: Vector
    means: Vector
    counts: Vector

    @classmethod
    def joined(cls, batches: Iterable["Cycles"]) -> "Cycles":
        parts = [(each.ranges, each.means, each.counts) for each in batches]
        return cls(*(np.concatenate([np.empty(0), *(p[n] for p in parts)]) for n in range(3)))

    def __getitem__(self, chosen: NDArray[np.bool_]) -> "Cycles":
        return Cycles(self.ranges[chosen], self.means[chosen], self.counts[chosen])

    @property
    def amplitudes(self) -> Vector:
        return self.ranges / 2

    def merged(self) -> "Cycles":
        """Equal cycles in one row, by falling range and then rising mean.

        Those of decimal samples, such as 0.1 to 0.3 and 0.3 to 0.5, differ only by rounding.
        """
        largest = self.ranges.max(initial=0) or 1.0
        ranges, means = (
            np.round(each / largest * DISTINCT_STEPS) for each in (self.ranges, self.means)
        )
        order = np.lexsort((self.means, self.ranges, means, -ranges))
        firsts = np.flatnonzero(
            (np.diff(ranges[order], prepend=-1) != 0) | (np.diff(means[order], prepend=0) != 0)
        )
        kept, counts = order[firsts], np.add.reduceat(self.counts[order], firsts)
        return Cycles(self.ranges[kept], self.means[kept] + 0.0, counts)

    def matrix(self, range_bins: int, mean_bins: int) -> Matrix:
        """Equal bins, from 0 to the largest range and from the least mean to the greatest."""
        bins = [
            whole_number(n, name, 1, MOST_BINS)
            for n, name in ((range_bins, "range_bins"), (mean_bins, "mean_bins"))
        ]
        low, high = (self.means.min(), self.means.max()) if self.means.size else (0.0, 0.0)
        edges = bin_edges(self.ranges.max(initial=0), low, high, *bins)
        return Matrix(binned(self, *edges), *edges)


def binned(cycles: Cycles, range_edges: Vector, mean_edges: Vector) -> Vector:
    """The counts between evenly spaced edges. One on an edge goes to the bin above it."""

    def bins_of(values: Vector, edges: Vector) -> Values:
        places = (values - edges[0]) / (edges[-1] - edges[0]) * (edges.size - 1) + ON_THE_EDGE
        return np.clip(places.astype(np.intp), 0, edges.size - 2)

    shape = range_edges.size - 1, mean_edges.size - 1
    cells = bins_of(cycles.ranges, range_edges) * shape[1] + bins_of(cycles.means, mean_edges)
    return np.bincount(cells, cycles.counts, shape[0] * shape[1]).astype(float).reshape(shape)


def bin_edges(
    largest: float, low: float, high: float, range_bins: int, mean_bins: int
) -> tuple[Vector, Vector]:
    largest = largest or 1.0
    # Means that differ only by rounding would leave no room for bins.
    margin = 0 if high - low > 1e-9 * max(abs(low), largest) else max(largest / 2, 1e-6 * abs(low))
    return np.linspace(0, largest, range_bins + 1), np.linspace(
        low - margin, high + margin, mean_bins + 1
    )


def count(history: ArrayLike, residue: Residue | str = Residue.HALF) -> Cycles:
    """All the cycles of a history.

    >>> cycles = count([0, 100, 20, 80, 0]).merged()
    >>> print(cycles.ranges, cycles.means, cycles.counts)
    [100.  60.] [50. 50.] [1. 1.]
    """
    counter, repeats = Counter(), Residue.parse(residue, "residue") is Residue.REPEAT
    points = _as_points(history)
    closed = Closed(points.size)
    counter.feed_in_halves(points, closed)
    return _cycles(closed, counter.finish(closed, repeats))


def count_in_chunks(
    chunks: Iterable[ArrayLike], residue: Residue | str = Residue.HALF
) -> Iterator[Cycles]:
    """The cycles in batches, as they close. Memory depends on the residue, not on the length.

    Merged, they are those of `count` however the history is cut.
    """
    return (batch.cycles for batch in count_marked(map(_as_points, chunks), residue))


class Marked(NamedTuple):
    """Cycles, and the marks of the reversals at which they start and end."""

    cycles: Cycles
    starts: Points
    ends: Points


def count_marked(chunks: Iterable[Points], residue: Residue | str) -> Iterator[Marked]:
    """As `count_in_chunks`, for samples that have rows of marks under them."""
    counter, repeats = Counter(), Residue.parse(residue, "residue") is Residue.REPEAT
    marks = 0
    for chunk in chunks:
        marks = len(chunk) - 1
        closed = Closed(chunk.shape[1], marks)
        counter.feed(chunk, closed)
        yield Marked(_cycles(closed, 0), *closed.starts_and_ends())
    closed = Closed(0, marks)
    yield Marked(_cycles(closed, counter.finish(closed, repeats)), *closed.starts_and_ends())


def _as_points(history: ArrayLike) -> Points:
    (samples,) = same_length(history=floats(history, "history"))
    return samples[None]


def _cycles(closed: Closed, halves: int) -> Cycles:
    ranges, means = closed.ranges_and_means()
    counts = np.ones(ranges.size)
    counts[ranges.size - halves :] = 0.5
    return Cycles(ranges, means, counts)
