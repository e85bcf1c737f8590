import json
import os
import re
import subprocess
import sys

import pytest

from tests.support.books import make_book, stored_values
from tests.support.templates import TEMPLATES, WORKBOOKS
from xlfatigue import __version__

ROD = WORKBOOKS / "tie-rod.xlsx"


def test_the_first_steps(cli):
    status, out, _ = cli("new", "tie-rod", "-o", "rod.xlsx")
    assert (status, "2.60" in out, "MPa" in out, "PASS" in out) == (0, True, True, True)
    assert (
        cli(
            "calc", "rod.xlsx", "--set", "diameter=24,0", "--set", "part=007", "-o", "thinner.xlsx"
        )[0]
        == 0
    )
    assert [stored_values("thinner.xlsx")[f"Calculation!{cell}"] for cell in ("C13", "B5")] == [
        24,
        "007",
    ]
    assert cli("eval", "=FAT_GOODMAN_K(49.5, 92, 197.15, 690)")[1].startswith("2.601")


def test_json(cli):
    status, out, _ = cli("calc", ROD, "--set", "diameter=", "--json")
    printed = json.loads(out)
    assert (status, printed["results"]["stress_max"], printed["results"]["diameter"]) == (
        1,
        "#VALUE!",
        None,
    )
    assert list(printed["errors"][0]) == ["cell", "error", "cause"]
    assert json.loads(cli("eval", "=FAT_SIGMA_A({100;10},20)", "--json")[1]) == {
        "value": [[40], ["#NUM!"]],
        "cause": "FAT_SIGMA_A: upper is 10; it must be at least lower, 20",
    }


@pytest.mark.parametrize(
    ("arguments", "expected", "words"),
    [
        (["calc", ROD, "--check"], 0, "PASS"),
        (["calc", ROD, "--set", "diameter=20"], 0, "FAIL"),
        (["calc", ROD, "--set", "diameter=20", "--check"], 3, "FAIL"),
        (["report", ROD, "--set", "diameter=20", "--check", "-o", "r.xlsx"], 3, "FAIL"),
        (["calc", ROD, "--set", "required_safety=x"], 1, "Required safety factor (row 22)"),
        (["calc", ROD, "--set", "diamter=20"], 2, "did you mean diameter?"),
        (["calc", ROD, "--set", "diameter"], 2, "needs a name, = and a value"),
        (["calc", "missing.xlsx"], 2, "cannot read missing.xlsx"),
        (["calc", ROD, "-o", "no/where.xlsx"], 2, "there is no folder"),
        (["new", "tierod"], 2, "did you mean tie-rod?"),
        (["new", "sn-fit", "--portable"], 0, "FAT_SN_FIT is stored as its value"),
        (["portable", ROD, "-o", "p.xlsx"], 0, "All are live"),
        (["eval", "=1+"], 2, "ends too early"),
        (["eval", "=A1"], 2, "there is no workbook"),
        (["eval", "=FAT_GODMAN_K(1)"], 1, "did you mean FAT_GOODMAN_K?"),
        (["functions", "goodman_k"], 0, "FAT_GOODMAN_K(amplitude, mean, limit, rm, [re])"),
        (["functions"], 0, "FAT_WHY"),
        (["--version"], 0, __version__),
        ([], 2, "COMMAND"),
    ],
)
def test_status_and_words(cli, arguments, expected, words):
    status, out, notes = cli(*arguments)
    assert (status, words in out + notes) == (expected, True), out + notes


def test_a_file_is_written_only_when_asked_and_replaced_only_by_force(cli, tmp_path):
    cli("calc", ROD)
    assert sorted(re.findall(r"(?m)^  (\S+)", cli("new")[1])) == sorted(TEMPLATES)
    assert list(tmp_path.iterdir()) == []
    (tmp_path / "tie-rod.xlsx").write_text("mine")
    assert (cli("new", "tie-rod")[0], (tmp_path / "tie-rod.xlsx").read_text()) == (2, "mine")
    assert cli("new", "tie-rod", "--force")[0] == 0


def test_tables_and_cases(cli, tmp_path):
    (tmp_path / "points.csv").write_text("amplitude,mean\n100,0\n")
    (tmp_path / "cases.csv").write_text("no,limit\nA,200\nB,100\n")
    status, out, _ = cli(
        "calc",
        WORKBOOKS / "haigh.xlsx",
        "--table",
        "points=points.csv",
        "--cases",
        "cases.csv",
        "-o",
        "out.csv",
        "--check",
    )
    assert (status, "Carried along: no" in out) == (3, True)
    assert [
        line.split(",")[:4] for line in (tmp_path / "out.csv").read_text().splitlines()[1:]
    ] == [["A", "200", "PASS", "2"], ["B", "100", "FAIL", "1"]]


def test_counting_a_text_file_loads_no_calculation_engine(tmp_path):
    (tmp_path / "a.csv").write_text("stress\n0\n100\n0\n")
    life = ["life", tmp_path / "a.csv", "--del-slope", "3", "--del-cycles", "1"]
    run = [sys.executable, "-X", "importtime", "-m", "xlfatigue", *life]
    imports = subprocess.run(run, capture_output=True, text=True, check=True).stderr
    assert ("core.rainflow" in imports, "formualizer" in imports) == (True, False)


def test_eval_imports_nothing_heavy_and_a_legacy_console_is_no_obstacle():
    run = [sys.executable, "-X", "importtime", "-m", "xlfatigue", "eval", '="σ"']
    done = subprocess.run(
        run,
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        check=True,
    )
    assert done.stdout.strip() == r"\u03c3"
    assert [
        name for name in ("openpyxl", "xlwings", "pyopenvba", "tqdm") if name in done.stderr
    ] == []


def test_an_error_in_a_portable_copy_has_its_cause(cli, tmp_path):
    make_book(tmp_path / "own.xlsx", {"A1": 71, "A2": "=FAT_EC3_LIFE(100,A1)"})
    cli("portable", "own.xlsx", "-o", "copy.xlsx")
    status, out, notes = cli("calc", "copy.xlsx", "--set", "Sheet!A1=72")
    assert (status, "category is 72" in out + notes) == (1, True)
