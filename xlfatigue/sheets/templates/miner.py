"""Cumulative damage of a load spectrum on a Wöhler curve."""

from xlfatigue.core.mean_stress import Correction
from xlfatigue.core.woehler import STATIC_CYCLES, Rule
from xlfatigue.sheets import (
    CYCLES,
    NOT_NEGATIVE,
    POSITIVE,
    Axis,
    Bounds,
    Column,
    DesignSheet,
    InputColumn,
    Series,
    Template,
    UnitSystem,
    WorkedExample,
    common,
)
from xlfatigue.sheets.templates import _equations, _load_sketches

LEVELS, FRENCH_POINTS = 100, 6
CURVE = "limit, knee_cycles, slope, rule"
TAKES_PARAMETER = 'OR(TRIM(model)="morrow", TRIM(model)="walker", TRIM(model)="fkm")'
IS_PAST_FRENCH = 'COUNTIF(spectrum_french, "past")>0'
LIMIT_IS_BROKEN = 'AND(TRIM(rule)="original", damage>0)'
SLOPE = Bounds(least=2, most=200, slip="For Basquin's exponent b, enter −1/b.")
SPECTRUM = [
    (380, 60, 200),
    (330, 60, 3_000),
    (280, 40, 25_000),
    (230, 40, 150_000),
    (180, 0, 900_000),
    (120, 0, 5_000_000),
]


def build(sheet: DesignSheet) -> None:
    _inputs(sheet)
    sheet.sketch(_load_sketches.spectrum())
    _charts(sheet)
    sheet.equations(_equations.MINER)
    _results(sheet)
    _spectrum(sheet)
    _french_line(sheet)
    _remarks(sheet)
    _working(sheet)
    common.damage_verdict(
        sheet,
        [
            ("levels_past_yield>0", "A level is past yield, where the Wöhler curve does not hold."),
            (
                "levels_static>0",
                "A level is in the static region, where the Wöhler curve does not hold.",
            ),
            (
                "AND(damage<=allowed_damage, lowered_damage>allowed_damage)",
                "The large levels lower the fatigue limit, "
                "and then the small ones take the damage past the allowed sum.",
            ),
        ],
    )


def _inputs(sheet: DesignSheet) -> None:
    sheet.section("Inputs")
    common.part_limit(sheet, 200)
    common.knee_and_slope(sheet, SLOPE)
    hint = (
        "original: no damage. elementary: the same slope. haibach: slope 2k − 1. "
        "Or type a second slope."
    )
    sheet.choice(
        "rule",
        "Rule below the limit",
        Rule,
        Rule.HAIBACH,
        hint,
        numbers="a second slope",
        allowed=SLOPE,
    )
    common.strengths(sheet, 900, 700)
    sheet.require(
        "limit<=tensile_strength", "The fatigue limit must not exceed the tensile strength."
    )
    hint = (
        "goodman and gerber use Rm, and soderberg Re. "
        "morrow, walker and fkm need the parameter below."
    )
    sheet.choice("model", "Mean-stress model", Correction, Correction.GOODMAN, hint)
    unit = sheet.units.unit("MPa")
    hint = f"σf′ in {unit} for morrow, γ for walker, M for fkm. The other models ignore it."
    sheet.number(
        "model_parameter",
        "Parameter: σf′, γ or M",
        "p0",
        "",
        None,
        hint,
        allowed=NOT_NEGATIVE,
        optional=True,
        us_scale=f'IF(TRIM(model)="morrow", {UnitSystem.US.scale("MPa")}, 1)',
    )
    sheet.require(
        f'OR(model_parameter<>"", NOT({TAKES_PARAMETER}))',
        "This model needs its parameter: σf′ for morrow, γ for walker, M for fkm.",
    )
    is_a_strength = "AND(model_parameter>=yield_strength, model_parameter<=4*tensile_strength)"
    sheet.require(
        f'OR(TRIM(model)<>"morrow", {is_a_strength})',
        f"For morrow the parameter is σf′ in {unit}, from Re to 4·Rm. A larger one may be in psi.",
    )
    sheet.require(
        'OR(TRIM(model)<>"walker", AND(model_parameter>=0.2, model_parameter<=1))',
        "For walker the parameter is the exponent γ of the amplitude, from 0.2 to 1.",
    )
    sheet.require(
        'OR(TRIM(model)<>"fkm", model_parameter<1)',
        "For fkm the parameter is the sensitivity M, from 0 to below 1.",
    )
    common.allowed_damage(sheet, 1)


