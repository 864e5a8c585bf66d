"""Smooth curves through measured points. scipy is slow to load, so it loads on first use."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from .arithmetic import from_float, mean
from .outcome import Pair


def averaged(points: Iterable[Pair]) -> list[Pair]:
    """Sorted by x, with one mean y for each x."""
    grouped = defaultdict(list)
    for x, y in points:
        grouped[x].append(y)
    return [(x, mean(grouped[x])) for x in sorted(grouped)]


def spaced(low: Decimal, high: Decimal, pieces: int = 60) -> list[Decimal]:
    return [low + (high - low) * i / pieces for i in range(pieces + 1)]


class Curve:
    """A modified Akima curve through two or more points with rising x."""

    def __init__(self, points: Sequence[Pair]) -> None:
        self.points = points
        self._spline = self._fit([float(x) for x, _ in points], [float(y) for _, y in points])

    def _fit(self, xs: list[float], ys: list[float]) -> Any:
        from scipy.interpolate import Akima1DInterpolator, PchipInterpolator

        if len(xs) == 2:
            return PchipInterpolator(xs, ys)
        return Akima1DInterpolator(xs, ys, method="makima")

    def at(self, x: Decimal) -> Decimal:
        inside = min(max(x, self.points[0][0]), self.points[-1][0])
        return from_float(float(self._spline(float(inside))))

    def turning_points(self) -> list[Pair]:
        roots = self._spline.derivative().roots(extrapolate=False)
        # A flat piece is reported as its start followed by NaN.
        xs = [from_float(float(root)) for root in roots if root == root]
        return [(x, self.at(x)) for x in xs]

    def trace(self) -> list[Pair]:
        xs = {*spaced(self.points[0][0], self.points[-1][0]), *(x for x, _ in self.points)}
        return [(x, self.at(x)) for x in sorted(xs)]
