"""What the sheets of a history and of a campaign share. They only record a count."""

from collections.abc import Iterable, Sequence

from xlfatigue._words import first_few
from xlfatigue.core.mean_stress import PARAMETER_OF
from xlfatigue.core.welds import AashtoDetail, Ec3Detail, IiwDetail
from xlfatigue.core.woehler import TabulatedCurve, WoehlerCurve
from xlfatigue.formula.printer import constant_text
from xlfatigue.functions.cells import INFINITY
from xlfatigue.sheets import POSITIVE, Column, DesignSheet, common
from xlfatigue.sheets.templates import _equations, _load_sketches
from xlfatigue.tasks.loads.assessment import Assessment, Curve
from xlfatigue.tasks.loads.life import Life

COUNT = "#,##0.0"
_Line = tuple[str, str, str, str, float | str]


def fixed(value: float | str) -> str:
    """A formula, so that it cannot be mistaken for an input that the result would follow."""
    return constant_text(_cut(value) if isinstance(value, str) else min(float(value), INFINITY))


def _cut(text: str) -> str:
    return str(text) if len(text) <= 250 else f"{text[:249]}…"


def recorded(
    name: str, title: str, unit: str, values: Iterable[float | str], digits: str = "", span: int = 1
) -> Column:
    return Column(name, title, "", unit, list(map(fixed, values)), digits, always=True, span=span)


def begin(sheet: DesignSheet, how: Assessment, scale: float | None, allowed: float) -> None:
    lines: list[_Line] = []
    if scale is not None:
        lines.append(("scale", "Stress for one unit of the column", "", "MPa", scale))
    lines += [
        ("offset", "Stress added", "", "MPa", how.offset),
        ("residue", "Residue", "", "", how.residue),
    ]
    if how.modulus:
        lines.append(("modulus", "Young's modulus", "E", "MPa", how.modulus))
    if how.gate:
        lines.append(("gate", "Least range that counts", "", "MPa", how.gate))
    if how.curve is not None:
        lines += _curve(how.curve)
    if isinstance(how.curve, WoehlerCurve | TabulatedCurve):
        lines.append(("model", "Mean-stress model", "", "", how.model))
        if how.parameter is not None and how.model in PARAMETER_OF:
            lines.append(("model_parameter", "Its parameter", "p", "", how.parameter))
    if how.del_slope:
        lines.append(("del_slope", "Slope of the equivalent load", "m", "", how.del_slope))
    sheet.section("Counted with")
    for name, description, symbol, unit, value in lines:
        sheet.result(name, description, symbol, unit, fixed(value), "General")
    sheet.section("Inputs")
    common.allowed_damage(sheet, allowed, POSITIVE)
    sheet.sketch(_load_sketches.history())


def begin_results(sheet: DesignSheet, over: str) -> None:
    """`over` says what the sums run over."""
    counted = "as counted"
    sheet.equations(
        _equations.DAMAGE_AND_REPEATS
        | dict.fromkeys(["samples", "channel", "max_range", "cycles"], counted)
        | {
            "damage": f"D = Σ(n/N) over {over}",
            "duration": "from the times of the samples",
            "life_hours": "L = z·T",
            "del_cycles": "as given, or one for each second",
            "equivalent_range": "Δσeq = ((Σ(n·Δσ^m))/Neq)^(1/m)",
        }
    )
    sheet.section("Results")


def _curve(curve: Curve) -> list[_Line]:
    if isinstance(curve, WoehlerCurve):
        second = float(curve.second_slope) if curve.second_slope < INFINITY else "no damage"
        return [
            ("limit", "Fatigue limit, as an amplitude", "σc", "MPa", float(curve.limit)),
            ("knee_cycles", "Cycles at the knee", "Nk", "", float(curve.knee_cycles)),
            ("slope", "Slope", "k", "", float(curve.slope)),
            ("second_slope", "Slope below the limit", "k₂", "", second),
        ]
    if isinstance(curve, TabulatedCurve):
        return [("curve_points", "Points of the curve, listed below", "", "", curve.lives.size)]
    if isinstance(curve, Ec3Detail):
        return [
            ("category", "Category by EN 1993-1-9:2005", "ΔσC", "MPa", float(curve.category)),
            ("gamma", "Partial factor", "γ", "", float(curve.gamma)),
        ]
    if isinstance(curve, IiwDetail):
        second = float(curve.curve.second_slope)
        return [
            ("category", "FAT class by the IIW", "FAT", "MPa", float(curve.category)),
            ("stress", "Kind of stress", "", "", curve.stress),
            ("second_slope", "Slope past the knee", "m₂", "", min(second, INFINITY)),
            ("gamma", "Partial factor", "γ", "", float(curve.gamma)),
        ]
    if isinstance(curve, AashtoDetail):
        return [("category", "Category by AASHTO", "", "", curve.category)]
    return [
        ("curve", "Curve by DNVGL-RP-C203 (2016)", "", "", curve.curve),
        ("environment", "Environment", "", "", curve.environment),
    ]


def over_time(sheet: DesignSheet, life: Life) -> None:
    """The results that need a duration, or the slope of an equivalent load."""
    if life.duration:
        sheet.result("duration", "Duration", "T", "s", fixed(life.duration), COUNT)
        hours = "IF(damage>0, repeats*duration/3600, 1E+99)"
        sheet.result("life_hours", "Life", "L", "h", hours, common.YEARS)
    if life.equivalent_range is not None:
        cycles = life._how.del_cycles or life.duration or 0
        sheet.result("del_cycles", "Cycles of the equivalent load", "Neq", "", fixed(cycles), COUNT)
        equivalent = fixed(life.equivalent_range)
        sheet.result("equivalent_range", "Equivalent range", "Δσeq", "MPa", equivalent, "0.00")


def remarks(sheet: DesignSheet, how: Assessment, notes: Sequence[str]) -> None:
    for note in first_few(notes, 6, f"There are {len(notes) - 6} more on the command line."):
        sheet.remark("TRUE", _cut(note))
    sheet.remarks(
        "Rainflow counting after ASTM E1049 and the Palmgren-Miner sum. "
        "Each cycle's damage is found before it is put in a class. The count is recorded here, "
        "not live: to change the curve or the scale, run xlfatigue life again."
    )
    if isinstance(curve := how.curve, TabulatedCurve):
        columns = [
            recorded("amplitude", "Amplitude", "MPa", curve.amplitudes[::-1], "0.0"),
            recorded("life", "Life", "", curve.lives[::-1], "0.000E+00"),
        ]
        sheet.table("points", "The curve", columns, curve.lives.size)


def verdict(sheet: DesignSheet, lives: Sequence[Life], failures: Sequence[str]) -> None:
    grounds = [("TRUE", _cut(failure)) for failure in failures[:1]]
    if lives[0]._how.gate:
        whole = fixed(max(life._whole_damage for life in lives))
        words = "With the cycles that the gate dropped, the damage exceeds the allowed sum."
        grounds.append((f"AND(damage<=allowed_damage, {whole}>allowed_damage)", words))
    common.damage_verdict(sheet, grounds)