def _working(sheet: DesignSheet) -> None:
    sheet.section("Working")
    typed = 'IF(model_parameter="", NA(), model_parameter)'  # A blank would turn into 0.
    parameter = (
        f'IF({TAKES_PARAMETER}, {typed}, IF(TRIM(model)="soderberg", yield_strength, '
        "tensile_strength))"
    )
    sheet.result("parameter_used", "Parameter of the model", "p", "", parameter, "0.00")
    sheet.result("total_cycles", "Cycles in the spectrum", "Σn", "", "SUM(spectrum_cycles)", CYCLES)
    past_yield, static = (
        f'COUNTIF(spectrum_flag, "{flag}")' for flag in ("past yield", "static region")
    )
    sheet.result("levels_past_yield", "Levels past yield", "ny", "", past_yield, "0")
    sheet.result("levels_static", "Levels in the static region", "ns", "", static, "0")


def _results(sheet: DesignSheet) -> None:
    sheet.section("Results")
    common.damage_and_repeats(sheet, "FAT_MINER(spectrum_cycles, spectrum_life)", "spectrum")
    by_rule = 'FAT_DAMAGE(spectrum_equivalent, spectrum_cycles, limit, knee_cycles, slope, "{}")'
    lowered = (
        f"IF({IS_PAST_FRENCH}, {by_rule.format(Rule.ELEMENTARY)}, "
        f"IF({LIMIT_IS_BROKEN}, {by_rule.format(Rule.HAIBACH)}, damage))"
    )
    sheet.result("lowered_damage", "Damage as the limit falls", "D′", "", lowered, common.DAMAGE)


def _remarks(sheet: DesignSheet) -> None:
    sheet.remark(
        IS_PAST_FRENCH,
        "A level passes the French line and lowers the fatigue limit, "
        "so D′ takes the elementary rule.",
    )
    sheet.remark(
        f'AND({LIMIT_IS_BROKEN}, NOT({IS_PAST_FRENCH}), COUNTIF(spectrum_life, ">=1E+99")>0)',
        "The original rule ignores the levels at or below the limit. "
        "They do damage once larger ones have, so D′ takes Haibach's rule.",
    )
    sheet.remark(
        "SUMPRODUCT((spectrum_equivalent=0)*(spectrum_amplitude>0)*(spectrum_cycles>0))>0",
        "A level does no damage only because swt and walker cut off a cycle with no tension. "
        "Tensile residual stress would undo that: compare goodman.",
    )
    sheet.remark(
        'AND(TRIM(model)="none", MAX(spectrum_mean)>0)',
        "Model none gives the means no effect on the life. "
        "The curve must hold at the greatest mean, as a weld's does.",
    )
    sheet.remark(
        f'AND(model_parameter<>"", NOT({TAKES_PARAMETER}))',
        "This model does not use the parameter.",
    )
    sheet.remarks(
        "Palmgren-Miner sum over fully reversed equivalent amplitudes. "
        "The order of the loads is ignored, and tests scatter widely about a sum of 1. "
        "A swing between levels needs a level of its own."
    )


def _french_line(sheet: DesignSheet) -> None:
    columns = [
        common.numbered("Point"),
        InputColumn(
            "amplitude", "Amplitude", "σF", "MPa", "Fully reversed.", allowed=common.STRENGTH
        ),
        InputColumn(
            "cycles",
            "Cycles",
            "NF",
            "",
            "To the first microcrack.",
            allowed=POSITIVE,
            digits="#,##0",
        ),
    ]
    sheet.table("french", "French line (optional)", columns, FRENCH_POINTS)
    sheet.require(
        "IF(COUNT(french)=0, TRUE, ISNUMBER(FAT_SN_TABLE(MAX(french_amplitude), french_amplitude, "
        "french_cycles)))",
        "The French line needs two or more different amplitudes, "
        "with fewer cycles at the higher ones.",
    )


