"""A unit that the words round a table speak of goes to the column that they mean, or to none."""

import pytest

from xlfatigue import load_table, new_workbook, run_cases
from xlfatigue.errors import FileError

DATA = "time,stress\n0,0\n1,200\n2,-200\n3,0\n"
MPA, KSI, PSI = 400, 2757.903, 2.757903


@pytest.mark.parametrize(
    ("above", "max_range", "duration"),
    [
        ("# Supply (psi): 3000", MPA, 3),
        ("Yield strength (psi),50000", MPA, 3),
        ("Ambient pressure (kPa),101.3", MPA, 3),
        ("Modulus [GPa],210", MPA, 3),
        ("# oil at 3000 psi, stress in ksi", KSI, 3),
        ("# stress in MPa, time in ms", MPA, 0.003),
        ("stress in ksi, time in min", KSI, 180),
        ("# Stress in ksi, sampled at 100 Hz", KSI, 3),
        ("# Stresses (psi)", PSI, 3),
        ("# time in ms", MPA, 0.003),
        ("# time step in ms", MPA, 3),
        ("# all values in ksi", KSI, 3),
        ("# Gauge 3 [ksi]", KSI, 3),
        ("# units: ksi", KSI, 3),
        ("Ambient pressure,kPa", MPA, 3),
        ("# Pressure gauge in psi", MPA, 3),
        ("All values are in psi.", PSI, 3),
        ("# Stress at gauge 3, ksi", KSI, 3),
        ("# Gauge in bar", MPA, 3),
        ("# Time (h),12:30", MPA, 3),
        ("Supply,3000,psi", MPA, 3),
        ("# Column 2: ksi", KSI, 3),
        ("# time, stress (s, ksi)", KSI, 3),
        ("# stress [ksi] vs time [ms]", KSI, 0.003),
        ("# Units: ms, ksi", KSI, 0.003),
        ("# elapsed time in milliseconds", MPA, 0.003),
        ("# John's time min and max", MPA, 3),
        ("Units,ksi", KSI, 3),
        ("# Load3000 psi", MPA, 3),
        ("# Stress amplitude (100 MPa)", MPA, 3),
        ("# stress \uff08\uff4b\uff53\uff49\uff09", KSI, 3),
        ("Time unit,ms", MPA, 0.003),
        ("Sample interval,ms", MPA, 3),
        ("Y unit,ksi\nX unit,ms", KSI, 0.003),
        ("# ms,ksi", KSI, 0.003),
        ("Zeit [ms],Kanal 1 [ksi]", KSI, 0.003),
    ],
)
def test_a_unit_goes_to_the_column_that_is_meant(life, above, max_range, duration):
    results, _ = life(f"{above}\n{DATA}")
    assert (results["max_range"], results["duration"]) == pytest.approx((max_range, duration))


@pytest.mark.parametrize(
    ("heading", "max_range"),
    [
        ("stress {ksi}", KSI),
        ("stress [ksi] ch1", KSI),
        ("stress (ksi) (filtered)", KSI),
        ("stress at 3000 psi", MPA),
        ("stress min", MPA),
        ("Stress [ksi].1", KSI),
        ("Stress(1)\ns,ksi", KSI),
    ],
)
def test_a_unit_inside_a_heading(life, heading, max_range):
    assert life(DATA.replace("stress", heading))[0]["max_range"] == pytest.approx(max_range)


@pytest.mark.parametrize("words", ["left in MPa, right in psi", "right in psi; left in MPa"])
@pytest.mark.parametrize("start", ["# ", ""])
def test_columns_are_told_by_name_and_not_by_their_place_in_a_sentence(life, start, words):
    content = f"{start}{words}\ntime,left,right\n0,0,0\n1,400,400\n"
    found = [life(content, "--column", side)[0]["max_range"] for side in ("left", "right")]
    assert found == pytest.approx([MPA, PSI])


