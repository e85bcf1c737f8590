"""Write every cycle of some histories to a CSV file, as they close."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from xlfatigue._files import PathLike, check_writable, writing
from xlfatigue.errors import UsageError
from xlfatigue.readers.dialect import Dialect
from xlfatigue.readers.history import Progress
from xlfatigue.tasks.loads.counting import Counting
from xlfatigue.tasks.loads.life import HistoryLife


def check_cycle_list(path: PathLike, overwrite: bool) -> None:
    if Path(path).suffix.lower() != ".csv":
        raise UsageError(f"{path} must end in .csv")
    check_writable(path, overwrite)


def write_cycle_list(
    lives: Sequence[HistoryLife], path: PathLike, overwrite: bool, progress: Progress
) -> None:
    """It reads each file once more."""
    check_cycle_list(path, overwrite)
    columns = dict.fromkeys(("range", "mean", "count", "start", "end"), True)
    columns |= dict.fromkeys(("start_time", "end_time"), all(each.duration for each in lives))
    columns["damage"] = lives[0]._how.curve is not None
    headings = [name for name, is_shown in columns.items() if is_shown]
    with writing(path, overwrite) as stream:
        stream.write(Dialect().csv([["file", "column"] * (len(lives) > 1) + headings]))
        for done, life in enumerate(lives):
            names = Dialect().lines([[str(life._load.path), life.column]]).rstrip("\r\n")
            start = f"{names.replace('%', '%%')}," * (len(lives) > 1)
            layout = start + ",".join(["%.15g"] * len(headings)) + "\r\n"
            for rows in _rows(life, lambda share: progress((done + share) / len(lives))):  # noqa: B023
                shown = rows[list(columns.values())].T.tolist()
                stream.write("".join(layout % tuple(row) for row in shown).encode())


def _rows(life: HistoryLife, progress: Progress) -> Iterator[NDArray[np.float64]]:
    how = life._how
    for cycles, starts, ends in Counting(life._load).batches(progress, lambda _: None):
        own = (cycles.ranges, cycles.means + 0.0, cycles.counts)  # No mean of -0.
        rows = np.array([*own, starts[0], ends[0], starts[1], ends[1], how.damage(cycles)])
        rows = rows[:, how.passes_gate(cycles)]
        yield rows[:, np.argsort(rows[4], kind="stable")]
