"""What a method asks for, and when it wants to ring."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from functools import lru_cache
from typing import Any, TypeAlias

from ...domain.core.message import Message
from ...domain.core.steps import Step

Values: TypeAlias = Mapping[str, Any]

GRACE = timedelta(minutes=30)
"""How long after its time a step that has no closing time counts as left undone."""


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
    needed: tuple[str, ...] = ()
    """Fields that are optional in the step, and that this test cannot do without."""
    derive: Callable[[Values], Values] | None = None
    """Amounts that follow from the fields typed so far, such as the water for a target."""
    reworded: Callable[[Values], Message] | None = None
    """The text with those amounts."""
    counts: Mapping[str, int] = field(default_factory=dict)
    """How many values a field of several takes here, such as this specimen's dials."""
    not_before: datetime | None = None
    not_after: datetime | None = None
    perishable: bool = False
    """It has no closing time, but the result suffers while it waits."""
    optional: bool = False
    advice: Callable[[datetime], Message | None] | None = None
    """What to add if the step is about to be done at that time."""
    together: Message | None = None
    """Due prompts of one step that have this heading are shown as one, with a `batch`."""
    batch: Sequence["Prompt"] = ()

    def urgency(self, now: datetime) -> Urgency:
        if self.optional:
            return Urgency.OPTIONAL
        if self.not_before and now < self.not_before:
            return Urgency.WAITING
        spoils = (self.not_after or self.perishable) and self.deadline and now > self.deadline
        return Urgency.OVERDUE if spoils else Urgency.DUE

    @property
    def deadline(self) -> datetime | None:
        """After this the step has been left undone."""
        if self.optional:
            return None
        return self.not_after or (self.not_before and self.not_before + GRACE)

    def asks_for(self, name: str) -> bool:
        wanted = self.requires(name) or name in self.suggested or name in self.ask
        return wanted and name not in self.subject

    def requires(self, name: str) -> bool:
        return self.step.fields()[name].required or name in self.needed


def gathered(prompts: Iterable[Prompt], now: datetime) -> list[Prompt]:
    groups: dict[object, list[Prompt]] = {}
    for place, prompt in enumerate(prompts):
        joins = prompt.together and prompt.urgency(now) in (Urgency.OVERDUE, Urgency.DUE)
        groups.setdefault(prompt.step if joins else place, []).append(prompt)
    return [_as_one(group, now) for group in groups.values()]


def _as_one(group: list[Prompt], now: datetime) -> Prompt:
    lead = next((each for each in group if each.urgency(now) is Urgency.OVERDUE), group[0])
    if len(group) == 1 or lead.together is None:
        return lead
    return replace(lead, text=lead.together, batch=group)


@dataclass(frozen=True)
class Timer:
    step: str
    subject: str
    due: datetime
    text: Message

    def key(self, test: str) -> str:
        """The same for as long as the same thing is due at the same time."""
        return f"{test}/{self.step}/{self.subject}/{_compact(self.due)}"


@lru_cache(maxsize=1024)
def _compact(due: datetime) -> str:
    return f"{due.astimezone(UTC):%Y%m%dT%H%M%SZ}"


@dataclass(frozen=True)
class Unattended:
    """A step that connected gauges could take with nobody there."""

    step: type[Step]
    subject: Values
    gauges: int
    due: datetime
    versions: Sequence[int]
    """The subject's entries, which may name its gauges."""
