"""Find the funnels of a run of heights, where the envelope narrows and then widens again.

A funnel closes one pair after the other from its neck outwards, which in plain passes would take
quadratic time. What is gone after k pairs is one span of 2k heights.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlfatigue.core._checks import Vector
from xlfatigue.core._closed import Points

Places = NDArray[np.intp]
Flags = NDArray[np.bool_]
Record = Callable[[Points, Points, Places | int], None]
"""Takes the starts and ends of pairs that close, and the places of the starts."""

_WORTH_MIRRORING = 0.5
_SAMPLE, _TELLING_FUNNELS = 6000, 16


class Funnels(NamedTuple):
    """Each narrows from `left` to the pair at `neck`, and widens up to `right`. Both ends stay."""

    left: Places
    neck: Places
    right: Places


def find_funnels(narrows: Flags) -> Funnels:
    """`narrows` says of each height whether it is above the next but one."""
    bounded = np.concatenate([[False], narrows, ~narrows[-1:]])
    turns = (bounded[1:] != bounded[:-1]).nonzero()[0]
    return Funnels(turns[:-2:2].copy(), turns[1:-1:2].copy(), turns[2::2] + 1)


def without_spans(points: Points, gone_from: Places, pairs: Places) -> Points:
    kept = np.append(gone_from, points.shape[1])
    kept[1:] -= gone_from + 2 * pairs
    skipped = np.append(0, 2 * pairs.cumsum()).repeat(kept)
    places: Places = skipped + np.arange(skipped.size)
    return points.take(places, 1)


def close_mirrored(points: Points, narrows: Flags, record: Record) -> Points:
    """In a beat the two sides of a neck are alike, and each height pairs with its mirror image.

    Closes nothing unless that holds for much of the run.
    """
    sample = _mirrored_pairs(points[0], find_funnels(narrows[:_SAMPLE]))
    if sample.size >= _TELLING_FUNNELS and 2 * sample.sum() < _WORTH_MIRRORING * _SAMPLE:
        return points
    funnels = find_funnels(narrows)
    pairs = _mirrored_pairs(points[0], funnels)
    if 2 * pairs.sum() < _WORTH_MIRRORING * narrows.size:
        return points
    starts, ends = _outwards(funnels.neck, pairs)
    record(points.take(starts, 1), points.take(ends, 1), starts)
    return without_spans(points, funnels.neck + 1 - pairs, pairs)


def _mirrored_pairs(heights: Vector, funnels: Funnels) -> Places:
    """How many close round each neck, one outside the other."""
    left, neck, right = funnels
    layers = np.minimum(neck - left + 1, right - neck)
    before, after = (heights.take(side) for side in _outwards(neck, layers))
    stays = np.empty(before.size, bool)
    stays[:-1] = (before[1:] <= after[:-1]) | (before[:-1] > after[1:])
    stops = layers.cumsum()
    stays[stops - 1] = True
    staying, innermost = stays.nonzero()[0], stops - layers
    pairs: Places = staying[staying.searchsorted(innermost)] - innermost
    return pairs


def _outwards(neck: Places, layers: Places) -> tuple[Places, Places]:
    """The places on either side of each neck, one funnel after the other."""
    innermost, ramp = layers.cumsum() - layers, np.arange(layers.sum())
    return (neck + innermost).repeat(layers) - ramp, (neck + 1 - innermost).repeat(layers) + ramp
