"""The lines of working: true in their numbers, and free of what only a spreadsheet needs."""

import random
import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.support.books import make_book
from tests.support.notation import WordsError, calculated
from tests.support.sheets import sheet
from tests.support.templates import DESIGN_TEMPLATES, WORKBOOKS, validly_changed
from xlfatigue import new_workbook, open_workbook
from xlfatigue.formula.parser import parse
from xlfatigue.notation.line import plain
from xlfatigue.notation.reading import equation
from xlfatigue.notation.tree import Number, Row, row
from xlfatigue.report.content import Step
from xlfatigue.report.gather import gather
from xlfatigue.report.working.typeset import Typesetter

PLUMBING = re.compile(r"\b(IF|ATAN2|[A-Z]{4,})\(|1E-09|1E\+99")


def steps_of(book):
    items = (item for content in gather(book) for item in content.working)
    return [
        step for item in items for step in ([item] if isinstance(item, Step) else item.formulas)
    ]


def text_of(line):
    return plain(row(line.first, *(row(*form) for form in line.further)))


def lines_of(book):
    lines = (line for step in steps_of(book) for line in step.lines)
    return list(map(text_of, lines))


def own(folder, formula, **cells):
    cells = {"A1": 3, "A2": 4, "A3": 30, "C1": 2, "C2": 0, "C3": -1, "E5": formula} | cells
    return lines_of(open_workbook(make_book(folder / "own.xlsx", cells)))


def assert_numbers_give_results(book):
    """And that no plumbing shows. Returns how many lines had numbers alone."""
    count = 0
    for line in (line for step in steps_of(book) for line in step.lines):
        assert not PLUMBING.search(text_of(line))
        if not line.further[1:]:
            continue
        (_, numbers), (_, result) = line.further[-2:]
        parts = result.parts if isinstance(result, Row) else (result,)
        value = next((at for at, part in enumerate(parts, 1) if isinstance(part, Number)), 0)
        try:
            found, due = calculated(numbers), calculated(row(*parts[: value or None]))
        except WordsError:
            continue
        found *= 57.29578 if plain(result).endswith("°") else 1
        last_digit = (
            10 ** -len(parts[value - 1].text.partition(".")[2]) if "E" not in plain(result) else 0
        )
        assert found == pytest.approx(due, rel=0.04, abs=0.51 * last_digit), plain(numbers)
        count += 1
    return count


@pytest.mark.parametrize("name", DESIGN_TEMPLATES)
def test_a_templates_numbers_give_its_results_and_no_plumbing_shows(name):
    varied = validly_changed(WORKBOOKS / f"{name}.xlsx", random.Random(f"working {name}"))
    for book in (varied, new_workbook(name, units="us")):
        assert assert_numbers_give_results(book) >= 5


def test_a_crack_in_inches_keeps_its_value_under_its_symbol():
    lines = lines_of(new_workbook("crack-growth", units="us"))
    assert "a = 1000·a0 = 1000×0.0196850 = 19.69 mil" in lines


def test_a_condition_in_other_units_than_the_sheets_defines_its_values():
    lines = lines_of(new_workbook("weld", units="us"))
    assert "as Δσ′ < ΔσD: 23.85 < 52.31" in lines
    assert "Δσ′ = 6.89476·(f·Δσ) = 6.89476×3.46 = 23.85 MPa" in lines


def test_the_reductions_of_six_components_are_worked_with_their_numbers():
    book = sheet(
        "multiaxial",
        method="orders",
        means=[(50, -20, 10, 5, 0, 8)],
        amplitudes=[(30, 40, 10, 5, 0, 7), (0, 0, 0, 0, 0, 0), (5, 2, 1, 20, 9, 0)],
        phases=[(80, -20, 200, 0, 0, 45), (0,) * 6, (0, 90, 10, 0, 30, 0)],
    )
    assert assert_numbers_give_results(book) >= 15
    roots = [
        line
        for step in steps_of(book)
        for line in step.lines
        if line.further[1:] and "√" in plain(line.further[-2][1])
    ]
    assert {"σa", "σb", "σa,min", "σa,max", "σv,max", "Δσv"} <= {
        plain(line.first) for line in roots
    }
    assert "σr,1 = √(30² + 40² − 30×40×cos(60°)) = 43.59" in lines_of(sheet("multiaxial"))


