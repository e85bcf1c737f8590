import pytest

from tests.support.templates import WORKBOOKS
from xlfatigue import load_table, open_workbook
from xlfatigue.errors import FileError


def filled(folder, template, table, content):
    (folder / "rows.csv").write_text(content, "utf-8")
    book = open_workbook(WORKBOOKS / f"{template}.xlsx")
    notes = load_table(book, table, folder / "rows.csv")
    return book[table], notes


@pytest.mark.parametrize(
    "content",
    [
        "50,90\n60.5,-10\n",
        "```csv\namplitude,mean\n５０,90\n６０．５,－１０\n```\n",
        "| amplitude | mean |\n|---|:-:|\n| 50 | 90 |\n| 60.5 | -10 |\n",
        "MEAN STRESS;Amplitude [N/mm²]\n90;50\n\n-10;60,5\n",
        "Bracket, rev 2\nσa\tσm\nMPa\tMPa\n50\t90\n60.5\t-10",
    ],
)
def test_columns_by_heading_or_position(tmp_path, content):
    rows, notes = filled(tmp_path, "haigh", "points", content)
    assert (rows[:3], notes) == ([[50, 90], [60.5, -10], [None, None]], [])


def test_words_among_numbers_are_named(tmp_path):
    assert (
        "line 3: '5 or 6' is no number"
        in filled(tmp_path, "haigh", "points", "amplitude,mean\n1,2\n3,5 or 6\n")[1][0]
    )


def test_a_column_that_is_not_used_is_named(tmp_path):
    assert (
        "case not used" in filled(tmp_path, "haigh", "points", "case,amplitude,mean\nA,1,2\n")[1][0]
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("amplitude [kip],mean\n1,2\n", "is in kip"),
        ("amplitude_kN,mean\n1,2\n", "is in kN"),
        ("a,b\n1,2\n", "give the file those headings"),
        ("1,2,3\n4,-5,6\n", "takes Amplitude and Mean"),
        ("amplitude,mean\n" + "1,2\n" * 5001, "line 5002: points has room for 5,000"),
        ("amplitude,mean\n1,5,2\n", "stray delimiter"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, content, words):
    with pytest.raises(FileError, match=words):
        filled(tmp_path, "haigh", "points", content)


@pytest.mark.parametrize("content", ["x,xy\n30,5\n,\n20,\n", "harmonic,x,xy\n1,30,5\n3,20,\n"])
def test_a_harmonic_keeps_its_row(tmp_path, content):
    rows, _ = filled(tmp_path, "multiaxial", "amplitudes", content)
    assert [(row[0], row[3]) for row in rows[:3]] == [(30, 5), (None, None), (20, None)]


def test_run_outs_under_another_heading(tmp_path):
    rows, _ = filled(
        tmp_path,
        "sn-fit",
        "tests",
        "Stress S [Mpa],Cycles N [-],Comment\n300,1e5,Failure\n250,1e7,RunOut\n",
    )
    assert rows[:2] == [[300, 1e5, "Failure"], [250, 1e7, "RunOut"]]


def test_cycles_in_thousands_are_refused(tmp_path):
    with pytest.raises(FileError, match="is in x1000"):
        filled(tmp_path, "miner", "spectrum", "amplitude,mean,Cycles [x1000]\n200,0,5\n")


def test_cycles_in_tens_are_refused(tmp_path):
    with pytest.raises(FileError, match="is in x10,"):
        filled(tmp_path, "miner", "spectrum", "amplitude,mean,Cycles (x10)\n200,0,5\n")


def test_a_table_of_tests_needs_no_column_of_run_outs(tmp_path):
    rows, _ = filled(tmp_path, "sn-fit", "tests", "320 52000\n300 910\n")
    assert rows[:2] == [[320, 52000, None], [300, 910, None]]
    with pytest.raises(FileError, match="takes"):
        filled(tmp_path, "miner", "spectrum", "320;52000\n")


def test_totals_are_left_out_and_named_but_a_bad_row_stays(tmp_path):
    content = "amplitude,mean\n1,2\nhigh,3\namplitude,mean\n4,5\nTotal,10\nMade on the left rig\n"
    rows, notes = filled(tmp_path, "haigh", "points", content)
    assert rows[:4] == [[1, 2], ["high", 3], [4, 5], [None, None]]
    assert "line 6: 'Total 10' is no row of data" in notes[1]
