"""The typeset report, read back with Poppler, and the ways to a PDF without Typst."""

import hashlib
import re
import shutil
import subprocess
import unicodedata
from datetime import date
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from openpyxl.chart import (
    BarChart,
    DoughnutChart,
    LineChart,
    PieChart,
    RadarChart,
    Reference,
    ScatterChart,
    Series,
)
from openpyxl.chart.axis import DateAxis, DisplayUnitsLabelList
from openpyxl.chart.error_bar import ErrorBars

import run
from tests.support.books import make_book
from tests.support.sheets import sheet
from tests.support.templates import DESIGN_TEMPLATES, WORKBOOKS
from xlfatigue import open_workbook, write_report
from xlfatigue.errors import UsageError
from xlfatigue.formula.parser import parse
from xlfatigue.readers import formats
from xlfatigue.readers.channels import Reader
from xlfatigue.report.gather import gather
from xlfatigue.report.pdf import plots, typesetting
from xlfatigue.report.pdf.chart_reading import plot_of
from xlfatigue.report.pdf.displayed import displayed
from xlfatigue.report.working.typeset import Typesetter

ROD = WORKBOOKS / "tie-rod.xlsx"
poppler = pytest.mark.poppler


def read(path, *options):
    command = ["pdftotext", *(options or ["-layout"]), path, "-"]
    text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    return unicodedata.normalize("NFKC", text)


def runs_over_the_margin(path):
    boxes = read(path, "-bbox")
    width = float(re.search(r'<page width="([\d.]+)"', boxes)[1])
    return max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) > width - 50


@poppler
@pytest.mark.parametrize("name", DESIGN_TEMPLATES)
def test_each_page_of_a_template_has_its_head_and_foot_and_fits(name, tmp_path):
    path, pdf = WORKBOOKS / f"{name}.xlsx", tmp_path / "report.pdf"
    assert write_report(sheet(name, project="Gearbox 7"), pdf).warnings == []
    pages = read(pdf).split("\f")[:-1]
    for number, page in enumerate(pages, 1):
        lines = page.strip().splitlines()
        assert "Gearbox 7" in lines[0]
        assert hashlib.sha256(path.read_bytes()).hexdigest() in page[-400:]
        assert f"Page {number} of {len(pages)}" in page[-400:]
    assert ("PASS" in pages[0], "Checked by" in pages[-1]) == (True, True)
    assert not runs_over_the_margin(pdf)
    assert b"/Subtype /Image" not in pdf.read_bytes().replace(b"/Subtype/", b"/Subtype /")


@poppler
def test_several_checks_get_a_summary_and_bookmarks(tmp_path):
    failing = sheet("tie-rod", diameter=18)
    assert write_report([ROD, failing], tmp_path / "both.pdf").verdict == "FAIL"
    assert "Governing check: 2. Tie rod" in read(tmp_path / "both.pdf").partition("\f")[0]
    command = ["pdftohtml", "-xml", "-stdout", "-i", tmp_path / "both.pdf"]
    outline = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    marks = re.findall(r"<item page=\"\d+\">([^<]+)", outline)
    assert marks[:6] == ["Summary", "Checks", "Signatures", "Tie rod", "Inputs", "Calculation"]


@poppler
def test_users_text_is_only_data_and_a_letter_without_a_font_is_named(tmp_path):
    typed = '#panic("x") $a_b$ *c* \\ @d <e> // f'
    book = sheet("tie-rod", project=typed, part="Жук \U000f0001", author="a\x01b")
    (warning,) = write_report(book, tmp_path / "report.pdf").warnings
    assert "U+F0001" in warning
    assert all(each in read(tmp_path / "report.pdf") for each in (typed, "Жук □"))


@settings(max_examples=8)
@given(text=st.text(min_size=1, max_size=40))
def test_any_text_can_be_typeset(text, tmp_path):
    path = make_book(
        tmp_path / "own.xlsx", {"A1": "x", "B1": "y", "C1": 2, "C2": "=C1*2", "C3": "=B1"}
    )
    book = open_workbook(path)
    book.update({"Sheet!A1": text, "Sheet!B1": text})
    assert typesetting.typeset(gather(book), []).startswith(b"%PDF")


