"""Record cycles as they close, in arrays that are written once."""

import numpy as np
from numpy.typing import NDArray

from xlfatigue.core._checks import Vector

Points = NDArray[np.float64]
"""A row of values, over any rows of marks that go along with them, such as their times."""


class Closed:
    def __init__(self, expected: int, marks: int = 0) -> None:
        """Room for the `expected` cycles takes no memory until it is used."""
        self._size = 0
        self._ranges, self._means = np.empty(expected), np.empty(expected)
        self._starts, self._ends = [np.empty((marks, 0))], [np.empty((marks, 0))]

    def add(self, start: Points, end: Points, half_sign: float | Vector) -> None:
        """With valleys negated. `half_sign` is 0.5 where the start is a peak, and else -0.5."""
        room = self._room_for(start.shape[1])
        np.add(start[0], end[0], out=self._ranges[room])
        np.multiply(start[0] - end[0], half_sign, out=self._means[room])
        if len(start) > 1:
            self._starts.append(start[1:])
            self._ends.append(end[1:])

    def add_all(self, other: "Closed") -> None:
        """Of cycles without marks."""
        room = self._room_for(other._size)
        self._ranges[room], self._means[room] = other.ranges_and_means()

    def ranges_and_means(self) -> tuple[Vector, Vector]:
        """Nothing may be added after this."""
        self._resize(self._size)
        return self._ranges, self._means

    def starts_and_ends(self) -> tuple[Points, Points]:
        return np.concatenate(self._starts, axis=1), np.concatenate(self._ends, axis=1)

    def _room_for(self, cycles: int) -> slice:
        self._size += cycles
        if self._size > self._ranges.size:
            self._resize(2 * self._size)
        return slice(self._size - cycles, self._size)

    def _resize(self, size: int) -> None:
        self._ranges.resize(size, refcheck=False)
        self._means.resize(size, refcheck=False)
