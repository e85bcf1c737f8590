"""The fatigue limit of a specimen and of a part."""

from xlfatigue.core import endurance
from xlfatigue.core.endurance import Estimate, Finish, Loading, SpecimenLoading
from xlfatigue.functions import Choice, Example, Number, Result, Step, Twin
from xlfatigue_udfs._shared import (
    DIAMETER,
    FKM,
    GROUP,
    RM,
    TIE_ROD,
    by_option,
    of_group,
    one_of,
    topic,
)

declare = topic("Fatigue limit")

LINEAR = {
    loading: f"{slope}*rm+{offset}"
    for loading, (slope, offset) in endurance.LIMIT_SLOPE_AND_OFFSET.items()
}
BY_FKM = 'OR(method="fkm", group<>"steel")'
SHEAR_RATIO = of_group("shear_ratio")
FKM_RATIO = f'{of_group("limit_ratio")}*IF(loading="torsion", {SHEAR_RATIO}, 1)'
GRADIENT_EXPONENT = (
    f'{of_group("gradient_offset")}+IF(loading="torsion", {SHEAR_RATIO}*rm, rm)'
    f"/{of_group('gradient_strength')}"
)
FINISHES = ", ".join(f"{finish} {rz:g}" for finish, rz in endurance.TYPICAL_RZ.items())

