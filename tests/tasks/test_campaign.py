import csv
import json

import numpy as np
import pytest
import rainflow as peer

from tests.support.books import schema_faults
from xlfatigue import campaign_life, open_workbook, write_report
from xlfatigue.core.welds import AashtoDetail
from xlfatigue.errors import FileError
from xlfatigue.readers import text_source
from xlfatigue.tasks.loads import workers

CURVE = ["--limit", 100, "--knee-cycles", 2e6, "--slope", 5, "--rule", "elementary"]
SIGNALS = {
    name: np.random.default_rng(seed).normal(0, 40 + 10 * seed, (2, size))
    for seed, (name, size) in enumerate({"a.csv": 801, "=b.csv": 401, "c.csv": 601}.items())
}


def moment(signal, slope=5, gate=0):
    return sum(n * size**slope for size, _, n, *_ in peer.extract_cycles(signal) if size >= gate)


def damage(signal, gate=0):
    return moment(signal, gate=gate) / 200**5 / 2e6


@pytest.fixture
def life(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(text_source, "CHUNK_CHARACTERS", 5000)
    monkeypatch.setattr(workers, "_BYTES_WORTH_A_PROCESS", 1)
    (tmp_path / "runs").mkdir()
    for name, (left, right) in SIGNALS.items():
        rows = (f"{n / 4},{x},{y}\n" for n, (x, y) in enumerate(zip(left, right, strict=True)))
        (tmp_path / "runs" / name).write_text("time [s],left,right\n" + "".join(rows))

    def run(*arguments):
        done = cli("life", *arguments, "--json")
        assert done.status == 0, done.err
        return json.loads(done.out)

    return run


FILES = [f"runs/{name}" for name in SIGNALS]


def test_each_file_is_counted_by_itself(life):
    found = life(*FILES, "--column", "left", *CURVE, "--del-slope", 4)
    each = [damage(left) for left, _ in SIGNALS.values()]
    equivalent = (sum(moment(left, 4) for left, _ in SIGNALS.values()) / 450) ** (1 / 4)
    expected = {"samples": 1803, "damage": sum(each), "equivalent_range": equivalent}
    expected |= {"duration": 450, "life_hours": 450 / 3600 / sum(each)}
    assert {name: found["results"][name] for name in expected} == pytest.approx(expected, rel=1e-9)
    assert [file["share"] for file in found["files"]] == pytest.approx(np.divide(each, sum(each)))


@pytest.mark.parametrize(
    ("heading", "repeats"),
    [("repeats", (3, 0.5)), ("Hours", (54, 18)), ("hours [min]", (0.9, 0.3))],
)
def test_a_schedule_with_two_channels_and_its_workbook(life, tmp_path, heading, repeats):
    (tmp_path / "runs/plan.csv").write_text(f"file;{heading}\na.csv;3\n=b.csv;0,5\nTotal;3,5\n")
    columns = ["--column", "left", "--column", 3]
    found = life("--schedule", "runs/plan.csv", *columns, *CURVE, "-o", "all.xlsx")
    files = (SIGNALS["a.csv"], SIGNALS["=b.csv"])
    sums = [np.dot(repeats, [damage(file[side]) for file in files]) for side in (0, 1)]
    assert [each["results"]["damage"] for each in found["channels"]] == pytest.approx(sums)
    book = open_workbook("all.xlsx")
    assert [each for (each,) in book["channels_damage"]] == pytest.approx(sums)
    assert (book["damage"], book["files_name"][1]) == (pytest.approx(max(sums)), ["=b.csv"])
    assert (write_report(book, "report.xlsx").verdict, schema_faults("all.xlsx")) == ("PASS", [])


def test_a_schedule_says_what_it_leaves_out(cli, life, tmp_path):
    (tmp_path / "runs/plan.csv").write_text("file,repeats,scale\n#1.csv,500,1\na.csv,1,2\n")
    notes = cli("life", "--schedule", "runs/plan.csv", "--column", 2, *CURVE).err
    assert "line 2: '#1.csv 500 1' is a comment" in notes
    assert "not used: scale" in notes


@pytest.mark.parametrize("files", [FILES[:1], FILES])
def test_no_gate_brings_about_a_pass(cli, life, files):
    whole = sum(damage(left) for left, _ in list(SIGNALS.values())[: len(files)])
    gated = ["life", *files, "--column", 2, *CURVE, "--gate", 900, "--check", "-o", "a.xlsx"]
    for share, status, verdict in ((0.99, 3, "FAIL"), (1.01, 0, "PASS")):
        done = cli(*gated, "--force", "--allowed-damage", share * whole)
        assert (done.status, open_workbook("a.xlsx")["verdict"]) == (status, verdict)
        assert ("FAIL: the damage of left, with that of the gated" in done.err) == bool(status)


def test_files_may_be_a_pattern_and_come_last(life):
    assert life("--column", 2, *CURVE, "runs/*.csv")["results"]["samples"] == 1803


def test_the_worst_channel_decides(cli, life):
    sums = sorted(damage(each) for each in SIGNALS["a.csv"])
    both = ["life", FILES[0], "--column", "left", "--column", "right", *CURVE, "--check"]
    allowed = (np.mean(sums), 1.01 * sums[1])
    assert [cli(*both, "--allowed-damage", each).status for each in allowed] == [3, 0]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("c.csv", "time,left\n0,1\n1,\n2,3\n", "c.csv, line 3"),
        ("c.csv", "time,left [kN]\n0,1\n1,3\n", "give them one unit"),
        ("c.csv", "left\n1\n3\n", "schedule its repeats"),
        ("plan.csv", "file,hours\na.csv,1\nd.csv,1\n", "line 3: there is no file"),
        ("plan.csv", "file,hours\na.csv,\n", "line 2: hours is"),
        ("plan.csv", "file,hours,repeats\na.csv,1,1\n", "one of repeats or of hours"),
    ],
)
def test_a_bad_file_is_named_and_gives_no_total(cli, life, tmp_path, name, content, words):
    (tmp_path / "runs/plan.csv").write_text("file,hours\na.csv,1\nc.csv,1\n")
    (tmp_path / "runs" / name).write_text(content)
    status, out, notes = cli("life", "--schedule", "runs/plan.csv", "--column", "left", *CURVE)
    assert (status, out, words in notes) == (2, "", True), notes


