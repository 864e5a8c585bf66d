"""What is stored. An event holds what was observed, and is never edited.

An optional field may be added. Any other change needs a higher `schema_version` and an `upcast`.
"""

from datetime import date, datetime
from functools import lru_cache
from typing import Any, ClassVar, Literal, TypeAlias
from uuid import UUID, uuid5

from pydantic import BaseModel, ConfigDict

from .instrument import Instrument, InstrumentKind
from .layouts import Pointer
from .past import Past
from .reading import Reading

Channel: TypeAlias = Literal["terminal", "python", "import", "timer", "web", "api", "instrument"]
Fields: TypeAlias = dict[str, Any]
Instruments: TypeAlias = tuple[Instrument, ...] | None
"""Copies of the instruments that a step names."""
InUse: TypeAlias = dict[str, str] | None
"""By a tin's label, the other test in which it was still drying."""

_STREAMS = UUID("5f0c6a0e-3d1b-4b8e-9a57-7c2f6e1d4a90")


@lru_cache(maxsize=1024)
def stream_id(stream: str) -> UUID:
    return uuid5(_STREAMS, stream)


class Outranked(BaseModel):
    """What the laboratory held, where an imported line brings something else of its own."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    instruments: dict[str, Instrument | None] = {}
    """By the id in the file. None is an instrument that the register does not have."""
    settings: Fields = {}


class Event(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    topic: ClassVar[str]
    schema_version: ClassVar[int] = 1

    stream: str
    version: int
    at: datetime | None
    """When it was done. A transcribed journal does not say."""
    recorded_at: datetime
    by: str
    channel: Channel
    entered_by: str | None = None
    """Who imported it. `by` is then only the file's word."""
    signed_in: bool | None = None
    """Whoever entered it gave a password or a token. Otherwise the name was only declared."""
    key: str | None = None
    outranked: Outranked | None = None

    @property
    def originator_id(self) -> UUID:
        return stream_id(self.stream)

    @property
    def originator_version(self) -> int:
        return self.version

    @classmethod
    def upcast(cls, stored: Fields, from_version: int) -> Fields:
        """Turns the fields of one schema version into those of the next."""
        raise ValueError(f"{cls.topic} has no schema version {from_version}")


class Started(Event):
    topic = "test.started"
    method: str
    fields: Fields
    settings: Fields
    instruments: Instruments = None
    deviation: str | None = None
    transcribed: bool | None = None
    """From a paper journal that has times. One that has none shows it by having no `at`."""


class StepRecorded(Event):
    topic = "test.step-recorded"
    step: str
    fields: Fields
    instruments: Instruments = None
    past: dict[str, Past] | None = None
    in_use: InUse = None
    deviation: str | None = None
    together: bool | None = None
    """It was entered at once with other steps, so its time is theirs too, and not its own."""
    readings: dict[str, Reading] | None = None
    """In an imported step they are only the file's word."""


class Corrected(Event):
    topic = "test.corrected"
    targets: tuple[int, ...]
    fields: Fields
    """The new values. None clears a field."""
    instruments: Instruments = None
    """If given, these replace the step's."""
    in_use: InUse = None
    moved_to: datetime | None = None
    deviation: str | None = None
    reason: str


class Withdrawn(Event):
    topic = "test.step-withdrawn"
    target: int
    reason: str


class Cancelled(Event):
    topic = "test.cancelled"
    reason: str


class Reopened(Event):
    topic = "test.reopened"
    reason: str


class Noted(Event):
    topic = "test.noted"
    text: str
    answers: tuple[str, ...] | None = None
    """The keys of the differences between an issued report and later rules that it settles."""


class DaysOffChanged(Event):
    """The laboratory declared holidays or working days while the test was running."""

    topic = "test.days-off-changed"
    holidays: tuple[date, ...]
    extra_working_days: tuple[date, ...]


class ReminderSet(Event):
    topic = "test.reminder-set"
    due: datetime
    text: str


