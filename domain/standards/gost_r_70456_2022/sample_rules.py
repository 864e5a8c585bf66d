"""The rules of GOST R 70456-2022 for the sample, up to its portions: 1, 7, 8.1 to 8.7 and А."""

from datetime import datetime
from decimal import Decimal

from ...core.message import say
from ...core.objections import Objections, breach, invalid, remark, suspecting, unlikely, untimely
from ...core.steps import follows
from ...soil.compaction import rules as shared
from ...soil.compaction.steps import JournalHead
from . import formulas, tables
from .grading import MM_63
from .state import Proctor
from .steps import Dry, Grade, Receive, Sieve
from .tables import MouldType

USUAL_GRADING_GAP_PCT = 15
"""Between the oversize of the whole sample and that of the part which was graded."""


def receive(test: Proctor, step: Receive) -> Objections:
    count, fewest = step.increments, tables.FEWEST_INCREMENTS
    if count < fewest:
        yield breach("8.1.3", "proctor.few-increments", "increments", count=count, fewest=fewest)
    name, mass, least = "smallest_increment_g", step.smallest_increment_g, tables.INCREMENT_G
    if mass is not None and mass < least:
        yield breach("8.1.3", "proctor.small-increment", name, mass=mass, least=least)
    elif mass is not None and mass > step.mass_g:
        yield unlikely("proctor.large-increment", name, mass=mass, whole=step.mass_g)
    if test.graded:
        yield from _enough_for(test.mould_type, step.mass_g, "mass_g")


def grade(test: Proctor, step: Grade) -> Objections:
    if test.graded:
        yield invalid("proctor.repeated", step=step.name)
        return
    grading, mould, most = step.grading, test.mould_for(step), tables.MOST_OVERSIZE_PCT
    if grading.over(MM_63) > most:
        yield breach("1", "proctor.out-of-scope", share=grading.over(MM_63), most=most)
    if mould not in grading.moulds:
        allowed = tuple(each.letter for each in grading.moulds)
        yield breach(
            "8.2.1", "proctor.wrong-mould", "mould_type", mould=mould.letter, allowed=allowed
        )
    elif mould is tables.B and grading.beyond_8_6:
        yield remark("8.6", "proctor.beyond-8-6", share=grading.from_31_5_to_63, most=most)
    if test.received:
        yield from _enough_for(mould, test.received.mass_g, None)
    if step.total_g is not None and step.total_g < tables.GRADING_SAMPLE_G:
        mass, least = step.total_g, tables.GRADING_SAMPLE_G
        yield breach("А.3.1", "rule.sample-too-small", "total_g", mass=mass, least=least)
    if step.total_g is not None and test.received:
        yield from shared.dried_mass(step.total_g, test.received.mass_g)
    if test.mould and tables.mould_holding(test.mould.volume_cm3) is not mould:
        yield unlikely("proctor.other-mould", mould=mould.letter, volume=test.mould.volume_cm3)


def _enough_for(mould: MouldType, mass_g: Decimal, name: str | None) -> Objections:
    if mass_g < mould.sample_g:
        amounts = {"mass": mass_g, "least": Decimal(mould.sample_g)}
        yield breach("8.1.4", "proctor.small-sample", name, mould=mould.letter, **amounts)


def dry(test: Proctor, step: Dry, at: datetime) -> Objections:
    if test.dried:
        yield invalid("proctor.repeated", step=step.name)
    yield from follows(at, test.prepared_at)
    given, (low, high) = step.temperature_c, tables.OVEN_C
    if not low <= given <= high:
        clause = test.preparation.drying
        yield breach(clause, "proctor.oven", "temperature_c", given=given, low=low, high=high)
    low, high = tables.ROOM_C
    if step.room_c is not None and not low <= step.room_c <= high:
        yield breach("7", "proctor.room", "room_c", given=step.room_c, low=low, high=high)


def prepared(test: Proctor, at: datetime) -> Objections:
    yield from follows(at, max(test.prepared_at, test.graded_at or test.prepared_at))


def sieve(test: Proctor, step: Sieve, at: datetime) -> Objections:
    sieve_mm = test.mould_type.sieve_mm
    if test.sieved:
        yield invalid("proctor.repeated", step=step.name)
    elif not (test.has_oversize or (test.graded and test.graded.left_any_on(sieve_mm))):
        yield untimely("proctor.nothing-to-sieve", sieve=sieve_mm)
    yield from prepared(test, at)
    yield from shared.residue("retained_g", step.retained_g, step.total_g)
    if test.received:
        yield from shared.dried_mass(step.total_g, test.received.mass_g)
    share = formulas.oversize_share(step.retained_g, step.total_g)
    graded = test.grading.over(sieve_mm) if test.grading else share
    if abs(share - graded) > USUAL_GRADING_GAP_PCT:
        unlike = unlikely("proctor.unlike-grading", "retained_g", share=share, graded=graded)
        yield from suspecting([unlike], test.versions.get(Grade.name))


def oversize(test: Proctor) -> Objections:
    """Too much of it in the whole sample, where the grading has not already said so."""
    mould, share, most = test.mould_type, test.oversize_pct, tables.MOST_OVERSIZE_PCT
    if share <= most or (test.grading and test.grading.over(mould.sieve_mm) > most):
        return
    if mould is tables.C:
        yield remark("1", "proctor.out-of-scope", share=share, most=most)
    else:
        yield remark("8.6", "proctor.beyond-8-6", share=share, most=most)


def coarse(test: Proctor, at: datetime) -> Objections:
    yield from follows(at, test.prepared_at)
    if test.coarse_density is not None:
        yield invalid("rule.coarse-repeated")
    elif test.awaits_sieving:
        yield untimely("proctor.sieve-first", sieve=test.mould_type.sieve_mm)
    elif not test.coarse_pct:
        source = say("source.70456")
        where = say("source.clause", standard=source, clause=test.preparation.little_coarse)
        share, least = test.oversize_pct, tables.LEAST_OVERSIZE_PCT
        yield untimely("proctor.little-oversize", share=share, least=least, source=where)


def journal_head(test: Proctor, head: JournalHead) -> Objections:
    if test.head:
        yield invalid("rule.coarse-repeated")
    share = head.stated_coarse_pct or Decimal(0)
    if head.coarse_g and head.total_g:
        yield from shared.residue("coarse_g", head.coarse_g, head.total_g)
        share = formulas.oversize_share(head.coarse_g, head.total_g)
    needed = ["total_g"] if head.coarse_g else []
    if formulas.counted_share(share):
        needed = ["total_g", "coarse_g", "coarse_density"]
    if missing := tuple(name for name in needed if not getattr(head, name)):
        yield invalid("rule.oversize-incomplete", missing[0], names=missing)
