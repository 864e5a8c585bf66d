"""Dials that went round or were set anew, brought back to the scale of n₀."""

from decimal import Decimal
from itertools import pairwise

from .specimen import ZERO, Reading, Specimen
from .tables import DIAL_TRAVEL_MM, NEAR_THE_END_MM


def carry(before: Reading, reading: Reading, *, may_go_round: bool) -> None:
    """Sets what a reading carries, from the one before it."""
    if not reading.observed:
        reading.dial_mm = before.left_at_mm
    turns = [
        _turn(then, now) if may_go_round else ZERO
        for then, now in zip(before.left_at_mm, reading.dial_mm, strict=False)
    ]
    reading.went_round = any(turns)
    reading.carried_mm = tuple(
        (counted - left + turn) or ZERO
        for counted, left, turn in zip(before.counted_mm, before.left_at_mm, turns, strict=False)
    )


def carry_all(specimen: Specimen, *, may_go_round: bool) -> None:
    """A reading that is entered late may come before others, so all are gone through."""
    for before, reading in pairwise(specimen.dial_history):
        carry(before, reading, may_go_round=may_go_round)


def _turn(then: Decimal, now: Decimal) -> Decimal:
    on_the_scale = min(then, now) >= 0 and max(then, now) <= DIAL_TRAVEL_MM
    if on_the_scale and abs(now - then) >= DIAL_TRAVEL_MM - NEAR_THE_END_MM:
        return DIAL_TRAVEL_MM if now < then else -DIAL_TRAVEL_MM
    return ZERO
