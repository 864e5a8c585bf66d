"""The rules of GOST R 70456-2022 from the wetting on, in the order of its clauses."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from ...core.objections import Objections, breach, invalid, remark, unlikely, untimely
from ...core.steps import Entry, Finish, follows
from ...soil.compaction import rules as shared
from ...soil.compaction import transcript
from ...soil.compaction.parts import Portion, transcribed_point
from ...soil.compaction.steps import AIR_DRY, FillTin, JournalHead, JournalPoint, JournalTin, Mould
from . import formulas, sample_rules, tables
from .state import Proctor
from .steps import Coarse, Dry, Grade, Layer, Receive, Sieve, Trim, Wet

_OF_ANY_METHOD = ("1", "7", "8.1.3", "8.1.4", "8.2.1", "8.4", "8.5", "8.6", "8.7", "8.8.5", "8.8.6")
UNCHECKED_IN_A_JOURNAL = (
    *_OF_ANY_METHOD,
    *(mould.clause(number) for mould in tables.MOULDS.values() for number in (4, 5, 8)),
)
USUAL_LAYER_DENSITY = (Decimal("0.7"), Decimal(6))
"""Of a mould filled with layers like the first: a third of what is usual, and three times it."""
USUAL_UNEVENNESS_MM = 25
BINDER_ALLOWANCE = Decimal("1.15")
"""The layers may outweigh the soil and its water by a binder, whose mass is not recorded."""


def judge(test: Proctor, entry: Entry) -> Objections:
    step, at = entry.step, entry.at
    match step:
        case Receive():
            yield from sample_rules.receive(test, step)
        case Grade():
            yield from sample_rules.grade(test, step)
        case Dry():
            yield from sample_rules.dry(test, step, at)
        case Sieve():
            yield from sample_rules.sieve(test, step, at)
        case Coarse():
            yield from sample_rules.coarse(test, at)
        case JournalHead():
            yield from sample_rules.journal_head(test, step)
        case Wet():
            yield from _wet(test, step, at)
        case Layer():
            yield from _layer(test, step, at)
        case Trim() if point := test.in_mould:
            yield from follows(at, point.at)
            yield from _trim(test, step, point.number)
        case FillTin() | JournalTin():
            yield from _moisture_sample(test, step)
        case Finish():
            yield from _finish(test)
        # Until something else names the type of mould, this one is judged as what it is nearest.
        case Mould():
            test = replace(test, mould=step)
        case JournalPoint():
            test = replace(test, mould=transcribed_point(step, entry).mould)
    yield from shared.judge(test, entry)


def review(test: Proctor) -> Objections:
    yield from sample_rules.oversize(test)
    yield from shared.review(test)
    if test.transcribed:
        if test.widest_step_pct is not None:
            yield from transcript.measured_rises(test, "8.8.3")
        yield from transcript.disagreements(test, "10.3")


def _wet(test: Proctor, step: Wet, at: datetime) -> Objections:
    mould = test.mould_type
    if test.awaits_sieving:
        yield untimely("proctor.sieve-first", sieve=mould.sieve_mm)
    yield from sample_rules.prepared(test, at)
    if abs(step.portion_g - mould.portion_g) > mould.portion_tolerance_g:
        yield breach(
            test.preparation.portions,
            "proctor.portion-mass",
            "portion_g",
            given=step.portion_g,
            mould=mould.letter,
            wanted=mould.portion_g,
            tolerance=mould.portion_tolerance_g,
        )
    if not test.is_check(test.wetted(step, at)):
        yield from _rise(test, step.target_pct)
    computed_g = formulas.water_to_add(step.portion_g, step.target_pct)
    yield from shared.water(test.wetted(step, at), computed_g)
    yield from _binder_time(test, step.binder_at, at + test.curing.closes)


def _rise(test: Proctor, target: Decimal) -> Objections:
    """Table 6 only suggests, so the first portion that is kept may take any water."""
    kept, lost, (low, high) = test.targets(lost=False), test.targets(lost=True), tables.RISE_PCT
    rise = shared.odd_rise(target, kept, lost, low, test.widest_step_pct) if kept else None
    if rise is not None:
        yield breach("8.8.3", "rule.rise", "target_pct", rise=rise, low=low, high=high)


def _binder_time(test: Proctor, given: datetime | None, latest: datetime) -> Objections:
    if given is not None and test.start.binder != "inorganic":
        yield unlikely("proctor.nothing-sets", "binder_at")
    elif given is not None and given > latest:
        yield invalid("proctor.binder-too-late", "binder_at", given=given, latest=latest)


def _layer(test: Proctor, step: Layer, at: datetime) -> Objections:
    mould, portion = test.mould_type, test.portion_for(step)
    if reused := test.reused_portion(step.portion):
        yield from follows(at, max(test.fillings[-1].point.at, test.mould_at or at))
        yield breach("8.8.6", "proctor.portion-reused", "portion", portion=reused.number)
    else:
        yield from shared.layer_order(test, step.portion, at)
    if portion is None:
        return
    if test.filling_for(step) is None:
        yield from _window(test, portion, at)
    yield from _setting(test, portion, step, at)
    yield from _layer_mass(test, portion, step)
    yield from shared.blows(mould.clause(5), step.blows, mould.blows, step.squeezed)


def _window(test: Proctor, portion: Portion, at: datetime) -> Objections:
    yield from shared.cured("8.8.5", portion, test.curing.opens, at)
    longest = test.curing.closes
    if at > (closed := portion.at + longest):
        number = portion.number
        yield breach(
            "8.8.5", "proctor.window-closed", "at", portion=number, longest=longest, closed=closed
        )


def _setting(test: Proctor, portion: Portion, step: Layer, at: datetime) -> Objections:
    """Note 1 to 8.8.5. A layer is recorded when its blows are over."""
    began_at = filling.began_at if (filling := test.filling_for(step)) else at
    yield from _binder_time(test, step.binder_at, began_at)
    if (setting := test.setting) is None:
        return
    bound_at = step.binder_at or test.bound_at(portion)
    if step.binder_at is None and bound_at > max(began_at, portion.at):
        yield untimely("proctor.binder-too-late", "binder_at", given=bound_at, latest=began_at)
    if at > (sets := bound_at + setting):
        number = portion.number
        yield breach(
            "8.8.5", "proctor.binder-set", "at", portion=number, setting=setting, sets=sets
        )


def _layer_mass(test: Proctor, portion: Portion, step: Layer) -> Objections:
    mould, mass_g, filling = test.mould_type, step.mass_g, test.filling_for(step)
    earlier = [layer.mass_g for layer in filling.layers] if filling else []
    if earlier and abs(mass_g - earlier[0]) > mould.layer_tolerance_g:
        amounts = {"given": mass_g, "first": earlier[0], "most": Decimal(mould.layer_tolerance_g)}
        yield breach(mould.clause(4), "proctor.layer-mass", "mass_g", **amounts)
    low, high = USUAL_LAYER_DENSITY
    used_g, whole_g = sum(earlier, mass_g), portion.mass_g + portion.water_g
    if not low <= mass_g * mould.layers / mould.volume_cm3 <= high:
        yield unlikely("proctor.unusual-layer", "mass_g", given=mass_g, mould=mould.letter)
    elif used_g > whole_g * BINDER_ALLOWANCE:
        yield unlikely("proctor.more-than-portion", "mass_g", used=used_g, whole=whole_g)


def _trim(test: Proctor, step: Trim, point: int) -> Objections:
    if (apart := max(step.excess_mm) - min(step.excess_mm)) > USUAL_UNEVENNESS_MM:
        yield unlikely("proctor.uneven", "excess_mm", apart=apart)
    if test.voids(step):
        mould, mean = test.mould_type, formulas.mean_excess(step.excess_mm)
        most = mould.most_excess_mm
        yield remark(
            mould.clause(8), "proctor.voided", "excess_mm", point=point, mean=mean, most=most
        )


def _moisture_sample(test: Proctor, step: FillTin | JournalTin) -> Objections:
    mass, least = step.wet_g - step.empty_g, tables.STONY_SAMPLE_G
    if test.stony and test.point_meant(step.point) != AIR_DRY and mass < least:
        clause = test.clauses.tins
        yield breach(clause, "proctor.small-moisture-sample", "wet_g", mass=mass, least=least)


def _finish(test: Proctor) -> Objections:
    if test.awaits_sieving:
        yield invalid("proctor.sieve-first", sieve=test.mould_type.sieve_mm)
    count, fewest = len(test.portions), tables.FEWEST_PORTIONS
    if count < fewest and not test.transcribed:
        yield remark(test.preparation.portions, "proctor.few-portions", count=count, fewest=fewest)
