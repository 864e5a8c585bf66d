"""Where the entries of a compaction test do not fit each other, or physics. Nothing is refused."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain, islice
from statistics import median

from ...core.arithmetic import mean, round_to
from ...core.objections import Objections, doubt
from ...core.typos import perhaps
from ..drying import hurried
from . import formulas, shape, tin_rules
from .parts import Point
from .shape import Spot
from .state import Compaction

UNSURE_OF_TARGET_PCT = 2
UNSURE_HUMP = Decimal("0.03")
"""Until its tins are dry a point has only its target, from which it may be this far."""
WET_BRANCH_SATURATION = {True: Decimal("0.78"), False: Decimal("0.60")}
"""The least, for cohesive soil and for any other. Rammed past its optimum, it is 0.8 to 0.95."""
STILL_RISES = Decimal("0.01")
ODD_TIN_PCT = Decimal("0.9")
"""It moves the mean of three by 0.3 %, while the other two agree to a third of it."""
OFF_THE_WATER_PCT = {True: Decimal("0.8"), False: Decimal("2.5")}
"""For a moisture that no other tin confirms, and for one that is confirmed."""
OFF_NOMINAL = Decimal("0.009")
"""It moves a density by over 0.01."""
USUAL_COARSE_DENSITY = (Decimal("2.25"), Decimal("3.00"))
TELLING_COARSE_PCT = 5


def doubts(test: Compaction) -> Objections:
    measured, expected = _spots(test)
    tins = [tin for tin in test.tins if not tin.discarded and tin.point not in test.given_moistures]
    if not test.transcribed:
        yield from hurried(test.clauses.tins, (t.drying for t in tins), sand=test.start.soil.sand)
    for point in test.good_points:
        yield from _odd_tin(test, point)
        yield from _more_than_the_portion(test, point)
    yield from _capacity(test)
    yield from _off_the_water(test)
    yield from _saturation(test, measured, expected)
    if len(expected) > 2:
        yield from _curve(test, measured, expected)
    yield from _coarse_density(test)


def _spots(test: Compaction) -> tuple[list[Spot], list[Spot]]:
    """The points whose tins are dry; and all that are weighed, the others at their targets."""
    measured, expected = [], []
    for point in test.good_points:
        wet, known = test.wet_density(point), test.moisture(point.number)
        moisture = point.target_pct if known is None else known
        if wet and moisture is not None and (density := formulas.dry_density(wet, moisture)):
            versions = [point.versions[-1], *test.moisture_versions(point.number)]
            volume = point.mould.volume_cm3
            expected.append(Spot(point.number, moisture, density, versions, point.mass_g, volume))
            measured += [] if known is None else expected[-1:]
    return sorted(measured, key=_moisture), sorted(expected, key=_moisture)


def _moisture(spot: Spot) -> Decimal:
    return spot.moisture


def _grains(test: Compaction) -> Decimal:
    return test.particle_density or test.start.soil.grains[0]


def _curve(test: Compaction, measured: Sequence[Spot], expected: Sequence[Spot]) -> Objections:
    clauses = test.clauses
    if len(measured) < len(expected):
        aimed = [_at_target(test, spot) for spot in expected]
        yield from shape.second_hump(clauses.peak, sorted(aimed, key=_moisture), UNSURE_HUMP)
    else:
        # One wrong point spoils the curve in several ways, and is named once.
        faults = chain(
            shape.second_hump(clauses.peak, measured),
            () if test.squeezed else shape.spike(clauses.peak, measured, _grains(test)),
            shape.sag_at_the_top(clauses.peak, measured),
        )
        yield from islice(faults, 1)
    if not test.stop_rule_met:
        return
    yield from _still_rises(test)
    if len(measured) == len(expected):
        if test.widest_step_pct:
            yield from shape.gap(clauses.rise, measured, 2 * test.widest_step_pct)
        driest, *others = measured
        if all(driest.density > other.density for other in others):
            suspects, number = shape.suspects(driest), driest.number
            yield doubt(clauses.enough_points, "doubt.highest-is-driest", suspects, point=number)


def _at_target(test: Compaction, spot: Spot) -> Spot:
    """All points alike, since a series may run wetter or drier than its targets."""
    point = test.points[spot.number]
    wet, target = test.wet_density(point), point.target_pct
    if wet is None or target is None:
        return spot
    return replace(spot, moisture=target, density=formulas.dry_density(wet, target))


def _still_rises(test: Compaction) -> Objections:
    weighed = [(point, d) for point in test.good_points if (d := test.wet_density(point))]
    *earlier, (last, density) = sorted(weighed, key=lambda each: test.wetness(each[0]))
    drier = [each for each in earlier if test.wetness(each[0]) < test.wetness(last)]
    if drier and not test.squeezed and density - drier[-1][1] >= STILL_RISES:
        before, was = drier[-1]
        suspects = [last.weighing, before.weighing]
        amounts = {"before": was, "last": density}
        yield doubt(test.clauses.stop, "doubt.still-rises", suspects, point=last.number, **amounts)


def _saturation(test: Compaction, measured: Sequence[Spot], expected: Sequence[Spot]) -> Objections:
    if test.bound or not expected:
        return
    clause, soil, given = test.clauses.zero_air_voids, test.start.soil, test.particle_density
    mould = test.points[expected[-1].number].mould_version
    if given is None and (
        beyond := [*shape.beyond_any_grains(clause, measured, soil.grains[1], mould)]
    ):
        yield from beyond
        return
    for spot in (each for each in expected if each not in measured):
        wet, driest = (
            spot.density * (100 + spot.moisture) / 100,
            spot.moisture - UNSURE_OF_TARGET_PCT,
        )
        limit = formulas.saturated_density(given or soil.grains[1], max(driest, Decimal(0)))
        if formulas.dry_density(wet, driest) > limit:
            suspects, number = [spot.versions[0], mould], spot.number
            yield doubt(clause, "doubt.too-heavy", suspects, point=number, target=spot.moisture)
            return
    top = max(expected, key=lambda spot: spot.density)
    if test.stop_rule_met and not test.squeezed and top is not expected[-1]:
        wettest = max(shape.saturation(spot, _grains(test)) for spot in expected)
        unsure = Decimal(0) if len(measured) == len(expected) else Decimal("0.08")
        unsure += 0 if given else Decimal("0.02")
        if wettest < WET_BRANCH_SATURATION[soil.cohesive] - unsure:
            suspects, degree = [mould, 1 if given else None], round_to(wettest, "0.01")
            yield doubt(clause, "doubt.far-from-saturation", suspects, degree=degree)


def _capacity(test: Compaction) -> Objections:
    """Within the mould's tolerances, but just one digit away from its nominal capacity."""
    low, high = test.usual_volume_cm3
    nominal, volumes = test.nominal_volume_cm3, {}
    if test.mould:
        volumes[test.mould.volume_cm3] = test.versions.get(test.mould.name)
    volumes |= {p.mould.volume_cm3: p.mould_version for p in reversed(test.good_points)}
    for volume, version in volumes.items():
        likely = perhaps(version, volume, nominal, Decimal(0))
        if likely and low <= volume <= high and abs(volume - nominal) > OFF_NOMINAL * nominal:
            amounts = {"volume": volume, "nominal": nominal}
            yield doubt(test.clauses.mould, "doubt.capacity", [version], likely, **amounts)


