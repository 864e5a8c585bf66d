"""Numbers as people type them: 15,2 and 15.2, 1 250 and 1,250.5."""

import re
from decimal import Decimal

from .objections import refuse

LONGEST = 32
_SPACES = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009'’", " ") | {"−": "-", "–": "-"})
_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:[eE][+-]\d{1,2})?", re.ASCII)
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<group>[ .,])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?",
    re.ASCII,
)


def read_number(raw: object) -> Decimal:
    """Keeps trailing zeros. A single comma or point is always the decimal mark."""
    if isinstance(raw, bool) or not isinstance(raw, str | int | float | Decimal):
        raise refuse("input.not-a-number", typed=shown(raw))
    if isinstance(raw, str):
        number = _from_text(raw)
    else:
        number = Decimal(repr(raw) if isinstance(raw, float) else raw)
    if not number.is_finite() or len(number.as_tuple().digits) > LONGEST:
        raise refuse("input.not-a-number", typed=shown(number))
    if abs(number.adjusted()) > 12:
        raise refuse("input.not-a-number", typed=shown(number))
    return Decimal(format(number if number else abs(number), "f"))


def _from_text(typed: str) -> Decimal:
    text = typed.translate(_SPACES).strip()
    if len(text) <= LONGEST:
        if _PLAIN.fullmatch(text):
            return Decimal(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return Decimal(text.replace(grouped["group"], "").replace(",", "."))
    if re.fullmatch(r"[-+\d., ]+([;/][-+\d., ]+)+", text[:200]):
        raise refuse("input.one-value", typed=shown(typed))
    raise refuse("input.not-a-number", typed=shown(typed))


def read_whole(raw: object) -> int:
    number = read_number(raw)
    if number != number.to_integral_value():
        raise refuse("input.not-whole", typed=shown(raw))
    return int(number)


def shown(raw: object) -> str:
    """What was typed, short enough to quote in a message."""
    text = str(raw)
    return text if len(text) <= 60 else text[:59] + "…"
