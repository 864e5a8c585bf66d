"""A report, worded in the reader's language and ready for any format.

Every string is plain text, and may be a user's own: a writer escapes it, keeps its line breaks and
adds no words of its own but the page numbers and its notices. A time is printed as it is given.

Approvals keep sections by these names of fields, and leave out defaults: neither may change.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Literal, TypeAlias

from ...domain.core.outcome import Pair
from ...workflows.engine.aggregate import SoilTest
from ..models.tests import Result

Value: TypeAlias = str | int | Decimal | datetime | date | time | None
"""A Decimal has exactly the places to print; the writer gives it the language's decimal mark.
A datetime or a time is printed to the minute. None is an empty cell."""

Origins: TypeAlias = Sequence[tuple[int, str]]
"""The entries in which a value was typed: a version and a field. An approval does not keep them."""

CORRECTED, READ = "*", "°"


@dataclass(frozen=True)
class Cell:
    value: Value = None
    columns: int = 1
    rows: int = 1
    """Spans, as in HTML: a row leaves out the cells that a span covers."""
    struck: bool = False
    """Discarded: struck through. The reason is in the table's notes."""
    corrected: bool = False
    """Followed by `CORRECTED` on paper. A spreadsheet keeps the number and marks it otherwise."""
    strong: bool = False
    origins: Origins = field(default=(), compare=False)
    read: bool = False
    """From an instrument. Followed by `READ` on paper."""


Row: TypeAlias = Sequence[Cell]


@dataclass(frozen=True)
class Table:
    """Every row, with the spans from above, is as wide as `widths`. The body may be empty."""

    name: str
    """Short, for a sheet. It is not printed, and not unique."""
    widths: Sequence[int]
    """Relative, one a column."""
    head: Sequence[Row]
    """Repeated on each page."""
    body: Sequence[Row]
    title: str | None = None
    notes: Sequence[str] = ()
    """Printed small, under the table."""


@dataclass(frozen=True)
class Line:
    caption: str
    """With the unit, and with no colon."""
    value: Value
    """None leaves a blank to fill in by hand."""
    corrected: bool = False
    strong: bool = False
    origins: Origins = field(default=(), compare=False)
    read: bool = False


@dataclass(frozen=True)
class Lines:
    """Captions and their values, one under another."""

    lines: Sequence[Line]


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "warning", "small", "closing"] = "plain"
    """A warning stands out. The closing one is centred, and kept with the block before it."""


@dataclass(frozen=True)
class Items:
    """A numbered list."""

    items: Sequence[str]


@dataclass(frozen=True)
class Signature:
    """Printed as the role, a rule to sign on, the name, and the date. None is a blank."""

    role: str
    name: str | None = None
    day: date | None = None


@dataclass(frozen=True)
class Signatures:
    signatures: Sequence[Signature]


@dataclass(frozen=True)
class Axis:
    label: str
    """With the unit."""
    scales: Sequence[Decimal] = ()
    """Units to a millimetre of paper, the preferred first. None given: the writer picks one."""
    from_zero: bool = False
    """Zero must be on the axis."""


@dataclass(frozen=True)
class Series:
    name: str | None
    """For the legend. None keeps it out of the legend."""
    points: Sequence[Pair]
    style: Literal["points", "curve", "joined", "limit", "construction", "doubted", "computed"]
    """points: markers alone. curve: a solid line through the vertices as given, with no
    smoothing. joined: the same, with markers. construction: a dashed line. limit: a thin line such
    as zero air voids, which is clipped to the frame; the axes need hold only enough of it to be
    seen. doubted: a warning sign round each point. computed: a cross."""


@dataclass(frozen=True)
class Mark:
    """Where the result is read: a marker, with dashed lines to both axes."""

    at: Pair
    label: str


@dataclass(frozen=True)
class Plot:
    """Has at least one point. The writer chooses the ranges, and prints the scales it used."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    mark: Mark | None = None


Block: TypeAlias = Lines | Paragraph | Items | Table | Signatures | Plot


@dataclass(frozen=True)
class Section:
    kind: Literal["head", "results", "remarks", "journal", "graph", "audit", "signatures"]
    """Lets a data format choose. The first `journal` section of a compaction test is the one that
    can be imported again: its `Lines`, then its first `Table`."""
    title: str | None
    blocks: Sequence[Block]
    new_page: bool = False
    landscape: bool = False
    """A change of orientation starts a page as well."""


@dataclass(frozen=True, kw_only=True)
class Paper:
    """A numbered report. It starts on a new page, and its pages are numbered on their own."""

    number: str
    """26-0042/1 once approved; for a draft, the test's id."""
    title: str
    """Holds the number."""
    draft: bool
    stamp: str | None
    """A word or two across every page: a draft, cancelled or superseded."""
    laboratory: Sequence[str]
    """The letterhead: the name, then the address and the rest. May be empty."""
    logo: bytes | None
    """A PNG."""
    header: str
    footer: str
    """Both run on every page, beside "page x of y". The footer holds the seal."""
    seal: str
    sections: Sequence[Section]
    laboratory_name: str | None = None


@dataclass(frozen=True, kw_only=True)
class TestReport(Paper):
    __test__ = False

    document: Result
    """`status.with_graph`, with the figures as issued. For data formats."""
    test: SoilTest
    """As it stood when the report was approved; for a draft, as it stands."""


@dataclass(frozen=True)
class Report:
    language: str
    title: str
    made_at: datetime
    """If every test is approved, the latest approval's time, so that a reprint is the same."""
    program: str
    """Its name and version."""
    tests: Sequence[TestReport]
    """They may be made on demand, so a writer goes through them once if it can."""
    summary: Table | None = None
    """For several tests: a row each, to go before them on a landscape page."""
    stamp: str | None = None
    """Across the summary, if any test is a draft."""
    cover: Paper | None = None
    """An order's own report. The tests are then its annexes."""
    terms: Mapping[str, str] = field(default_factory=dict)
    """The order's customer and site."""