@pytest.mark.parametrize(
    ("content", "line"),
    [
        (f"# Stress in ksi, 2026\n{DATA}", 1),
        (f"# stress in 1000 psi\n{DATA}", 1),
        (f"# stress (1000 psi)\n{DATA}", 1),
        (f"# stress in psi x 1000\n{DATA}", 1),
        (f"# all values in MPa x10\n{DATA}", 1),
        (f"# Units: GPa, 4\n{DATA}", 1),
        (f"# Yield strength in ksi\n{DATA}", 1),
        (f"# stress converted from MPa to ksi\n{DATA}", 1),
        (f"# Original stress in MPa; converted to ksi\n{DATA}", 1),
        (f"# Pressure, stress in psi, ksi\n{DATA}", 1),
        (f"{DATA}All values in ksi.\n", 6),
        (f"Tyre unit,kPa\n{DATA}", 1),
        (f"# stress in ksi\n# stress in psi\n{DATA}", 1),
        (f"{DATA}# all values in ksi\n", 6),
        (f"{DATA}Units,ksi\n", 6),
    ],
)
def test_a_unit_that_may_be_the_columns_needs_a_scale(life, content, line):
    results, notes = life(content)
    assert (results, f"line {line} speaks of" in notes, "--scale" in notes) == (None, True, True)
    assert life(content, "--scale", 1)[0]["max_range"] == MPA


@pytest.mark.parametrize(
    ("above", "column", "max_range"),
    [
        ("# stress in MPa\n# stress 2 in ksi\ntime,stress,stress 2", 2, MPA),
        ("time in s, right in psi, left in MPa\ntime,left,right", 2, MPA),
        ("Y_Unit_Label,psi,ksi\ntime,left,right", 3, KSI),
        ("time,left,right\ns,-,ksi", 2, MPA),
        ("time,left,right\ns,,ksi", 2, MPA),
        ("# all values in psi\ntime,left,right", 2, None),
    ],
)
def test_of_two_loads_each_has_its_own_unit(life, above, column, max_range):
    results, _ = life(f"{above}\n0,0,0\n1,400,400\n", "--column", column)
    assert (results and results["max_range"]) == pytest.approx(max_range)


def test_a_strain_in_any_title_needs_a_modulus(life):
    assert "give --modulus" in life(f"# Rear axle, microstrain\n{DATA}")[1]


@pytest.mark.parametrize(
    ("above", "max_range"),
    [
        ("# Strain in %\ntime,gauge", 80),
        ("time,axial strain in %", 80),
        ("# strain tolerance in %\ntime,strain", 8000),
        ("# strain in % of full scale\ntime,strain", 8000),
    ],
)
def test_a_strain_is_in_per_cent_only_if_it_is_said_of_the_strain(life, above, max_range):
    results, _ = life(f"{above}\n0,0.02\n1,-0.02\n", "--modulus", 200_000)
    assert results["max_range"] == pytest.approx(max_range)


def test_a_block_in_another_unit_is_refused_and_one_in_the_same_is_not(life):
    blocks = "# unit: MPa\n" + DATA + "# unit: {}\n" + DATA + "# force in kN\n"
    assert "line 7 speaks of ksi, but stress is in MPa" in life(blocks.format("ksi"))[1]
    assert life(blocks.format("N/mm2"))[0]["samples"] == 8


def test_a_setting_in_ksi_is_a_reason_to_doubt_a_column_with_no_unit(life):
    results, notes = life(f"Full scale [ksi],50\n{DATA}")
    assert (results["max_range"], "a setting in line 1 is in ksi" in notes) == (MPA, True)


def test_a_sheets_table_takes_a_stated_unit_too(tmp_path):
    path, book = tmp_path / "a.csv", new_workbook("haigh")
    path.write_text("# mean in psi, amplitude in ksi\namplitude,mean\n10,2000\n")
    load_table(book, "points", path)
    assert book["points"][0] == pytest.approx([68.94757, 13.78951])
    for content in ("# All stresses in ksi.\n{}", "{}# all values in ksi\n"):
        path.write_text(content.format("amplitude,mean\n10,2\n"))
        load_table(book, "points", path)
        assert book["points"][0] == pytest.approx([68.94757, 13.78951])
    path.write_text("# mean stress in ksi\namplitude,mean\n10,2\n")
    with pytest.raises(FileError, match="line 1 speaks of ksi, and amplitude has no unit"):
        load_table(book, "points", path)


def test_cases_take_a_stated_length_and_force(tmp_path):
    path, book = tmp_path / "a.csv", new_workbook("tie-rod")
    path.write_text("# force_max in MN, diameter in cm\nforce_max,diameter\n0.1,3\n")
    # The sheet's own example has 100 kN and 30 mm.
    (case,) = run_cases(book, path).cases
    assert case.results["safety_factor"] == pytest.approx(2.60, abs=0.005)
    path.write_text("# all dimensions in inches\nforce_max,diameter\n100,1\n")
    with pytest.raises(FileError, match="speaks of inches, and diameter has no unit"):
        run_cases(book, path)
