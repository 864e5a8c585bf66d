"""An order with its tests: what a report of it would hold, and what has moved since one did."""

from collections.abc import Iterator
from functools import cached_property
from hashlib import sha256

from ...domain.core.message import Message, say
from ...domain.core.review import ReviewStatus
from ...domain.orders import events
from ...domain.orders.order import Order
from ..engine.aggregate import SoilTest
from ..ports.store import UnitOfWork
from .book import SHARED


def number_in_force(test: SoilTest) -> str | None:
    return test.review.issued[-1].number if test.review.status is ReviewStatus.APPROVED else None


class Contents:
    def __init__(self, store: UnitOfWork, order: Order) -> None:
        self.store, self.order = store, order

    @cached_property
    def tests(self) -> dict[str, SoilTest]:
        """In the order of their samples."""
        names = (name for place in self.order.samples for name in self.order.tests_of(place))
        return {name: self.store.tests.get(name) for name in names}

    @property
    def standing(self) -> list[SoilTest]:
        return [test for test in self.tests.values() if not test.cancelled]

    @property
    def finished(self) -> list[str]:
        return [test.name for test in self.standing if not test.open]

    def unstarted(self, place: int) -> list[str]:
        """The methods that are wanted of a sample, and that it has no test of."""
        begun = {t.method.name for t in self.standing if self.order.tests[t.name].place == place}
        return [method for method in self.order.samples[place].methods if method not in begun]

    @property
    def wanted(self) -> int:
        """How many tests the whole order takes. A sample with none asked of it yet takes one."""
        busy = {self.order.tests[test.name].place for test in self.standing}
        ahead = (max(len(self.unstarted(p)), p not in busy) for p in self.order.samples)
        return len(self.standing) + sum(ahead)

    @property
    def printed_terms(self) -> dict[str, str]:
        return {name: self.order.typed[name] for name in SHARED if name in self.order.typed}

    def density_versions(self) -> dict[str, int]:
        versions = {
            name: self.store.events.version(events.densities_of(name)) for name in self.tests
        }
        return {name: version for name, version in versions.items() if version}

    @property
    def fingerprint(self) -> str:
        """It changes with anything that an approver has read."""
        streams = (events.sample_stream(self.order.name, place) for place in self.order.samples)
        versions = [self.order.version, *map(self.store.events.version, streams)]
        state = (
            versions,
            [(t.name, t.version) for t in self.tests.values()],
            self.density_versions(),
        )
        return sha256(repr(state).encode("utf-8")).hexdigest()[:16]

    def marks(self, report: events.OrderApproved) -> Iterator[Message]:
        """What the report says that no longer stands."""
        for name, number in report.cited.items():
            now = number_in_force(self.store.tests.get(name))
            if now is None:
                yield say("order.cites-amending", number=report.number, cited=number)
            elif now != number:
                yield say("order.cites-replaced", number=report.number, cited=number, now=now)
        for name, version in report.densities.items():
            since = self.store.events.read(events.densities_of(name))[version:]
            if any(isinstance(e, events.DensityWithdrawn) and e.target <= version for e in since):
                yield say("order.density-withdrawn", number=report.number, test=name)

    def contradicts(self, report: events.OrderApproved) -> bool:
        """Whether the next report would take back something of that one, and not only add to it."""
        left = report.cited.keys() - self.order.tests.keys()
        return bool(left or report.fields != self.printed_terms or any(self.marks(report)))

    def adds_to(self, report: events.OrderApproved) -> bool:
        densities = {n: v for n, v in self.density_versions().items() if n in report.cited}
        now_whole = not report.complete and len(report.cited) == self.wanted
        return (
            bool(set(self.finished) - report.cited.keys())
            or densities != report.densities
            or now_whole
        )
