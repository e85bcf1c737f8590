"""A sheet in US units is the same calculation as the one in SI units."""

import random
import re

import openpyxl
import pytest

from tests.support.books import parts_of
from tests.support.sheets import check, sheet
from tests.support.templates import DESIGN_TEMPLATES, WORKBOOKS, validly_changed
from xlfatigue import make_portable, new_workbook, open_workbook, upgrade_workbook, write_report
from xlfatigue._units import UnitSystem
from xlfatigue.errors import UsageError
from xlfatigue.functions.registry import installed_functions
from xlfatigue.sheets import Bounds, Column, InputColumn, Template
from xlfatigue.sheets.conversion import in_words
from xlfatigue.workbook.book import model_of

# NIST SP 811: each US unit in the SI unit that a sheet has in its place.
IN_SI = {
    "in": 25.4,
    "in²": 645.16,
    "ksi": 6.894757,
    "kip": 4.448222,
    "lbf": 4.448222,
    "lbf·in": 0.1129848,
    "lbf/in": 0.1751268,
    "kip/in": 0.1751268,
    "ksi√in": 1.098843,
    "ksi²/Hz": 47.53767,
    "in/cycle": 0.0254,
}
# These are logarithms of a stress, or have a unit that depends on another input.
NOT_PROPORTIONAL = {"intercept", "survival_intercept", "mean_level"}
NOT_PROPORTIONAL |= {"paris_coefficient", "model_parameter", "parameter_used"}
SI_WORDS = re.compile(r"MPa|GPa|\bmm\b|\bkN\b|N·m|m/cycle|°C")


def in_si(book):
    model, values = model_of(book), {}
    for name, value in book.results.items():
        unit = model.labels.of(model.named[name].corner).unit
        if type(value) is float and value < 1e99:
            value = (value - 32) / 1.8 if unit == "°F" else value * IN_SI.get(unit, 1)
        if name not in {*NOT_PROPORTIONAL, "verdict_reason", "remarks"}:
            values[name] = value
    return values


def same(us, si):
    near = {
        name: pytest.approx(value, rel=3e-6, abs=1e-12) if type(value) is float else value
        for name, value in in_si(si).items()
    }
    assert in_si(us) == near


@pytest.mark.parametrize("name", DESIGN_TEMPLATES)
def test_both_systems_give_the_same_results(name):
    path, rng = WORKBOOKS / f"{name}.xlsx", random.Random(name)
    same(new_workbook(name, units="us"), open_workbook(path))
    si = validly_changed(path, rng)
    upgraded = upgrade_workbook(si, units="us")
    assert (upgraded.changes, upgraded.not_carried) == ([], [])
    same(upgraded.book, si)
    same(upgrade_workbook(upgraded.book, units="si").book, si)


@pytest.mark.parametrize("name", DESIGN_TEMPLATES)
def test_a_us_sheet_names_no_si_unit_and_is_on_letter_paper(name, tmp_path):
    new_workbook(name, units="us").save(path := tmp_path / "us.xlsx")
    for part, xml in parts_of(path).items():
        # The stamp records each input's unit as the template declares it.
        shown = re.sub(r'"units":\{.*?\}', "", xml.decode())
        assert not SI_WORDS.findall(shown), part
    assert {each.page_setup.paperSize for each in openpyxl.load_workbook(path)} == {1}


def test_shigleys_example_6_10_is_typed_as_the_book_prints_it():
    rod = new_workbook("tie-rod", units="us")
    rod.update({"force_max": 1.85 * 16, "force_min": 0, "diameter": 1.5, "specimen_diameter": 1.5})
    rod.update({"tensile_strength": 100, "yield_strength": 84, "specimen_limit": 33.87})
    rod.update({"surface_factor": 1, "model": "gerber"})
    check(make_portable(rod).book, amplitude=8.38, fatigue_safety=3.66, yield_safety=5.01)


def test_paris_coefficient_is_for_inches_and_ksi():
    """Barsom gives ferritic steel as 3.6E-10 with m = 3, and austenitic as 3.0E-10 with 3.25."""
    check(new_workbook("crack-growth", units="us"), paris_coefficient=3.6e-10)
    austenitic = sheet("crack-growth", paris_coefficient=5.6e-12, paris_exponent=3.25)
    check(upgrade_workbook(austenitic, units="us").book, paris_coefficient=3.0e-10)


@pytest.mark.parametrize(("model", "si", "us"), [("morrow", 1379, 200), ("walker", 0.5, 0.5)])
def test_the_parameter_of_a_model_is_converted_only_if_it_is_a_stress(model, si, us):
    old = sheet("miner", model=model, model_parameter=si)
    check(upgrade_workbook(old, units="us").book, model_parameter=us, damage=old["damage"])


