"""Of both compaction methods: what decides a result, and how long the rest usually takes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from itertools import combinations

from ...domain.soil.compaction.state import Compaction
from ..engine.method import TRANSCRIBING

USUAL_POINTS = 6
A_POINT = timedelta(minutes=30)
DRYING_THE_SAMPLE = timedelta(hours=24)
USUAL_DRYING = (timedelta(hours=5), timedelta(hours=2))
_OF_THE_CURVE = ("max_dry_density", "optimum_moisture_pct", "basis", "zero_air_voids")
_OVERSIZE = ("total_g", "coarse_g", "coarse_moisture_pct", "coarse_density", "air_dry_moisture_pct")


def decided_by(test: Compaction, key: str, *, squeezes: bool) -> Mapping[str, Sequence[str]]:
    """`squeezes` says that squeezing can choose the peak."""
    found: dict[str, Sequence[str]] = {"discard": ("tin", "portion", "point")}
    if key not in _OF_THE_CURVE:
        found |= {"sieve": (), "grade": (), "coarse": (), "journal-head": _OVERSIZE}
    if key == "mould_type":
        return found | {"start": ("mould_type",), "mould": (), "journal-point": ("volume_cm3",)}
    if key != "coarse_pct":
        found["start"] = (
            "soil",
            "peak",
            *["particle_density", "binder"] * (key == "zero_air_voids"),
        )
        found["layer"] = ("portion", *["squeezed"] * squeezes)
        found["journal-point"] = ("squeezed",)
        moistures = combinations((moisture for moisture, _ in test.curve_points), 2)
        if any(abs(one - other) < test.rise_pct[0] for one, other in moistures):
            found["wet"] = ("target_pct", "fresh")  # They make a point the check of another.
    return found


def clauses(test: Compaction) -> dict[str, str]:
    own = test.clauses
    tins = dict.fromkeys(("tin_moisture_pct", "moisture_pct", "dry_soil_g"), own.tins)
    peak = dict.fromkeys(("max_dry_density", "optimum_moisture_pct", "basis"), own.peak)
    return tins | peak | {"dry_density": own.dry_density, "zero_air_voids": own.zero_air_voids}


def drying(test: Compaction | None) -> Sequence[timedelta]:
    if test is None:
        return USUAL_DRYING
    hours = test.settings.sand_drying_h if test.start.soil.sand else test.settings.soil_drying_h
    return [timedelta(hours=float(each)) for each in hours]


def waits_of_points(test: Compaction | None, phase: str, between: timedelta) -> Iterator[timedelta]:
    """From the point that may start next, to the last tin at constant mass."""
    if test is None or phase not in ("concluding", TRANSCRIBING):
        left = max(USUAL_POINTS - (test.counted_points if test else 0), 1)
        yield from [A_POINT, *[between + A_POINT] * (left - 1), *drying(test)]
    elif any(test.is_drying(tin) and not tin.drying.weighings for tin in test.tins):
        yield drying(test)[1]
