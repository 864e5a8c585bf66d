"""Numbers of tests (26-0042), orders (O-26-007) and their reports (26-0042/1), and those that a
restore leaves behind."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self

from .core.events import Event, NumbersDeclared, Restored
from .core.numbers import shown
from .core.objections import refuse

STORE = "store"
"""The stream of what was done to the store as a whole."""
MOST_IN_A_YEAR = 100_000
_NUMBER = re.compile(r"(\d\d)[-–—‑](\d{1,7})(?:/([1-9]\d{0,2}))?", re.ASCII)
_ORDER = re.compile(r"[OО0]-?(\d\d)[-–—‑](\d{1,5})(?:/([1-9]\d{0,2}))?", re.IGNORECASE)
"""The Russian О and a zero are typed for the O that they look like."""


def order_name(year: int, number: int) -> str:
    return f"O-{year % 100:02}-{number:03}"


def order_place(number: str) -> tuple[int, int] | None:
    """The year, and the order's number in it."""
    found = _ORDER.fullmatch(number.strip())
    return (int(found[1]), int(found[2])) if found else None


def as_order(typed: object) -> str | None:
    """An order's id in full, if that is what was typed."""
    place = order_place(str(typed))
    return order_name(*place) if place and "/" not in str(typed) else None


def test_name(year: int, number: int) -> str:
    return f"{year % 100:02}-{number:04}"


def place_of(number: str) -> tuple[int, int] | None:
    """The year, and the test's number in it."""
    found = _NUMBER.fullmatch(number)
    return (int(found[1]), int(found[2])) if found else None


def issue_of(number: str) -> int:
    """Which report of its test it is. A test's own number gives 0."""
    return int(number.partition("/")[2] or 0)


def read_number(typed: str) -> str:
    if place := order_place(typed):
        return order_name(*place) + "".join(typed.strip().partition("/")[1:])
    found = _NUMBER.fullmatch(typed.strip())
    if not found or not 0 < int(found[2]) < MOST_IN_A_YEAR:
        raise refuse("numbers.not-one", "numbers", typed=shown(typed))
    return test_name(int(found[1]), int(found[2])) + (f"/{found[3]}" if found[3] else "")


@dataclass
class UsedNumbers:
    """Numbers that must not be given again."""

    tests: dict[int, int] = field(default_factory=dict)
    """The last of each year."""
    reports: dict[str, int] = field(default_factory=dict)
    """The last of each test and order."""
    orders: dict[int, int] = field(default_factory=dict)
    presumed_until: str | None = None
    unanswered: Restored | None = None
    """The restore after which some numbers are still unknown."""

    @classmethod
    def of(cls, history: Iterable[Event]) -> Self:
        used = cls()
        for event in history:
            if isinstance(event, Restored | NumbersDeclared):
                used.add(event.used)
                used.presumed_until = latest([used.presumed_until, event.presumed_until])
                used.unanswered = None
            if isinstance(event, Restored) and not event.complete:
                used.unanswered = event
        return used

    def add(self, numbers: Iterable[str]) -> None:
        for each in numbers:
            of_a_test = place_of(each)
            if place := of_a_test or order_place(each):
                (year, number), last = place, self.tests if of_a_test else self.orders
                last[year] = max(number, last.get(year, 0))
                if issue := issue_of(each):
                    name = (test_name if of_a_test else order_name)(year, number)
                    self.reports[name] = max(issue, self.reports.get(name, 0))

    def beyond(self, known: "UsedNumbers") -> tuple[str, ...]:
        tests = (test_name(y, n) for y, n in self.tests.items() if n > known.tests.get(y, 0))
        reports = (f"{t}/{n}" for t, n in self.reports.items() if n > known.reports.get(t, 0))
        orders = (order_name(y, n) for y, n in self.orders.items() if n > known.orders.get(y, 0))
        return (*sorted(tests), *sorted(orders), *sorted(reports))

    def has(self, number: str) -> bool:
        if issue := issue_of(number):
            return issue <= self.reports.get(number.partition("/")[0], 0)
        year, place = place_of(number) or order_place(number) or (0, 0)
        return place <= (self.tests if place_of(number) else self.orders).get(year, 0)

    def last_issue(self, test: str) -> int:
        presumed = latest([test, self.presumed_until]) == self.presumed_until
        return max(self.reports.get(test, 0), int(presumed))


def latest(numbers: Iterable[str | None]) -> str | None:
    """The id of the newest test among those of these numbers."""
    places = [place for each in numbers if each and (place := place_of(each))]
    return test_name(*max(places)) if places else None
