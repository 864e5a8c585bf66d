"""An order and a sample, as their events leave them. Applying an event never refuses."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self

from ..core.events import Event, Fields
from ..core.fields import Date, Line, folded
from ..core.forms import Form
from ..core.message import first_few
from ..core.numbers import shown
from ..core.objections import refuse
from ..core.review import ReviewStatus
from .events import (
    OrderAmended,
    OrderApproved,
    OrderChanged,
    OrderOpened,
    OrderReturned,
    OrderSubmitted,
    SampleDescribed,
    SampleListed,
    SampleRemoved,
    TestAttached,
    TestDetached,
)

MOST_SAMPLES = 300
MOST_NAMED = 20


class Terms(Form):
    customer: Line
    site: Line | None = None
    due: Date | None = None


@dataclass
class Order:
    name: str
    events: list[Event] = field(default_factory=list)
    typed: Fields = field(default_factory=dict)
    samples: dict[int, SampleListed] = field(default_factory=dict)
    tests: dict[str, TestAttached] = field(default_factory=dict)
    places: int = 0
    """How many samples it has ever had. A place is on a label, so it is never given again."""
    status: ReviewStatus = ReviewStatus.DRAFT
    submitted: OrderSubmitted | None = None
    returned: OrderReturned | None = None
    amended: OrderAmended | None = None
    issued: list[OrderApproved] = field(default_factory=list)

    @classmethod
    def replayed(cls, name: str, history: Iterable[Event]) -> Self:
        order = cls(name)
        for event in history:
            order.apply(event)
        return order

    def apply(self, event: Event) -> None:
        self.events.append(event)
        match event:
            case OrderOpened() | OrderChanged():
                self.typed = merged(self.typed, event.fields)
            case SampleListed():
                self.samples[event.place], self.places = event, max(self.places, event.place)
            case SampleRemoved():
                del self.samples[event.place]
            case TestAttached():
                self.tests[event.test] = event
            case TestDetached():
                del self.tests[event.test]
            case OrderSubmitted():
                self.status, self.submitted, self.returned = ReviewStatus.SUBMITTED, event, None
            case OrderReturned():
                self.status, self.submitted, self.returned = ReviewStatus.RETURNED, None, event
            case OrderApproved():
                self.status, self.submitted, self.amended = ReviewStatus.APPROVED, None, None
                self.issued.append(event)
            case OrderAmended():
                self.status, self.submitted, self.amended = ReviewStatus.AMENDING, None, event

    @property
    def version(self) -> int:
        return len(self.events)

    @property
    def terms(self) -> Terms:
        return Terms.of(self.typed)

    @property
    def answered(self) -> bool:
        """Its whole report is issued, and no more has been asked for since."""
        if self.status is not ReviewStatus.APPROVED or not self.issued[-1].complete:
            return False
        since = self.events[self.issued[-1].version :]
        return not any(isinstance(e, SampleListed | TestAttached) for e in since)

    def find(self, sample: str) -> SampleListed | None:
        return next((s for s in self.samples.values() if folded(s.sample) == folded(sample)), None)

    def sample(self, typed: object) -> SampleListed:
        if found := self.find(str(typed)):
            return found
        names = tuple(each.sample for each in self.samples.values())
        known = first_few(names, MOST_NAMED) or ("—",)
        raise refuse(
            "order.no-such-sample", "sample", order=self.name, sample=shown(typed), known=known
        )

    def tests_of(self, place: int) -> list[str]:
        return [name for name, each in self.tests.items() if each.place == place]


@dataclass(frozen=True)
class Sample:
    """What is known of a sample: fields of a test's start."""

    code: str
    events: tuple[Event, ...]

    @property
    def fields(self) -> Fields:
        return merged(*(e.fields for e in self.events if isinstance(e, SampleDescribed)))


def merged(*layers: Fields) -> Fields:
    """Later values stand over earlier ones, and None clears one."""
    fields = {name: value for layer in layers for name, value in layer.items()}
    return {name: value for name, value in fields.items() if value is not None}
