"""What is stored of orders, samples and field densities. The rules of `core.events` hold here."""

from typing import TypeAlias

from ..core.events import Event, Fields

ORDERS = "orders"
"""The stream that lists them all."""
Cited: TypeAlias = dict[str, str]
"""By a test, the number of its report."""


def sample_stream(order: str, number: int) -> str:
    """It is also what the sample's label says."""
    return f"{order}-N{number}"


def placings_of(test: str) -> str:
    """A stream beside the test's own, so that an issued test can join an order unchanged."""
    return f"{test}/order"


def densities_of(test: str) -> str:
    return f"{test}/field"


class OrderNumbered(Event):
    topic = "order.numbered"
    number: str


class OrderOpened(Event):
    topic = "order.opened"
    fields: Fields


class OrderChanged(Event):
    topic = "order.changed"
    fields: Fields
    """None clears a field."""


class SampleListed(Event):
    """A later one with the same `place` renames the sample, or changes the tests wanted of it."""

    topic = "order.sample-listed"
    place: int
    sample: str
    methods: tuple[str, ...]


class SampleRemoved(Event):
    topic = "order.sample-removed"
    place: int
    reason: str


class TestAttached(Event):
    __test__ = False

    topic = "order.test-attached"
    test: str
    method: str
    place: int
    known: Fields | None = None
    """What was known of the sample, if the test was started from it."""


class TestDetached(Event):
    __test__ = False

    topic = "order.test-detached"
    test: str
    reason: str


class OrderSubmitted(Event):
    topic = "order.submitted"
    tests: tuple[str, ...]


class OrderReturned(Event):
    topic = "order.returned"
    reason: str


class OrderApproved(Event):
    topic = "order.approved"
    number: str
    position: str | None = None
    own_work: bool
    cited: Cited
    densities: dict[str, int]
    """By a test, the version that its field densities had reached."""
    fields: Fields
    """The customer and the site, as they were printed."""
    complete: bool
    program: str
    laboratory: Fields
    logo: int
    zone: str
    report: str = ""
    """Packed as a test's is."""


class OrderAmended(Event):
    topic = "order.amendment-opened"
    reason: str


class SampleDescribed(Event):
    topic = "sample.described"
    fields: Fields
    """What is new. None clears a field."""


class TestPlaced(Event):
    __test__ = False

    topic = "test.placed"
    order: str | None = None


class DensityRecorded(Event):
    topic = "test.density-recorded"
    fields: Fields
    number: str
    """The test's report at the time."""


class DensityWithdrawn(Event):
    topic = "test.density-withdrawn"
    target: int
    reason: str
