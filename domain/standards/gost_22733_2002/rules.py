"""The rules of GOST 22733-2002, in the order of its clauses."""

from datetime import datetime
from decimal import Decimal

from ...core.message import Message, say
from ...core.objections import Objections, breach, invalid, remark, suspecting, unlikely, untimely
from ...core.steps import Entry, Finish, follows
from ...soil.compaction import rules as shared
from ...soil.compaction import transcript
from ...soil.compaction.parts import Portion
from ...soil.compaction.steps import AIR_DRY, JournalHead
from . import formulas, tables
from .state import StandardCompaction
from .steps import Coarse, Dry, Layer, Receive, Sieve, Trim, Wet

UNCHECKED_IN_A_JOURNAL = ("6.1.1", "6.1.2", "6.1.4", "6.1.11", "6.1.13", "7.2", "7.5")


def judge(test: StandardCompaction, entry: Entry) -> Objections:
    step, at = entry.step, entry.at
    if isinstance(step, Receive | Dry | Sieve | Coarse | Wet):
        yield from follows(at, test.prepared_at)
    match step:
        case Receive():
            yield from _receive(step)
        case Dry():
            yield from _dry(test, step)
        case Sieve():
            yield from _sieve(test, step)
        case Coarse():
            yield from _coarse(test)
        case Wet():
            yield from _wet(test, step, at)
        case Layer():
            yield from _layer(test, step, at)
        case Trim() if point := test.in_mould:
            yield from follows(at, point.at)
            yield from _trim(test, step)
        case JournalHead():
            yield from _journal_head(test, step)
        case Finish():
            yield from _finish(test)
    yield from shared.judge(test, entry)


def review(test: StandardCompaction) -> Objections:
    yield from shared.review(test)
    if test.squeeze_rule_applies() and (moistures := [w for w, _ in test.curve_points]):
        optimum = test.optimum_below_squeezing
        if not min(moistures) <= optimum <= max(moistures):
            yield remark("8.3", "standard.optimum-off-the-curve", optimum=optimum)
    if (coarse := test.coarse) and coarse[0] and coarse[1] is None:
        yield remark("6.1.6", "standard.trace-of-coarse", mass=test.coarse_g, share=coarse[0])
    if test.transcribed:
        yield from transcript.measured_rises(test, "7.1")
        yield from transcript.disagreements(test, "8.2")


def _receive(step: Receive) -> Objections:
    least = tables.SAMPLE_G[step.has_over_10mm]
    if step.mass_g < least:
        yield breach("6.1.1", "rule.sample-too-small", "mass_g", mass=step.mass_g, least=least)


def _dry(test: StandardCompaction, step: Dry) -> Objections:
    given, most = step.temperature_c, test.cohesion.hottest_c
    if given is not None and given > most:
        yield breach("6.1.2", "standard.too-hot", "temperature_c", given=given, most=most)


def _sieve(test: StandardCompaction, step: Sieve) -> Objections:
    yield from shared.residue("on_10_g", step.over_10_g + (step.on_5_g or 0), step.total_g)
    if step.on_20_g:
        yield breach("6.1.4", "standard.over-20-mm", "on_20_g", mass=step.on_20_g)
    if step.needs_5_mm and step.on_5_g is None:
        yield invalid("standard.needs-5-mm", "on_5_g")
    elif step.on_5_g and not step.needs_5_mm:
        yield remark("6.1.5", "standard.5-mm-not-counted", "on_5_g", mass=step.on_5_g)
    if received := test.received:
        more = shared.dried_mass(step.total_g, received.mass_g)
        yield from suspecting(more, test.versions[Receive.name])
        least = tables.SAMPLE_G[True]
        if step.over_10_g and not received.has_over_10mm and received.mass_g < least:
            yield remark("6.1.1", "standard.coarse-after-all", mass=received.mass_g, least=least)


def _coarse(test: StandardCompaction) -> Objections:
    if test.coarse_grains:
        yield invalid("rule.coarse-repeated")
    elif not test.coarse_g:
        yield untimely("rule.no-coarse")


