"""Subscripts, the sketch, folded rows and what the printed page holds."""

import re
import subprocess

import openpyxl
import pytest

from tests.support.books import parts_of, schema_faults
from tests.support.sheets import sheet
from tests.support.templates import DESIGN_TEMPLATES, WORKBOOKS
from xlfatigue import embed_functions, make_portable, new_workbook, open_workbook, upgrade_workbook
from xlfatigue._libreoffice import environment_for, find_program
from xlfatigue.sheets import Sketch, Template


def lowered(cell):
    """Its text, with each subscript in braces."""
    if isinstance(cell.value, str | None):
        return cell.value
    return "".join(
        f"{{{run}}}" if run.font.vertAlign == "subscript" else str(run) for run in cell.value
    )


def texts_of(path):
    book = openpyxl.load_workbook(path, rich_text=True)
    return [
        lowered(c)
        for row in book.worksheets[0].iter_rows(max_col=10)
        for c in row
        if c.data_type == "s"
    ]


def hidden_rows(path, table):
    """Counted from the table's first."""
    book = openpyxl.load_workbook(path)
    top = int(re.search(r"\$(\d+):", book.defined_names[table].attr_text)[1])
    rows = book.worksheets[0].row_dimensions.items()
    return [number - top + 1 for number, row in sorted(rows) if row.hidden]


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        (
            "tie-rod",
            ["σ{max}", "k{req}", "σ{c}*", "σ{c,0}", "D{i} [mm]", "σ{a} = (σ{max} − σ{min})/2"],
        ),
        ("crack-growth", ["ΔK{th,0}", "K{Ic}", "da/dN", "Δσ"]),
        ("miner", ["Equivalent\nσ{ar} [MPa]", "Share", "Σn", "Parameter: σ{f}′, γ or M"]),
        ("shaft", ["Share of R{m} in a bar this thick", "At the notch: bending"]),
    ],
)
def test_symbols_have_subscripts_and_words_have_none(name, texts):
    assert set(texts) <= set(texts_of(WORKBOOKS / f"{name}.xlsx"))


def test_what_a_user_typed_stays_as_it_is(tmp_path):
    sheet("tie-rod", project="σmax and Rm", part="kreq").save(tmp_path / "rod.xlsx")
    assert {"σmax and Rm", "kreq"} <= set(texts_of(tmp_path / "rod.xlsx"))


def test_an_equation_follows_the_units_of_its_sheet(tmp_path):
    new_workbook("weld", units="us").save(tmp_path / "weld.xlsx")
    assert any("(0.984 in)/t" in text for text in texts_of(tmp_path / "weld.xlsx"))


@pytest.mark.parametrize("name", DESIGN_TEMPLATES)
def test_the_sketch_is_labelled_with_the_sheets_own_symbols(name):
    path = WORKBOOKS / f"{name}.xlsx"
    drawing = parts_of(path)["xl/drawings/drawing1.xml"].decode()
    boxes = re.findall("<xdr:txBody>.*?</xdr:txBody>", drawing)
    labels = {word for box in boxes for word in re.sub("<[^>]+>", "", box).split()}
    words = {word for text in texts_of(path) for word in re.sub("[{}]", "", text).split()}
    lettered = {label for label in labels if re.fullmatch(r"[A-ZΔα-ω]\w{1,4}", label)}
    assert len(labels & words) >= 2
    assert lettered <= words


def test_a_sketch_needs_no_chart_and_is_not_taken_for_a_users_picture(tmp_path):
    def build(page):
        page.section("Inputs")
        page.number("load", "Load", "Fmax", "N", 1, "Any.")
        sketch = Sketch()
        sketch.dimension((10, 50), (90, 50), "Fmax < R&D", offset=10)
        page.sketch(sketch)
        page.result("twice", "Twice", "F2", "N", "2*load")
        page.verdict("twice", at_most="5", passes="Yes.", fails="No.")

    new_workbook(Template("own", "Own", "A test.", build)).save(tmp_path / "own.xlsx")
    assert schema_faults(tmp_path / "own.xlsx") == []
    assert b"&amp;" in parts_of(tmp_path / "own.xlsx")["xl/drawings/drawing1.xml"]
    assert upgrade_workbook(sheet("tie-rod")).not_carried == []


