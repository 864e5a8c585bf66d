"""The value that was meant, where one slip of a finger explains a doubt."""

from collections.abc import Iterator
from decimal import Decimal

from .message import Message, say


def one_slip_from(typed: Decimal) -> Iterator[Decimal]:
    """A wrong digit, two digits swapped, or the decimal mark out of place."""
    sign, digits, exponent = typed.as_tuple()
    places = int(exponent)
    digits = (0,) * (1 - places - len(digits)) + digits
    for n, digit in enumerate(digits):
        before, after = digits[:n], digits[n + 1 :]
        yield from (Decimal((sign, (*before, d, *after), places)) for d in range(10) if d != digit)
        if after and after[0] != digit:
            yield Decimal((sign, (*before, after[0], digit, *after[1:]), places))
    yield from (typed.scaleb(power) for power in (-1, 1))


def perhaps(
    version: int | None, typed: Decimal, fitting: Decimal, within: Decimal
) -> Message | None:
    """Names the value one slip away that comes nearest to what would fit, if it comes so near."""
    meant = min(one_slip_from(typed), key=lambda each: abs(each - fitting))
    if version is None or abs(meant - fitting) > within or abs(typed - fitting) <= within:
        return None
    return say("doubt.perhaps", version=version, typed=typed, meant=meant)
