"""The points, the result and the graph of a compaction test."""

from decimal import Decimal

from ..curves import Curve, averaged, spaced
from ..outcome import Figure, Figures, Graph
from . import formulas
from .peak import Peak
from .state import Compaction


def points(test: Compaction) -> list[Figures]:
    return [
        {
            "point": point.number,
            "moisture_pct": test.moisture(point.number),
            "wet_density": test.wet_density(point),
            "dry_density": test.dry_density(point),
        }
        for point in test.good_points
    ]


def corrected(test: Compaction, peak: Peak) -> Peak | None:
    """The peak of the whole soil, with the coarse particles that were sieved out."""
    if test.coarse is None:
        return None
    coarse_pct, coarse_density = test.coarse
    if not coarse_pct or coarse_density is None:
        return peak
    return Peak(
        formulas.density_with_coarse(peak.density, coarse_density, coarse_pct),
        formulas.moisture_with_coarse(peak.moisture_pct, coarse_pct),
        peak.basis,
    )


def result(test: Compaction, peak: Peak) -> dict[str, Figure]:
    whole = corrected(test, peak)
    return {
        "max_dry_density": peak.density,
        "optimum_moisture_pct": peak.moisture_pct,
        "basis": peak.basis,
        "coarse_pct": test.coarse[0] if test.coarse else None,
        "corrected_max_dry_density": whole.density if whole else None,
        "corrected_optimum_moisture_pct": whole.moisture_pct if whole else None,
        "zero_air_voids": _air_voids_check(test),
    }


def _air_voids_check(test: Compaction) -> str:
    grains = test.particle_density
    if grains is None:
        return "unchecked"
    beyond = any(d > formulas.saturated_density(grains, w) for w, d in test.curve_points)
    return "crossed" if beyond else "clear"


def graph(test: Compaction) -> Graph | None:
    peak, knots = test.peak(), averaged(test.curve_points)
    if peak is None or len(knots) < 2:
        return None
    lines = {"curve": Curve(knots).trace()}
    if (grains := test.particle_density) is not None:
        # The range is that of 70456, Б.3.
        span = spaced(max(peak.moisture_pct - 2, Decimal(0)), knots[-1][0] + 2)
        lines["zero-air-voids"] = [(w, formulas.zero_air_voids(grains, w)) for w in span]
    mark = peak.moisture_pct, peak.density
    return Graph("moisture_pct", "dry_density", test.curve_points, lines, mark)
