"""A test as it stands."""

from typing import NotRequired

from typing_extensions import TypedDict

from .values import DecimalText, Moment, Values


class FieldView(TypedDict):
    """`ask` is of a prompt. The keys after it are of the pages alone."""

    name: str
    label: str
    type: str
    required: bool
    unit: str
    count: NotRequired[list[int]]
    choices: NotRequired[dict[str, str]]
    ask: NotRequired[bool]
    each: NotRequired[str]
    hint: NotRequired[str]
    wide: NotRequired[bool]


class StepView(TypedDict):
    step: str
    name: str
    fields: list[FieldView]


class MethodView(TypedDict):
    method: str
    name: str
    standard: str
    start: list[FieldView]
    steps: list[StepView]


class MethodList(TypedDict):
    methods: list[MethodView]


class PromptView(TypedDict):
    batch: NotRequired[list["PromptView"]]
    step: str
    prompt: str
    advice: str | None
    clause: str
    fields: list[FieldView]
    fills: dict[str, list[str]]
    subject: Values
    suggested: Values
    not_before: Moment | None
    not_after: Moment | None
    urgency: str


class FindingView(TypedDict):
    """`fact` is what a report prints, `advice` is for the bench, and `message` is both."""

    clause: str | None
    message: str
    fact: str
    advice: str | None
    deviation: str | None
    kind: str
    code: str
    version: int | None
    step: str | None
    field: str | None
    suspects: list[int]


class FindingList(TypedDict):
    findings: list[FindingView]


class IssuedView(TypedDict):
    number: str
    by: str
    at: Moment


class ReturnView(TypedDict):
    by: str
    reason: str


class ReviewView(TypedDict):
    status: str
    returned: ReturnView | None
    reports: list[IssuedView]


class ReadOffView(TypedDict):
    version: int
    by: str
    reason: str
    at: Moment
    keys: list[str]


class DifferenceView(TypedDict):
    test: str
    number: str
    kind: str
    name: str
    issued: object
    today: object
    message: str


class GraphView(TypedDict):
    x: str
    y: str
    points: list[list[DecimalText]]
    lines: dict[str, list[list[DecimalText]]]
    mark: list[DecimalText] | None
    doubted: list[list[DecimalText]]
    computed: list[DecimalText] | None


class Heading(TypedDict):
    id: str
    method: str
    sample: str


class Summary(Heading):
    standard: str
    edition: str
    site: str | None
    state: str
    version: int
    finished: bool
    transcribed: bool
    started_at: Moment | None
    start: Values
    review: ReviewView
    next: list[PromptView]
    findings: list[FindingView]


class Status(Summary):
    """`result` is null until the test is finished, so that nobody signs a figure that may move."""

    points: list[Values]
    result: Values | None
    read_off: list[ReadOffView]
    reconsider: list[DifferenceView]
    unchecked: list[str]


class Result(Status):
    properties: list[Values]
    provisional: Values | None
    graph: GraphView | None


class ImportedTest(Status):
    imported: str


class SummaryList(TypedDict):
    tests: list[Summary]
    notices: list[str]


class SummaryPage(SummaryList):
    next_before: str | None


class TriedFile(TypedDict):
    file: str
    tests: int
    notices: int
    refusal: str | None
    """Why it was not read."""


class ImportReport(TypedDict):
    tests: list[ImportedTest]
    """In a dry run, a new test's id is empty."""
    notices: list[str]
    files: NotRequired[list[TriedFile]]


class SavedLayout(TypedDict):
    number: int
    place: str
    field: str | None
    label: str
    by: str
    at: str


class LayoutList(TypedDict):
    layouts: list[SavedLayout]


class ComparedTest(TypedDict):
    id: str
    sample: str
    result: Values


class Comparison(TypedDict):
    """It also has the figures that the method compares, and their means."""

    tests: list[ComparedTest]
    agree: bool
    clause: str
    notices: list[str]


class DensityCheck(Heading):
    dry_density: DecimalText
    max_dry_density: DecimalText
    compaction_coefficient: DecimalText
    unrounded: DecimalText
    required: DecimalText | None
    passes: bool | None
    notices: list[str]


class PeakView(TypedDict):
    test: str | None
    max_dry_density: DecimalText | None
    optimum_moisture_pct: DecimalText | None
    findings: list[FindingView]


class PeakList(TypedDict):
    tests: list[PeakView]
    notices: list[str]
