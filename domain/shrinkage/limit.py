"""The shrinkage limit (5.4): the moisture at which the two branches of V(W) meet.

The fit is in exact fractions, so that the split does not hang on binary noise.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ..arithmetic import round_to
from ..outcome import Pair

FEWEST_MOISTURES = 4
"""Two for each line."""
BEND = 2
"""The wet branch must be more than this many times as steep as the dry one."""


class Line(NamedTuple):
    slope: Fraction
    intercept: Fraction
    error: Fraction
    """The sum of the squared residuals."""

    def point(self, moisture: Decimal) -> Pair:
        return moisture, _printed(self.intercept + self.slope * Fraction(moisture), "0.01")


@dataclass(frozen=True)
class Branches:
    dry: Line
    wet: Line
    dry_span: Pair
    wet_span: Pair
    """The least and the greatest moisture of the points that the line was fitted to."""

    @property
    def bends(self) -> bool:
        """Appendix 1: at the limit, a drying soil's shrinkage slows sharply."""
        return self.wet.slope > BEND * abs(self.dry.slope)

    @property
    def crossing(self) -> Decimal | None:
        if not self.bends:
            return None
        rise = self.dry.intercept - self.wet.intercept
        return _printed(rise / (self.wet.slope - self.dry.slope), "0.001")

    @property
    def limit(self) -> Decimal | None:
        """A crossing beyond the points is no inflection of the graph."""
        crossing = self.crossing
        inside = crossing is not None and self.dry_span[0] < crossing < self.wet_span[1]
        return crossing if inside else None


def fit(points: Sequence[Pair]) -> Branches | None:
    """Splits where the squared error is least. Points of equal moisture stay together."""
    ordered = sorted(points)
    ws = [moisture for moisture, _ in ordered]
    if len(set(ws)) < FEWEST_MOISTURES:
        return None
    terms = [_terms(Fraction(moisture), Fraction(volume)) for moisture, volume in ordered]
    up_to, down_to = _running(terms), _running(terms[::-1])[::-1]
    splits = [
        Branches(_line(*up_to[n - 1]), _line(*down_to[n]), (ws[0], ws[n - 1]), (ws[n], ws[-1]))
        for n in range(1, len(ws))
        if ws[0] < ws[n - 1] < ws[n] < ws[-1]
    ]
    return min(splits, key=lambda split: split.dry.error + split.wet.error)


def _terms(w: Fraction, v: Fraction) -> list[Fraction]:
    return [Fraction(1), w, v, w * w, w * v, v * v]


def _running(terms: Sequence[list[Fraction]]) -> list[list[Fraction]]:
    return list(accumulate(terms, lambda a, b: [x + y for x, y in zip(a, b, strict=True)]))


def _line(n: Fraction, w: Fraction, v: Fraction, ww: Fraction, wv: Fraction, vv: Fraction) -> Line:
    """Least squares of V on W, from the sums of `_terms`."""
    slope = (n * wv - w * v) / (n * ww - w * w)
    intercept = (v - slope * w) / n
    return Line(slope, intercept, vv - slope * wv - intercept * v)


def _printed(value: Fraction, step: str) -> Decimal:
    return round_to(Decimal(value.numerator) / value.denominator, step)
