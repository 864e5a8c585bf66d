"""Decimal arithmetic that checks by hand."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=80, rounding=ROUND_HALF_UP)


def round_to(value: Decimal, step: str) -> Decimal:
    """Rounds half up to a step such as "0.01". A zero has no sign."""
    rounded = value.quantize(Decimal(step), context=_WIDE)
    return rounded if rounded else abs(rounded)


def mean(values: Iterable[Decimal]) -> Decimal:
    listed = list(values)
    return sum(listed, Decimal(0)) / len(listed)


def from_float(value: float) -> Decimal:
    """Drops binary noise, so that 1.845 from a curve rounds up as it does on paper."""
    return Decimal(f"{value:.9f}")
