"""Which state of a test a report shows, and the figures that it prints."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...domain.core import events
from ...domain.core.numbers import shown
from ...domain.core.objections import refuse
from ...domain.core.review import ReviewStatus
from ...workflows.engine.aggregate import SoilTest
from ...workflows.orders.parallels import Parallels
from ...workflows.reconsider import as_issued


@dataclass(frozen=True)
class Issue:
    current: SoilTest
    test: SoilTest
    """As it stood at the approval; for a draft, as it stands."""
    approval: events.Approved | None
    upcoming: str | None = None
    """The number that its next approval would give."""

    @property
    def earlier(self) -> events.Approved | None:
        """The report that this one replaces."""
        issued = self.test.review.issued
        return next((each for each in reversed(issued) if each is not self.approval), None)

    @property
    def later(self) -> events.Approved | None:
        """The report that is in force instead of this one."""
        latest = self.current.review.issued[-1] if self.approval else None
        return None if latest is self.approval else latest

    @property
    def number(self) -> str:
        if self.approval:
            return self.approval.number
        return self.upcoming if self.upcoming and self.test.review.issued else self.test.name

    @property
    def of_the_first_release(self) -> bool:
        """Its approval kept no sections, so they are made again as that release made them."""
        return self.approval is not None and self.approval.findings is None


@dataclass(frozen=True)
class Provenance:
    """What the store adds to a test's own events."""

    laboratory: events.Fields
    logo: bytes | None
    seal: str
    hashes: Sequence[str]
    parallels: Parallels | None = None


def choose(test: SoilTest, number: object = None) -> Issue:
    """By default, the report in force or else a draft. `number` is 26-0042/1, or just 1."""
    issued = test.review.issued
    if number is None:
        approved = test.review.status is ReviewStatus.APPROVED
        approval = issued[-1] if approved else None
    else:
        wanted = str(number).strip()
        approval = next((a for a in issued if a.number in (wanted, f"{test.name}/{wanted}")), None)
        if not issued:
            raise refuse("report.none-issued", "number", test=test.name)
        if approval is None:
            numbers = tuple(each.number for each in issued)
            typed = shown(wanted)
            raise refuse("report.no-such-number", "number", typed=typed, numbers=numbers)
    return Issue(test, as_issued(test, approval) if approval else test, approval)
