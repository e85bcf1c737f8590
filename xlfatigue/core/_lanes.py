"""Close the pairs of funnels of any shape.

Where the span that is gone after k pairs starts can be found by bisection, for any k. So each
funnel is cut into short lanes, and all lanes step together.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from xlfatigue.core._checks import Vector
from xlfatigue.core._closed import Points
from xlfatigue.core._funnels import Flags, Funnels, Places, Record, find_funnels, without_spans

# Lanes that are a power of two apart would evict each other from the cache.
_LONGEST_LANE = 29
# With fewer, numpy's calls cost more than their work.
_FEWEST_LANES = 2000

_Reached = NDArray[np.uint16]
"""Of two heights on the narrowing side, a low byte for the outer and a high one for the inner."""


def close_in_lanes(points: Points, narrows: Flags, record: Record) -> Points:
    funnels = find_funnels(narrows)
    sides = _Sides(points, funnels.left)
    pairs = sides.pair_counts(funnels)
    steps = min(int(pairs.sum()) // _FEWEST_LANES + 1, _LONGEST_LANE)
    lanes = (pairs + (steps - 1)) // steps
    funnel, stops = np.arange(pairs.size).repeat(lanes), lanes.cumsum()
    done = (np.arange(funnel.size) - (stops - lanes)[funnel]) * steps
    # Sorted by their length, the lanes that are still busy are always the first.
    idle = np.maximum(done + steps - pairs[funnel], 0).astype(np.uint8)
    order = idle.argsort(kind="stable")
    funnel, span = funnel[order], 2 * done[order]
    last = sides.last_survivors(Funnels(*(each[funnel] for each in funnels)), span)
    first = last + span + 1
    for busy in np.trim_zeros(np.bincount(idle, minlength=steps).cumsum()[::-1]):
        sides.step(last[:busy], first[:busy], record)
    gone_from = np.empty_like(last)
    gone_from[order] = last + 1
    return without_spans(points, gone_from[stops - 1], pairs)


class _Sides:
    """Fetches heights in twos, which costs no more than fetching them one by one."""

    def __init__(self, points: Points, left: Places) -> None:
        self._points = points
        walls = np.append(np.inf, points[0])
        walls[left] = np.inf  # Nothing reaches past the start of a funnel.
        self._up_to, self._on_from = _in_twos(walls), _in_twos(np.append(points[0], 0))

    def pair_counts(self, funnels: Funnels) -> Places:
        left, neck, right = funnels
        heights = self._points[0]
        wall, end = heights.take(left), self._on_from[right - 1].view(float)

        def fits(pairs: Places) -> Flags:
            span = 2 * pairs
            too_far = right - span
            is_gone = _reached(self._up_to[too_far].view(float), end) != 0
            fit: Flags = (is_gone | (too_far >= neck)) & (wall > heights.take(left + span))
            return fit

        # A few long funnels wait for a later round, rather than prolong the search for all.
        most = np.minimum((right - 1 - left) // 2, heights.size // neck.size)
        return _last_true(np.ones_like(neck), most, fits)

    def last_survivors(self, funnels: Funnels, span: Places) -> Places:
        """The innermost height on the narrowing side, when `span` heights are gone."""

        def survives(place: Places) -> Flags:
            ours, theirs = self._up_to[place], self._on_from[place + span - 1]
            stands: Flags = _reached(ours.view(float), theirs.view(float)) == 0
            return stands

        low = np.maximum(funnels.left, funnels.neck - 1 - span)
        return _last_true(low, np.minimum(funnels.neck, funnels.right - span) - 1, survives)

    def step(self, last: Places, first: Places, record: Record) -> None:
        """Close a pair between the `last` and the `first` that survive, and move these apart.

        It is the two on the left, or one of each side, or else the two on the right.
        """
        left, right = self._up_to[last].view(float), self._on_from[first].view(float)
        reached = _reached(left, right)
        from_left = ((reached & 1) + (reached != 0)).astype(np.intp)
        if len(self._points) == 1:
            record(*_heights_of_pairs(left, right, reached), first)
        else:
            starts = np.where(from_left, last + 1 - from_left, first)
            ends = np.where(from_left == 2, last, first + 1 - from_left)
            record(self._points.take(starts, 1), self._points.take(ends, 1), starts)
        last -= from_left
        first += 2 - from_left


def _in_twos(heights: Vector) -> NDArray[np.complex128]:
    return np.ndarray(heights.size - 1, complex, heights, strides=heights.strides)


def _reached(left: Vector, right: Vector) -> _Reached:
    return (left <= right).view("<u2")


def _heights_of_pairs(left: Vector, right: Vector, reached: _Reached) -> tuple[Points, Points]:
    """Without marks their order is of no account, and they are the lower peak and valley.

    But under a drifting mean the two on the left go first, though one on the right is lower.
    """
    lower = np.minimum(left, right)
    drifting = 2 * (reached == 1).nonzero()[0] + 1
    lower[drifting] = left[drifting]
    return lower[None, ::2], lower[None, 1::2]


def _last_true(low: Places, high: Places, holds: Callable[[Places], Flags]) -> Places:
    """For each pair of bounds, the greatest number between them that holds. The lower one does."""
    for bit in reversed(range(int((high - low).max()).bit_length())):
        trial = np.minimum(low + (1 << bit), high)
        low = low + (trial - low) * holds(trial)
    return low