@poppler
@pytest.mark.parametrize(
    "form", ["{}", "SQRT({})", "1/({})", "ABS({})^3", "2^(({})/1000)", "LN({})"]
)
def test_a_long_equation_breaks_inside_the_page(form, tmp_path):
    terms = "+".join(f"A1*{factor}/(A2+{factor})" for factor in range(1001, 1025))
    path = make_book(tmp_path / "own.xlsx", {"A1": 3, "A2": 4, "A4": f"={form.format(terms)}"})
    write_report(path, tmp_path / "report.pdf")
    assert read(tmp_path / "report.pdf").count("1024") == 4
    assert read(tmp_path / "report.pdf").count("|") == 4 * ("ABS" in form)
    assert not runs_over_the_margin(tmp_path / "report.pdf")


@pytest.mark.parametrize(
    ("formula", "shape"),
    [
        ("(1+2)/(3*4)", ["fraction", "1+2", "3·4"]),
        ("1/2*3", ["row", ["fraction", "1", "2"], "·", "3"]),
        ("(1/2)^3", ["script", ["fence", ["fraction", "1", "2"]], "3"]),
        ("2^(1/(3+4))", ["script", "2", ["row", "1", "/", ["fence", "3+4"]]]),
        ("SQRT(1+2)", ["root", "1+2"]),
        ("1-(2-3)", ["row", "1", "−", ["fence", "2−3"]]),
    ],
)
def test_only_needless_brackets_go(formula, shape):
    def outline(node):
        kind, *parts = node
        if kind in ("number", "sign"):
            return parts[0].strip()
        inner = [outline(part) for part in parts if isinstance(part, list)]
        return "".join(inner) if kind == "row" and list not in map(type, inner) else [kind, *inner]

    assert outline(displayed(Typesetter()(parse(formula)))) == shape


def test_a_chart_is_drawn_from_the_workbooks_values_without_its_unused_series():
    (chart, _) = gather(sheet("miner"))[0].charts
    plot = plots.visible(plot_of(chart))
    assert [trace.name for trace in plot.traces] == ["Wöhler curve", "Cumulative spectrum"]
    assert (plot.x.is_log, plot.y.least) == (True, 10)
    assert (plot.traces[0].xs[1], plot.traces[0].ys[1]) == (2e6, 200)
    texts = [
        "".join(each.itertext())
        for each in ElementTree.fromstring(plots.svg_of(plot)).findall(".//{*}text")
    ]
    assert {"106", "100", "1000"} <= set(texts)


@poppler
def test_users_charts_are_drawn_or_named(tmp_path):
    book = openpyxl.Workbook()
    for cells in (("Case", "Load $x$"), ("up <&>", 5), ("down", -2), ("idle", None)):
        book.active.append(cells)
    for kind, title in (
        (BarChart, "Bars"),
        (LineChart, None),
        (PieChart, "Slices"),
        (RadarChart, "Web"),
    ):
        chart = kind()
        chart.title = title
        chart.add_data(Reference(book.active, 2, 1, 2, 4), titles_from_data=True)
        chart.set_categories(Reference(book.active, 1, 2, 1, 4))
        book.active.add_chart(chart)
    book.save(tmp_path / "own.xlsx")
    warnings = write_report(tmp_path / "own.xlsx", tmp_path / "report.pdf").warnings
    text = read(tmp_path / "report.pdf")
    assert warnings == ["The chart “Web” is not drawn, because it is a radar chart"]
    assert (text.count("up <&>"), "Bars" in text, "“Web” is not drawn" in text) == (3, True, True)


def drawn(folder, chart, rows):
    """The chart's plot, and the texts of its picture."""
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append(cells)
    chart.add_data(Reference(book.active, 2, 1, len(rows[0]), len(rows)))
    chart.set_categories(Reference(book.active, 1, 1, 1, len(rows)))
    book.active.add_chart(chart)
    book.save(folder / "own.xlsx")
    plot = plots.visible(plot_of(gather(open_workbook(folder / "own.xlsx"))[0].charts[0]))
    texts = ElementTree.fromstring(plots.svg_of(plot)).findall(".//{*}text")
    return plot, {"".join(each.itertext()) for each in texts}


@pytest.mark.parametrize(
    ("digits", "unit", "label"),
    [
        ("0.0,", None, "4.0"),
        ("General", "thousands", "4"),
        ('0" N"', None, "4000 N"),
        ("0", None, "4000"),
    ],
)
def test_an_axis_is_labelled_as_its_format_says(digits, unit, label, tmp_path):
    chart = BarChart()
    chart.y_axis.number_format = digits
    chart.y_axis.dispUnits = unit and DisplayUnitsLabelList(builtInUnit=unit)
    assert label in drawn(tmp_path, chart, [("a", 5000), ("b", 2000)])[1]


