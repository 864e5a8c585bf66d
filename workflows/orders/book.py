"""Finding orders and samples in the log of events."""

from collections.abc import Iterator

from ...domain.core.events import Fields
from ...domain.core.fields import folded
from ...domain.core.numbers import shown
from ...domain.core.objections import Refusal, failure, refuse
from ...domain.numbering import as_order
from ...domain.orders import events
from ...domain.orders.order import Order, Sample, merged
from ..ports.store import EventLog

SHARED = ("customer", "site")
"""What an order tells each of its samples."""


def order_named(log: EventLog, typed: object) -> Order:
    name = as_order(typed)
    if name and (history := log.read(name)):
        return Order.replayed(name, history)
    if name in order_names(log):
        raise failure("store.test-damaged", test=str(name))
    raise refuse("order.not-found", "order", order=name or shown(typed))


def order_names(log: EventLog) -> list[str]:
    """The oldest first."""
    return [e.number for e in log.read(events.ORDERS) if isinstance(e, events.OrderNumbered)]


def all_orders(log: EventLog, damaged: list[Refusal]) -> Iterator[Order]:
    """The newest first. One that is damaged goes into `damaged`, and does not hide the others."""
    names: list[str] = []
    try:
        names = order_names(log)
    except Refusal as refusal:
        damaged.append(refusal)
    for name in reversed(names):
        try:
            yield order_named(log, name)
        except Refusal as refusal:
            damaged.append(refusal)


def tests_under(log: EventLog, term: str, part: str) -> list[str]:
    """Tests whose order has that in its customer or site, and which did not start with it."""
    return [
        name
        for order in all_orders(log, [])
        if folded(part) in folded(order.typed.get(term, ""))
        for name, attached in order.tests.items()
        if (attached.known or {}).get(term) != order.typed[term]
    ]


def orders_of(log: EventLog, test: str) -> list[str | None]:
    """Each that it has been put in, and None where it was taken out."""
    placings = log.read(events.placings_of(test))
    return [each.order for each in placings if isinstance(each, events.TestPlaced)]


def order_of(log: EventLog, test: str) -> Order | None:
    placed = orders_of(log, test)
    return order_named(log, placed[-1]) if placed and placed[-1] else None


def sample_at(log: EventLog, order: Order, place: int) -> Sample:
    code = events.sample_stream(order.name, place)
    return Sample(code, tuple(log.read(code)))


def known_of(log: EventLog, order: Order, place: int) -> Fields:
    """All that a test of the sample may start with."""
    shared = {name: order.typed.get(name) for name in SHARED}
    return merged(
        shared, sample_at(log, order, place).fields, {"sample": order.samples[place].sample}
    )
