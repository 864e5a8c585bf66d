"""Rules for moisture, by tins or as a given value."""

from bisect import bisect_left
from datetime import datetime
from decimal import Decimal
from statistics import median

from ...core.arithmetic import mean
from ...core.message import Message, say
from ...core.objections import Objections, doubt, invalid, remark, suspecting, unlikely, untimely
from ...core.steps import Entry, follows
from ...core.typos import perhaps
from ..drying import Drying
from .formulas import tin_moisture
from .parts import Tin
from .state import Compaction
from .steps import AIR_DRY, FillTin, GivenMoisture, JournalTin, WeighDryTin

SPREAD_BANDS_PCT = (5, 10, 50, 100)
"""The moistures up to which each of the laboratory's `tin_spread_pct` holds."""
USUAL_SAMPLE_G = (Decimal(5), Decimal(5000))
WETTEST_POSSIBLE_PCT = 1000
WETTEST_USUAL_PCT = 80
WETTEST_AIR_DRY_PCT = 15
SAME_MOISTURE_PCT = Decimal("0.15")


def subject(point: int) -> Message:
    return say("term.air-dry-soil") if point == AIR_DRY else say("term.point", point=point)


def fill_tin(test: Compaction, step: FillTin, at: datetime) -> Objections:
    earlier = test.tin(step.tin)
    if earlier and test.is_drying(earlier):
        yield invalid("rule.tin-in-use", "tin", tin=earlier.label, subject=subject(earlier.point))
    yield from _sampled(test, step.point, at)
    yield from _wet_sample(step.empty_g, step.wet_g)


def weigh_dry_tin(test: Compaction, step: WeighDryTin, at: datetime) -> Objections:
    tin = test.tin(step.tin)
    if tin is None or tin.discarded:
        drying = tuple(each.label for each in test.tins if test.is_drying(each))
        yield invalid("rule.tin-unknown", "tin", tin=step.tin, drying=drying)
        return
    if tin.drying.constant:
        yield untimely("rule.tin-already-dry", "tin", tin=tin.label)
    yield from _dry_sample(test, tin.drying, tin.point, tin.empty_g, step.dry_g, at)


def given_moisture(test: Compaction, step: GivenMoisture, at: datetime) -> Objections:
    yield from _sampled(test, step.point, at)
    number = test.point_meant(step.point)
    if number is not None:
        yield from _believable(test, number, step.moisture_pct, "moisture_pct")
        if test.tins_of(number):
            yield remark(
                test.clauses.moisture(number), "rule.tins-set-aside", subject=subject(number)
            )


def journal_tin(test: Compaction, step: JournalTin, entry: Entry) -> Objections:
    at = entry.at
    yield from _sampled(test, step.point, at)
    yield from _wet_sample(step.empty_g, step.wet_g)
    drying = Drying(test.settings, step.wet_g - step.empty_g, [entry])
    yield from _dry_sample(test, drying, step.point, step.empty_g, step.dry_g, at)


def spread(test: Compaction, point: int) -> Objections:
    moistures = [w for tin in test.tins_of(point) if (w := tin.moisture_pct) is not None]
    average = test.moisture(point)
    if average is not None and moistures:
        limit = test.settings.tin_spread_pct[bisect_left(SPREAD_BANDS_PCT, average)]
        apart = max(moistures) - min(moistures)
        if apart > limit:
            clause, where = test.clauses.moisture(point), subject(point)
            suspects, likely = test.moisture_versions(point), odd_tin_meant(test, point)
            amounts = {"apart": apart, "limit": limit}
            yield doubt(clause, "rule.tins-disagree", suspects, likely, subject=where, **amounts)


def odd_tin(test: Compaction, point: int) -> tuple[Tin, list[Decimal]] | None:
    """Of three tins or more, the one least like the rest, and the moistures of the rest."""
    dry = [(tin, w) for tin in test.tins_of(point) if (w := tin.moisture_pct) is not None]
    if len(dry) < 3:
        return None
    middle = median(w for _, w in dry)
    odd, _ = max(dry, key=lambda each: abs(each[1] - middle))
    return odd, [w for tin, w in dry if tin is not odd]


def odd_tin_meant(test: Compaction, point: int) -> Message | None:
    """The wet mass that would bring the odd tin into line."""
    if not (found := odd_tin(test, point)):
        return None
    tin, others = found
    dry_g = min(tin.drying.weighings)
    fitting = tin.empty_g + dry_g * (1 + mean(others) / 100)
    typed = tin.empty_g + tin.drying.wet_g
    return perhaps(tin.drying.versions[-1], typed, fitting, dry_g * SAME_MOISTURE_PCT / 100)


def _sampled(test: Compaction, typed: int | None, at: datetime) -> Objections:
    number = test.point_meant(typed)
    point = test.points.get(number or AIR_DRY)
    if number is None:
        yield invalid("rule.nothing-compacted", "point")
    elif number in test.given_moistures:
        yield invalid("rule.moisture-given", "point", subject=subject(number))
    elif number == AIR_DRY:
        yield from follows(at, test.dried_at or test.prepared_at)
    elif point is None or point.compacted_at is None:
        yield invalid("rule.point-unknown", "point", point=number)
    elif point.discarded:
        yield invalid("rule.already-discarded", "point", subject=subject(number))
    else:
        yield from follows(at, point.compacted_at)


def _wet_sample(empty_g: Decimal, wet_g: Decimal) -> Objections:
    low, high = USUAL_SAMPLE_G
    if wet_g <= empty_g:
        yield invalid("rule.no-soil", "wet_g", mass=wet_g, tare=empty_g)
    elif not low <= wet_g - empty_g <= high:
        yield unlikely("rule.unusual-sample", "wet_g", mass=wet_g - empty_g, low=low, high=high)


def _dry_sample(
    test: Compaction, drying: Drying, point: int, empty_g: Decimal, dry_g: Decimal, at: datetime
) -> Objections:
    yield from drying.judge(dry_g, empty_g, at, "dry_g")
    if 0 < dry_g - empty_g <= drying.wet_g:
        moisture = tin_moisture(drying.wet_g, dry_g - empty_g)
        yield from suspecting(_believable(test, point, moisture, "dry_g"), drying.versions[-1])


def _believable(test: Compaction, number: int, moisture: Decimal, name: str) -> Objections:
    point = test.points.get(number)
    target = point.target_pct if point else None
    if moisture > WETTEST_POSSIBLE_PCT:
        yield invalid("rule.impossible-moisture", name, moisture=moisture)
    elif moisture > (WETTEST_AIR_DRY_PCT if number == AIR_DRY else WETTEST_USUAL_PCT):
        yield unlikely("rule.unusual-moisture", name, subject=subject(number), moisture=moisture)
    elif target is not None and abs(moisture - target) > 3 + target / 4:
        far = unlikely("rule.far-from-target", name, point=number, moisture=moisture, target=target)
        yield from suspecting([far], test.portions[number - 1].version)
