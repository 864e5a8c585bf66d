"""Parallel tests of one sample, judged together."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from itertools import combinations, islice
from typing import Any

from ...domain.core.fields import folded
from ...domain.core.objections import Refusal
from ...domain.core.outcome import Figures
from ..engine.aggregate import SoilTest
from ..engine.review import results
from ..ports.store import UnitOfWork
from .book import order_of, orders_of
from .contents import number_in_force

MOST_JUDGED = 8
MOST_LOOKED_AT = 40
WITHIN = timedelta(days=90)
"""Laboratories use a sample's number again, so outside an order only so near a test is parallel."""
_TELL_APART = ("location", "depth_m", "sampled_on", "soil")


@dataclass(frozen=True)
class Parallels:
    finished: Sequence[SoilTest]
    running: Sequence[str]
    counted: Sequence[str]
    """Those that the figures are of: all, or else the most that agree."""
    figures: Figures | None

    @property
    def all_agree(self) -> bool:
        whole = len(self.counted) == len(self.finished)
        return bool(self.figures and self.figures["agree"] and whole)


def parallels_of(store: UnitOfWork, test: SoilTest) -> Parallels | None:
    if test.cancelled or not test.method.parallel:
        return None
    others = list(islice(_others(store, test), MOST_JUDGED - 1))
    return judged(sorted([test, *others], key=lambda each: each.name)) if others else None


def to_open(test: SoilTest, parallels: Parallels | None) -> bool:
    """Whether it has a doubt or a deviation, or a parallel test that it does not agree with."""
    at_odds = bool(parallels and parallels.figures and not parallels.all_agree)
    return at_odds or any(found.kind != "remark" for found in test.findings())


def judged(tests: Sequence[SoilTest]) -> Parallels:
    """The standard calls for another test, but does not say which of them then count."""
    compare, running = tests[0].method.parallel, [each.name for each in tests if each.open]
    given = {each.name: _figures(each) for each in tests if not each.open}
    names = [name for name, found in given.items() if "max_dry_density" in found]
    finished, names = [each for each in tests if each.name in names], names[-MOST_JUDGED:]
    if compare is None or len(names) < 2:
        return Parallels(finished, running, names, None)
    for size in range(len(names), 1, -1):
        groups = [(compare([given[n] for n in each]), each) for each in combinations(names, size)]
        if agreeing := [each for each in groups if each[0]["agree"]]:
            figures, counted = min(agreeing, key=lambda each: _spread(each[0]))
            return Parallels(finished, running, counted, figures)
    return Parallels(finished, running, names, compare([given[name] for name in names]))


def _figures(test: SoilTest) -> dict[str, Decimal]:
    """As issued, if it is."""
    result = (test.review.issued[-1].results if number_in_force(test) else results(test))["result"]
    measures = ("max_dry_density", "optimum_moisture_pct")
    return {k: Decimal(v) for k, v in (result or {}).items() if v and k.endswith(measures)}


def _spread(figures: Mapping[str, Any]) -> Any:
    return figures["density_difference_pct"], figures["moisture_difference_pct"]


def _others(store: UnitOfWork, test: SoilTest) -> Iterator[SoilTest]:
    """An order says which tests are of one sample. Between two orders, none is."""
    order = None
    with suppress(Refusal):  # Damage is named elsewhere, and must not stop this review.
        order = order_of(store.events, test.name)
    own = order.tests_of(order.tests[test.name].place) if order else []
    for name in dict.fromkeys([*own, *store.worklist.of_sample(test.start.sample, MOST_LOOKED_AT)]):
        with suppress(Refusal):
            elsewhere = order and name not in own and any(orders_of(store.events, name)[-1:])
            if name == test.name or elsewhere:
                continue
            other = store.tests.get(name)
            alike = other.method.name == test.method.name and not other.cancelled
            if alike and (name in own or _of_one_sample(test, other)):
                yield other


def _of_one_sample(one: SoilTest, other: SoilTest) -> bool:
    def said(test: SoilTest, name: str) -> object:
        value = getattr(test.start, name, None)
        return folded(value) if isinstance(value, str) else value

    def began(test: SoilTest) -> Any:
        return test.start.days_of_testing[0] or test.entries[1].at.date()

    known = [(said(one, name), said(other, name)) for name in _TELL_APART]
    return (
        all(said(one, name) == said(other, name) for name in ("site", "customer"))
        and all(None in pair or pair[0] == pair[1] for pair in known)
        and abs(began(one) - began(other)) <= WITHIN
    )
