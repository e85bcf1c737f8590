import contextlib
import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.books import make_book
from xlfatigue import FileFormat
from xlfatigue.errors import FileError
from xlfatigue.readers import text_source
from xlfatigue.readers.bulk import read_column
from xlfatigue.readers.history import open_recording

SAMPLES = [12.5, -1234.25, 30, -0.5]
CLEAN = "time,stress\n0,12.5\n1,-1234.25\n2,30\n3,-0.5\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SINGLE = "12.5\n-1234.25\n30\n-0.5\n"
AS_PEOPLE_SAVE_IT = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows-1250": EUROPEAN.replace("time;stress", "čas;napětí [N/mm2]").encode("cp1250"),
    "windows-1252": EUROPEAN.replace("time;stress", "Zeit;Größe [N/mm²]").encode("cp1252"),
    "grouped by points": EUROPEAN.replace("1234", "1.234"),
    "grouped by spaces": EUROPEAN.replace("1234", "1\xa0234"),
    "grouped by commas": CLEAN.replace("-1234.25", '"-1,234.25"'),
    "padded": CLEAN.replace(",12.5", ",  +12.5 ").replace(",30", ", +3.0E+01"),
    "typographic minus": CLEAN.replace("-", "−"),
    "full-width digits": CLEAN.replace("12.5", "１２．５").replace("-0.5", "－０．５"),
    "a Markdown fence": f"```csv\n{CLEAN}```\n",
    "a Markdown table": "| time | stress |\n|---|--:|\n"
    + "".join(f"| {n} | {x} |\n" for n, x in enumerate(SAMPLES)),
    "titles and comments": "Test 5, rig B\nrate,100\n\n# note, 1\n"
    + CLEAN.replace("2,30", "// pause\n2,30"),
    "units": CLEAN.replace("\n", "\ns,MPa\n", 1),
    "no heading": CLEAN.partition("\n")[2],
    "commented heading": "# " + CLEAN,
    "a time too wide for its cell": CLEAN.replace("\n1,", "\n########,"),
    "blank rows": CLEAN.replace("\n", "\n\n,\n"),
    "windows lines": CLEAN.replace("\n", "\r\n").rstrip(),
    "mac lines": CLEAN.replace("\n", "\r"),
    "trailing delimiter": EUROPEAN.replace("\n", ";\n"),
    "stated delimiter": "sep=;\n" + EUROPEAN,
    "spaces": "Time [s]  Axial stress [MPa]\n" + CLEAN.partition("\n")[2].replace(",", "    "),
    "spaces and commas": EUROPEAN.replace(";", "  "),
    "time last": "stress,Time (s)\n12.5,0\n-1234.25,1\n30,2\n-0.5,3",
    "dates": "stamp,stress\n"
    + "".join(f"2024-01-0{n} 10:00,{x}\n" for n, x in enumerate(SAMPLES, 1)),
    "quoted": "".join(f'"{line}"\n'.replace(",", '","') for line in CLEAN.splitlines()),
    "bracketed negatives": CLEAN.replace("-1234.25", "(1234.25)").replace("-0.5", "(0.5)"),
    "trailing minus": EUROPEAN.replace("-1234,25", "1.234,25-").replace("-0,5", "0,5-"),
    "numbered columns": CLEAN.replace("\n", "\n(1),(2)\n", 1),
    "totals": CLEAN + "Max,30\nUpper bound,99\n",
    "a modulus under the data": CLEAN + "E,210000\n",
    "a total with no label": CLEAN + "\n,-1192.25\n",
    "settings under the heading": CLEAN.replace(
        "\n", "\nFull scale,400\ndt = 0.5 s,dt = 0.5 s\n", 1
    ),
    "many settings": "".join(f"{letter * 3},{ord(letter)}\n" for letter in "ghijklmopq") + CLEAN,
    "a subtotal": CLEAN.replace("2,30", "Sum,-1221.75\n2,30"),
    "blocks": "Run 1\n" + CLEAN.replace("2,30", "Peak,12.5\n\nRun 2\ntime,stress\n2,30"),
    "closing words": SINGLE + "End of the run, after 4 samples.\n",
    "totals between spaces": CLEAN.replace(",", "  ") + "Largest value 30\n",
    "totals under dates": "".join(f"2024-01-0{n} 10:00;{x}\n" for n, x in enumerate(SAMPLES, 1))
    + "Highest;30\n",
    "totals under phases": "phase,stress\nup,12.5\ndown,-1234.25\nup,30\nhold,-0.5\nMax,30\n",
    "an empty first column": "Gain\t7\nX_Value\tGauge\n" + "".join(f"\t{x}\n" for x in SAMPLES),
    "one column": SINGLE,
    "one column of commas": SINGLE.replace(".", ","),
    "one column under a title": "Rig 2, left\nStress\nMPa\n" + SINGLE.replace(".", ","),
}