class Submitted(Event):
    topic = "test.submitted"


class Returned(Event):
    topic = "test.returned"
    reason: str


class Approved(Event):
    """The first release kept the figures alone, so its approvals end at `logo`."""

    topic = "test.approved"
    number: str
    position: str | None = None
    own_work: bool
    results: Fields
    """The figures as issued."""
    program: str
    laboratory: Fields
    logo: int
    """The version of the logo's stream."""
    findings: dict[str, list[Fields]] | None = None
    """As issued, in each language."""
    graph: Fields | None = None
    report: str | None = None
    """Every section as it was printed, in each language: JSON, packed by zlib, in Base64."""
    zone: str | None = None
    """The one that its days and times are printed in."""


class Amended(Event):
    topic = "test.amendment-opened"
    reason: str


class ReviewCited(Event):
    """An imported record's word that the test was submitted, returned, approved or amended."""

    topic = "test.review-cited"
    step: str
    fields: Fields


class TimerRung(Event):
    """Kept in a stream beside the test's own, so that it raises no test's version."""

    topic = "timer.rung"
    test: str
    timer: str
    step: str
    due: datetime


class SettingsChanged(Event):
    topic = "laboratory.settings-changed"
    fields: Fields


class DetailsChanged(Event):
    topic = "laboratory.details-changed"
    fields: Fields


class LogoChanged(Event):
    topic = "laboratory.logo-changed"
    png: str | None = None
    """In Base64."""


class LayoutChanged(Event):
    topic = "laboratory.layout-changed"
    pointer: Pointer
    forgotten: bool | None = None


class InstrumentAdded(Event):
    topic = "equipment.added"
    instrument: str
    kind: InstrumentKind


class InstrumentChanged(Event):
    topic = "equipment.changed"
    instrument: str
    kind: InstrumentKind | None = None
    """Without it, the first instrument that was added under that id."""
    fields: Fields
    reason: str | None = None


class InstrumentEntryWithdrawn(Event):
    topic = "equipment.entry-withdrawn"
    instrument: str
    kind: InstrumentKind | None = None
    target: int
    reason: str


class UserAdded(Event):
    topic = "account.added"
    user: str
    role: str
    fingerprint: str | None = None
    """The SHA-256 of the secret's stored hash. It tells nothing of the secret itself."""


class UserChanged(Event):
    topic = "account.changed"
    user: str
    role: str | None = None
    disabled: bool | None = None


class PasswordChanged(Event):
    topic = "account.password-changed"
    user: str
    fingerprint: str | None = None


class TokenIssued(Event):
    topic = "account.token-issued"
    user: str
    token: str
    """The token's id, which is no secret."""
    label: str
    fingerprint: str | None = None


class TokenRevoked(Event):
    topic = "account.token-revoked"
    user: str
    token: str


class ChannelAdded(Event):
    topic = "notifications.channel-added"
    name: str
    description: str
    """Where it leads, without any password, token or path."""
    language: str
    audience: str


class ChannelRemoved(Event):
    topic = "notifications.channel-removed"
    name: str
    description: str


class NotifyingChanged(Event):
    topic = "notifications.settings-changed"
    fields: Fields


class Restored(Event):
    """The first event after those of the backup."""

    topic = "store.restored"
    seal: str
    events: int
    made_at: datetime | None = None
    used: tuple[str, ...]
    """Numbers of tests and reports that the replaced store had given, beyond the backup's."""
    presumed_until: str | None = None
    complete: bool
    """Otherwise the replaced store could not tell them all, and the head is asked."""


class NumbersDeclared(Event):
    """The head's word on the numbers that a lost store had given."""

    topic = "store.numbers-declared"
    used: tuple[str, ...]
    presumed_until: str | None = None
    """Any test up to this one may have had its first report in that store."""


class EndMended(Event):
    """The recorded end of the chain did not fit the events, and a rebuild moved it."""

    topic = "store.end-mended"
