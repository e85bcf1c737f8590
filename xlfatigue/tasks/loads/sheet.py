"""The design sheet of a counted history."""

from pathlib import Path

import numpy as np

from xlfatigue.core._checks import Vector
from xlfatigue.sheets import Axis, Column, DesignSheet, Series, Template, common
from xlfatigue.sheets.template import new_workbook
from xlfatigue.tasks.loads import record
from xlfatigue.tasks.loads.life import HistoryLife
from xlfatigue.tasks.loads.record import COUNT, fixed, recorded
from xlfatigue.tasks.loads.summary import RANGE_CLASSES, Summary
from xlfatigue.workbook.book import Workbook


def life_workbook(life: HistoryLife, summary: Summary, allowed: float) -> Workbook:
    file = Path(life._load.path).name
    digits = "0.0" if life.max_range >= 10 else "0.00E+00"

    def build(sheet: DesignSheet) -> None:
        record.begin(sheet, life._how, summary.factor, allowed)
        _course(sheet, summary, has_times=bool(life.duration))
        record.begin_results(sheet, "the counted cycles")
        sheet.result("samples", "Samples", "", "", str(life.samples), "#,##0")
        sheet.result("max_range", "Largest range", "Δσmax", "MPa", fixed(life.max_range), digits)
        sheet.result("cycles", "Cycles", "Σn", "", "SUM(classes_cycles)", COUNT)
        common.damage_and_repeats(sheet, "SUM(classes_damage)", "history")
        record.over_time(sheet, life)
        record.remarks(sheet, life._how, [*life.notes, f"{file}: {life.account}"])
        _classes(sheet, summary, digits)
        _spectrum(sheet)
        _matrix(sheet, summary, digits)
        record.verdict(sheet, [life], life.failures)

    source = f"Counted from {file}, {life.column}."
    return new_workbook(
        Template("life", "Life under a load history", source, build, format_version=2)
    )


def _classes(sheet: DesignSheet, summary: Summary, digits: str) -> None:
    matrix, share = summary.matrix, "IF(SUM(classes_damage)>0, [@damage]/SUM(classes_damage), 0)"
    columns = [
        recorded("range", "Range up to", "MPa", matrix.range_edges[:0:-1], digits),
        recorded("cycles", "Cycles", "", matrix.counts.sum(axis=1)[::-1], COUNT),
        recorded("damage", "Damage", "", summary.damage[::-1], "0.00E+00"),
        Column("share", "Share", "", "", share, "0.0%"),
    ]
    sheet.table("classes", "Where the damage comes from", columns, RANGE_CLASSES)


def _matrix(sheet: DesignSheet, summary: Summary, digits: str) -> None:
    ranges, means = summary.matrix.centres
    columns = [recorded("range", "Range", "MPa", ranges[::-1], digits)]
    columns += (
        recorded(f"mean_{number}", f"{mean:.4g}", "", counts[::-1], f"{COUNT};;")
        for number, (mean, counts) in enumerate(zip(means, summary.matrix.counts.T, strict=True), 1)
    )
    title = "Rainflow matrix: cycles by range, downwards, and mean, across"
    sheet.table("matrix", title, columns, RANGE_CLASSES, heat_map=True)


def _course(sheet: DesignSheet, summary: Summary, has_times: bool) -> None:
    samples, seconds, least, greatest, damage = summary.course.T
    is_timed = has_times and not np.isnan(seconds).any()
    # A clock's reading means little, so it is counted from the first point.
    places = seconds - seconds[0] * (seconds[0] > np.ptp(seconds)) if is_timed else samples
    along = Axis("Time [s]" if is_timed else "Sample", least=min(0, places[0]))

    def points(values: Vector) -> list[tuple[str, str]]:
        return [(f"{x:.7G}", f"{y:.7G}") for x, y in zip(places, values, strict=True)]

    envelope = [
        Series("Greatest", points(greatest), "thin", "red"),
        Series("Least", points(least), "thin", "blue"),
    ]
    sheet.chart("Envelope of the history", along, Axis("Stress [MPa]"), envelope, rows=14)
    so_far = Axis("Damage so far", least=0, digits="0.0E+00")
    sheet.chart(
        "Damage over time", along, so_far, [Series("Damage", points(damage), colour="red")], rows=11
    )


def _spectrum(sheet: DesignSheet) -> None:
    level = "INT(([@row]+1)/2)"
    reached = f"SUMPRODUCT((classes_range>INDEX(classes_range, {level}))*classes_cycles)"
    step = f"MAX(0.5, {reached}+(1-MOD([@row], 2))*INDEX(classes_cycles, {level}))"
    spectrum = Series("Spectrum", [(step, f"INDEX(classes_range, {level})")] * 2 * RANGE_CLASSES)
    ranges = Axis("Range Δσ [MPa]", least=0)
    sheet.chart("Cumulative spectrum", common.CYCLES_AXIS, ranges, [spectrum], rows=12)
    share = ("INDEX(classes_range, [@row])", "INDEX(classes_share, [@row])")
    shares = Series("Share", [share] * RANGE_CLASSES, "bars", "red")
    sheet.chart(
        "Damage by range",
        ranges,
        Axis("Share of the damage", least=0, digits="0%"),
        [shares],
        rows=12,
    )