@pytest.mark.parametrize(
    ("formula", "line"),
    [
        ("=ROUND(A1/7,2)", "A1/7 = 3/7 ≈ 0.43"),
        ("=ROUND(A1/4,2)", "A1/4 = 3/4 = 0.75"),
        ("=2*ROUND(A1/7,1)", "2·round(A1/7; 1) = 2×round(3/7; 1) = 0.8"),
        ("=IFERROR(A1/MAX(A2,1E-9),0)", "A1/A2 = 3/4 = 0.75"),
        ("=MAX(A1,5)", "max(A1; 5) = max(3; 5) = 5"),
        ("=A1/(A2+1E-12)", "A1/A2 = 3/4 = 0.7500"),
        ("=A1/(C2+1E-12)", "A1 / (C2 + 1E-12) = 3 / (0 + 1E-12) = 3E+12"),
        ("=SIN(RADIANS(A3))", "sin(A3) = sin(30°) = 0.5000"),
        ("=COS(2*A3*PI()/180)", "cos(2·A3) = cos((2×30)°) = 0.5000"),
        ("=RADIANS(A3)", "A3·π/180 = 30×π/180 = 0.5236"),
        ("=DEGREES(ATAN2(A1,A2))", "arctan(A2/A1) = arctan(4/3) = 53.13°"),
        ("=ATAN2(C3,-A2)*180/PI()", "arctan((−A2)/C3) − 180° = arctan((−4)/(−1)) − 180° = −104.0°"),
        ("=EXP(GAMMALN(A2/8))", "Γ(A2/8) = Γ(4/8) = 1.772"),
        ("=2*DEGREES(ATAN(A1))", "2×(arctan(3)×180/π) = 143.1"),
        ("=INT(A1-1E-9)", "⌊3 − 1E-09⌋ = 2"),
        ("=IF(A1+1E-9>3,1,2)", "3 + 1E-09 > 3"),
        ("=AVERAGE(A1,A9,A2)", "mean(3; 4) = 3.5"),
        ("=SQRT(SUMSQ(A1,A2))", "√(A1² + A2²) = √(3² + 4²) = 5"),
        ("=SUM(A1,C3)", "A1 + C3 = 3 + (−1) = 2"),
        ("=SUM(A:A)", "3 + 4 + 30 = 37"),
        ("=SUMPRODUCT(MAX((C1:C3<0)*C1:C3))", "< 0)·[column C]) = 0"),
        (
            "=FAT_SIGMA_A(A2,A1)/FAT_SN_LIFE(A2,A3,1E6,5)*0+FAT_SWT_LIFE(C3,0.01,2E5,900,-0.1,1,-0.6)",
            "∞",
        ),
        (
            "=FAT_CYCLIC_STRESS(0.002,2E5,1000,1)-FAT_CYCLIC_STRESS(0.001,2E5,1000,1)",
            "σa − σa′ = 1.990 − 0.9950 = 0.9950",
        ),
        ("=INDEX(A1:A3,2)*2", "A2·2 = 4×2 = 8"),
        ("=SUMPRODUCT(A1:A3,C1:C3)", "3×2 + 30×(−1) = −24"),
        ("=SUMSQ(C1:C3)", "2² + (−1)² = 5"),
        ("=MIN(A1:A3,100)", "min(3; 4; 30; 100) = 3"),
        ("=SUMIF(C1:C3,2,A1:A3)", "= 3"),
        ("=FAT_MINER(A1:A2,A2:A3)", "3/4 + 4/30 = 0.8833"),
        ("=FAT_DAMAGE(A1:A2,A2:A3,2,100,1)", "4/66.67 + 30/50 = 0.66"),
        ("=FAT_EQUIVALENT_RANGE(A1:A2,A2:A3,3,10)", "((4×3³ + 30×4³)/10)^(1/3) = 5.875 MPa"),
    ],
)
def test_a_formula_reads_as_a_book_has_it(formula, line, tmp_path):
    lines = own(tmp_path, formula)
    assert any(each.endswith(line) for each in lines), lines


def test_a_long_sum_shows_its_first_terms_and_its_last(tmp_path):
    lines = own(tmp_path, "=SUM(G1:G60)", **{f"G{row}": row for row in range(1, 61)})
    assert lines[-1].endswith("1 + 2 + 3 + 4 + 5 + 6 + 7 + 8 + 9 + 10 + 11 + … + 60 = 1830")


def test_a_long_extreme_shows_the_value_that_wins(tmp_path):
    cells = {f"G{row}": 900 if row == 20 else row for row in range(1, 31)}
    assert own(tmp_path, "=MAX(G1:G30)", **cells)[-1].endswith("11; …; 900; …) = 900")


