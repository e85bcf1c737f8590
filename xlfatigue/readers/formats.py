"""The built-in binary formats, each through its usual library."""

import gc
import io
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from functools import partial
from typing import Any

import numpy as np

from xlfatigue.readers.channels import Channel, Reader
from xlfatigue.readers.clock import seconds_in_unit
from xlfatigue.readers.headings import Heading


def _whole(name: str, unit: str, samples: Any, step: float | None = None) -> Channel:
    return Channel(name, unit, lambda: [samples], step)


@contextmanager
def _rpc(path: str) -> Iterator[list[Channel]]:
    import rpc3

    with redirect_stderr(io.StringIO()):  # It draws a progress bar of its own.
        channels, _ = rpc3.read(path)
    yield [_whole(each.name, each.unit, each.data, each.dt) for each in channels]


@contextmanager
def _openfast(path: str) -> Iterator[list[Channel]]:
    from openfast_io.FAST_output_reader import load_binary_output

    rows, about, _ = load_binary_output(path)
    yield list(map(_whole, about["attribute_names"], about["attribute_units"], rows.T))


@contextmanager
def _tdms(path: str) -> Iterator[list[Channel]]:
    from nptdms import TdmsFile

    def pieces(channel: Any) -> Iterator[Any]:
        for chunk in channel.data_chunks():
            is_stamps = channel.dtype.kind == "M"
            yield (chunk[:] - channel[0]) / np.timedelta64(1, "s") if is_stamps else chunk[:]

    def unit_of(channel: Any) -> str:
        stated = map(channel.properties.get, ("unit_string", "NI_UnitDescription"))
        return "s" if channel.dtype.kind == "M" else str(next(filter(None, stated), ""))

    def step_of(channel: Any, group: Any) -> float | None:
        """LabVIEW writes a step of 1 where it knows none."""
        step, unit = map(channel.properties.get, ("wf_increment", "wf_xunit_string"))
        clocks = (Heading.parse(f"{each.name} [{unit_of(each)}]") for each in group.channels())
        if not step or (step == 1 and any(each.is_clock for each in clocks)):
            return None
        seconds = seconds_in_unit(Heading(unit=str(unit or "")))
        return seconds and float(step) * seconds

    with TdmsFile.open(path) as file:
        if file.file_status.incomplete_final_segment:
            raise ValueError("it is cut short")
        groups = [group for group in file.groups() if group.channels()]
        yield [
            Channel(
                f"{group.name}/{each.name}" if groups[1:] else each.name,
                unit_of(each),
                partial(pieces, each),
                step_of(each, group),
            )
            for group in groups
            for each in group.channels()
            if each.dtype.kind in "iufM"
        ]


def _opened_mdf(path: str) -> Any:
    """asammdf logs the fault that it raises, and its half-made file then fails in `__del__`."""
    from asammdf import MDF

    log, usual_hook = logging.getLogger("asammdf"), sys.unraisablehook

    def hook(failure: Any) -> None:
        if not getattr(failure.object, "__module__", "").startswith("asammdf."):
            usual_hook(failure)

    was_disabled, log.disabled, sys.unraisablehook = log.disabled, True, hook
    try:
        try:
            return MDF(path)
        except Exception as error:
            cause = str(error) or type(error).__name__
        gc.collect()  # Only now is the traceback gone, and the file refers to itself.
        raise ValueError(cause)
    finally:
        log.disabled, sys.unraisablehook = was_disabled, usual_hook


@contextmanager
def _mdf(path: str) -> Iterator[list[Channel]]:
    with _opened_mdf(path) as file:

        def signals(group: int, index: int) -> Iterator[Any]:
            records = file.groups[group].channel_group.cycles_nr
            for start in range(0, records, _MDF_RECORDS):
                part = {"record_offset": start, "record_count": _MDF_RECORDS}
                signal = file.get(None, group, index, ignore_invalidation_bits=True, **part)
                if len(signal) < min(records - start, _MDF_RECORDS):
                    raise ValueError("it is cut short")
                yield signal

        def samples(*place: int) -> Iterator[Any]:
            for each in signals(*place):
                is_invalid = False if each.invalidation_bits is None else each.invalidation_bits
                is_number = each.samples.dtype.kind in "iuf"
                yield np.where(is_invalid, np.nan, each.samples) if is_number else each.samples

        def times(*place: int) -> Iterator[Any]:
            return (each.timestamps for each in signals(*place))

        def has_times(number: int) -> bool:
            """The master may also be an angle, a distance or a count."""
            master = file.masters_db.get(number)
            channels = file.groups[number].channels
            return master is not None and getattr(channels[master], "sync_type", 1) == 1

        yield [
            Channel(
                each.name,
                file.get_channel_unit(group=number, index=index),
                partial(samples, number, index),
                times=partial(times, number, index) if has_times(number) else None,
            )
            for number, group in enumerate(file.groups)
            for index, each in enumerate(group.channels)
            if index != file.masters_db.get(number)
        ]


@contextmanager
def _matlab(path: str) -> Iterator[list[Channel]]:
    from scipy.io import loadmat

    def channels(name: str, value: Any) -> Iterator[Channel]:
        if isinstance(value, dict):
            for key, each in value.items():
                yield from channels(f"{name}.{key}".lstrip("."), each)
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and value.ndim == 1:
            yield _whole(name, "", value)
        elif isinstance(value, np.ndarray) and value.dtype.kind in "iuf" and value.ndim == 2:
            # The longer side is taken to run with time.
            for number, each in enumerate(value.T if len(value) >= len(value.T) else value, 1):
                yield _whole(f"{name}_{number}", "", each)

    try:
        yield list(channels("", loadmat(path, simplify_cells=True)))
    except NotImplementedError:
        raise ValueError("it is of version 7.3; save it with -v7") from None


_MDF_RECORDS = 1 << 20

RPC = Reader("RPC III", (".rsp", ".rpc", ".rpc3", ".tim", ".drv"), _rpc, "rpc3-file>=1.0.0rc6")
OPENFAST = Reader("OpenFAST", (".outb",), _openfast, "xlfatigue[openfast]")
TDMS = Reader("TDMS", (".tdms",), _tdms, "xlfatigue[tdms]")
MDF = Reader("MDF", (".mf4", ".mdf"), _mdf, "xlfatigue[mdf]")
MATLAB = Reader("MATLAB", (".mat",), _matlab, "xlfatigue[mat]")