def test_no_counted_file_can_be_the_output(cli, life):
    done = cli("life", *FILES, "--column", 2, *CURVE, "--cycles-to", FILES[2], "--force")
    assert (done.status, "is being read" in done.err) == (2, True)


def test_the_equivalent_load_needs_no_curve_and_keeps_its_unit(cli, life, tmp_path):
    (tmp_path / "root.txt").write_text("moment [kN-m]\n0\n300\n0\n400\n0\n")
    found = life("root.txt", "--del-slope", 2, "--del-cycles", 4)
    assert found["results"] == {
        "samples": 5,
        "cycles": 2,
        "max_range": 400,
        "equivalent_range": pytest.approx(250),
    }
    assert found["channels"][0]["unit"] == "kN-m"
    assert "give --del-cycles" in cli("life", "root.txt", "--del-slope", 2).err


def test_a_warning_that_files_share_is_given_once(life, cli):
    """Only c.csv has a cycle with an amplitude above 170 MPa."""
    assert [np.ptp(left) > 340 for left, _ in SIGNALS.values()] == [False, False, True]
    for limit, files in ((170, "runs/a.csv and runs/=b.csv"), (900, "Each file")):
        done = cli("life", *FILES, "--column", 2, "--limit", limit, *CURVE[2:6])
        assert done.err.count("No cycle does damage") == 1
        assert f"{files}, left: No cycle does damage" in done.err


def test_the_gate_and_the_list_of_cycles(life):
    signal = SIGNALS["a.csv"][0]
    options = ["--gate", 60, "--cycles-to", "cycles.csv", "-o", "a.xlsx"]
    results = life(FILES[0], "--column", 2, *CURVE, *options)["results"]
    every = list(peer.extract_cycles(signal))
    assert results["gated_cycles"] == sum(n for size, _, n, *_ in every if size < 60)
    assert [results["damage"], open_workbook("a.xlsx")["damage"]] == pytest.approx(
        [damage(signal, 60)] * 2
    )
    with open("cycles.csv", newline="") as stream:
        rows = [list(map(float, row[:7])) for row in list(csv.reader(stream))[1:]]
    expected = [[r, m, n, a + 1, b + 1, a / 4, b / 4] for r, m, n, a, b in every if r >= 60]
    assert np.array(sorted(rows)) == pytest.approx(np.array(sorted(expected)))


