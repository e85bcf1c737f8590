from collections import Counter
from contextlib import contextmanager
from unittest import mock

import numpy as np
import pytest
import rainflow as peer
from hypothesis import example, given, settings
from hypothesis import strategies as st

from xlfatigue.core import _counter, _four_point, _funnels, _lanes, rainflow
from xlfatigue.errors import DomainError

# Few distinct values make ties and plateaus common.
histories = st.one_of(
    *(st.lists(st.integers(-n, n), min_size=3, max_size=200) for n in (1, 3, 1000))
)


def beats(pitch, levels):
    return np.round(levels * np.sin(pitch * np.arange(150))).tolist()


def funnels(corners):
    """The envelopes of the peaks and of the valleys run straight from corner to corner."""
    lengths, peaks, valleys = np.array(corners).T
    steps = np.arange(lengths.sum() + 2)
    above, below = (np.interp(steps, lengths.cumsum(), side) for side in (peaks, valleys))
    return np.round(4 * np.where(steps % 2, above + 1, -below)).tolist()


corners = st.tuples(st.integers(1, 40), st.integers(0, 60), st.integers(0, 60))
shapes = st.one_of(
    histories,
    st.builds(beats, st.floats(2, 3.1), st.sampled_from([3, 10, 1000])),
    st.builds(funnels, st.lists(corners, min_size=2, max_size=8)),
)


@contextmanager
def only_by(method, batch):
    """Short histories then take the ways that are meant for long ones."""
    with (
        mock.patch.object(_counter, "_FITS_THE_CACHE", batch),
        mock.patch.object(_four_point, "_WORTH_A_PASS", 0 if method == "passes" else 1),
        mock.patch.object(_funnels, "_WORTH_MIRRORING", 0 if method == "mirrors" else 2),
        mock.patch.multiple(_lanes, _FEWEST_LANES=2, _LONGEST_LANE=5),
    ):
        yield


each_method = pytest.mark.parametrize("method", ["passes", "mirrors", "lanes"])


def table(*parts):
    counts = Counter()
    for cycles in parts:
        for size, mean, count in zip(cycles.ranges, cycles.means, cycles.counts, strict=True):
            counts[size, mean] += count
    return counts


def peers_table(history):
    counts = Counter()
    for size, mean, count, *_ in peer.extract_cycles(history):
        if size:
            counts[size, mean] += count
    return counts


@settings(max_examples=300)
@given(histories)
def test_the_count_equals_the_rainflow_package(history):
    assert table(rainflow.count(history).merged()) == peers_table(history)


@settings(max_examples=200)
@given(histories)
def test_a_repeated_block_equals_one_turn_from_peak_to_peak(history):
    top = history.index(max(history))
    assert table(rainflow.count(history, "repeat")) == peers_table(
        [*history[top:], *history[: top + 1]]
    )


@settings(max_examples=200)
@given(
    histories,
    st.lists(st.integers(0, 200), max_size=30),
    st.sampled_from(["half", "repeat"]),
    st.integers(1, 40),
)
def test_the_cuts_do_not_matter(history, cuts, residue, batch):
    chunks, whole = (
        np.split(np.array(history, float), sorted(cuts)),
        rainflow.count(history, residue),
    )
    with mock.patch.object(_counter, "_FITS_THE_CACHE", batch):
        assert table(*rainflow.count_in_chunks(chunks, residue)) == table(whole)


@each_method
@settings(max_examples=150)
@given(shapes, st.integers(4, 100))
def test_each_method_closes_what_the_classic_stack_closes(method, history, batch):
    with only_by(method, batch):
        assert table(rainflow.count(history)) == peers_table(history)