def test_dates_are_placed_by_their_day_and_shown_as_dates(tmp_path):
    chart = LineChart()
    chart.x_axis = DateAxis(axId=10, crossAx=100)
    plot, texts = drawn(tmp_path, chart, [(date(2024, 1, day), day) for day in (1, 2, 31)])
    assert plot.traces[0].is_placed
    assert any(text.startswith("2024-01-") for text in texts)


def axes_of(plot):
    axes = Figure().add_subplot()
    plots._draw(axes, plot)
    return axes


def test_on_a_logarithmic_axis_the_shortest_bar_shows(tmp_path):
    chart = BarChart()
    chart.y_axis.scaling.logBase = 10
    axes = axes_of(drawn(tmp_path, chart, [("a", 100), ("b", 5000)])[0])
    assert axes.get_ylim() == (10, 10_000)
    assert axes.patches[0].get_window_extent().ymax > axes.bbox.ymin


def test_a_point_between_two_gaps_of_a_line_gets_a_marker(tmp_path):
    rows = list(zip("abcde", (1, 2, None, 4, None), strict=True))
    plot, _ = drawn(tmp_path, LineChart(), rows)
    (line,) = axes_of(plot).lines
    assert line.get_marker() == "."
    assert line.get_markevery().tolist() == [False, False, False, True, False]


@pytest.mark.parametrize(("direction", "kind"), [("y", "stem"), ("x", "scatter")])
def test_only_error_bars_down_to_the_axis_are_taken_for_bars(direction, kind, tmp_path):
    book, chart = openpyxl.Workbook(), ScatterChart()
    for cells in ((1, 5), (2, 7)):
        book.active.append(cells)
    series = Series(Reference(book.active, 2, 1, 2, 2), Reference(book.active, 1, 1, 1, 2))
    series.graphicalProperties.line.noFill = True
    series.errBars = ErrorBars(direction, "minus", "percentage", val=100)
    chart.series.append(series)
    book.active.add_chart(chart)
    book.save(tmp_path / "own.xlsx")
    plot = plot_of(gather(open_workbook(tmp_path / "own.xlsx"))[0].charts[0])
    assert (plot.traces[0].kind, bool(plot.left_out)) == (kind, direction == "x")


def test_what_a_chart_is_drawn_without_is_named(tmp_path):
    plot, _ = drawn(tmp_path, DoughnutChart(), [("a", 1, 2), ("b", 3, 4)])
    assert plot.left_out == ["further series"]


@poppler
def test_life_writes_its_report(cli, tmp_path):
    (tmp_path / "gauge.csv").write_text("Stress [MPa]\n0\n100\n-50\n80\n0\n")
    assert cli("life", "gauge.csv", "--ec3", 71, "-o", "life.pdf").status == 0
    assert all(
        each in read(tmp_path / "life.pdf")
        for each in ("gauge.csv", "Damage over time", "Rainflow matrix")
    )


@pytest.mark.libreoffice
def test_without_typst_libreoffice_prints_the_workbook(tmp_path, monkeypatch):
    monkeypatch.setattr(typesetting, "is_installed", lambda: False)
    write_report(ROD, tmp_path / "report.pdf")
    text = read(tmp_path / "report.pdf")
    assert all(
        each in text for each in ("(49.5/197.1 + 92.0/690) = 2.60", "Haigh diagram", "Page 1 of ")
    )
    assert "###" not in text


def test_with_neither_the_message_gives_one_command(tmp_path, monkeypatch):
    monkeypatch.setattr(typesetting, "is_installed", lambda: False)
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    with pytest.raises(UsageError, match=r'-m pip install "xlfatigue\[pdf\]"$'):
        write_report(ROD, tmp_path / "report.pdf")


@pytest.mark.parametrize(
    ("command", "extras"),
    [
        ("new tie-rod", ""),
        ("report a.xlsx --output=b.PDF", "[pdf]"),
        ("life a.mf4 -o b.pdf", "[mdf,pdf]"),
    ],
)
def test_run_py_installs_what_a_command_needs(command, extras):
    assert run.extras_for(command.split()) == extras


def test_run_py_knows_the_extra_of_every_binary_format():
    readers = [each for each in vars(formats).values() if isinstance(each, Reader)]
    needed = {
        suffix: extra[1]
        for reader in readers
        if (extra := re.fullmatch(r"xlfatigue\[(\w+)\]", reader.requirement))
        for suffix in reader.suffixes
    }
    assert needed | {".pdf": "pdf"} == run.EXTRAS