def test_a_value_at_the_end_of_an_empirical_range_stays_inside_it():
    for strength in (500, 1500):
        rod = sheet("tie-rod", tensile_strength=strength, yield_strength=400)
        same(upgrade_workbook(rod, units="us").book, rod)


def test_so_does_a_value_that_a_sheet_holds_to_that_end():
    weak = sheet("shigley-shaft", tensile_strength=300, yield_strength=250, moment_amplitude=50)
    small = sheet("bolt", size="M10", grade="ISO 8.8", force_max=5)
    for book in (weak, small):
        same(upgrade_workbook(book, units="us").book, book)
        assert book["verdict"] != "CHECK INPUTS"


def test_a_released_sheet_is_converted_and_a_us_one_stays_us():
    old = open_workbook(WORKBOOKS.parent / "tests/fixtures/format-1/tie-rod.xlsx")
    once = upgrade_workbook(old, units="us").book
    check(upgrade_workbook(once).book, diameter=30 / 25.4, safety_factor=2.60)


def test_the_report_works_in_us_units(tmp_path):
    write_report(new_workbook("tie-rod", units="us"), path := tmp_path / "report.xlsx")
    page = openpyxl.load_workbook(path)["Report"]
    text = "\n".join(str(cell) for row in page.values for cell in row if cell)
    assert page.page_setup.paperSize == 1
    assert "= 20.52 ksi" in text
    assert not SI_WORDS.search(text.partition("Methods, sources")[0].replace("690 MPa", ""))


def with_constants(sheet):
    """As a plugin may write it, with no thought of other units."""
    sheet.number("span", "Span", "l", "m", 2, "Up to 3 mm more.", allowed=Bounds(least=0.1, most=9))
    sheet.number("heat", "Temperature", "T", "°C", 100, "Of the oil.")
    sheet.number("bore", "Bore", "b", "mm", None, "If any.", optional=True)
    sheet.number("weight", "Density", "ρ", "kg/m³", 7850, "Steel.")
    loads = [
        InputColumn("load", "Load", "F", "kN", "Any."),
        Column("more", "", "", "N", "[@load]*1000+50", "0"),
    ]
    sheet.table("loads", "Loads", loads, 3, values=[[10], [20]])
    sheet.result("stress", "Stress", "σ", "MPa", "FAT_STRESS_AXIAL(MAX(loads_more), 20, bore)")
    sheet.result("sized", "Size", "", "", "FAT_SIZE_FACTOR(span*100)")
    sheet.result("hot", "Hotter", "", "°C", "IF(span>1.5, heat+20, 0)")
    sheet.result(
        "allowed", "Allowed", "", "MPa", "MIN(200, 30*LOG10(span*weight)+SQRT(stress))-heat/10"
    )
    sheet.verdict("stress", at_most="MIN(allowed, 70)", passes="Yes.", fails="No.")


def test_a_template_with_constants_of_its_own_is_still_right():
    book = new_workbook(Template("own", "Own", "", with_constants), units="us")
    stress = 20_050 / 314.1593
    allowed = 30 * 4.195900 + stress**0.5 - 10
    check(
        book, 1e-5, span=78.74016, heat=212, hot=248, weight=7850, sized=0.7552253, verdict="PASS"
    )
    check(book, 1e-5, stress=stress / 6.894757, allowed=allowed / 6.894757)
    book["bore"] = 10 / 25.4
    check(book, 1e-5, stress=stress / 0.75 / 6.894757, verdict="FAIL")


@pytest.mark.parametrize(
    ("formula", "any_units", "words"),
    [
        ("C11*2", False, "unit of C11 is not known"),
        ('COUNTIF(loads_load, ">5")', False, "range loads_load would have to be converted"),
        ("FAT_MARIN_SIZE(bore)", True, "only in SI units"),
    ],
)
def test_a_template_that_cannot_be_converted_is_refused(formula, any_units, words):
    def build(sheet):
        sheet.result("other", "Other", "", "", formula)
        with_constants(sheet)

    with pytest.raises(UsageError, match=words):
        new_workbook(Template("own", "Own", "", build, any_units=any_units), units="us")


@pytest.mark.parametrize(
    ("function", "words"),
    [
        ("FAT_SURFACE_FACTOR", "from 29.01 ksi; for GJM from 25.38 ksi, for GJL from 7.25 ksi"),
        ("FAT_HOT_SPOT", "0.16 in, 0.31 in and 0.472 in"),
    ],
)
def test_each_number_of_a_list_in_a_functions_limits_is_converted(function, words):
    assert words in in_words(installed_functions()[function].limits, UnitSystem.US)
