"""The points, the result and the graph of a compaction test."""

from collections.abc import Mapping
from decimal import Decimal

from ...core.arithmetic import round_to
from ...core.curves import Curve, spaced
from ...core.message import Message, say
from ...core.outcome import Figure, Figures, Graph, Pair, Plotted
from ...core.working import figure
from . import formulas
from .peak import Peak, density_at
from .state import Compaction

READS_WITHIN = Decimal("0.02")
"""A curve drawn by hand lies this near to ours: it is the most that ours rises above its points."""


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
    if not coarse_pct:
        return peak
    return Peak(
        formulas.density_with_coarse(peak.density, coarse_density or peak.density, coarse_pct),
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
    peak, knots = test.peak(), test.knots
    if peak is None or len(knots) < 2:
        return None
    lines = {"curve": Curve(knots).trace()}
    if (grains := test.particle_density) is not None:
        # The range is that of 70456, Б.3.
        span = spaced(max(peak.moisture_pct - 2, Decimal(0)), knots[-1][0] + 2)
        lines["zero-air-voids"] = [(w, formulas.zero_air_voids(grains, w)) for w in span]
    mark = peak.moisture_pct, peak.density
    return Graph("moisture_pct", "dry_density", test.curve_points, lines, mark)


def plotted(test: Compaction) -> list[Plotted]:
    return [
        Plotted((moisture, density), [*point.versions, *test.moisture_versions(point.number)])
        for point in test.good_points
        if (moisture := test.moisture(point.number)) is not None
        and (density := test.dry_density(point)) is not None
    ]


def read_peak(test: Compaction, read: Mapping[str, Decimal]) -> Peak:
    """What was not read off the graph stays as computed."""
    peak = test.peak()
    assert peak
    density, moisture = (
        figure(key, round_to(read.get(key, computed), step))
        for key, step, computed in (
            ("max_dry_density", "0.01", peak.density),
            ("optimum_moisture_pct", "0.1", peak.moisture_pct),
        )
    )
    return Peak(density, moisture, "read-off")


def read_mark(test: Compaction, read: Mapping[str, Decimal]) -> Pair:
    peak = read_peak(test, read)
    return peak.moisture_pct, peak.density


def misread(test: Compaction, read: Mapping[str, Decimal]) -> Message | None:
    """A reading must lie on the curve, and at its top unless the soil was squeezed."""
    moisture, density = read_mark(test, read)
    knots, there = test.knots, density_at(test.knots, moisture)
    wettest = max(test.moisture(point.number) or knots[-1][0] for point in test.good_points)
    low = not test.squeezed and test.top().density - min(density, there) > READS_WITHIN
    if knots[0][0] <= moisture <= wettest and abs(density - there) <= READS_WITHIN and not low:
        return None
    top = test.top()
    return say(
        "doubt.peak-misread",
        density=density,
        moisture=moisture,
        there=there,
        top=top.density,
        at=top.moisture_pct,
    )
