"""Findings about a swelling test as a whole. A later entry or a correction can clear them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from ....core.curves import averaged
from ....core.message import Param, say
from ....core.objections import Objections, remark
from ....core.outcome import Pair
from ..clay import rules as clay
from . import gauges
from .pressure import swelling_pressure, swells
from .results import measured
from .specimen import Specimen, listed
from .state import Swelling

MOST_LISTED = 4


def review(test: Swelling) -> Objections:
    yield from conduct(test)
    if test.typed_as_magnitudes:
        yield remark("3.2.1", "swell.magnitudes")
    for each in test.kept:
        yield from gauges.review(each)
        yield from _dials(each)
        if each.spilled:
            yield remark("4.5", "swell.spilled", specimen=each.number, reason=each.spilled)
    if test.all_drained:
        yield from _curve(averaged(measured(test)))


def conduct(test: Swelling) -> Objections:
    yield from clay.missing_properties(test.start)
    yield from _missed(test)
    for each in test.kept:
        if each.drain and each.swell is None:
            yield remark("5.1", "swell.never-read", specimen=each.number)


def _missed(test: Swelling) -> Objections:
    """Twins that missed the same readings share one finding."""
    twins: dict[tuple[datetime, ...], list[int]] = defaultdict(list)
    for each in test.kept:
        if missed := each.missed(test.settings.calendar):
            twins[tuple(missed)].append(each.number)
    for times, numbers in twins.items():
        who = say("swell.specimens" if numbers[1:] else "swell.specimen", numbers=tuple(numbers))
        due: Param = times
        if len(times) > MOST_LISTED:
            due = say("swell.between", first=times[0], last=times[-1])
        yield remark("4.3", "swell.readings-missed", who=who, count=len(times), due=due)


def _dials(specimen: Specimen) -> Objections:
    for each in specimen.dial_history:
        if each.went_round:
            amounts = {"typed": listed(each.dial_mm), "counted": listed(each.counted_mm)}
            yield remark("5.1", "swell.went-round", specimen=specimen.number, at=each.at, **amounts)
        if not each.observed:
            yield remark("5.1", "swell.reset-unread", specimen=specimen.number, at=each.at)


def _curve(knots: Sequence[Pair]) -> Objections:
    if knots and all(swell <= 0 for _, swell in knots):
        yield remark("5.2", "swell.no-swell")
    elif knots and not swells(knots):
        yield remark("4.3", "swell.too-little-swell")
    elif len(knots) < 2:
        yield remark("5.2", "swell.no-curve")
    elif swelling_pressure(knots) is None:
        yield remark("5.2", "swell.not-falling")
