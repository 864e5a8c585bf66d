"""Findings about a swelling test as a whole. A later entry or a correction can clear them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from ..clay import rules as clay
from ..curves import averaged
from ..message import Param, say
from ..objections import Objections, remark
from ..outcome import Pair
from .pressure import swelling_pressure
from .results import measured
from .state import Swelling

MOST_LISTED = 4
SCATTER = Decimal("0.002")
"""A twin may swell this much more than one under a lighter load, by rounding and chance."""


def review(test: Swelling) -> Objections:
    yield from clay.missing_properties(test.start)
    yield from _missed(test)
    for each in test.kept:
        if each.drain and each.swell is None:
            yield remark("5.1", "swell.never-read", specimen=each.number)
    if test.under_load and test.kept and all(each.drain for each in test.kept):
        yield from _curve(averaged(measured(test)))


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


def _curve(knots: Sequence[Pair]) -> Objections:
    found = swelling_pressure(knots)
    if found is None:
        if knots and all(swell <= 0 for _, swell in knots):
            yield remark("5.2", "swell.no-swell")
        elif len(knots) < 2:
            yield remark("5.2", "swell.no-curve")
        else:
            yield remark("5.2", "swell.not-falling")
        return
    if found.extrapolated and found.mpa > 2 * knots[-1][0]:
        yield remark("5.2", "swell.far-extension", pressure=found.mpa, last=knots[-1][0])
    for (low, at_low), (high, at_high) in pairwise(knots):
        if at_high - at_low > SCATTER:
            yield remark("5.2", "swell.out-of-order", low=low, high=high)