def read(folder, content, column=None, **file_format):
    path = folder / "history.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_path(path, column, **file_format)


def read_path(path, column=None, **file_format):
    return np.concatenate(
        list(open_recording(path, FileFormat(**file_format)).history(column).chunks(lambda _: None))
    ).tolist()


@pytest.mark.parametrize("name", AS_PEOPLE_SAVE_IT)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, name):
    assert read(tmp_path, AS_PEOPLE_SAVE_IT[name]) == SAMPLES


def test_an_xlsx_is_recalculated_and_its_sheet_chosen(tmp_path):
    cells = {
        "A1": "Title",
        "A3": "t [s]",
        "B3": "stress",
        "A4": 0,
        "B4": 5,
        "A5": 1,
        "B5": "=B4*-2",
        "Other!A1": 1,
    }
    path = make_book(tmp_path / "history.xlsx", cells)
    assert read_path(path, sheet="sheet") == [5, -10]
    with pytest.raises(FileError, match="--sheet"):
        read_path(path)


@pytest.mark.parametrize("column", ["Force", "FORCE [kN]", "3", 3])
def test_a_column_by_name_or_number(tmp_path, column):
    assert read(tmp_path, "t,strain,force [kN]\n0,1,5\n1,2,-6\n", column) == [5, -6]


