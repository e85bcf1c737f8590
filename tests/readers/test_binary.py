"""Each file is written by its own library, or byte by byte from its format's description."""

import gc
import json
import struct
import sys

import numpy as np
import pytest

from xlfatigue.errors import FileError
from xlfatigue.readers.history import open_recording

STRESS = np.array([0.0, 100, 20, 80, 0])


def write_rsp(path, stress):
    rpc3 = pytest.importorskip("rpc3")
    channels = [
        rpc3.Channel("Pull", "kN", 0.5, stress / 4),
        rpc3.Channel("Gauge", "ksi", 0.5, stress),
    ]
    rpc3.write(str(path), channels, datatype=float)


def write_tdms(path, stress):
    nptdms = pytest.importorskip("nptdms")
    about = {"unit_string": "ksi", "wf_increment": 0.5}
    with nptdms.TdmsWriter(path) as writer:
        for part in np.array_split(stress, 2):
            pull = nptdms.ChannelObject("Rig", "Pull", part / 4)
            writer.write_segment([pull, nptdms.ChannelObject("Rig", "Gauge", part, about)])


def write_mf4(path, stress):
    asammdf = pytest.importorskip("asammdf")
    times, is_invalid = np.arange(stress.size) / 2, np.isnan(stress)
    gauge = asammdf.Signal(
        np.nan_to_num(stress), times, name="Gauge", unit="ksi", invalidation_bits=is_invalid
    )
    with asammdf.MDF(version="4.10") as file:
        file.append([asammdf.Signal(stress / 4, times, name="Pull", unit="kN"), gauge])
        file.save(path, compression=2)


def write_outb(path, stress):
    pytest.importorskip("openfast_io")
    words = "".join(each.ljust(10) for each in ("Time", "Pull", "Gauge", "(s)", "(kN)", "(ksi)"))
    head = struct.pack("<hiiddi", 3, 2, stress.size, 10.0, 0.5, 0) + words.encode()
    path.write_bytes(head + np.column_stack([stress / 4, stress]).astype("<f8").tobytes())


def write_mat(path, stress):
    io = pytest.importorskip("scipy.io")
    variables = {"time": np.arange(stress.size) / 2, "Pull": stress / 4, "Gauge_ksi": stress}
    io.savemat(path, variables | {"rate": 2, "who": "rig"})


WRITERS = pytest.mark.parametrize(
    "write", [write_rsp, write_tdms, write_mf4, write_outb, write_mat]
)


def written(folder, write, stress=STRESS):
    path = folder / f"Müller.{write.__name__.removeprefix('write_')}"
    write(path, stress)
    return path


@WRITERS
def test_a_channel_has_its_unit_and_its_time(cli, tmp_path, write):
    path = written(tmp_path, write)
    listed = json.loads(cli("life", path, "--list", "--json").out)["channels"]
    assert (listed[-1]["name"], listed[-1]["unit"]) == ("Gauge", "ksi")
    assert "choose with --column" in cli("life", path, "--del-slope", 1).err
    for column in ("gauge", len(listed)):
        results = json.loads(cli("life", path, "--column", column, "--del-slope", 1, "--json").out)
        # Cycles of 100 and 60 ksi, in 2 s.
        assert results["results"] == pytest.approx(
            {
                "samples": 5,
                "cycles": 2,
                "max_range": 689.4757,
                "duration": 2,
                "equivalent_range": 551.5806,
            }
        )


@WRITERS
def test_a_missing_sample_is_named(tmp_path, write):
    path = written(tmp_path, write, np.array([0, 1, 2, np.nan, 0]))
    with pytest.raises(FileError, match=r"sample 4: Gauge.* --gaps split"):
        list(open_recording(path).history("Gauge").chunks(lambda _: None))


@WRITERS
def test_a_file_that_is_cut_short_is_refused(cli, tmp_path, write):
    path = written(tmp_path, write, np.sin(np.arange(9000.0)))
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    status, out, notes = cli("life", path, "--column", "Gauge", "--del-slope", 1)
    assert (status, out, "Müller" in notes) == (2, "", True)


@pytest.mark.parametrize("end", [b"", bytes(400)])
def test_a_damaged_mdf_gives_one_error_and_no_more(tmp_path, monkeypatch, caplog, end):
    path, failures = written(tmp_path, write_mf4), []
    path.write_bytes(path.read_bytes()[:-400] + end)
    monkeypatch.setattr(sys, "unraisablehook", failures.append)
    with pytest.raises(FileError, match="cannot be read as MDF"):
        open_recording(path)
    gc.collect()
    assert (failures, caplog.messages, sys.unraisablehook) == ([], [], failures.append)


def test_an_mdf_3_that_ends_within_its_samples_is_refused(tmp_path):
    asammdf = pytest.importorskip("asammdf")
    with asammdf.MDF(version="3.30") as file:
        file.append([asammdf.Signal(STRESS, np.arange(5.0), name="Gauge")])
        data = bytearray(file.save(tmp_path / "a.mdf").read_bytes())
    # A logger writes the records last. Here three of the five follow, of 16 bytes each.
    (group,) = struct.unpack_from("<I", data, 68)
    (records,) = struct.unpack_from("<I", data, group + 16)
    struct.pack_into("<I", data, group + 16, len(data))
    (tmp_path / "a.mdf").write_bytes(data + data[records : records + 3 * 16])
    with pytest.raises(FileError, match="cut short"):
        list(open_recording(tmp_path / "a.mdf").history(None).chunks(lambda _: None))


STAMPS = np.datetime64("2024-01-01T00:00:00", "us") + np.arange(5) * np.timedelta64(10, "s")


@pytest.mark.parametrize(
    ("about", "times", "duration"),
    [
        ({"wf_increment": 2.0, "wf_xunit_string": "ms"}, None, 0.008),
        ({"wf_increment": 1.0}, ("Time", np.arange(5.0), {"unit_string": "ms"}), 0.004),
        ({"wf_increment": 1.0}, ("Recorded", STAMPS), 40),
        ({}, ("Time", np.arange(4.0)), None),
    ],
)
def test_the_time_and_the_unit_as_labview_may_write_them(tmp_path, about, times, duration):
    nptdms = pytest.importorskip("nptdms")
    channels = [("Gauge", STRESS, about | {"NI_UnitDescription": "ksi"}), *filter(None, [times])]
    with nptdms.TdmsWriter(tmp_path / "a.tdms") as writer:
        writer.write_segment([nptdms.ChannelObject("Rig", *each) for each in channels])
    history = open_recording(tmp_path / "a.tdms").history(None)
    list(history.chunks(lambda _: None))
    assert (history.heading.unit, history.duration) == ("ksi", pytest.approx(duration))
    assert ("no time" in history.account) == (duration is None)


def test_text_under_the_suffix_of_a_binary_format_is_still_read(tmp_path):
    (tmp_path / "a.tim").write_text("time,load\n0,1.5\n1,2.5\n")
    assert [each.name for each in open_recording(tmp_path / "a.tim").headings] == ["time", "load"]


def test_a_missing_library_gets_its_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "nptdms", None)
    (tmp_path / "a.tdms").write_bytes(b"TDSm\0")
    with pytest.raises(FileError, match=r'-m pip install "xlfatigue\[tdms\]"'):
        open_recording(tmp_path / "a.tdms")