@pytest.mark.parametrize(
    "table",
    [
        "amplitude,cycles\n1000,20\n0.001,2e31\n",
        "N;Stress range [kPa]\n20;2e6\n2e31;2\n",
        "1000\t20\n0.001\t2e31\n",
        "20\t1000\n2e31\t0.001\n",
        "N;Stress (range, kPa)\n20;2e6\n2e31;2\n",
        "N,Stress (peak-to-peak)\n20,2000\n2e31,0.002\n",
        "N,S (range)\n20,2000\n2e31,0.002\n1e40,0.002\n",
    ],
)
def test_a_tabulated_curve(life, tmp_path, table):
    (tmp_path / "sn.csv").write_text(table)
    found = life(FILES[0], "--column", 2, "--curve", "sn.csv", "-o", "a.xlsx")["results"]["damage"]
    assert found == pytest.approx(damage(SIGNALS["a.csv"][0]), rel=1e-9)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("amplitude,cycles\n", "has no rows of data"),
        ("N;Stress (amplitude x10)\n1000;300\n10000;10\n", "is in amplitude x10"),
        ("kcycles,amplitude\n10,300\n10000,10\n", "or thousands"),
        ("cycles;amplitude\n1,000;300\n2,000;10\n", "without grouping"),
    ],
)
def test_a_curve_that_is_unclear_is_refused(cli, life, tmp_path, table, words):
    (tmp_path / "sn.csv").write_text(table)
    assert words in cli("life", FILES[0], "--column", 2, "--curve", "sn.csv").err


@pytest.mark.parametrize(
    "content", ["t,s\n0,0\n1,200\n2,NaN\n3,\n4,-200\n5,0\n", "0\n200\n\n-200\n0\n"]
)
def test_gaps_split_the_count_on_request(cli, life, tmp_path, content):
    (tmp_path / "gaps.csv").write_text(content.replace("t,s", "t,load"))
    done = cli("life", "gaps.csv", *CURVE, "--gaps", "split", "--json", "-o", "gaps.xlsx")
    results = json.loads(done.out)["results"]
    assert (results["samples"], results["max_range"], results["damage"]) == (4, 200, 1 / 2e6)
    assert "A cycle across a gap is lost" in done.err


def channel_of(folder, contents, curve=None, **options):
    paths = [folder / f"{number}.csv" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_text(content)
    return campaign_life(paths, curve, **options).channels[0]


@pytest.mark.parametrize(("largest", "damage"), [(9, 0), (11, (5**3 + 11**3) / 44e8)])
def test_by_aashto_one_range_over_the_threshold_makes_every_file_count(tmp_path, largest, damage):
    """Category C has A = 44E8 ksi³, and a threshold of 10 ksi."""
    files = [f"load [ksi]\n0\n{size}\n0\n" for size in (5, largest)]
    assert channel_of(tmp_path, files, AashtoDetail("C")).damage == pytest.approx(damage, rel=1e-6)


@pytest.mark.parametrize(
    ("units", "scale", "largest"),
    [
        (("[MPa]", "[ksi]"), None, 68.94757),
        (("", "[MPa]"), None, 10),
        (("", "[ksi]"), None, None),
        (("[MPa]", "[ksi]"), 2, None),
    ],
)
def test_files_in_two_units_are_added_only_where_both_are_sure(tmp_path, units, scale, largest):
    files, curve = [f"load {unit}\n0\n10\n" for unit in units], AashtoDetail("C")
    if largest:
        assert channel_of(tmp_path, files, curve, scale=scale).max_range == pytest.approx(largest)
    else:
        with pytest.raises(FileError, match="give them one unit"):
            channel_of(tmp_path, files, curve, scale=scale)


def test_one_file_without_times_leaves_the_campaign_no_duration(tmp_path):
    assert channel_of(tmp_path, ["time,load\n0,1.5\n2,3.5\n", "load\n1\n3\n"]).duration is None


def test_gated_cycles_count_as_often_as_their_file(tmp_path):
    (tmp_path / "a.csv").write_text("load\n0\n100\n40\n45\n0\n")
    (tmp_path / "plan.csv").write_text("file,repeats\na.csv,7\n")
    (channel,) = campaign_life([], None, schedule=tmp_path / "plan.csv", gate=10).channels
    assert (channel.cycles, channel.gated_cycles) == (7, 7)
