"""The swelling pressure: where the curve of swell against pressure meets the axis (5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any

from ..arithmetic import from_float, round_to
from ..curves import Curve
from ..outcome import Pair


class MonotoneCurve(Curve):
    """PCHIP: between two points it never goes above the higher or below the lower."""

    def _fit(self, xs: list[float], ys: list[float]) -> Any:
        from scipy.interpolate import PchipInterpolator

        return PchipInterpolator(xs, ys)

    def zero_between(self, low: Decimal, high: Decimal) -> Decimal:
        from scipy.optimize import brentq

        return from_float(brentq(self._spline, float(low), float(high)))


@dataclass(frozen=True)
class SwellingPressure:
    mpa: Decimal
    extrapolated: bool


def swelling_pressure(knots: Sequence[Pair]) -> SwellingPressure | None:
    """From (p, δ), in order of pressure and with one δ for each."""
    for (low, above), (high, below) in pairwise(knots):
        if above > 0 >= below:
            zero = MonotoneCurve(knots).zero_between(low, high) if below else high
            return SwellingPressure(round_to(zero, "0.001"), extrapolated=False)
    if len(knots) < 2 or any(swell <= 0 for _, swell in knots):
        return None
    (low, higher), (high, lower) = knots[-2:]
    if lower >= higher:
        return None
    zero = high + lower * (high - low) / (higher - lower)
    return SwellingPressure(round_to(zero, "0.001"), extrapolated=True)
