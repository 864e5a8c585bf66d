"""Rules that both compaction methods have. Each method passes on the steps that it shares."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal

from ...core.message import say
from ...core.objections import Objections, breach, doubt, invalid, suspecting, unlikely
from ...core.steps import Entry, Finish, follows
from . import tin_rules
from .formulas import saturated_density
from .parts import Portion, transcribed_point
from .state import Compaction
from .steps import (
    AIR_DRY,
    Discard,
    FillTin,
    GivenMoisture,
    JournalPoint,
    JournalTin,
    Mould,
    Weigh,
    WeighDryTin,
)

POSSIBLE_WET_DENSITY = (Decimal("0.05"), Decimal(8))
USUAL_WET_DENSITY = (Decimal("1.2"), Decimal("2.8"))
USUAL_DENSITY_CHANGE = Decimal("0.3")
"""Between points that are compacted one after another, a few per cent of moisture apart."""


def judge(test: Compaction, entry: Entry) -> Objections:
    step, at = entry.step, entry.at
    match step:
        case Mould():
            yield from _mould(test, step)
            if test.points:
                yield from follows(at, max(point.at for point in test.points.values()))
        case Weigh() if point := test.in_mould:
            yield from follows(at, point.at)
            full = _full_mould(test, point.mould, step.mass_g, "mass_g")
            yield from suspecting(full, point.mould_version)
        case FillTin():
            yield from tin_rules.fill_tin(test, step, at)
        case WeighDryTin():
            yield from tin_rules.weigh_dry_tin(test, step, at)
        case GivenMoisture():
            yield from tin_rules.given_moisture(test, step, at)
        case Discard():
            yield from _discard(test, step, at)
        case JournalPoint():
            yield from _journal_point(test, step, entry)
        case JournalTin():
            yield from tin_rules.journal_tin(test, step, entry)
        case Finish():
            yield from _finish(test)


def review(test: Compaction) -> Objections:
    """Findings about the points as they now stand."""
    for number in (AIR_DRY, *(point.number for point in test.good_points)):
        yield from tin_rules.spread(test, number)
    for point in test.good_points:
        moisture, density = test.moisture(point.number), test.dry_density(point)
        if moisture is not None and density is not None:
            clause, grains = test.clauses.zero_air_voids, test.particle_density
            tins = test.moisture_versions(point.number)[:2]
            beyond = air_voids(clause, point.number, moisture, density, grains)
            yield from suspecting(beyond, point.weighing, point.mould_version, *tins, 1)


def air_voids(
    clause: str, point: int, moisture: Decimal, density: Decimal, particle_density: Decimal | None
) -> Objections:
    if particle_density is not None:
        limit = saturated_density(particle_density, moisture)
        if density > limit:
            yield doubt(
                clause,
                "rule.beyond-zero-air-voids",
                (),
                point=point,
                moisture=moisture,
                density=density,
                limit=limit,
            )


def layer_order(test: Compaction, number: int | None, at: datetime) -> Objections:
    """Whether there is a mould, and a portion to put in it, at that time."""
    if point := test.in_mould or test.resumable(number):
        if number not in (None, point.number):
            yield invalid("rule.mould-taken", "portion", point=point.number)
        yield from follows(at, point.at)
        return
    portion = test.portion(number)
    if test.mould_at is None:
        yield invalid("rule.mould-first")
    elif portion is None:
        waiting = tuple(each.number for each in test.waiting_portions)
        yield invalid("rule.portion-unknown", "portion", waiting=waiting)
    elif portion not in test.waiting_portions:
        yield invalid("rule.portion-spent", "portion", portion=portion.number)
    else:
        times = (portion.at, test.mould_at, *(point.at for point in test.points.values()))
        yield from follows(at, max(times))


def cured(clause: str, portion: Portion, curing: timedelta, at: datetime) -> Objections:
    """A prompt shows the end of curing to the minute, so that minute may be typed."""
    ready = portion.at + curing
    if at < ready and at != ready.replace(second=0, microsecond=0):
        wait = {"curing": curing, "left": ready - at}
        yield breach(clause, "rule.still-curing", "at", portion=portion.number, ready=ready, **wait)


def blows(clause: str, given: int | None, wanted: int, squeezed: bool) -> Objections:
    if given is not None and (given > wanted or (given < wanted and not squeezed)):
        yield breach(clause, "rule.blows", "blows", given=given, wanted=wanted)


def odd_rise(
    target: Decimal, kept: list[Decimal], lost: list[Decimal], low: Decimal, high: Decimal | None
) -> Decimal | None:
    """The distance to the nearest earlier target, if it is out of range.

    A lost point may be replaced, and the series may go on from it or as if it had never been.
    """
    if target in lost and target not in kept:
        return None
    rises = [_nearest(target, earlier) for earlier in (kept, kept + lost) if earlier]
    if any(low <= rise and (high is None or rise <= high) for rise in rises):
        return None
    return rises[0]


def _nearest(target: Decimal, earlier: Sequence[Decimal]) -> Decimal:
    return min(abs(target - each) for each in earlier)


def water(portion: Portion, computed_g: Decimal) -> Objections:
    """The water poured should be the computed amount, within half a per cent of moisture."""
    if abs(portion.water_g - computed_g) > portion.mass_g / 200:
        yield unlikely("rule.unusual-water", "water_g", given=portion.water_g, wanted=computed_g)


def dried_mass(total_g: Decimal, received_g: Decimal) -> Objections:
    if total_g > received_g:
        yield unlikely("rule.more-than-received", "total_g", total=total_g, received=received_g)


def residue(name: str, retained_g: Decimal, total_g: Decimal) -> Objections:
    if retained_g >= total_g:
        yield invalid("rule.nothing-passed", name, retained=retained_g, total=total_g)


def _mould(test: Compaction, mould: Mould) -> Objections:
    low, high = test.usual_volume_cm3
    if not low <= mould.volume_cm3 <= high:
        volume = mould.volume_cm3
        yield unlikely("rule.unusual-mould", "volume_cm3", volume=volume, low=low, high=high)


def _full_mould(test: Compaction, mould: Mould, mass_g: Decimal, name: str) -> Objections:
    density = test.density_in(mould, mass_g)
    low, high = USUAL_WET_DENSITY
    earlier = [d for point in test.good_points if (d := test.wet_density(point)) is not None]
    if mass_g <= mould.mass_g:
        yield invalid("rule.no-soil", name, mass=mass_g, tare=mould.mass_g)
    elif not POSSIBLE_WET_DENSITY[0] <= density <= POSSIBLE_WET_DENSITY[1]:
        yield invalid(
            "rule.impossible-density",
            name,
            density=density,
            mould=mould.mass_g,
            volume=mould.volume_cm3,
        )
    elif not low <= density <= high:
        yield unlikely("rule.unusual-density", name, density=density, low=low, high=high)
    elif earlier and _nearest(density, earlier) > USUAL_DENSITY_CHANGE:
        yield unlikely("rule.density-jump", name, density=density, last=earlier[-1])


def _journal_point(test: Compaction, step: JournalPoint, entry: Entry) -> Objections:
    if step.point in test.points:
        yield invalid("rule.point-repeated", "point", point=step.point)
    mould = transcribed_point(step, entry).mould
    if not any(point.mould == mould for point in test.points.values()):
        yield from _mould(test, mould)
    if step.mould_with_soil_g is not None:
        yield from _full_mould(test, mould, step.mould_with_soil_g, "mould_with_soil_g")


def _discard(test: Compaction, step: Discard, at: datetime) -> Objections:
    found: tuple[bool, datetime] | None
    if step.tin is not None:
        name, what, tin = "tin", say("term.tin", tin=step.tin), test.tin(step.tin)
        found = (tin.discarded, tin.drying.since) if tin else None
    elif step.portion is not None:
        name, what = "portion", say("term.portion", portion=step.portion)
        portion = test.portion(step.portion)
        found = (portion.discarded, portion.at) if portion else None
    else:
        number = step.point or AIR_DRY
        name, what, point = "point", tin_rules.subject(number), test.points.get(number)
        found = (point.discarded, point.at) if point else None
    if not found:
        yield invalid("rule.nothing-to-discard", name, subject=what)
    elif found[0]:
        yield invalid("rule.already-discarded", name, subject=what)
    else:
        yield from follows(at, found[1])


def _finish(test: Compaction) -> Objections:
    clauses = test.clauses
    unknown = tuple(p.number for p in test.sampled_points if test.moisture(p.number) is None)
    if unknown:
        yield invalid("rule.moistures-unknown", points=unknown)
        return
    if not test.curve_points:
        yield invalid("rule.no-points")
        return
    if test.coarse is None:
        yield invalid("rule.coarse-first")
    if test.counted_points < test.fewest_points:
        count, fewest = test.counted_points, test.fewest_points
        yield breach(clauses.enough_points, "rule.too-few-points", count=count, fewest=fewest)
    if not test.stop_rule_met:
        yield breach(clauses.stop, "rule.stop-rule")
    if test.peak_missing:
        yield breach(clauses.enough_points, "rule.no-peak")
    if short := points_short_of_tins(test):
        yield breach(clauses.tins, "rule.too-few-tins", points=short, wanted=test.tins_in_point)


def points_short_of_tins(test: Compaction) -> tuple[int, ...]:
    return tuple(
        point.number
        for point in test.sampled_points
        if point.number not in test.given_moistures
        and len(test.tins_of(point.number)) < test.tins_in_point
    )
