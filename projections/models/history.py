"""Who did what and when, and the proof of it."""

from typing import NotRequired

from typing_extensions import TypedDict

from .instruments import ReadingView
from .orders import ParallelView
from .tests import DifferenceView, FindingView, Heading, Result, Status
from .values import Moment, Values


class ChangeView(TypedDict):
    version: int
    step: str
    field: str
    before: object
    after: object


class EventView(TypedDict):
    version: int
    step: str
    at: Moment | None
    recorded_at: Moment
    by: str
    channel: str
    entered_by: str | None
    signed_in: bool
    proof: str
    """Of the name in `by`: `signed-in`, `declared`, `file`, or `instrument`."""
    entered_signed_in: bool
    """Whoever entered it, or brought its file, gave a password or a token."""
    origin: str
    late: bool
    together: bool
    """It was entered at once with other steps, and shares their time."""
    imported: bool
    fields: Values
    deviation: str | None
    reason: str | None
    instruments: list[Values]
    hash: str
    readings: NotRequired[dict[str, ReadingView]]
    """By field, those that were read from an instrument. The rest were typed."""
    cited_readings: NotRequired[dict[str, ReadingView]]
    """An imported record's word for the same, which proves nothing."""
    settings: NotRequired[Values]
    corrects: NotRequired[list[int]]
    changes: NotRequired[list[ChangeView]]
    corrected_by: NotRequired[list[int]]
    withdraws: NotRequired[int | None]
    withdrawn_by: NotRequired[int]
    issued: NotRequired[Values]
    answers: NotRequired[list[str]]


class RingView(TypedDict):
    key: str
    step: str
    due: Moment
    recorded_at: Moment
    by: str


class StoreEventView(TypedDict):
    """Something that was done to the store as a whole, such as a restore."""

    step: str
    recorded_at: Moment
    by: str
    numbers: list[str]
    message: str


class StoreHistory(TypedDict):
    store_history: list[StoreEventView]
    numbers_asked: bool
    """The numbers that a lost store had given are not yet declared."""
    notices: list[str]


class History(Heading):
    events: list[EventView]
    deliveries: list[RingView]
    store_history: list[StoreEventView]
    """Since the test was started."""


class Frame(EventView):
    """An event, with the test as it stood just after."""

    test: Status


class Replay(Heading):
    events: list[Frame]


class Dossier(Result):
    """The test with all that should give an approver pause."""

    performers: list[str]
    origins: list[str]
    deviations: list[FindingView]
    corrections: list[EventView]
    late_entries: list[EventView]
    notes: list[EventView]
    suspected: list[EventView]
    imported: bool
    may_approve: bool
    order: str | None
    parallel: ParallelView | None
    to_open: bool
    """It cannot be approved together with others."""
    notices: list[str]


class LinkView(TypedDict):
    topic: str
    state: str
    hash: str
    seal_before: str
    seal: str


class ChainFile(TypedDict):
    format: str
    test: str
    events: list[LinkView]


class FeedEvent(TypedDict):
    position: int
    topic: str
    hash: str
    seal: str
    event: Values


class Feed(TypedDict):
    events: list[FeedEvent]
    next_after: int
    more: bool


class ProblemView(TypedDict):
    kind: str
    test: str | None
    version: int | None
    message: str


class VerdictView(TypedDict):
    ok: bool
    events: int
    seal: str
    problems: list[ProblemView]
    sealed_at: int | None
    reconsider: list[DifferenceView]
    store_history: NotRequired[list[StoreEventView]]
    test: NotRequired[Result | None]
    notices: NotRequired[list[str]]