def test_numbers_get_the_digits_that_give_the_result(tmp_path):
    cells = {"A1": "=1000+1/3", "A2": "=1000+1/30"}
    assert own(tmp_path, "=A1-A2", **cells)[-1].endswith("1000.333 − 1000.033 = 0.3000")


@pytest.mark.parametrize(
    ("usual", "odd", "shown"),
    [
        ("=FAT_GOODMAN_K(A{0},B{0},200,690)", "=FAT_GOODMAN_K(A4,B4,400,690)", "/400"),
        ("=A{0}*B{0}", "=A4*0.8", "×0.8"),
        ("=ROUND(A{0}/7,2)", "=ROUND(A4/7,0)", "≈ 6"),
        ("=SUM(A{0}:B{0})", "=A4", "= 40"),
        ("=INDEX($A$2:$A$7,B{0})*2", "=B4*3", "×3"),
    ],
)
def test_a_row_with_a_formula_of_its_own_is_worked_by_itself(usual, odd, shown, tmp_path):
    cells = {"A1": "x", "B1": "y", "C1": "z"}
    for number in range(2, 8):
        cells |= {
            f"A{number}": 10 * number,
            f"B{number}": number - 1,
            f"C{number}": usual.format(number),
        }
    book = open_workbook(make_book(tmp_path / "own.xlsx", cells | {"C4": odd}))
    assert [step.rows for step in steps_of(book)] == ["rows 1–2, 4–6, worked for 1", "row 3"]
    assert shown in lines_of(book)[-1]


@pytest.mark.parametrize(
    ("symbol", "line"), [("1-R", "4/(1-R)²"), ("2a", "4/(2a)²"), ("Fmax", "4/Fmax²")]
)
def test_a_typed_symbol_that_is_a_formula_gets_brackets(symbol, line, tmp_path):
    assert line in own(tmp_path, "=4/I9^2", G9="Size", H9=symbol, I9=2)[-1]


def test_the_numbers_of_a_cracks_equation_hold_in_its_units():
    (line,) = (
        each for each in lines_of(sheet("crack-growth", shape="edge", width=100)) if "∫" in each
    )
    assert "da/(1000×6.900E-12×(Y×180.0×√(π×a/1000))³)" in line


def test_flagged_rows_are_summed_up():
    book = sheet("miner", spectrum=[(500, 300 + level, 1) for level in range(30)] + [(100, 0, 5)])
    flagged = [step for step in steps_of(book) if plain(step.label.description) == "Flag"]
    assert [step.rows for step in flagged] == ["rows 1–30, worked for 1"]


def test_results_that_stand_first_are_worked_after_what_they_rest_on():
    symbols = [plain(step.label.symbol) for step in steps_of(sheet("tie-rod"))]
    due = ["σmax", "R", "σa", "σm", "φ", "σc*", "kf", "k", "verdict"]
    assert [each for each in symbols if each in due] == due


FORMULAS = st.recursive(
    st.integers(1, 9).map(lambda number: (str(number), number)),
    lambda inner: st.one_of(
        st.tuples(inner, inner).map(lambda p: (f"({p[0][0]}+{p[1][0]})", p[0][1] + p[1][1])),
        st.tuples(inner, inner).map(lambda p: (f"({p[0][0]}-{p[1][0]})", p[0][1] - p[1][1])),
        st.tuples(inner, inner).map(lambda p: (f"({p[0][0]}*{p[1][0]})", p[0][1] * p[1][1])),
        st.tuples(inner, inner.filter(lambda p: abs(p[1]) > 1e-6)).map(
            lambda p: (f"({p[0][0]}/{p[1][0]})", p[0][1] / p[1][1])
        ),
        inner.map(lambda p: (f"(-{p[0]})", -p[1])),
        inner.map(lambda p: (f"({p[0]}^2)", p[1] ** 2)),
        inner.map(lambda p: (f"SQRT(ABS({p[0]})+1)", (abs(p[1]) + 1) ** 0.5)),
    ),
    max_leaves=8,
)


@given(FORMULAS)
@example(("(8/(2*4))", 1))
def test_any_formula_keeps_its_value_when_it_is_typeset_and_when_its_line_is_read(pair):
    typeset, due = Typesetter(times="×")(parse(pair[0])), pytest.approx(pair[1], abs=1e-6)
    assert calculated(typeset) == due
    if pair[0].count("ABS") < 2:  # Bars within bars cannot be paired on a line.
        assert calculated(equation(plain(typeset))) == due