LIMIT = declare(
    "FAT_LIMIT",
    endurance.specimen_limit,
    "Estimated fatigue limit of a polished specimen, from its tensile strength.",
    [
        RM,
        Choice("loading", "Kind of test", options=SpecimenLoading),
        Choice(
            "method",
            "Kind of estimate; if left out, linear for steel and fkm for the other groups",
            options=Estimate,
            optional=True,
        ),
        GROUP,
    ],
    result=Result("Specimen limit", "MPa", "σc"),
    example=Example('690, "axial"', 261.4),
    more_examples=[
        Example('400, "axial", , "GJS"', 136),
        Example('300, "torsion", , "aluminium"', 51.93),
    ],
    twin=Twin(
        f"IF({BY_FKM}, {FKM_RATIO}*rm, "
        f'IF(method="ratio", {by_option("loading", endurance.LIMIT_RATIO)}*rm, '
        f"{by_option('loading', LINEAR)}))",
        expects=[
            'OR(group="steel", method="", method="fkm")',
            f"OR(NOT({BY_FKM}), {one_of('loading', ['axial', 'torsion'])})",
            f'OR(method<>"ratio", {one_of("loading", endurance.LIMIT_RATIO)})',
        ],
        requires=[f'IF(OR({BY_FKM}, method="ratio"), rm>0, AND(rm>=500, rm<=1500))'],
    ),
    source="linear and ratio are empirical correlations for steel. "
    f"fkm: {FKM} A measured limit is better.",
    limits="The linear method holds for Rm from 500 to 1500 MPa. "
    "The ratio method has axial, bending and torsion only, and fkm axial and torsion. "
    "For aluminium and austenitic steel, fkm gives the strength at 1E6 cycles, and no limit. "
    "Repeated limits are upper stresses at R = 0. "
    "Those in bending and torsion exceed Rm below about 540 MPa, where the yield check governs. "
    "Repeated torsion is implausible below Rm 1209 MPa: "
    "its amplitude would exceed the fully reversed limit, as if a mean stress helped. "
    "Use at most twice the limit in torsion.",
    any_units=False,
)
SIZE_FACTOR = declare(
    "FAT_SIZE_FACTOR",
    endurance.size_factor,
    "Size factor: how much of the specimen's limit a thicker part keeps.",
    [DIAMETER, Number("specimen_diameter", "Diameter of the specimen", "mm", "d", default=10)],
    result=Result("Size factor", symbol="ν"),
    example=Example("30, 10", 0.852, 5e-4, source=TIE_ROD),
    twin=Twin(
        "IF(diameter>specimen_diameter, 1-SQRT(0.02*LN(diameter/specimen_diameter)), 1)",
        requires=["diameter>0", "diameter<EXP(50)*specimen_diameter"],
    ),
    source="Němec and Puchner.",
    limits="A part thinner than the specimen gets no credit. The stress gradient is separate.",
)
GRADIENT_FACTOR = declare(
    "FAT_GRADIENT_FACTOR",
    endurance.gradient_factor,
    "Support number of a smooth bar: the gain from a stress that falls below the surface.",
    [DIAMETER, RM, Choice("loading", "Kind of load", options=Loading), GROUP],
    result=Result("Gradient factor", symbol="nσ"),
    example=Example('10, 690, "bending"', 1.078516),
    twin=Twin(
        'IF(loading="axial", 1, 1+IF(gradient<=0.1, gradient*10^(0.5-exponent), '
        "IF(gradient<=1, SQRT(gradient), gradient^0.25)*10^(-exponent)))",
        steps=[
            Step("gradient", "2/diameter", "Relative stress gradient", "1/mm", "G"),
            Step("exponent", GRADIENT_EXPONENT, "Exponent", "", "x"),
        ],
        requires=["diameter>0.02", "rm>0"],
    ),
    source=FKM,
    limits="It raises an axial limit; a limit measured in bending holds it already. "
    "The total size factor is size × gradient.",
    any_units=False,
)
SURFACE_FACTOR = declare(
    "FAT_SURFACE_FACTOR",
    endurance.surface_factor,
    "Roughness factor, at most 1.",
    [RM, Choice("finish", "Surface", symbol="Rz", options=Finish, numbers="Rz in µm"), GROUP],
    result=Result("Surface factor", symbol="η"),
    example=Example("600, 100", 0.79, 1e-3, source="Example to the FKM guideline"),
    twin=Twin(
        "factor",
        steps=[
            Step(
                "rz",
                f"IF(ISNUMBER(finish), finish, {by_option('finish', endurance.TYPICAL_RZ)})",
                "Roughness",
                "µm",
                "Rz",
            ),
            Step("least_rm", of_group("least_rm")),
            Step(
                "factor",
                f"IF(rz>1, 1-{of_group('roughness_slope')}*LOG10(rz)*LOG10(rm/least_rm), 1)",
            ),
        ],
        requires=["rm>=least_rm", "rz>0", "factor>0"],
    ),
    source=FKM,
    limits="Rm from 200 MPa; for GJM from 175 MPa, for GJL from 50 MPa "
    "and for aluminium from 66.5 MPa. "
    f"The names are this project's convention for Rz in µm: {FINISHES}. "
    "Classic charts differ a little: 0.89 against 0.882 for machined steel of 690 MPa.",
    any_units=False,
)
SURFACE_FACTOR_TORSION = declare(
    "FAT_SURFACE_FACTOR_TORSION",
    endurance.surface_factor_in_torsion,
    "Surface factor in torsion, from the one for normal stress.",
    [Number("factor", "Surface factor for normal stress", symbol="η")],
    result=Result("Surface factor in torsion", symbol="ητ"),
    example=Example("0.89", 0.945),
    twin=Twin("(1+factor)/2", requires=["factor>0", "factor<=1"]),
)
PART_LIMIT = declare(
    "FAT_PART_LIMIT",
    endurance.part_limit,
    "Fatigue limit of a part, as a nominal stress.",
    [
        Number("limit", "Fatigue limit of the specimen", "MPa", "σc"),
        Number("size_factor", "Size factor", symbol="ν"),
        Number("surface_factor", "Surface factor", symbol="η"),
        Number("notch_factor", "Fatigue notch factor", symbol="Kf", default=1),
    ],
    result=Result("Part limit", "MPa", "σc*"),
    example=Example("260, 0.852, 0.89", 197.15, 1e-4, source=TIE_ROD),
    twin=Twin(
        "limit*size_factor*surface_factor/notch_factor",
        requires=["limit>0", "size_factor>0", "surface_factor>0", "notch_factor>=1"],
    ),
    limits="Room temperature, no corrosion and no residual stress.",
)
