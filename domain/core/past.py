"""What the laboratory recorded of the same tin, mould or ring in its earlier tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from .message import say
from .objections import Objection, Objections, Severity

LOOKS_BACK = 20
"""Tests."""
SETTLED = 3
"""So many tests show what is usual, where a thing has no label to know it by."""


class Past(BaseModel):
    """A step that differs from these values keeps them, so its doubt needs no other test."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    test: Annotated[str, Field(max_length=80)]
    """The latest, which gave the first of the values."""
    values: Annotated[
        tuple[Annotated[Decimal, Field(max_digits=32, ge=0, le=10**7)], ...],
        Field(min_length=1, max_length=LOOKS_BACK),
    ]


@dataclass(frozen=True)
class Constant:
    """A figure that should be the same from test to test."""

    thing: str
    field: str
    value: Decimal
    within: Decimal
    labelled: bool = False
    """The thing is known by its label, so its last use is the one that counts."""
    fewest: int = 1
    """Earlier tests, without which nothing can be said."""

    def fits(self, values: Sequence[Decimal]) -> bool:
        return any(abs(self.value - each) <= self.within for each in values)

    def unlike(self, earlier: Sequence[tuple[str, Decimal]], *, imported: bool) -> Past | None:
        """From the tests and their values, newest first.

        A file may be another laboratory's, whose tin 17 is not ours. So only what has never
        varied here is held against it.
        """
        values = [value for _, value in (earlier[:1] if self.labelled else earlier)]
        if len(values) < self.fewest or self.fits(values):
            return None
        if imported and (len(values) < SETTLED or max(values) - min(values) > self.within):
            return None
        return Past(test=earlier[0][0], values=tuple(dict.fromkeys(values)))


def judge(constants: Sequence[Constant], known: Mapping[str, Past]) -> Objections:
    for each in constants:
        if (past := known.get(each.thing)) and not each.fits(past.values):
            key = "value.unlike-last-use" if each.labelled else "value.unlike-any-before"
            message = say(key, value=each.value, last=past.values[0], test=past.test)
            yield Objection(Severity.UNLIKELY, message, None, each.field)
