"""Rainflow counting and damage beside pyLife, typhoon-rainflow and rfcnt."""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import rfcnt
import typhoon
from harness import XLFATIGUE, compare, fastest, megabytes, process, run, script
from pylife.materiallaws import WoehlerCurve as PylifeCurve
from pylife.strength.meanstress import HaighDiagram
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from scipy import signal

from xlfatigue.core import rainflow
from xlfatigue.core.damage import cycle_damage
from xlfatigue.core.woehler import WoehlerCurve

POINTS = 10**7
# The lower tone and the difference, in radians a sample.
BEATS = [
    (0.3, 0.003),
    (0.7, 0.007),
    (1.0, 0.01),
    (1.57, 0.08),
    (2.1, 0.002),
    (3.0, 0.0005),
    (3.0, 0.03),
]
PANDAS_AND_PYLIFE = """
import sys, pandas as pd
from pylife.materiallaws import WoehlerCurve
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
curve = WoehlerCurve(pd.Series({"SD": 100.0, "ND": 2e6, "k_1": 5.0}))
for path in sys.argv[1:]:
    loops = LoopValueRecorder()
    FourPointDetector(loops).process(pd.read_csv(path)["stress"].to_numpy())
    print((1 / curve.cycles(abs(loops.values_to - loops.values_from) / 2)).sum())
"""


def white_noise(points: int = POINTS, seed: int = 1) -> np.ndarray:
    return np.random.default_rng(seed).normal(0, 100, points)


def by_pylife(history: np.ndarray) -> None:
    FourPointDetector(LoopValueRecorder()).process(history)


def by_rfcnt(history: np.ndarray) -> None:
    low, width = history.min(), np.ptp(history) / 99
    rfcnt.rfc(history, class_count=100, class_width=width, class_offset=low - width / 2)


def signals() -> Iterator[tuple[str, np.ndarray]]:
    """The bands are fractions of the Nyquist frequency."""
    yield "White noise", white_noise()
    for band in ((0.05, 0.25), (0.19, 0.21)):
        butterworth = signal.butter(4, band, "bandpass", output="sos")
        yield f"Band {band}", signal.sosfilt(butterworth, white_noise())
    steps = np.arange(POINTS)
    for pitch, beat in BEATS:
        name = f"Beats of {pitch / beat:.0f} cycles, at {2 * np.pi / pitch:.2g} samples a period"
        yield name, np.sin(pitch * steps) + np.sin((pitch + beat) * steps)
    signs = (-1.0) ** steps
    yield "Converging, then diverging", signs * (abs(steps - POINTS / 2) + 1)
    scales = (abs(steps % (40 * 6**n) - 20 * 6**n) * 0.7**n for n in range(7))
    yield "Seven such envelopes, one inside the other", signs * (1 + sum(scales))


def counting(_: Path) -> None:
    """typhoon-rainflow and rfcnt count in 100 bins.

    pyLife's time varies threefold with the state of the memory, so it gets many runs.
    """
    print("| Signal | Time | pyLife | typhoon-rainflow | rfcnt |")
    for name, history in signals():
        single, width = history.astype(np.float32), np.ptp(history) / 100
        count = partial(rainflow.count, history)
        times = [
            fastest(count, partial(by_pylife, history), runs=15),
            fastest(count, partial(typhoon.rainflow, single, bin_size=width)),
            fastest(count, partial(by_rfcnt, history), runs=1),
        ]
        ratios = " | ".join(f"{ours / theirs:.2g}" for ours, theirs in times)
        print(f"| {name} | {times[0][0]:.2g} s | {ratios} |", flush=True)


def damage(_: Path) -> None:
    ranges, means = abs(white_noise(10**6)) * 3 + 1, white_noise(10**6, seed=2)
    cycles = rainflow.Cycles(ranges, means, np.ones(ranges.size))
    sums = {}

    def ours() -> None:
        sums["ours"] = cycle_damage(cycles, WoehlerCurve(100, 2e6, 5), "fkm", 0.3).sum()

    def theirs() -> None:
        diagram = HaighDiagram.fkm_goodman(pd.Series({"M": 0.3, "M2": 0.1}))
        corrected = diagram.transform(pd.DataFrame({"range": ranges, "mean": means}), -1.0)
        curve = PylifeCurve(pd.Series({"SD": 100.0, "ND": 2e6, "k_1": 5.0}))
        sums["pyLife"] = (1 / curve.cycles(corrected["range"].to_numpy() / 2)).sum()

    (our_time,), (their_time,) = fastest(ours), fastest(theirs, runs=1)
    compare("FKM correction and damage of 1E6 cycles", our_time, "pyLife", their_time)
    print(sums)


def write_history(path: Path, points: int) -> None:
    rows = pd.DataFrame({"time": np.arange(points) / 1000, "stress": white_noise(points)})
    rows.to_csv(path, index=False, float_format="%.3f")


def life_of(work: str, paths: list[Path]) -> None:
    command = [*XLFATIGUE, "life", *paths, "--limit", 100, "--knee-cycles", 2e6, "--slope", 5]
    ours, theirs = fastest(process(*command), script(PANDAS_AND_PYLIFE, *paths), runs=2)
    compare(f"{work}, in {megabytes(*command)} MB", ours, "pandas and pyLife", theirs)


def life(folder: Path) -> None:
    write_history(folder / "history.csv", POINTS)
    life_of("`life` on a CSV of 1E7 rows", [folder / "history.csv"])


def campaign(folder: Path) -> None:
    write_history(folder / "history.csv", POINTS // 10)
    copies = [shutil.copy(folder / "history.csv", folder / f"{n}.csv") for n in range(20)]
    life_of("`life` on twenty of 1E6 rows", copies)


if __name__ == "__main__":
    run([counting, damage, life, campaign])
