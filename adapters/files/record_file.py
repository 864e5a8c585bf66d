"""Records: JSON Lines, one step a line."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal

from ...domain.objections import located, refuse
from ...workflows.commands import MOST_EVENTS
from ...workflows.records import Line

DEEPEST = 8
_STEP_LINE = re.compile(r'^ *\{ *"\w+" *:', re.MULTILINE)


def is_record(text: str) -> bool:
    """A record with a stray first line is still one, so that the fault is named as a record's."""
    return bool(re.match(r"\s*(\{|\[\s*[\[\]{])", text) or _STEP_LINE.search(text[:10_000]))


def read_record(text: str, file: str, overrides: Mapping[str, object]) -> list[Line]:
    """`overrides` replace fields of each `start`."""
    lines: list[Line] = []
    began = 0
    for number, written in enumerate(text.split("\n"), start=1):
        if written.strip():
            with located(line=number):
                values = _parse(written.strip())
                if values["step"] == "start":
                    values.update(overrides)
                    began = len(lines)
                elif not lines:
                    raise refuse("file.no-start")
                elif len(lines) - began >= MOST_EVENTS:
                    raise refuse("test.too-many-events", most=MOST_EVENTS)
            lines.append(Line(values, file, number))
    return lines


def _parse(written: str) -> dict[str, object]:
    if written.startswith("["):
        raise refuse("file.not-a-step", "step")
    try:
        # As decimals, JSON numbers keep their trailing zeros.
        values = json.loads(
            written,
            parse_float=Decimal,
            parse_int=Decimal,
            parse_constant=Decimal,
            object_pairs_hook=without_repeats,
        )
    except json.JSONDecodeError as error:
        raise refuse("file.not-json", position=error.colno) from None
    except ArithmeticError:
        raise refuse("file.not-json", position=1) from None
    except RecursionError:
        raise refuse("file.too-deep", deepest=DEEPEST) from None
    if too_deep(values, DEEPEST):
        raise refuse("file.too-deep", deepest=DEEPEST)
    if not isinstance(values, dict) or not isinstance(values.get("step"), str):
        raise refuse("file.not-a-step", "step")
    return values


def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    values: dict[str, object] = {}
    for name, value in pairs:
        if name in values:
            raise refuse("input.given-twice", name)
        values[name] = value
    return values


def too_deep(value: object, levels: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    inner = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(too_deep(each, levels - 1) for each in inner)