def _spectrum(sheet: DesignSheet) -> None:
    # With a FAT_ function in it, LibreOffice would show an empty flag as #NAME?.
    flag = (
        'IF([@cycles]=0, "", IF([@amplitude]+ABS([@mean])>yield_strength, "past yield", '
        f'IF([@life]<={STATIC_CYCLES}, "static region", "")))'
    )
    french = (
        'IF(OR(COUNT(french)=0, [@cycles]=0), "", IF([@equivalent]>MAX(french_amplitude), "past", '
        "IF(FAT_FRENCH_SAFE([@equivalent], [@cycles], french_amplitude, french_cycles), "
        '"before", "past")))'
    )
    columns = [
        common.numbered("Level"),
        common.AMPLITUDE,
        common.MEAN,
        InputColumn(
            "cycles", "Cycles", "n", "", "In one pass of the spectrum.", allowed=NOT_NEGATIVE
        ),
        Column(
            "equivalent",
            "Equivalent",
            "σar",
            "MPa",
            "FAT_SIGMA_AR([@amplitude], [@mean], model, parameter_used)",
            "0.0",
        ),
        Column("life", "Life", "N", "", f"FAT_SN_LIFE([@equivalent], {CURVE})", CYCLES),
        Column(
            "damage", "Damage", "d", "", "IF([@life]<1E+99, [@cycles]/[@life], 0)", common.DAMAGE
        ),
        Column("share", "Share", "", "", "IF(damage>0, [@damage]/damage, 0)", "0.0%"),
        Column("flag", "Flag", "", "", flag),
        Column("french", "French line", "", "", french),
    ]
    sheet.table("spectrum", "Spectrum", columns, LEVELS, values=SPECTRUM, least_rows=1)
    sheet.require(
        "SUM(spectrum_cycles)>0", "No level has any cycles, so there is nothing to check."
    )


def _charts(sheet: DesignSheet) -> None:
    lives = ["MIN(1000, knee_cycles)", "knee_cycles", "knee_cycles*100"]
    # Each level has two points: where its step starts, and where it ends.
    rank = common.sampled("INT(([@row]+1)/2)", "COUNT(spectrum_equivalent)", LEVELS)
    level = f"LARGE(spectrum_equivalent, {rank})"
    edge = f"{level}*(1+IF(MOD([@row], 2)=1, 1E-9, -1E-9))"
    reached = f'SUMIF(spectrum_equivalent, ">"&{edge}, spectrum_cycles)'
    steps = (
        [(f'IF([@row]>2*COUNT(spectrum_equivalent), "", MAX(1, {reached}))', level)] * 2 * LEVELS
    )
    point = common.sampled("[@row]", "COUNT(french_cycles)", FRENCH_POINTS)
    french = [
        (f"SMALL(french_cycles, {point})", f"LARGE(french_amplitude, {point})")
    ] * FRENCH_POINTS
    series = [
        Series("Wöhler curve", [(life, f"FAT_SN_STRENGTH({life}, {CURVE})") for life in lives]),
        Series("Cumulative spectrum", steps, colour="red"),
        Series("French line, if any", french, "dashed", "grey"),
    ]
    amplitude = Axis("Equivalent amplitude σar [MPa]", log=True, least=10)
    sheet.chart("Wöhler curve and spectrum", common.CYCLES_AXIS, amplitude, series, rows=14)
    bars = Series("Damage", [("[@number]", "[@damage]")], "bars", "red", table="spectrum")
    sheet.chart(
        "Damage per level", Axis("Level", least=0), Axis("Damage d", least=0), [bars], rows=10
    )


TEMPLATE = Template(
    "miner",
    "Cumulative damage",
    "Palmgren-Miner damage of a load spectrum on a Wöhler curve.",
    build,
    format_version=2,
    group=common.STRESSES,
    any_units=True,
    examples=[
        WorkedExample(
            "Haibach 2006, p. 271",
            {
                "limit": 125,
                "slope": 7,
                "rule": "elementary",
                "spectrum": [
                    (100, 0, 900_000),
                    (150, 0, 90_000),
                    (200, 0, 9000),
                    (250, 0, 900),
                    (300, 0, 90),
                    (350, 0, 10),
                ],
            },
            {"repeats": 2.16733},
            tolerance=1e-5,
            note="The book gives 2,167,330 cycles, of which one repeat has a million.",
        )
    ],
)