@pytest.mark.parametrize(
    ("levels", "first", "last"), [(2, 4, 36), (20, 22, 36), (35, 0, -1), (50, 0, -1)]
)
def test_a_saved_table_shows_its_rows_and_one_spare_one(levels, first, last, tmp_path):
    sheet("haigh", points=[(10, 20)] * levels).save(tmp_path / "haigh.xlsx")
    assert hidden_rows(tmp_path / "haigh.xlsx", "points") == list(range(first, last + 1))


@pytest.mark.parametrize("levels", [36, 50])
def test_a_table_that_was_saved_full_is_folded_again_once_it_is_shorter(levels, tmp_path):
    sheet("haigh", points=[(10, 20)] * levels).save(tmp_path / "full.xlsx")
    book = open_workbook(tmp_path / "full.xlsx")
    book.set_table("points", [(10, 20)] * 2)
    book.save(tmp_path / "short.xlsx")
    assert hidden_rows(tmp_path / "short.xlsx", "points") == list(range(4, levels + 1))


@pytest.mark.parametrize(
    "copy_of",
    [
        lambda book: book,
        lambda book: make_portable(book).book,
        lambda book: embed_functions(book).book,
    ],
)
def test_a_row_that_is_filled_by_its_cell_is_unfolded(copy_of, tmp_path):
    book = sheet("haigh")
    top = int(
        re.search(
            r"\$(\d+):",
            openpyxl.load_workbook(WORKBOOKS / "haigh.xlsx").defined_names["points"].attr_text,
        )[1]
    )
    book.update({f"Calculation!B{top + 9}": 50, f"Calculation!C{top + 9}": 0})
    copy_of(book).save(tmp_path / "haigh.xlsx")
    assert hidden_rows(tmp_path / "haigh.xlsx", "points")[0] == 12


def printed(paths, folder):
    """The text of each page of each workbook."""
    program = find_program("soffice")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *paths]
    subprocess.run(command, env=environment_for(program), check=True, capture_output=True)
    for path in paths:
        command = ["pdftotext", "-layout", folder / f"{path.stem}.pdf", "-"]
        yield subprocess.run(command, capture_output=True, encoding="utf-8").stdout.split("\f")[:-1]


@pytest.mark.libreoffice
def test_the_first_page_of_letter_paper_holds_all_that_a_checker_looks_for(tmp_path):
    paths = [tmp_path / f"{name}.xlsx" for name in DESIGN_TEMPLATES]
    for path in paths:
        new_workbook(path.stem, units="us").save(path)
    for path, pages in zip(paths, printed(paths, tmp_path), strict=True):
        book = openpyxl.load_workbook(path)
        page = book.worksheets[0]
        inputs = [rule.promptTitle for rule in page.data_validations.dataValidation]
        chart = re.sub(
            "<[^>]+>",
            "",
            re.search("<title>.*?</title>", parts_of(path)["xl/charts/chart1.xml"].decode())[0],
        )
        first = pages[0].replace(" ", "")
        due = [each.replace(" ", "") for each in ("PASS", "Results", chart, *inputs)]
        assert [each for each in due if each not in first] == [], path.stem
        assert len(pages) <= 1 + len(book.worksheets), path.stem


@pytest.mark.libreoffice
def test_a_filled_row_that_another_program_leaves_folded_counts_and_is_warned_of(tmp_path):
    book = openpyxl.load_workbook(WORKBOOKS / "portable" / "haigh.xlsx")
    top = int(re.search(r"\$(\d+):", book.defined_names["points"].attr_text)[1])
    book.worksheets[0].cell(top + 20, 2, 400), book.worksheets[0].cell(top + 20, 3, 0)
    book.save(tmp_path / "pasted.xlsx")
    sound, pasted = printed(
        [WORKBOOKS / "portable" / "haigh.xlsx", tmp_path / "pasted.xlsx"], tmp_path
    )
    assert ("For more rows" in sound[0], "are hidden" in sound[0]) == (True, False)
    assert "Filled rows are hidden" in pasted[0]
    assert open_workbook(tmp_path / "pasted.xlsx")["verdict"] == "FAIL"
