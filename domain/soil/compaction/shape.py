"""Doubts about the shape of a compaction curve. They need only its points, in order of moisture."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from ...core.arithmetic import round_to
from ...core.message import Message
from ...core.objections import Objection, Objections, doubt
from ...core.typos import perhaps
from .formulas import saturated_density

HUMP = Decimal("0.02")
"""Twice the last printed digit."""
SAG = Decimal("0.03")
SAME_MOISTURE_PCT = Decimal("0.5")
"""Points this close repeat each other, so a difference between them is no shape."""
CLOSER_TO_SATURATION = Decimal("0.03")


@dataclass(frozen=True)
class Spot:
    """A point, with what would have to be checked if it were wrong."""

    number: int
    moisture: Decimal
    density: Decimal
    versions: Sequence[int] = ()
    """Its weighing, then its tins."""
    mass_g: Decimal | None = None
    volume_cm3: Decimal = Decimal(0)

    def meant(self, fitting: Decimal) -> Message | None:
        """The weighing that would give about that dry density."""
        if self.mass_g is None:
            return None
        per_unit = self.volume_cm3 * (1 + self.moisture / 100)
        mass_g = self.mass_g + (fitting - self.density) * per_unit
        return perhaps(self.versions[0], self.mass_g, mass_g, per_unit / 100)


def suspects(*spots: Spot) -> list[int]:
    """Each point's weighing, then the first one's tins."""
    return [*(v for spot in spots for v in spot.versions[:1]), *spots[0].versions[1:]]


def _between(low: Spot, spot: Spot, high: Spot) -> Decimal:
    """The density that the straight line between its neighbours gives a point."""
    share = (spot.moisture - low.moisture) / (high.moisture - low.moisture or 1)
    return low.density + (high.density - low.density) * share


def _triples(spots: Sequence[Spot]) -> Iterator[tuple[Spot, Spot, Spot]]:
    return zip(spots, spots[1:], spots[2:], strict=False)


def _valley(spots: Sequence[Spot]) -> tuple[Decimal, Spot | None]:
    """The deepest dip between two higher points."""
    depths = []
    for spot in spots:
        drier = [s.density for s in spots if s.moisture < spot.moisture - SAME_MOISTURE_PCT]
        wetter = [s.density for s in spots if s.moisture > spot.moisture + SAME_MOISTURE_PCT]
        if drier and wetter:
            depths.append((min(max(drier), max(wetter)) - spot.density, spot))
    return max(depths, key=lambda each: each[0], default=(Decimal(0), None))


def _roughness(spots: Sequence[Spot]) -> Decimal:
    """The sum of the squared turns of the line through the points. A true curve arches, so a turn
    upwards counts for more."""
    slopes = [
        (b.density - a.density) / max(b.moisture - a.moisture, SAME_MOISTURE_PCT)
        for a, b in pairwise(spots)
    ]
    return sum(((b - a) ** 2 * (4 if b > a else 1) for a, b in pairwise(slopes)), Decimal(0))


def _blamed(clause: str, key: str, spots: Sequence[Spot], low: Spot, depth: Decimal) -> Objection:
    """The low point may be too light, or one beside it too heavy: whichever spoils the arch."""
    place = spots.index(low)
    near = sorted(
        spots[max(place - 1, 0) : place + 2],
        key=lambda spot: _roughness([s for s in spots if s is not spot]),
    )
    fitting = next((_between(*t) for t in _triples(spots) if t[1] is near[0]), None)
    likely = near[0].meant(fitting) if fitting else None
    depth, numbers = round_to(depth, "0.01"), tuple(spot.number for spot in near)
    return doubt(clause, key, suspects(*near), likely, point=low.number, depth=depth, near=numbers)


def second_hump(clause: str, spots: Sequence[Spot], least: Decimal = HUMP) -> Objections:
    depth, low = _valley(spots)
    if low and depth >= least:
        yield _blamed(clause, "doubt.second-hump", spots, low, depth)


def sag_at_the_top(clause: str, spots: Sequence[Spot]) -> Objections:
    """Only there, since the dry branch of a sand may sag and changes no result."""
    top = max(spot.density for spot in spots)
    for low, spot, high in _triples(spots):
        depth = _between(low, spot, high) - spot.density
        close = min(spot.moisture - low.moisture, high.moisture - spot.moisture) < SAME_MOISTURE_PCT
        if depth >= SAG and top in (low.density, high.density) and not close:
            yield _blamed(clause, "doubt.sag", spots, spot, depth)
            return


def saturation(spot: Spot, grains: Decimal) -> Decimal:
    voids = 1 / spot.density - 1 / grains
    return spot.moisture / 100 / voids if voids > 0 else Decimal(9)


def spike(clause: str, spots: Sequence[Spot], grains: Decimal) -> Objections:
    """More water leaves less air, so the top cannot be nearer saturation than the wet branch."""
    top = max(spots, key=lambda spot: spot.density)
    wetter = [saturation(s, grains) for s in spots if s.moisture > top.moisture + SAME_MOISTURE_PCT]
    if wetter and top is not spots[0]:
        fitting = 1 / (top.moisture / 100 / max(wetter) + 1 / grains)
        if (excess := top.density - fitting) >= CLOSER_TO_SATURATION:
            likely, excess = top.meant(fitting), round_to(excess, "0.01")
            yield doubt(clause, "doubt.spike", suspects(top), likely, point=top.number, by=excess)


def gap(clause: str, spots: Sequence[Spot], widest: Decimal) -> Objections:
    top = max(spot.density for spot in spots)
    for drier, wetter in pairwise(spots):
        if top in (drier.density, wetter.density) and wetter.moisture - drier.moisture > widest:
            tins = [v for spot in (wetter, drier) for v in spot.versions[1:3] or spot.versions]
            ends = {"drier": drier.moisture, "wetter": wetter.moisture}
            yield doubt(clause, "doubt.peak-in-a-gap", tins, widest=widest, **ends)
            return


def beyond_any_grains(
    clause: str, spots: Sequence[Spot], densest: Decimal, *more: int | None
) -> Objections:
    """One doubt for all points that would need particles denser than such a soil has."""
    beyond = [s for s in spots if s.density > saturated_density(densest, s.moisture)]
    if beyond:
        weighings = suspects(*sorted(beyond, key=lambda spot: -saturation(spot, densest)))
        order = (*more, *weighings) if len(beyond) > 1 else (*weighings[:1], *more, *weighings)
        numbers = tuple(spot.number for spot in beyond)
        yield doubt(clause, "doubt.beyond-any-grains", order, points=numbers, grains=densest)
