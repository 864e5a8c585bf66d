"""What a method asks for, and when it wants to ring."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from typing import Any, TypeAlias

from ..domain.message import Message
from ..domain.steps import Step

Values: TypeAlias = Mapping[str, Any]

GRACE = timedelta(minutes=30)
"""How long after its time a step that has no closing time counts as overdue."""


class Urgency(StrEnum):
    OVERDUE = "overdue"
    DUE = "due"
    WAITING = "waiting"
    OPTIONAL = "optional"


@dataclass(frozen=True)
class Prompt:
    step: type[Step]
    text: Message
    clause: str
    subject: Values = field(default_factory=dict)
    """Fields that say which tin or portion is meant. They are filled in, not asked."""
    suggested: Values = field(default_factory=dict)
    ask: tuple[str, ...] = ()
    """Optional fields that are worth asking for."""
    derive: Callable[[Values], Values] | None = None
    """Amounts that follow from the fields typed so far, such as the water for a target."""
    not_before: datetime | None = None
    not_after: datetime | None = None
    optional: bool = False

    def urgency(self, now: datetime) -> Urgency:
        if self.optional:
            return Urgency.OPTIONAL
        if self.not_before and now < self.not_before:
            return Urgency.WAITING
        deadline = self.not_after or (self.not_before and self.not_before + GRACE)
        return Urgency.OVERDUE if deadline and now > deadline else Urgency.DUE

    def asks_for(self, name: str) -> bool:
        wanted = self.step.fields()[name].required or name in self.suggested or name in self.ask
        return wanted and name not in self.subject


@dataclass(frozen=True)
class Timer:
    step: str
    subject: str
    due: datetime
    text: Message

    def key(self, test: str) -> str:
        """The same for as long as the same thing is due at the same time."""
        return f"{test}/{self.step}/{self.subject}/{self.due:%Y%m%dT%H%M%SZ}"
