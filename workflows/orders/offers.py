"""What a sample says now, where one of its tests says otherwise."""

from decimal import Decimal

from ...domain.core.events import Fields
from ...domain.core.fields import Number
from ...domain.core.steps import Start
from ...domain.orders.order import Order
from ..engine.aggregate import SoilTest
from ..ports.store import EventLog
from .book import known_of


def for_start(known: Fields, start: type[Start]) -> Fields:
    return {name: value for name, value in known.items() if name in start.fields()}


def offer_to(log: EventLog, order: Order, test: SoilTest) -> Fields:
    """A value that was typed over the sample's at the start was meant, and is left alone."""
    attached, start = order.tests[test.name], test.start
    now, then = for_start(known_of(log, order, attached.place), type(start)), attached.known or {}
    own = start.as_typed()

    def alike(name: str, one: object, other: object) -> bool:
        numbers = None not in (one, other) and isinstance(start.fields()[name].kind, Number)
        return Decimal(str(one)) == Decimal(str(other)) if numbers else one == other

    def taken_from_it(name: str) -> bool:
        return alike(name, own.get(name), then.get(name))

    return {
        name: now.get(name)
        for name, field in start.fields().items()
        if not test.cancelled
        and not alike(name, now.get(name), own.get(name))
        and not alike(name, now.get(name), then.get(name))
        and (name in now or (taken_from_it(name) and not field.required))
    }