@pytest.mark.parametrize(
    ("content", "words", "options", "samples"),
    [
        ("t,a,b\n0,1,5\n1,0,6\n", "--column", {"column": "b"}, [5, 6]),
        ("time\n0\n1\n", "look like times", {"column": 1}, [0, 1]),
        ("load\n1,234\n5,678\n", "--decimal", {"decimal": "point"}, [1234, 5678]),
        (
            "t;load\n0;1.234\n1;-987\n",
            "line 2: '1.234' may be 1.234 or 1234",
            {"decimal": "comma"},
            [1234, -987],
        ),
        ("20\nload\n1\n2\n", "line 2", {"skip_rows": 1}, [1, 2]),
        ("1000\nstress\n0\n100\n", "--skip-rows 1", {"skip_rows": 1}, [0, 100]),
        ("1,5\n-2,25\n", "--delimiter", {"decimal": "comma"}, [1.5, -2.25]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    tmp_path, content, words, options, samples
):
    with pytest.raises(FileError, match=words):
        read(tmp_path, content)
    assert read(tmp_path, content, **options) == samples


@pytest.mark.parametrize("bad", ["", "NaN", "#N/A", "inf", "1O", "1,5", "1.2.3"])
@pytest.mark.parametrize("line", [2, 3, 2500])
def test_no_row_is_dropped_silently(tmp_path, monkeypatch, bad, line):
    monkeypatch.setattr(text_source, "CHUNK_CHARACTERS", 1000)
    lines = ["time,stress", *(f"{n},{n % 7}.5" for n in range(3000))]
    lines[line - 1] = f"{line - 2},{bad}"
    with pytest.raises(FileError, match=f"line {line}:"):
        read(tmp_path, "\n".join(lines))


@pytest.mark.parametrize(
    "content",
    [
        "load\nNaN\n1\n2\n",
        "#N/A\n1\n2\n3\n",
        'load\n1\n""\n2\n',
        "1\nload\n2\n3\n",
        "load\nabout 1.5\n2\n3\n",
        ",0\n0,5\n1,-5\n",
        "stress\n500 MPa\n-500 MPa\n100\n-50\n120\n0\n",
        CLEAN + "\nrange,count\n100,5\n",
        CLEAN + "Statistics\n30,-1234.25\n",
        CLEAN + ",-1192.25\n",
        "time;gauge 1\n0;1\n1;2\ntime;gauge 2\n0;3\n",
        "time,load\ns,MPa\n0,1\n1,2\ntime,load\ns,ksi\n2,3\n",
        "load,time\n1,0\nover,1\n3,2\n",
        "load\n1\n2\nNaN\n",
        CLEAN.replace("0,12.5", "about 0.1,12.5"),
        CLEAN.replace("2,30", "about 2,30"),
        "time,load\nNaT,NaN\n26-Apr-2017 16:07,1.5\n26-Apr-2017 16:08,2.5\n",
        "t a b\n0 1 2\n1 3\n2 1 2\n",
    ],
)
def test_a_broken_value_is_not_taken_for_a_heading_or_a_blank(tmp_path, content):
    with pytest.raises(FileError, match=r"line \d"):
        read(tmp_path, content, 2 if content.startswith("t ") else None)


@settings(max_examples=400)
@given(st.binary(max_size=40) | st.text('0123456789,.;\t \n\n\r"#-e+x[]', max_size=60))
def test_no_text_crashes_the_reader(tmp_path, content):
    with contextlib.suppress(FileError):
        assert np.isfinite(read(tmp_path, content)).all()


@settings(max_examples=300)
@given(
    st.lists(
        st.from_regex(r"[-+ ]?[0-9]{0,9}[.-]?[0-9]{0,9}", fullmatch=True), min_size=1, max_size=4
    )
)
def test_the_fast_route_reads_what_python_reads_or_declines(cells):
    samples = read_column("".join(f"x;{cell}\n" for cell in cells), ";", 2, 1)
    try:
        expected = list(map(float, cells))
    except ValueError:
        expected = None
    assert (None if samples is None else samples.tolist()) == expected


def test_a_broken_time_in_the_first_row_does_not_cost_its_sample(tmp_path):
    assert read(tmp_path, CLEAN.replace("0,12.5", "#N/A,12.5")) == SAMPLES


LONG = [float(n * 7 % 11) for n in range(3000)]


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("key", ["{}", "{}e0", "2024-01-01T00:00:{:02}", "P{}", "hold"])
@pytest.mark.parametrize("line", [1500, 3000])
def test_a_labelled_row_is_no_sample_even_where_the_rest_is_read_in_bulk(
    tmp_path, delimiter, key, line
):
    lines = [f"{key.format(n)}{delimiter}{x}" for n, x in enumerate(LONG)]
    lines.insert(line, f"Max{delimiter}999.0")
    (tmp_path / "long.txt").write_text("\n".join([f"time{delimiter}load", *lines]))
    history = open_recording(tmp_path / "long.txt").history("load")
    assert np.concatenate(list(history.chunks(lambda _: None))).tolist() == LONG
    assert f"line {line + 2} ('Max 999.0')" in history.account


@pytest.mark.parametrize("heading", ["", "a,b\n"])
def test_a_load_that_starts_with_a_long_rise_is_not_taken_for_the_time(tmp_path, heading):
    rows = "".join(f"{min(n, 2600 - n)}.5, {n % 3}.5\n" for n in range(1400))
    with pytest.raises(FileError, match="--column"):
        read(tmp_path, heading + rows)


def test_a_heading_of_any_height_gives_names_and_units(tmp_path):
    rows = [
        "TOA5,site,x,y,z",
        "TIMESTAMP,RECORD,Web",
        "TS,RN,ksi",
        ",,Smp",
        "2030-01-01 00:00,0,1.5",
    ]
    (tmp_path / "a.dat").write_text("\n".join([*rows, "2030-01-01 00:02,1,2.5"]))
    for column in (None, "web", 3):
        history = open_recording(tmp_path / "a.dat").history(column)
        assert np.concatenate(list(history.chunks(lambda _: None))).tolist() == [1.5, 2.5]
        assert (history.name, history.heading.unit, history.duration) == ("Web", "ksi", 120)


@pytest.mark.parametrize(
    ("heading", "time", "duration"),
    [
        ("Time [ms]", lambda n: n, 2.999),
        ("time_min", lambda n: n / 2, 2999 * 30),
        ("time", lambda n: n % 1000, None),
        ("time", lambda n: n + 50 * (n > 1500), 3049),
        ("sample", lambda n: n, None),
    ],
)
def test_the_duration(tmp_path, heading, time, duration):
    rows = "".join(f"{time(n)};{x}\n" for n, x in enumerate(LONG))
    (tmp_path / "a.csv").write_text(f"{heading};load\n{rows}")
    history = open_recording(tmp_path / "a.csv").history(None)
    list(history.chunks(lambda _: None))
    assert history.duration == pytest.approx(duration)


def history_of(folder, content, allows_gaps=False):
    (folder / "a.csv").write_text(content, "utf-8")
    history = open_recording(folder / "a.csv").history(None, allows_gaps)
    list(history.chunks(lambda _: None))
    return history


@pytest.mark.parametrize(("time", "end"), [("0", "first"), ("3", "last")])
def test_a_sample_at_either_end_needs_its_time_for_a_duration(tmp_path, time, end):
    history = history_of(tmp_path, CLEAN.replace(f"\n{time},", "\nNaN,"))
    assert (history.duration, f"The {end} sample has no time" in history.notes[0]) == (None, True)


def test_hashes_in_a_lone_column_may_be_a_missing_value(tmp_path):
    assert "first in line 3" in history_of(tmp_path, "load\n1\n########\n2\n").notes[0]
    assert history_of(tmp_path, "########\nload\n1\n2\n########\n").notes == []


@pytest.mark.parametrize(
    "content", [",time,load\n0,0,5\n1,0.5,-5\n2,1,5\n", "# time(s),load(MPa)\n0 5\n0.5 -5\n1 5\n"]
)
def test_the_time_and_the_load_as_pandas_and_numpy_write_them(tmp_path, content):
    history = history_of(tmp_path, content)
    assert (history.heading.name, history.duration) == ("load", 1)


def test_other_missing_times_leave_the_duration(tmp_path):
    assert history_of(tmp_path, CLEAN.replace("\n1,", "\nNaN,")).duration == 3
    assert history_of(tmp_path, CLEAN + "NaN,NaN\n", allows_gaps=True).duration == 3


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace("\n0,", "\nabout 0,"), "1 line above; line 2 ('about 0 12.5')"),
        ("time;load\n0 s;1.5\n1 s;2.5\n", "no time, as column 1 has none"),
    ],
)
def test_the_account_names_what_may_be_missed(tmp_path, content, words):
    assert words in history_of(tmp_path, content).account


