"""Findings about a transcribed journal: what its writer worked out, against our arithmetic."""

from decimal import Decimal
from itertools import pairwise

from ...core.arithmetic import round_to
from ...core.message import Message, say
from ...core.objections import Objections, remark
from ...core.outcome import Figure
from . import results
from .parts import Point
from .state import Compaction
from .tin_rules import subject


def disagreements(test: Compaction, result_clause: str) -> Objections:
    for point in test.good_points:
        yield from _point(test, point)
    stated = test.head.model_dump(exclude_none=True) if test.head else {}
    if any(name.startswith("stated_") for name in stated) and (peak := test.peak()):
        for name, ours in results.result(test, peak).items():
            theirs = stated.get(f"stated_{name}")
            yield from _compare(result_clause, say("term.journal-head"), name, theirs, ours)


def measured_rises(test: Compaction, clause: str) -> Objections:
    """A journal gives no targets, so rises are judged on its moistures, to a whole per cent."""
    low, high = test.rise_pct
    for drier, wetter in pairwise(sorted(w for w, _ in test.curve_points)):
        if not low <= round_to(wetter - drier, "1") <= high:
            yield remark(
                clause, "rule.measured-rise", drier=drier, wetter=wetter, low=low, high=high
            )


def _point(test: Compaction, point: Point) -> Objections:
    clauses, where = test.clauses, subject(point.number)
    for tin in test.tins_of(point.number):
        theirs, ours = tin.stated_moisture_pct, tin.moisture_pct
        yield from _compare(clauses.tins, where, "tin_moisture_pct", theirs, ours)
    if stated := point.stated:
        soil_g = None if point.mass_g is None else point.mass_g - point.mould.mass_g
        for clause, name, value in (
            (clauses.weigh, "soil_g", soil_g),
            (clauses.weigh, "wet_density", test.wet_density(point)),
            (clauses.tins, "moisture_pct", test.moisture(point.number)),
            (clauses.dry_density, "dry_density", test.dry_density(point)),
        ):
            yield from _compare(clause, where, name, getattr(stated, f"stated_{name}"), value)


def _compare(
    clause: str, where: Message, name: str, theirs: Decimal | None, ours: Figure
) -> Objections:
    if theirs is not None and isinstance(ours, Decimal) and not _agree(theirs, ours):
        what = say(f"figure.{name}")
        yield remark(
            clause, "rule.journal-disagrees", subject=where, what=what, theirs=theirs, ours=ours
        )


def _agree(theirs: Decimal, ours: Decimal) -> bool:
    """Equal once both are written to the same number of places."""
    step = f"1e{max(int(theirs.as_tuple().exponent), int(ours.as_tuple().exponent))}"
    return round_to(theirs, step) == round_to(ours, step)
