"""Records: JSON Lines, one step a line."""

import json
import re
from collections.abc import Mapping
from decimal import Decimal

from ...domain.core.objections import located, refuse
from ...projections.json_text import DEEPEST, too_deep, without_repeats
from ...workflows.engine.commands import MOST_EVENTS
from ...workflows.engine.records import Line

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
