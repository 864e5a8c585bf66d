"""The store: events, the tests that they add up to, and the tables that are derived from them."""

import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from decimal import Decimal
from pathlib import Path
from typing import Protocol

from ...domain.core.chain import Link, Verdict
from ...domain.core.events import Event, TimerRung
from ...domain.core.message import Message
from ...domain.core.objections import Refusal
from ...domain.core.times import Here
from ..engine.aggregate import SoilTest
from ..engine.metadata import Metadata
from ..search import Search
from . import Progress
from .accounts import Accounts
from .notifications import Channels, FollowUps, Outbox, Timers


class Repository(Protocol):
    def get(self, name: str) -> SoilTest: ...
    def save(self, test: SoilTest) -> None:
        """Stores the new events, with the test's timers and its row in the worklist."""

    def events_of(self, name: str) -> Sequence[Event]:
        """Checked as `get` checks them, but not folded."""


class EventLog(Protocol):
    """Streams by name: a test, the settings, the register."""

    def read(self, stream: str) -> Sequence[Event]: ...
    def append(self, *new: Event) -> None: ...
    def version(self, stream: str) -> int: ...
    def links(self, stream: str) -> Sequence[Link]: ...
    def deliveries(self, test: str) -> Sequence[TimerRung]: ...
    def lately_rung(self) -> Sequence[str]:
        """The tests whose timers have rung in the last few days' events."""

    def after(self, position: int, limit: int, topics: Sequence[str]) -> Sequence[Link]:
        """Events of any stream whose topic begins with one of these, if any is given."""

    def sealed(self, beginning: str) -> tuple[str, int] | None:
        """The stream and the version of the event whose seal begins so."""

    def head(self) -> tuple[int, str] | None:
        """The position and the seal at which the chain ends."""


class Worklist(Protocol):
    def find(self, search: Search, zone: tzinfo, skip: int = 0) -> Sequence[str]: ...
    def count(self, search: Search, zone: tzinfo) -> int: ...
    def full_name(self, typed: str) -> str: ...
    def next_name(self, year: int) -> str: ...
    def reserve(self, year: int, number: int) -> None:
        """No test of that year gets a number up to this one."""

    def of_sample(self, sample: str, most: int) -> Sequence[str]:
        """The newest tests of just that sample, the newest first."""

    def started_with(self, key: str) -> str | None: ...
    def beginning_alike(self, signature: str) -> Sequence[str]: ...
    def earlier(self, thing: str, test: str) -> Sequence[tuple[str, Decimal]]: ...
    def using(self, instrument: str, since: datetime, until: datetime) -> Sequence[str]: ...
    def lately_using(self, instruments: Sequence[str], method: str | None) -> Sequence[str]:
        """The few tests that began to use any of them last, the latest first."""

    def open_with_tin(self, label: str) -> Sequence[str]:
        """The open tests that may have had this tin."""

    def calibrations(self, procedure: str, device: str) -> Sequence[tuple[str, datetime, bool]]:
        """Those not cancelled, oldest first: the id, when it started, and if it is finished."""


class UnitOfWork(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def file(self) -> Path | None: ...
    @property
    def tests(self) -> Repository: ...
    @property
    def events(self) -> EventLog: ...
    @property
    def worklist(self) -> Worklist: ...
    @property
    def timers(self) -> Timers: ...
    @property
    def channels(self) -> Channels: ...
    @property
    def outbox(self) -> Outbox: ...
    @property
    def follow_ups(self) -> FollowUps: ...
    @property
    def accounts(self) -> Accounts: ...
    def reading(self) -> AbstractContextManager[object]:
        """One consistent view of the store."""

    def writing(self) -> AbstractContextManager[object]:
        """One writer at a time. All that is saved inside is stored, or none of it."""

    def close(self) -> None: ...


@dataclass(frozen=True)
class Backup:
    verdict: Verdict
    kept: Path | None
    """Where the file that it replaces now is, if that holds history which this one lacks."""
    notices: Sequence[Message]


class Archive(Protocol):
    """Work on the whole store."""

    @property
    def daily_failure(self) -> Message | None: ...
    def outdated(self) -> Refusal | None:
        """Why this program may write no more, if it or its store was upgraded while it ran."""

    def known_damage(self) -> Sequence[Message]:
        """What the latest check found, and what a glance at the newest events finds."""

    def exposure(self) -> Sequence[Message]:
        """A warning, if other users of the computer can read the store or its backups."""

    def verify(self, seal: str | None, progress: Progress) -> Verdict: ...
    def rebuild(self, meta: Metadata, progress: Progress) -> tuple[int, Verdict]:
        """Returns how many tests were rebuilt, and what is still wrong."""

    def back_up(
        self, file: Path, now: datetime, progress: Progress, *, overwrite: bool
    ) -> Backup: ...
    def daily_job(
        self, now: Callable[[], Here], warn: Callable[[Message], None], stop: threading.Event
    ) -> Callable[[], object]:
        """The job that makes today's backup if there is none. `stop` abandons one."""

    def daily_backups(self) -> tuple[Path, Sequence[date]]:
        """Their folder, and their days in order."""
