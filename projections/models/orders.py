"""Orders, parallel tests, field densities, and the head's week."""

from typing_extensions import TypedDict

from .tests import FindingView, Heading, ReviewView, Status
from .values import DecimalText, Moment, Values


class ParallelView(TypedDict):
    tests: list[str]
    """The finished ones."""
    running: list[str]
    counted: list[str]
    agree: bool | None
    """Whether those counted agree. Null until two are finished."""
    figures: Values | None
    """The differences, their limits and the means."""
    clause: str | None
    message: str


class DensityView(TypedDict):
    test: str
    version: int
    number: str
    """The report whose maximum it is judged against."""
    location: str
    measured_on: str | None
    dry_density: DecimalText
    max_dry_density: DecimalText
    compaction_coefficient: DecimalText
    unrounded: DecimalText
    required: DecimalText | None
    passes: bool | None
    by: str
    recorded_at: Moment
    withdrawn: str | None
    """The reason."""
    notices: list[str]


class DensityList(Heading):
    densities: list[DensityView]
    notices: list[str]


class OfferView(TypedDict):
    field: str
    label: str
    test: object
    sample: object
    message: str


class DeskView(Heading):
    """A test as an approver first sees it."""

    site: str | None
    state: str
    version: int
    finished: bool
    review: ReviewView
    figures: Values
    """The main ones of the result."""
    findings: list[FindingView]
    to_open: bool
    offers: list[OfferView]


class SampleView(TypedDict):
    sample: str
    code: str
    methods: list[str]
    fields: Values
    tests: list[str]
    unstarted: list[str]


class OrderReportView(TypedDict):
    number: str
    by: str
    at: Moment
    cited: dict[str, str]
    complete: bool
    marks: list[str]
    """What it says that no longer stands."""


class OrderReviewView(TypedDict):
    status: str
    returned: dict[str, str] | None
    submitted: list[str]
    amending: str | None
    """The reason for the amendment that is open."""
    reports: list[OrderReportView]


class ListedSample(TypedDict):
    sample: str
    tests: list[str]


class OrderHeading(TypedDict):
    id: str
    customer: str
    site: str | None
    due: str | None
    version: int
    status: str
    answered: bool


class ListedOrder(OrderHeading):
    samples: list[ListedSample]


class OrderList(TypedDict):
    orders: list[ListedOrder]
    notices: list[str]


class OrderEventView(TypedDict):
    stream: str
    version: int
    topic: str
    by: str
    origin: str
    at: Moment
    fields: Values
    message: str


class Outlook(TypedDict):
    """An estimate."""

    wanted: int
    finished: int
    ends: Moment | None
    late: bool


class OrderView(OrderHeading):
    samples: list[SampleView]
    tests: list[DeskView]
    parallels: list[ParallelView]
    densities: list[DensityView]
    review: OrderReviewView
    outlook: Outlook
    fingerprint: str
    may_submit: bool
    may_approve: bool
    bar: str | None
    """Why this person cannot approve it now."""
    history: list[OrderEventView]
    notices: list[str]


class StatusList(TypedDict):
    tests: list[Status]


class EndingView(Heading):
    order: str | None
    ends: Moment


class DeviceView(TypedDict):
    id: str | None
    """Null for one that the test did not name."""
    test: str | None
    until: Moment | None


class ExpectedOrder(OrderHeading, Outlook):
    pass


class WeekView(TypedDict):
    """Every time in it is an estimate."""

    tests: list[EndingView]
    oedometers: list[DeviceView]
    orders: list[ExpectedOrder]
    notices: list[str]
