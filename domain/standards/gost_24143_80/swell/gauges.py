"""What nobody was there to see, in the readings that a gauge recorded by itself."""

from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from ....core.objections import Objections, doubt, remark
from .specimen import Reading, Specimen, listed
from .tables import FIRST_READINGS, LATER_READINGS

EVERY = LATER_READINGS
"""A gauge is read this often by night too."""
GAP = EVERY + timedelta(hours=1)
NEAR_ZERO_MM, FROM_MM = Decimal("0.01"), Decimal("0.05")
JUMP_MM, FASTER = Decimal("0.1"), 3
"""Soil slows down. So much more than so many times its last rate is not the soil's doing."""


def review(specimen: Specimen) -> Objections:
    history, number = specimen.dial_history, specimen.number
    for place, (before, reading) in enumerate(pairwise(history)):
        stage = specimen.stage_at(reading.at)
        if before.unattended and before.at >= stage.at and reading.at - before.at > GAP:
            yield remark("4.3", "gauge.gap", specimen=number, since=before.at, until=reading.at)
        if not reading.unattended:
            continue
        suspects, sides = (
            [reading.version],
            {"then": listed(before.left_at_mm), "now": listed(reading.dial_mm)},
        )
        earlier = history[place - 1] if place else None
        steady = earlier and before.at - stage.at >= FIRST_READINGS[1]
        if _zeroed(earlier, before, reading):
            yield doubt("4.3", "gauge.zeroed", suspects, specimen=number, at=reading.at, **sides)
        elif earlier and steady and _jumped(earlier, before, reading):
            yield doubt("4.3", "gauge.jump", suspects, specimen=number, at=reading.at, **sides)


def _zeroed(earlier: Reading | None, before: Reading, reading: Reading) -> bool:
    """It is back at zero, or has left its course for somewhere much nearer zero."""
    for dial, (then, now) in enumerate(zip(before.left_at_mm, reading.dial_mm, strict=False)):
        course = earlier.left_at_mm[dial : dial + 1] if earlier else ()
        rising = any(abs(then) > abs(each) for each in course)
        if abs(then) > FROM_MM and (
            abs(now) <= NEAR_ZERO_MM or (rising and abs(now) < abs(then) / 4)
        ):
            return True
    return False


def _jumped(earlier: Reading, before: Reading, reading: Reading) -> bool:
    last, since = before.at - earlier.at, reading.at - before.at
    rates = Decimal(since / last) if last else Decimal(1)
    expected = FASTER * abs(before.mean_mm - earlier.mean_mm) * rates
    return abs(reading.mean_mm - before.mean_mm) > JUMP_MM + expected
