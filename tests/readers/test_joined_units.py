"""A unit in a column's name is taken or refused, however the logger has joined it on."""

import numpy as np
import pytest

from xlfatigue import load_table, new_workbook
from xlfatigue.errors import FileError
from xlfatigue.readers.curve import read_curve
from xlfatigue.readers.history import open_recording

ROWS = "\n0,0\n1,200\n2,-200\n3,0\n"
KSI = 6.894757
IN_SECONDS = {
    1e-3: [
        "timestamp_ms", "elapsed_time_ms", "Elapsed time ms", "Time msec", "time_millis", "Čas ms",
        "Time in milliseconds", "Time-ms", "Time: ms", "Time.ms", "Time..ms.", "Time {ms}",
        "Time (ms) since start", "Time \uff08ms\uff09", "Time【ms】", "time_ms (UTC)",
    ],
    1e-6: ["timestamp_us", "Time µs"],
    1: ["Time of day", "Temps d'essai", "Time at 10 ms (s)", "timestamp_secs", "time_s (seconds)"],
    60: ["Time_minutes"],
    3600: ["time_hr"],
    86_400: ["Time in days"],
}  # fmt: skip
IN_MPA = {
    KSI: [
        "stress_ksi_ch1", "ch12_ksi_raw", "Stress..ksi.", "Stress.ksi", "StressKsi", "stressKSI",
        "PeakKsi", "Stress/ksi/ch1", "Stress\uff08\uff4b\uff53\uff49\uff09", "stress_at_20C_ksi",
    ],
    1000: ["Stress_GPa_a", "Stress (㎬)"],
    10: ["stress_kN_cm2"],
    1: [
        "stress_at_3000_psi", "stress_at_3000_psi_a", "stress_3000psi", "Kinski", "stress_N_mm2",
        "StressMPa", "ch_10_MPa", "node_1000 (MPa)", "Stress [MPa] (100 Hz)", "sigma_x_10",
        "Stress 2026/10/01 (MPa)", "max10", "x10",
    ],
    1e-6: ["stress_N_m2_a", "stress N/m2 left"],
}  # fmt: skip


def pairs(headings):
    return [(heading, size) for size, group in headings.items() for heading in group]


@pytest.mark.parametrize(("heading", "seconds"), pairs(IN_SECONDS))
def test_the_unit_of_a_time(life, heading, seconds):
    assert life(f"{heading},stress{ROWS}")[0]["duration"] == pytest.approx(3 * seconds)


@pytest.mark.parametrize(
    "heading",
    ["time_ns", "time_ticks", "time_hour", "t_10ms", "Time (10 ms)", "time_ms (s)", "Time x10 (s)"],
)
def test_a_time_whose_unit_is_unclear_gives_no_duration(life, heading):
    results, _ = life(f"{heading},stress{ROWS}")
    assert (results["max_range"], results.get("duration")) == (400, None)


@pytest.mark.parametrize(("heading", "mpa"), pairs(IN_MPA))
def test_the_unit_of_a_stress(life, heading, mpa):
    assert life(f"time,{heading}{ROWS}")[0]["max_range"] == pytest.approx(400 * mpa)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("force_kN_1x", "is in kN,"),
        ("moment_kN_m", "is in kN·m,"),
        ("gauge_microstrain_a", "give --modulus"),
    ],
)
def test_a_load_that_is_no_stress_is_noticed(life, heading, words):
    assert words in life(f"time,{heading}{ROWS}")[1]


@pytest.mark.parametrize(
    "heading",
    [
        "Stress (1000 psi)",
        "Stress (10 MPa)",
        "Stress (0.1 MPa)",
        "Stress (1e3 psi)",
        "Stress (10^3 psi)",
        "Stress [10³ psi]",
        "Stress (psi x 1000)",
        "Stress psi x1000",
        "Stress x10 MPa",
        "Stress/10 (MPa)",
        "Stress (x1000)\ns,psi",
        "Stress\ns,1000 psi",
        "Stress\ns,x1000 psi",
        "Stress [hundreds of psi]",
        "Stress in thousands of psi",
        "Stress (thousand psi)",
        "Stress in 1000 psi",
        "Stress (1000s psi)",
        "Stress (psi) (thousands)",
        "stressksi",
        "ch_12_ksi_raw",
    ],
)
def test_a_factor_or_an_unclear_unit_needs_a_scale(life, heading):
    results, notes = life(f"time,{heading}{ROWS}")
    assert (results, "give --scale" in notes) == (None, True)
    assert life(f"time,{heading}{ROWS}", "--scale", 2)[0]["max_range"] == 800


def test_the_channels_of_a_binary_file_with_no_units(tmp_path):
    savemat = pytest.importorskip("scipy.io").savemat
    savemat(tmp_path / "a.mat", {"timestamp_ms": np.arange(4.0), "stress_ksi_a": np.ones(4)})
    assert [each.unit for each in open_recording(tmp_path / "a.mat").headings] == ["ms", "ksi"]


def test_a_curve(tmp_path):
    path, rows = tmp_path / "a.csv", "\n1000,50\n1000000,20\n"
    path.write_text(f"cycles,amplitude_ksi_mean{rows}")
    assert "converted from ksi" in read_curve(path)[1][0]
    for headings, words in [
        ("cycles x1000,amplitude", "cycles x1000 has a factor of 1000"),
        ("cycles,amplitudeksi", "amplitudeksi is unclear"),
    ]:
        path.write_text(headings + rows)
        with pytest.raises(FileError, match=words):
            read_curve(path)


def test_a_sheets_table(tmp_path):
    path, book = tmp_path / "a.csv", new_workbook("haigh")
    path.write_text("amplitude \uff08ksi\uff09,mean\uff3bMPa\uff3d\n10,2\n", "utf-8")
    load_table(book, "points", path)
    assert book["points"][0] == pytest.approx([10 * KSI, 2])
    for unit in ("1000 psi", "psi x 1000"):
        path.write_text(f"amplitude ({unit}),mean\n10,2\n")
        with pytest.raises(FileError, match="1000"):
            load_table(book, "points", path)
