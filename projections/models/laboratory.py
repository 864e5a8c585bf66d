"""The laboratory as a whole: its day, equipment, channels, users and store."""

from typing import NotRequired

from typing_extensions import TypedDict

from .history import ProblemView
from .tests import FindingView, Heading, PromptView, Summary, SummaryList
from .values import DecimalText, Moment, Values


class TimerView(TypedDict):
    test: str
    step: str
    due: Moment
    key: str
    message: str
    late: NotRequired[bool]


class LapseView(TypedDict):
    id: str
    what: str
    until: str
    lapsed: bool
    message: str


class WorklistView(SummaryList):
    reminders: list[TimerView]
    equipment: list[LapseView]
    returned: list[Summary]
    submitted: list[Summary]
    """The oldest of those that await review."""


class StopView(TypedDict):
    """A tin or a specimen on a round."""

    test: str
    label: str
    due: Moment | None
    ref: str
    """What names it: the label, or `TEST/LABEL` where two tests have the same."""
    sample: str
    method: str
    prompt: PromptView


class RecordedView(TypedDict):
    test: str
    label: str
    version: int


class RoundFinding(FindingView):
    test: str


class Round(TypedDict):
    recorded: list[RecordedView]
    findings: list[RoundFinding]
    """Those that the recorded values raised."""
    notices: list[str]


class OvenView(Round):
    drying: list[StopView]


class DialsView(Round):
    reading: list[StopView]


class CardEntryView(TypedDict):
    version: int
    entry: str
    recorded_at: Moment
    by: str
    fields: Values
    reason: str | None
    withdraws: int | None
    withdrawn: bool


class CardView(TypedDict):
    id: str
    ref: str
    """What names it: the id, or `kind:id` where another kind has the same."""
    kind: str
    name: str | None
    serial: str | None
    mass_g: DecimalText | None
    volume_cm3: DecimalText | None
    diameter_mm: DecimalText | None
    height_mm: DecimalText | None
    stamp_mpa: DecimalText | None
    dial_reversed: bool | None
    verifications: list[Values]
    calibration: Values | None
    port: str | None
    protocol: str | None
    connection: Values
    reads: str | None
    """`g` or `mm`, if it is connected."""
    retired_on: str | None
    verified_until: str | None
    calibrated_until: str | None
    warnings: list[str]
    notices: list[str]
    history: NotRequired[list[CardEntryView]]
    added: NotRequired[list[str]]
    """All that one request added. The card is the first one's."""


class CardList(TypedDict):
    equipment: list[CardView]


class UseView(TypedDict):
    version: int
    step: str
    at: Moment | None


class AffectedTest(Heading):
    state: str
    steps: list[UseView]


class AffectedList(TypedDict):
    id: str
    tests: list[AffectedTest]
    notices: NotRequired[list[str]]


class ChannelView(TypedDict):
    name: str
    description: str
    language: str
    audience: str


class OneChannel(TypedDict):
    channel: ChannelView


class TrialView(OneChannel):
    sent: bool
    cause: str | None


class ChannelList(TypedDict):
    channels: list[ChannelView]
    address: str | None
    served_at: str | None
    delay_min: int


class DeliveryView(TypedDict):
    key: str
    channel: str
    kind: str
    test: str | None
    state: str
    attempts: int
    created_at: Moment
    next_at: Moment | None
    cause: str | None


class DeliveryList(TypedDict):
    retried: NotRequired[int]
    deliveries: list[DeliveryView]


class UserView(TypedDict):
    name: str
    role: str
    disabled: bool


class TokenView(TypedDict):
    id: str
    label: str
    issued_at: Moment
    seen_at: Moment | None
    user: str


class SettingsView(TypedDict):
    settings: Values


class ReportView(TypedDict):
    test: str
    number: str
    draft: bool
    seal: str


class SavedReport(TypedDict):
    file: str
    bytes: int
    reports: list[ReportView]
    notices: list[str]


class Rebuilt(TypedDict):
    tests: int
    events: int
    problems: NotRequired[list[ProblemView]]
    """Damage that a rebuild cannot mend, if there is any."""
    notices: NotRequired[list[str]]


class CopyView(TypedDict):
    file: str
    made_at: Moment | None
    events: int
    seal: str
    problems: list[ProblemView]


class BackupView(CopyView):
    kept: str | None
    """Where the file that it replaced now is, if that held history which this one lacks."""
    notices: list[str]


class RestoreView(CopyView):
    store: str
    replaced: str | None
    numbers_used: list[str]
    """Given by the replaced store after the backup. They are not given again."""
    numbers_asked: bool
    notices: list[str]
