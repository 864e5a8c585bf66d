"""Straight lines by least squares, in floats. What is printed is rounded far above their noise."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self


class Sums(NamedTuple):
    """Of weighted points. The sums of a run of points are a difference of running totals."""

    n: float = 0
    x: float = 0
    y: float = 0
    xx: float = 0
    xy: float = 0
    yy: float = 0

    def plus(self, x: float, y: float, weight: float = 1) -> "Sums":
        terms = (1, x, y, x * x, x * y, y * y)
        return Sums(*(total + weight * term for total, term in zip(self, terms, strict=True)))

    def less(self, other: "Sums") -> "Sums":
        return Sums(*(own - theirs for own, theirs in zip(self, other, strict=True)))


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float
    error: float
    """The sum of the squared residuals."""

    @classmethod
    def of(cls, sums: Sums) -> Self:
        """Level, if the points have but one x."""
        n, x, y, xx, xy, yy = sums
        spread, together = xx - x * x / n, xy - x * y / n
        slope = together / spread if spread > 1e-12 else 0.0
        return cls(slope, (y - slope * x) / n, max(yy - y * y / n - slope * together, 0.0))

    @classmethod
    def through(cls, points: Iterable[tuple[float, ...]]) -> Self:
        """Each is x and y, and may have a weight."""
        sums = Sums()
        for point in points:
            sums = sums.plus(*point)
        return cls.of(sums)

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x
