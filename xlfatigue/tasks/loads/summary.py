"""A history reduced to what its sheet shows, in a second pass of fixed memory."""

from dataclasses import dataclass

import numpy as np

from xlfatigue.core import rainflow
from xlfatigue.core._checks import Vector
from xlfatigue.core._closed import Points
from xlfatigue.errors import FileError
from xlfatigue.readers.history import Progress
from xlfatigue.tasks.loads.counting import Counting, Load

RANGE_CLASSES, MEAN_CLASSES, ENVELOPE_POINTS = 16, 9, 200


@dataclass(frozen=True, eq=False)
class Summary:
    factor: float
    course: Vector
    """For each stretch: its last sample and time, its extremes, and the damage so far."""
    matrix: rainflow.Matrix
    damage: Vector
    """Of each class of range, summed over its unbinned cycles."""


class _Course:
    def __init__(self, samples: int) -> None:
        self._stride, self._seen = -(-samples // ENVELOPE_POINTS), 0
        size = -(-samples // self._stride)
        self.rows = np.tile([np.inf, np.nan, np.inf, -np.inf, 0.0], (size, 1))

    def watch(self, points: Points) -> None:
        stresses, seen = points[0], self._seen
        self._seen += stresses.size
        parts = np.arange(seen // self._stride, (self._seen - 1) // self._stride + 1)
        if parts[-1] < len(self.rows):
            cuts = np.maximum(parts * self._stride - seen, 0)
            self.rows[parts, :2] = points[1:, np.append(cuts[1:], stresses.size) - 1].T
            for column, extreme in ((2, np.minimum), (3, np.maximum)):
                found = extreme.reduceat(stresses, cuts)
                self.rows[parts, column] = extreme(self.rows[parts, column], found)

    def book(self, places: Vector, damage: Vector) -> None:
        parts = np.minimum(np.searchsorted(self.rows[:, 0], places), len(self.rows) - 1)
        self.rows[:, 4] += np.bincount(parts, damage, len(self.rows)).cumsum()


def summarise(
    load: Load, samples: int, max_range: float, means: tuple[float, float], progress: Progress
) -> Summary:
    counting, course = Counting(load), _Course(samples)
    edges = rainflow.bin_edges(max_range, *means, RANGE_CLASSES, MEAN_CLASSES)
    counts, by_range = np.zeros((RANGE_CLASSES, MEAN_CLASSES)), np.zeros(RANGE_CLASSES)
    for every, starts, ends in counting.batches(progress, course.watch):
        kept = load.how.passes_gate(every)
        cycles = every[kept]
        damage = load.how.damage(cycles)
        counts += rainflow.binned(cycles, *edges)
        by_range += rainflow.binned(
            rainflow.Cycles(cycles.ranges, cycles.means, damage), *edges
        ).sum(axis=1)
        course.book(np.maximum(starts[0], ends[0])[kept], damage)
    if counting.samples != samples:
        raise FileError(f"{counting.history.label} changed while it was being read")
    return Summary(counting.scaling.factor, course.rows, rainflow.Matrix(counts, *edges), by_range)
