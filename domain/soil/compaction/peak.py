"""The maximum dry density and the optimum moisture, from (moisture, dry density) points."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ...core.arithmetic import round_to
from ...core.curves import Curve, averaged
from ...core.outcome import Pair


@dataclass(frozen=True)
class Peak:
    density: Decimal
    moisture_pct: Decimal
    basis: str


def driest_highest_point(points: Sequence[Pair], basis: str) -> Peak:
    """Always a point that was measured."""
    moisture, density = min(points, key=lambda point: (-point[1], point[0]))
    return Peak(density, moisture, basis)


def highest_point(points: Sequence[Pair], basis: str = "point") -> Peak:
    """A tie gives the middle of its moistures."""
    top = max(density for _, density in points)
    tied = [moisture for moisture, density in points if density == top]
    return Peak(round_to(top, "0.01"), round_to((min(tied) + max(tied)) / 2, "0.1"), basis)


def top_of_curve(points: Sequence[Pair]) -> Peak:
    knots = averaged(points)
    turning = Curve(knots).turning_points() if len(knots) > 2 else []
    return highest_point([*knots, *turning], "curve")


def density_at(points: Sequence[Pair], moisture_pct: Decimal) -> Decimal:
    """The curve's ordinate or, beyond either end, the end point's."""
    knots = averaged(points)
    return round_to(Curve(knots).at(moisture_pct) if len(knots) > 1 else knots[0][1], "0.01")


def prominence(points: Sequence[Pair]) -> Decimal:
    """How far the highest point stands over the higher end of the series."""
    densities = [density for _, density in averaged(points)]
    return max(densities) - max(densities[0], densities[-1]) if densities else Decimal(0)


def open_side(points: Sequence[Pair]) -> Literal["drier", "wetter"] | None:
    """None when the peak is marked: some point is higher than both the driest and the wettest."""
    densities = [density for _, density in averaged(points)]
    if not densities or densities[-1] == max(densities):
        return "wetter"
    return "drier" if densities[0] == max(densities) else None