@each_method
@settings(max_examples=150)
@given(shapes, st.integers(4, 100))
@example([20, -20, 9, -8, 5, -4, 1, -1, 5, -6, 9, -10, 21, -22, 23], 14)
def test_of_equal_peaks_a_cycle_has_the_one_that_the_classic_stack_gives_it(method, history, batch):
    with only_by(method, batch):
        batches = list(rainflow.count_marked([np.array([history, range(len(history))])], "half"))
    found = {
        cycle
        for cycles, starts, ends in batches
        for cycle in zip(
            cycles.ranges, cycles.means, cycles.counts, starts[0], ends[0], strict=True
        )
    }
    assert found >= {cycle for cycle in peer.extract_cycles(history) if cycle[2] == 1}


def in_two_threads():
    return mock.patch.object(_counter, "_WORTH_A_THREAD", 2)


@settings(max_examples=300)
@given(shapes)
def test_two_threads_count_as_the_rainflow_package(history):
    top = history.index(max(history))
    with in_two_threads():
        once, repeated = rainflow.count(history), rainflow.count(history, "repeat")
    assert table(once) == peers_table(history)
    assert table(repeated) == peers_table([*history[top:], *history[: top + 1]])


@pytest.mark.parametrize(("places", "row"), [([1], 2), ([7], 8), ([3, 5], 4)])
def test_two_threads_name_the_first_bad_row(places, row):
    history = (-1.0) ** np.arange(10)
    history[places] = np.nan
    with in_two_threads(), pytest.raises(DomainError, match=f"row {row};"):
        rainflow.count(history)


@pytest.mark.parametrize("signal", [np.sin(np.arange(9000) ** 1.5), np.sin(np.arange(9000) * 2.1)])
def test_each_cycle_starts_and_ends_where_the_rainflow_package_says(signal):
    chunks = np.array_split(np.array([signal, np.arange(signal.size)]), 7, axis=1)
    batches = list(rainflow.count_marked(chunks, "half"))
    found = [pair for _, starts, ends in batches for pair in zip(starts[0], ends[0], strict=True)]
    assert sorted(found) == sorted(cycle[3:] for cycle in peer.extract_cycles(signal))


STEPS = np.arange(300_000)
LONG_SIGNALS = {
    "noise": np.random.default_rng(1).integers(-500, 500, STEPS.size),
    "beats": np.round(1e5 * (np.sin(2.1 * STEPS) + np.sin(2.102 * STEPS))),
    "mirrored beats": np.round(1e5 * np.sin(np.pi / 2 * STEPS) * np.sin(0.003 * STEPS)),
    "ring-down, then a shock": (-1) ** STEPS * np.append(STEPS[:0:-1], 10**6),
    "hourglass": (-1) ** STEPS * (abs(STEPS - 150_000) + 1),
    "constant amplitude": (-1) ** STEPS,
}


@pytest.mark.parametrize("name", LONG_SIGNALS)
def test_signals_longer_than_a_chunk(name):
    signal = LONG_SIGNALS[name]
    assert table(rainflow.count(signal).merged()) == peers_table(signal.tolist())


def test_constant_amplitude_leaves_no_growing_residue():
    *_, residue = rainflow.count_in_chunks([LONG_SIGNALS["constant amplitude"]] * 3)
    assert np.sum(residue.counts == 0.5) <= 4


def test_two_samples_are_half_a_cycle_and_one_is_none():
    assert table(rainflow.count([1, 5])) == {(4, 3): 0.5}
    assert rainflow.count([1]).merged().counts.size == 0


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_nan_is_refused_with_its_row(bad):
    with pytest.raises(DomainError, match="row 5"):
        list(rainflow.count_in_chunks([[0, 1, 0], [2, bad, 3]]))


def test_the_callers_data_is_left_alone():
    history = np.array([0.0, 5, -3, 4, -1, 6])
    rainflow.count(history)
    assert history.tolist() == [0, 5, -3, 4, -1, 6]


@given(histories, st.integers(1, 9), st.integers(1, 9))
def test_the_matrix_has_its_bins_and_every_cycle(history, ranges, means):
    counts = rainflow.count(history).matrix(ranges, means).counts
    assert counts.shape == (ranges, means)
    assert counts.sum() == sum(peers_table(history).values())