def _odd_tin(test: Compaction, point: Point) -> Objections:
    """Within the laboratory's limit. Water runs down in a squeezed specimen, so its tins vary."""
    number, found = point.number, tin_rules.odd_tin(test, point.number)
    if not found or point.squeezed or any(tin_rules.spread(test, number)):
        return
    tin, others = found
    own, rest = tin.moisture_pct or Decimal(0), mean(others)
    if abs(own - rest) > max(ODD_TIN_PCT, rest / 25, 3 * (max(others) - min(others))):
        suspects, likely = tin.drying.versions[::-1], tin_rules.odd_tin_meant(test, number)
        amounts = {"own": own, "others": round_to(rest, "0.01")}
        yield doubt(test.clauses.tins, "doubt.odd-tin", suspects, likely, point=number, **amounts)


def _off_the_water(test: Compaction) -> Objections:
    """A series may run steadily off its targets, so each point is held against the others."""
    offsets = {
        point.number: moisture - point.target_pct
        for point in test.good_points
        if point.target_pct is not None
        and not point.squeezed
        and (moisture := test.moisture(point.number)) is not None
    }
    if len(offsets) < 3:
        return
    usual = median(offsets.values())
    number = max(offsets, key=lambda each: abs(offsets[each] - usual))
    others = [offset for each, offset in offsets.items() if each != number]
    off = min(abs(offsets[number] - offset) for offset in (usual, *others))
    portion, moisture = test.portions[number - 1], test.moisture(number) or Decimal(0)
    alone = len(test.tins_of(number)) < 2
    if off > OFF_THE_WATER_PCT[alone] and not any(tin_rules.spread(test, number)):
        suspects = [*test.moisture_versions(number)[:3], portion.version]
        amounts = {"moisture": moisture, "expected": round_to(test.aim_of(portion) + usual, "0.1")}
        yield doubt(test.clauses.rise, "doubt.off-the-water", suspects, point=number, **amounts)


def _more_than_the_portion(test: Compaction, point: Point) -> Objections:
    if point.mass_g is None or point.stated or test.bound:
        return
    portion, soil_g = test.portions[point.number - 1], point.mass_g - point.mould.mass_g
    whole_g = round_to(portion.mass_g * (100 + test.aim_of(portion)) / 100, "1")
    if soil_g > whole_g:
        suspects = [point.weighing, point.mould_version, portion.version]
        amounts = {"soil": soil_g, "whole": whole_g}
        yield doubt(
            test.clauses.weigh, "doubt.more-than-portion", suspects, point=point.number, **amounts
        )


def _coarse_density(test: Compaction) -> Objections:
    share, density = test.coarse or (Decimal(0), None)
    low, high = USUAL_COARSE_DENSITY
    if density and share >= TELLING_COARSE_PCT and not low <= density <= high:
        suspects = [test.versions.get("coarse"), test.versions.get("journal-head")]
        yield doubt(None, "doubt.coarse-density", suspects, density=density, low=low, high=high)