@pytest.mark.parametrize(
    ("content", "column", "words"),
    [
        ("time [s],gauge 1\n", None, "has no rows of data"),
        ("time,stress\ns,MPa\n", "stress", "has no rows of data"),
        ("time:stress\n0:1.5\n1:2.5\n", None, "--delimiter"),
        ("time,stress\n0,\n1,\n", None, "has no numbers under stress"),
        (CLEAN.replace("2,30", "about 2,30"), None, "line 4: time is 'about 2'"),
        ("load\n1\n2，5\n3\n", None, "line 3"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, content, column, words):
    with pytest.raises(FileError, match=words):
        read(tmp_path, content, column)


def test_a_time_of_day_gives_a_duration_in_text_and_in_a_worksheet(tmp_path):
    assert history_of(tmp_path, "time;load\n09:59:30;1\n11:00:00,5;2\n").duration == 3630.5
    start, end = (datetime.datetime(2024, 3, 9, hour) for hour in (9, 11))
    cells = {"A1": "time", "B1": "load", "A2": start, "B2": 1, "A3": end, "B3": 2}
    history = open_recording(make_book(tmp_path / "a.xlsx", cells)).history(None)
    list(history.chunks(lambda _: None))
    assert history.duration == pytest.approx(7200)


@pytest.mark.parametrize(
    ("dates", "duration"),
    [
        (("2024-01-10", "2024-01-11"), 26 * 3600),
        (("10.01.2024",) * 2, 7200),
        (("1/2/24", "2/2/24"), None),
    ],
)
def test_a_date_beside_the_time_of_day_counts(tmp_path, dates, duration):
    rows = "date,time,stress\n{},08:00:00,0\n{},10:00:00,100\n".format(*dates)
    assert history_of(tmp_path, rows).duration == duration


def test_a_date_is_not_added_to_the_time_that_has_elapsed(tmp_path):
    rows = "date,time,stress\n2024-01-10,00:00:00,0\n2024-01-11,02:00:00,100\n"
    assert history_of(tmp_path, rows).duration == 7200


def test_a_date_counts_in_a_worksheet_too(tmp_path):
    cells = {"A1": "date", "B1": "time", "C1": "load", "C2": 1, "C3": 2}
    cells |= {"A2": datetime.date(2024, 3, 9), "B2": datetime.time(23)}
    cells |= {"A3": datetime.date(2024, 3, 10), "B3": datetime.time(1)}
    history = open_recording(make_book(tmp_path / "a.xlsx", cells)).history(None)
    list(history.chunks(lambda _: None))
    assert history.duration == pytest.approx(7200)


def test_milliseconds_from_1970_are_not_taken_for_seconds(tmp_path):
    rows = "timestamp{},load\n1700000000000,1\n1700000000500,2\n"
    durations = [history_of(tmp_path, rows.format(unit)).duration for unit in ("", " [ms]")]
    assert durations == [None, pytest.approx(0.5)]
