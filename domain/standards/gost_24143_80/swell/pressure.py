"""The swelling pressure: where the curve of swell against pressure meets the axis (5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from math import log, sqrt
from typing import Any

from ....core.arithmetic import from_float, round_to
from ....core.curves import Curve, spaced
from ....core.lines import Line
from ....core.outcome import Pair
from .tables import ONSET

SCATTER = Decimal("0.002")
"""A twin may swell this much more than one under a lighter load, by rounding and chance."""
FIRST_WEIGHT, LAST_WEIGHT = 0.2, 3
"""The twins nearest to the crossing tell most about it."""
FARTHEST = 100
"""Times the last pressure. A curve that is still above the axis there does not fall to it."""
_EXPONENTS = [n / 40 for n in range(2, 41)]
_SHIFTS = [10 ** (n / 10) for n in range(-25, 21)]


class MonotoneCurve(Curve):
    """PCHIP: between two points it never goes above the higher or below the lower."""

    def _fit(self, xs: list[float], ys: list[float]) -> Any:
        from scipy.interpolate import PchipInterpolator

        return PchipInterpolator(xs, ys)

    def zero_between(self, low: Decimal, high: Decimal) -> Decimal:
        from scipy.optimize import brentq

        return from_float(brentq(self._spline, float(low), float(high)))


@dataclass(frozen=True)
class Trend:
    """The mean of two smooth laws fitted to the twins: a − b·pⁿ and a − b·ln(p + c).

    Continued past the last twin, the first falls a little short and the second a little long.
    """

    exponent: float
    power: Line
    shift: float
    logarithm: Line

    @classmethod
    def of(cls, knots: Sequence[Pair], weights: Sequence[float] = ()) -> "Trend":
        weights = weights or [1] * len(knots)
        points = [(float(p), float(d), w) for (p, d), w in zip(knots, weights, strict=True)]
        powers = ((n, Line.through((p**n, d, w) for p, d, w in points)) for n in _EXPONENTS)
        shifts = (points[-1][0] * each for each in _SHIFTS)
        logarithms = ((c, Line.through((log(p + c), d, w) for p, d, w in points)) for c in shifts)
        return cls(*min(powers, key=_error), *min(logarithms, key=_error))

    @property
    def error(self) -> float:
        return min(self.power.error, self.logarithm.error)

    def at(self, pressure: Decimal | float) -> float:
        p = float(pressure)
        return (self.power.at(p**self.exponent) + self.logarithm.at(log(p + self.shift))) / 2


def _error(fit: tuple[float, Line]) -> float:
    return fit[1].error


@dataclass(frozen=True)
class SwellingPressure:
    mpa: Decimal
    extension: Sequence[Pair] = ()
    """The curve beyond the last twin, if that twin still swells."""

    @property
    def extrapolated(self) -> bool:
        return bool(self.extension)


def breaks(knots: Sequence[Pair]) -> list[tuple[Pair, Pair]]:
    """Neighbours of which the one under the heavier load swelled more."""
    return [(a, b) for a, b in pairwise(knots) if b[1] - a[1] > SCATTER or a[1] < 0 < b[1]]


def misfit(knots: Sequence[Pair]) -> float:
    """Any three points suit a law of three constants, so the commonest shape has a say too."""
    if len(knots) < 3:
        return 0
    usual = Line.through((sqrt(p), float(swell)) for p, swell in knots)
    return Trend.of(knots).error + usual.error / 10


@lru_cache(maxsize=64)
def trusted(knots: tuple[Pair, ...]) -> tuple[Pair, ...]:
    """Less the twins that break the fall, up to one in three: each the one that fits worst."""
    for _ in range(len(knots) // 3):
        without = [tuple(k for k in knots if k is not odd) for two in breaks(knots) for odd in two]
        if not without:
            break
        knots = min(without, key=lambda rest: (len(breaks(rest)), misfit(rest)))
    return knots


def swells(knots: Sequence[Pair]) -> bool:
    return any(swell > ONSET for _, swell in knots)


def swelling_pressure(measured: Sequence[Pair]) -> SwellingPressure | None:
    """From (p, δ), in order of pressure and with one δ for each."""
    knots = trusted(tuple(measured))
    if len(knots) < 2 or not swells(knots) or knots[0][1] <= 0:
        return None
    if any(a < 0 < b for (_, a), (_, b) in pairwise(knots)):
        return None
    for (low, _), (high, below) in pairwise(knots):
        if below <= 0:
            zero = MonotoneCurve(knots).zero_between(low, high) if below else high
            return SwellingPressure(round_to(zero, "0.001"))
    return _continued(knots) if knots[-1][1] < knots[-2][1] and not breaks(knots) else None


def chord(before: Pair, last: Pair) -> SwellingPressure:
    zero = round_to(last[0] + last[1] * (last[0] - before[0]) / (before[1] - last[1]), "0.001")
    return SwellingPressure(zero, [last, (zero, Decimal(0))])


def _continued(knots: Sequence[Pair]) -> SwellingPressure | None:
    """The curve goes on from its last point. Two points show no curve, and give a straight line."""
    last, swell = knots[-1]
    if len(knots) == 2:
        return chord(*knots)
    trend = Trend.of(knots, [FIRST_WEIGHT, *[1] * (len(knots) - 2), LAST_WEIGHT])
    lift = float(swell) - trend.at(last)
    low, high = float(last), float(last) * FARTHEST
    if trend.at(high) + lift > 0:
        return None
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if trend.at(middle) + lift > 0 else (low, middle)
    zero = round_to(from_float(high), "0.001")
    curve = [(p, from_float(trend.at(p) + lift)) for p in spaced(last, zero, 20)[:-1]]
    return SwellingPressure(zero, [*curve, (zero, Decimal(0))])
