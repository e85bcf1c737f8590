"""Welded details."""

from dataclasses import replace

from xlfatigue.core import welds
from xlfatigue.core.welds import (
    DNV_CONSTANTS,
    EC3_CATEGORIES,
    DnvCurve,
    DnvDetail,
    Ec3Detail,
    Environment,
)
from xlfatigue.functions import Choice, Example, Number, Result, Step, Twin
from xlfatigue_udfs._shared import (
    DAMAGE_SUM,
    KNEE_CYCLES,
    LIFE,
    RULE,
    SECOND_HAND,
    SECOND_SLOPE,
    STRESS_RANGE,
    by_option,
    topic,
)

declare = topic("Welded details")

GAMMA = Number("gamma", "Partial factor that multiplies the range", symbol="γ", default=1)


def _constant(field: str) -> str:
    return by_option(
        "curve", {curve: getattr(line, field) for curve, line in DNV_CONSTANTS.items()}
    )


EC3_LIFE = declare(
    "FAT_EC3_LIFE",
    lambda stress_range, *detail: Ec3Detail(*detail).life(stress_range),
    "Life of a steel detail under direct stress by EN 1993-1-9, for use in a spectrum.",
    [
        STRESS_RANGE,
        Number("category", "Detail category, the range at 2E6 cycles", "MPa", "ΔσC"),
        GAMMA,
    ],
    result=LIFE,
    example=Example("40, 71", 19130593),
    twin=Twin(
        "IF(gamma*stress_range>=knee, 2E6*(category/(gamma*stress_range))^3, "
        "IF(gamma*stress_range>=knee*(5/100)^(1/5), 5E6*(knee/(gamma*stress_range))^5, 1E+99))",
        steps=[Step("knee", "category*(2/5)^(1/3)", "Range at 5E6 cycles", "MPa", "ΔσD")],
        requires=[
            "stress_range>=0",
            "gamma>0",
            f"ISNUMBER(MATCH(category, {{{','.join(map(str, EC3_CATEGORIES))}}}, 0))",
        ],
    ),
    source=f"EN 1993-1-9:2005 ({SECOND_HAND}).",
    limits="Slope 3 to 5E6 cycles, slope 5 to the cut-off at 1E8. "
    f"No size effect. The categories are {', '.join(map(str, EC3_CATEGORIES))}.",
    any_units=False,
)
DNV_LIFE = declare(
    "FAT_DNV_LIFE",
    lambda stress_range, *detail: DnvDetail(*detail).life(stress_range),
    "Life of a steel detail by DNVGL-RP-C203.",
    [
        STRESS_RANGE,
        Choice("curve", "S-N curve", options=DnvCurve),
        Choice("environment", "Surroundings", options=Environment, default="air"),
    ],
    result=LIFE,
    example=Example('100, "D"', 1458814),
    twin=Twin(
        'IF(stress_range=0, 1E+99, IF(environment="free corrosion", 10^corroding/stress_range^3, '
        'IF(10^first/stress_range^slope<=IF(environment="air", 1E7, 1E6), '
        "10^first/stress_range^slope, 10^second/stress_range^5)))",
        steps=[
            Step("slope", _constant("slope"), "First slope", symbol="m1"),
            Step(
                "first",
                f'IF(environment="air", {_constant("air")}, {_constant("cathodic")})',
                "First intercept",
                symbol="lg_a1",
            ),
            Step("second", _constant("second"), "Second intercept", symbol="lg_a2"),
            Step("corroding", _constant("corroding"), "Intercept", symbol="lg_a"),
        ],
        requires=["stress_range>=0"],
    ),
    source=f"DNVGL-RP-C203, April 2016, as in fatpack's examples ({SECOND_HAND}).",
    limits="No thickness correction and no design fatigue factor. "
    "The 2024 edition changes curves B1 to C2.",
    any_units=False,
)
IIW = f"IIW-1823-07 and its 2016 edition ({SECOND_HAND})."
IIW_LIFE = declare(
    "FAT_IIW_LIFE",
    lambda stress_range, *detail: welds.IiwDetail(*detail).life(stress_range),
    "Life of a welded detail by the IIW's recommendations, for use in a spectrum.",
    [
        STRESS_RANGE,
        Number("category", "FAT class, the range at 2E6 cycles", "MPa", "FAT"),
        Choice("stress", "Kind of stress", options=welds.WeldStress, default="normal"),
        replace(RULE, meaning="The curve past the knee", default="haibach"),
        GAMMA,
    ],
    result=LIFE,
    example=Example("40, 90", 39442331.9),
    more_examples=[Example('50, 80, "shear"', 20971520)],
    twin=Twin(
        "IF(gamma*stress_range>knee, knee_cycles*(knee/(gamma*stress_range))^slope, "
        'IF(OR(rule="original", stress_range=0), 1E+99, '
        f"knee_cycles*(knee/(gamma*stress_range))^{SECOND_SLOPE}))",
        steps=[
            Step("slope", 'IF(stress="normal", 3, 5)', "First slope", symbol="m"),
            Step("knee_cycles", 'IF(stress="normal", 1E7, 1E8)', "Cycles at the knee", symbol="Nk"),
            Step("knee", "category*(2E6/knee_cycles)^(1/slope)", "Range there", "MPa", "Δσk"),
        ],
        requires=["stress_range>=0", "category>0", "gamma>0", "IF(ISNUMBER(rule), rule>0, TRUE)"],
    ),
    source=IIW,
    limits="Not for parent metal. Slope 3 to 1E7 cycles, or in shear 5 to 1E8, and no cut-off. "
    "That the IIW keeps its slope of 22 for constant amplitudes alone is unconfirmed; "
    "in a spectrum it is unsafe.",
)
THICKNESS_FACTOR = declare(
    "FAT_THICKNESS_FACTOR",
    welds.thickness_factor,
    "The share of its fatigue strength that a weld on a thick plate keeps. "
    "Give its inverse as gamma.",
    [
        Number("thickness", "Thickness of the plate", "mm", "t"),
        Number("exponent", "Thickness exponent, from 0 to 0.5", symbol="n"),
        Number("reference", "Thickness up to which the curve holds", "mm", "tref", default=25),
    ],
    result=Result("Thickness factor", symbol="ft"),
    example=Example("40, 0.3", 0.8684884),
    twin=Twin(
        "MIN(1, (reference/thickness)^exponent)",
        requires=["thickness>0", "reference>0", "exponent>=0", "exponent<=0.5"],
    ),
    source=IIW,
    limits="The IIW's exponents, unconfirmed: 0.3 for as-welded cruciform and T-joints, "
    "0.2 for butt welds, and 0.1 if ground flush.",
)
HOT_SPOT = declare(
    "FAT_HOT_SPOT",
    welds.hot_spot,
    "Structural stress at a weld's toe, from surface stresses in front of it.",
    [
        Choice("scheme", "Where the stresses are read", options=welds.HotSpot),
        Number("first", "Stress nearest to the toe, with its sign", "MPa", "σ1"),
        Number("second", "The next one", "MPa", "σ2"),
        Number("third", "The farthest, for quadratic and edge fine", "MPa", "σ3", optional=True),
    ],
    result=Result("Hot-spot stress", "MPa", "σhs"),
    example=Example('"fine", 120, 100', 133.4),
    more_examples=[Example('"edge fine", 150, 120, 105', 195)],
    twin=Twin(
        by_option(
            "scheme",
            {
                scheme: "".join(map("{:+}*{}".format, weights, ("first", "second", "third")))[1:]
                for scheme, weights in welds.HOT_SPOT_WEIGHTS.items()
            },
        ),
        expects=['(third<>"")=OR(scheme="quadratic", scheme="edge fine")'],
    ),
    source=IIW,
    limits="Read at 0.4t and 1.0t for fine; 0.4t, 0.9t and 1.4t for quadratic; 0.5t and 1.5t for "
    "coarse; 4 mm, 8 mm and 12 mm for edge fine; 5 and 15 mm for edge coarse. "
    "Use a hot-spot category.",
)
AASHTO = f"AASHTO LRFD, as in civilpy 0.6.1 ({SECOND_HAND})."
AASHTO_CATEGORY = Choice("category", "Detail category", options=welds.AashtoCategory)
_CONSTANT, _THRESHOLD = (
    by_option("category", {name: pair[place] for name, pair in welds.AASHTO_CONSTANTS.items()})
    for place in (0, 1)
)
AASHTO_CURVE = [
    Step("constant", f"{_CONSTANT}*1E8*{welds.KSI}^3", "Constant of the curve", symbol="A"),
    Step("threshold", f"{_THRESHOLD}*{welds.KSI}", "Threshold", "MPa", "ΔFth"),
]
AASHTO_LIFE = declare(
    "FAT_AASHTO_LIFE",
    lambda size, category, peak: welds.AashtoDetail(category, size if peak is None else peak).life(
        size
    ),
    "Life of a steel detail by AASHTO; infinite only if the largest range is within the threshold.",
    [
        STRESS_RANGE,
        AASHTO_CATEGORY,
        Number(
            "peak_range", "The spectrum's largest range, if not this", "MPa", "Δσmax", optional=True
        ),
    ],
    result=LIFE,
    example=Example('100, "C"', 1442147, 1e-5, source="civilpy 0.6.1"),
    more_examples=[Example('60, "C", 110', 6676607, 1e-5, source="civilpy 0.6.1")],
    twin=Twin(
        'IF(OR(stress_range=0, IF(peak_range="", stress_range, peak_range)<=threshold), 1E+99, '
        "constant/stress_range^3)",
        steps=AASHTO_CURVE,
        requires=["stress_range>=0", 'IF(peak_range="", TRUE, peak_range>=stress_range)'],
    ),
    source=AASHTO,
    limits="No load factors.",
    any_units=False,
)
AASHTO_STRENGTH = declare(
    "FAT_AASHTO_STRENGTH",
    lambda cycles, category: welds.AashtoDetail(category).strength(cycles),
    "The constant range that a steel detail may bear by AASHTO, at least its threshold.",
    [Number("cycles", "Cycles in service", symbol="N", infinite=True), AASHTO_CATEGORY],
    result=Result("Allowed range", "MPa", "ΔF"),
    example=Example('2E6, "C"', 89.67262),
    twin=Twin("MAX((constant/cycles)^(1/3), threshold)", steps=AASHTO_CURVE, requires=["cycles>0"]),
    source=f"{AASHTO} That AISC 360, appendix 3, has the same form is unconfirmed.",
    any_units=False,
)


