"""Wöhler (S-N) curves: life against stress amplitude in MPa."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core._checks import (
    Option,
    Values,
    Vector,
    WriteOnce,
    between,
    choose,
    life_in_cycles,
    not_negative,
    positive,
    quotient,
    require,
    same_length,
)

__all__ = ["Rule", "TabulatedCurve", "WoehlerCurve", "region", "slope_through"]

STATIC_CYCLES = 1000


class Rule(Option):
    """How the curve goes on at and below the limit."""

    ORIGINAL = "original"
    ELEMENTARY = "elementary"
    HAIBACH = "haibach"


@dataclass(init=False, eq=False)
class WoehlerCurve(WriteOnce):
    """N = knee_cycles (limit/amplitude)^slope. A number as `rule` is the slope past the knee.

    >>> print(WoehlerCurve(limit=200, knee_cycles=2e6, slope=5).life([250, 200]).round())
    [655360.     inf]
    """

    limit: Values
    knee_cycles: Values
    slope: Values
    second_slope: Values
    """Infinite where the curve is level past the knee."""

    def __init__(
        self,
        limit: ArrayLike,
        knee_cycles: ArrayLike,
        slope: ArrayLike,
        rule: Rule | str | ArrayLike = Rule.ORIGINAL,
    ) -> None:
        slope = positive(slope, "slope")
        self.limit = positive(limit, "limit")
        self.knee_cycles = positive(knee_cycles, "knee_cycles")
        self.slope = slope
        self.second_slope = _second_slope(slope, rule)

    def life(self, amplitude: ArrayLike) -> Values:
        """Cycles to failure."""
        stress = not_negative(amplitude, "amplitude")
        is_low, second = stress <= self.limit, self.second_slope
        slope = choose(is_low & (second < math.inf), second, self.slope)  # x**inf is slow.
        with np.errstate(over="ignore"):
            cycles = self.knee_cycles * quotient(self.limit, stress) ** slope
        return choose(is_low & (second == math.inf), math.inf, cycles)

    def strength(self, cycles: ArrayLike) -> Values:
        """The amplitude that gives this life."""
        life = life_in_cycles(cycles, "cycles")
        slope = choose(life < self.knee_cycles, self.slope, self.second_slope)
        return self.limit * (self.knee_cycles / life) ** (1 / slope)


def _second_slope(slope: Values, rule: Rule | str | ArrayLike) -> Values:
    if not isinstance(rule, str):
        return positive(rule, "rule")
    rule = Rule.parse(rule, "rule")
    if rule is Rule.HAIBACH:
        require(slope > 0.5, "slope is {k}; rule haibach needs more than 0.5", k=slope)
        return 2 * slope - 1
    return slope if rule is Rule.ELEMENTARY else math.inf


@dataclass(init=False, eq=False)
class TabulatedCurve(WriteOnce):
    """A curve through two or more points in any order, straight between them on log-log axes.

    >>> print(TabulatedCurve([400, 100], [1e3, 1e7]).life(200).round())
    100000.0
    """

    amplitudes: Vector
    lives: Vector

    def __init__(self, amplitudes: ArrayLike, lives: ArrayLike) -> None:
        stress, life = same_length(
            amplitudes=positive(amplitudes, "amplitudes"), lives=positive(lives, "lives")
        )
        require(stress.size >= 2, "amplitudes has {n} point; a curve needs 2", n=stress.size)
        rising = np.argsort(stress)
        stress, life = stress[rising], life[rising]
        require(np.diff(stress) > 0, "amplitudes has {s} twice; each must differ", s=stress[1:])
        require(
            np.diff(life) <= 0,
            "lives rises to {n} at amplitude {s}; it must fall as the amplitude rises",
            n=life[1:],
            s=stress[1:],
        )
        self.amplitudes = stress
        self.lives = life

    def life(self, amplitude: ArrayLike) -> Values:
        """Cycles on the curve: infinite below its lowest point, refused above its highest."""
        stress, top = not_negative(amplitude, "amplitude"), self.amplitudes[-1]
        require(stress <= top, "amplitude is {s}; the table ends at {top}", s=stress, top=top)
        # Measuring from the point below makes the life exact at each tabulated amplitude.
        slopes = np.append(np.diff(np.log(self.lives)) / np.diff(np.log(self.amplitudes)), 0)
        below = np.maximum(np.searchsorted(self.amplitudes, stress, side="right") - 1, 0)
        rise = stress / self.amplitudes[below]
        return choose(rise < 1, math.inf, self.lives[below] * np.maximum(rise, 1) ** slopes[below])

    def endures(self, amplitude: ArrayLike, cycles: ArrayLike) -> Values:
        """Whether a block of cycles ends at or before the curve, such as a French line."""
        # The allowance keeps rounding from failing a block that ends exactly on the line.
        return between(cycles, "cycles", 0, math.inf) <= self.life(amplitude) * (1 + 1e-12)


def slope_through(
    limit: ArrayLike, knee_cycles: ArrayLike, amplitude: ArrayLike, cycles: ArrayLike
) -> Values:
    """The slope of the line through the knee and one more point."""
    knee_stress, knee_life = positive(limit, "limit"), positive(knee_cycles, "knee_cycles")
    stress, life = positive(amplitude, "amplitude"), positive(cycles, "cycles")
    shorter, higher = np.log(knee_life / life), np.log(stress / knee_stress)
    require(
        shorter * higher > 0,
        "amplitude is {s} at {n} cycles; life must fall as the amplitude rises past the limit",
        s=stress,
        n=life,
    )
    return shorter / higher


def region(cycles: ArrayLike, knee_cycles: ArrayLike = 2e6) -> Values:
    """`static` up to 1000 cycles, `finite life` up to the knee, then `endurance`."""
    life, knee = between(cycles, "cycles", 0, math.inf), positive(knee_cycles, "knee_cycles")
    return choose(life <= STATIC_CYCLES, "static", choose(life <= knee, "finite life", "endurance"))
