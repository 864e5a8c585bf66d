"""Timers that are owed, the channels that tell of them, and the messages on their way."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Literal, TypeAlias

from .core.message import Message

BENCH, HEAD = AUDIENCES = ("bench", "head")
LATE_RING = timedelta(minutes=1)
"""A timer that rings later than this was missed, and says so."""
Kind: TypeAlias = Literal["due", "overdue", "trial"]
State: TypeAlias = Literal["waiting", "sending", "sent", "dropped", "failed"]


@dataclass(frozen=True)
class PendingTimer:
    key: str
    test: str
    step: str
    due: datetime
    text: Message


@dataclass(frozen=True)
class Channel:
    name: str
    url: str = field(repr=False)
    description: str
    language: str
    audience: str


@dataclass(frozen=True)
class NotifySettings:
    address: str | None
    served_at: str | None
    delay: timedelta


@dataclass(frozen=True)
class Notification:
    """What to tell. It is worded when it is sent, from the test as it then stands."""

    key: str
    kind: Kind
    test: str | None = None
    timers: Sequence[str] = ()


@dataclass(frozen=True)
class Delivery:
    channel: str
    letter: Notification
    state: State
    created_at: datetime
    trying_since: datetime
    next_at: datetime | None
    attempts: int
    cause: str | None
    reached: Sequence[str] = ()
    """The recipients who have it already."""