def _share_below(size: str, slope: str) -> str:
    return f"GAMMADIST(MIN(({size}/scale)^shape, 500), 1+{slope}/shape, 1, TRUE)"


WEIBULL_DAMAGE = declare(
    "FAT_WEIBULL_DAMAGE",
    welds.weibull_damage,
    "Damage of stress ranges with a Weibull distribution, on a curve of one slope or two.",
    [
        Number("peak_range", "The range that one of the cycles passes", "MPa", "Δσ0"),
        Number("cycles", "All the cycles, at least 10", symbol="n0"),
        Number("shape", "Weibull shape, from 0.3 to 10", symbol="h"),
        Number("knee_range", "Range at the knee of the curve", "MPa", "Δσk"),
        KNEE_CYCLES,
        Number("slope", "Exponent above the knee, from 1 to 30", symbol="m1"),
        Number("second_slope", "Exponent below it, if it differs", symbol="m2", optional=True),
        Number("cutoff", "Range below which there is no damage", "MPa", "ΔσL", default=0),
    ],
    result=DAMAGE_SUM,
    example=Example("271.5, 1E8, 1, 52.63, 1E7, 3, 5", 1, 5e-3, source="DNV-RP-C203, table 5-2"),
    twin=Twin(
        "IF(peak_range<=cutoff, 0, cycles/knee_cycles*("
        "(scale/knee_range)^slope*EXP(GAMMALN(1+slope/shape))*"
        f"(1-{_share_below('knee_range', 'slope')})+"
        "(scale/knee_range)^lower*EXP(GAMMALN(1+lower/shape))*"
        f"({_share_below('knee_range', 'lower')}-{_share_below('cutoff', 'lower')})))",
        steps=[
            Step("scale", "peak_range/LN(cycles)^(1/shape)", "Weibull scale", "MPa", "q"),
            Step("lower", 'IF(second_slope="", slope, second_slope)', "Second slope", symbol="m2"),
        ],
        requires=[
            "AND(peak_range>=0, cycles>=10, shape>=0.3, shape<=10, knee_range>0, knee_cycles>0)",
            "AND(MIN(slope, lower)>=1, MAX(slope, lower)<=30, cutoff>=0, cutoff<=knee_range)",
        ],
    ),
    equation="{result} = {cycles}·∫dF(Δσ)/N(Δσ); 1 − F = {cycles}^(−(Δσ/{peak_range})^{shape})",
    source=f"DNV-RP-C203's closed form ({SECOND_HAND}).",
    limits="It is 0 if peak_range is within the cut-off.",
    vectorised=False,
)
