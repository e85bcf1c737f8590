"""Close the cycles of a run of reversals by the four-point rule.

With valleys negated, every reversal becomes a height. Two neighbours b, c of a, b, c, d then close
when c < a and b <= d, as on the stack of ASTM E1049. No range is computed for that, so no rounding
can decide a tie, and the order in which pairs are removed changes neither them nor their marks.
"""

from collections.abc import Callable

import numpy as np

from xlfatigue.core._closed import Closed, Points
from xlfatigue.core._funnels import Flags, Places, Record, close_mirrored
from xlfatigue.core._lanes import close_in_lanes

# With fewer pairs than this for each height, whole funnels are faster than further passes.
_WORTH_A_PASS = 1 / 36


class Run:
    """It uses up the reversals that it is given, and adds their cycles to `closed`."""

    def __init__(self, reversals: Points, closed: Closed) -> None:
        self._points, self._closed = np.ascontiguousarray(reversals, float), closed
        self._first_valley = int(reversals[0, :2].argmin()) if reversals.size else 0
        self._half_signs = np.array([0.5, -0.5] if self._first_valley else [-0.5, 0.5])
        self._negate_valleys()

    def close_easy(self, down_to: int) -> Points:
        """What is left once there are no more than `down_to`, or the easy cycles are gone."""
        return self._close_in_rounds(down_to, close_mirrored)

    def close(self, down_to: int = 0) -> Points:
        """What is left once there are no more than `down_to`, or nothing closes."""
        return self._close_in_rounds(down_to, close_in_lanes)

    def close_ties(self) -> Points:
        """Pairs with c = a, once the others are gone.

        ASTM's stack drops each as two halves. Left open, a constant amplitude would fill memory.
        """
        for start in (1, 2):
            self._close_in_a_pass(start, self._ties()[start - 1 :: 2])
        return self._negate_valleys()

    def any_closes(self) -> bool:
        return bool(self._ties().any())

    def count_halves(self) -> int:
        starts = np.arange(self._points.shape[1] - 1)
        self._record(self._points[:, :-1], self._points[:, 1:], starts)
        return starts.size

    def _close_in_rounds(
        self, down_to: int, close_funnels: Callable[[Points, Flags, Record], Points]
    ) -> Points:
        while (size := self._points.shape[1]) > max(down_to, 3):
            narrows = self._points[0, :-2] > self._points[0, 2:]
            closes = _narrows_and_stops(narrows), _narrows_and_stops(narrows[1:])
            found = [np.count_nonzero(each) for each in closes]
            richer = int(found[1] > found[0])
            if found[richer] > _WORTH_A_PASS * size:
                self._close_in_a_pass(richer + 1, closes[richer])
            elif found[richer]:
                self._points = close_funnels(self._points, narrows, self._record)
            if self._points.shape[1] == size:
                break
        return self._negate_valleys()

    def _close_in_a_pass(self, start: int, closes: Flags) -> None:
        """Pairs that start at every second place are each moved as one complex number."""
        points, stop = self._points, start + 2 * closes.size
        if not closes.any():
            return
        pairs = points[:, start:stop].view(complex)
        gone = pairs.take(closes.nonzero()[0], 1)
        self._record(gone.real, gone.imag, start)
        left = self._points = np.empty((len(points), points.shape[1] - 2 * gone.shape[1]))
        end = stop - 2 * gone.shape[1]
        left[:, :start], left[:, end:] = points[:, :start], points[:, stop:]
        pairs.take((~closes).nonzero()[0], 1, left[:, start:end].view(complex), "clip")

    def _ties(self) -> Flags:
        heights = self._points[0]
        closes: Flags = (heights[:-3] >= heights[2:-1]) & (heights[1:-2] <= heights[3:])
        return closes

    def _record(self, start: Points, end: Points, place: Places | int) -> None:
        self._closed.add(start, end, self._half_signs.take(place & 1))

    def _negate_valleys(self) -> Points:
        self._points[0, self._first_valley :: 2] *= -1
        return self._points


def _narrows_and_stops(narrows: Flags) -> Flags:
    """Whether each two flags are true and then false."""
    closes: Flags = narrows[: narrows.size // 2 * 2].view("<u2") == 1
    return closes