def _wet(test: StandardCompaction, step: Wet, at: datetime) -> Objections:
    if reused := test.reused_portion(step.fresh):
        point = test.points.get(reused.number)
        if point is None or point is test.in_mould:
            yield invalid("standard.portion-busy", portion=reused.number)
            return
        yield from follows(at, point.at)
    elif test.moisture(AIR_DRY) is None:
        yield untimely("standard.air-dry-first")
        return
    portion = test.wetted(step, at)
    if portion.target_pct < portion.from_pct:
        present, target = portion.from_pct, portion.target_pct
        yield remark("6.1.11", "standard.already-wetter", present=present, target=target)
    computed = formulas.water_to_add(portion.mass_g, portion.from_pct, portion.target_pct)
    yield from shared.water(portion, computed)
    yield from _target(test, portion, reused)


def _target(test: StandardCompaction, portion: Portion, reused: Portion | None) -> Objections:
    target, (first_low, first_high) = portion.target_pct, test.first_targets_pct
    replaced = test.replaced_by_wetting
    lost = [each for each in test.portions if test.is_lost(each) or each in replaced]
    kept = [each for each in test.portions if each not in lost]
    if (not kept and first_low <= target <= first_high) or test.is_check(portion):
        return
    if not test.portions:
        wanted = _span(first_low, first_high)
        yield breach("6.1.11", "standard.first-target", "target_pct", given=target, wanted=wanted)
        return
    # Where soil was wetter than its target, the series may go on from either.
    rises = [
        _odd_rise(
            test, target, [*map(aim, kept)], [*map(aim, lost)], aim(reused) if reused else None
        )
        for aim in (test.aim_of, lambda each: each.target_pct)
    ]
    if rises[0] is not None and rises[1] is not None:
        low, high = test.rise_pct
        yield breach("7.1", "rule.rise", "target_pct", rise=rises[0], low=low, high=high)


def _odd_rise(
    test: StandardCompaction,
    target: Decimal,
    kept: list[Decimal],
    lost: list[Decimal],
    reused_at: Decimal | None,
) -> Decimal | None:
    replacement = target in lost and target not in kept
    if reused_at is not None and target < reused_at and not replacement:
        return target - reused_at
    return shared.odd_rise(target, kept, lost, *test.rise_pct)


def _span(low: Decimal, high: Decimal) -> Decimal | Message:
    return low if low == high else say("value.span", low=low, high=high)


def _layer(test: StandardCompaction, step: Layer, at: datetime) -> Objections:
    yield from shared.layer_order(test, step.portion, at)
    if not (test.in_mould or test.resumable(step.portion)) and (
        portion := test.portion(step.portion)
    ):
        curing, clause = test.curing(portion)
        yield from shared.cured(clause, portion, curing, at)
    yield from shared.blows("7.2", step.blows, tables.BLOWS, step.squeezed)


def _trim(test: StandardCompaction, step: Trim) -> Objections:
    given, wanted = step.extra_blows, test.extra_blows(step.excess_mm)
    if given < wanted:
        excess = step.excess_mm
        yield breach(
            "7.2", "standard.extra-blows", "extra_blows", excess=excess, given=given, wanted=wanted
        )
    elif given > wanted + 5:
        yield unlikely("standard.many-extra-blows", "extra_blows", given=given, wanted=wanted)


def _finish(test: StandardCompaction) -> Objections:
    if not test.transcribed and test.moisture(AIR_DRY) is None:
        yield invalid("standard.air-dry-first")
    elif test.coarse and test.coarse[0] >= 100:
        yield invalid("standard.all-coarse", share=test.coarse[0])


def _journal_head(test: StandardCompaction, head: JournalHead) -> Objections:
    if test.head:
        yield invalid("rule.coarse-repeated")
    if head.coarse_g and 100 * head.coarse_g < tables.TRACE_PCT * (head.total_g or 0):
        return
    if head.coarse_g:
        needed = ("total_g", "coarse_moisture_pct", "coarse_density", "air_dry_moisture_pct")
        if missing := tuple(name for name in needed if getattr(head, name) is None):
            yield invalid("rule.oversize-incomplete", missing[0], names=missing)
        elif head.total_g:
            yield from shared.residue("coarse_g", head.coarse_g, head.total_g)
    elif head.stated_coarse_pct:
        yield invalid("rule.oversize-incomplete", "coarse_g", names=("coarse_g",))
