"""Keeping the numbers of tests and reports unique through a restore."""

from ..domain.core.events import NumbersDeclared, Restored
from ..domain.numbering import STORE, UsedNumbers, issue_of
from .engine.aggregate import SoilTest
from .ports.store import UnitOfWork


def used_numbers(store: UnitOfWork) -> UsedNumbers:
    """Those that earlier stores of this laboratory have given."""
    return UsedNumbers.of(store.events.read(STORE))


def reserve(store: UnitOfWork, event: Restored | NumbersDeclared) -> None:
    store.events.append(event)
    for year, last in UsedNumbers.of([event]).tests.items():
        store.worklist.reserve(year, last)


def next_report(store: UnitOfWork, test: SoilTest) -> str:
    own = max((issue_of(each.number) for each in test.review.issued), default=0)
    return f"{test.name}/{max(own, used_numbers(store).last_issue(test.name)) + 1}"
