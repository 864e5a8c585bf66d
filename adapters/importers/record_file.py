"""Records: JSON Lines, one step a line."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from ...domain.core.objections import located, refuse
from ...projections.json_text import DEEPEST, too_deep, without_repeats
from ...workflows.engine.records import Line

_STEP_LINE = re.compile(r'^ *\{ *"\w+" *:', re.MULTILINE)


def is_record(text: str) -> bool:
    """A record with a stray first line is still one, so that the fault is named as a record's."""
    return bool(re.match(r"\s*(\{|\[\s*[\[\]{])", text) or _STEP_LINE.search(text[:10_000]))


@dataclass(frozen=True)
class Record:
    """Its lines are parsed each time they are gone through, so that none is kept."""

    text: str
    file: str
    overrides: Mapping[str, object]
    """They replace fields of each `start`."""

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Line]:
        for number, written in self._filled():
            with located(file=self.file, line=number):
                values = _parse(written)
            if values["step"] == "start":
                values.update(self.overrides)
            yield Line(values, self.file, number)

    @cached_property
    def _length(self) -> int:
        return sum(1 for _ in self._filled())

    def _filled(self) -> Iterator[tuple[int, str]]:
        stripped = (found[1].strip() for found in re.finditer(r"(.*)\n?", self.text))
        return (each for each in enumerate(stripped, start=1) if each[1])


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
