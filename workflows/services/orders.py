"""Opening an order, and keeping its samples and tests."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from pydantic_core import to_jsonable_python

from ...domain.core.events import Event
from ...domain.core.fields import folded, is_blank, required_text
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, invalid, located, refuse
from ...domain.numbering import order_name, order_place
from ...domain.orders import events
from ...domain.orders.order import MOST_SAMPLES, Order, Terms, merged
from ..engine.aggregate import SoilTest
from ..engine.metadata import Metadata
from ..engine.registry import CALIBRATIONS
from ..numbering import used_numbers
from ..orders.book import SHARED, order_named, order_of, orders_of, sample_at
from ..orders.offers import offer_to
from ..orders.samples import Description, read_sample, sample_fields
from ..ports.files import SampleRow
from .changes import UNGUARDED, Guard
from .context import Context, Fields
from .corrections import correct_step


@dataclass
class Change:
    """One transaction's work on an order."""

    context: Context
    order: Order
    meta: Metadata
    repeated: bool = False
    notices: list[Message] = field(default_factory=list)

    def stamp(self) -> dict[str, Any]:
        return self.meta.stamp(self.order.name, self.order.version + 1)

    def add(self, event: Event) -> None:
        self.context.store.events.append(event)
        self.order.apply(event)

    def beside(self, kind: type[Event], stream: str, **fields: Any) -> None:
        log = self.context.store.events
        log.append(kind(**self.meta.stamp(stream, log.version(stream) + 1), **fields))


@contextmanager
def changing(context: Context, name: object, guard: Guard = UNGUARDED) -> Iterator[Change]:
    """All of it or none. A request whose key was seen before is `repeated`, and must do nothing."""
    with context.store.writing():
        order, meta = order_named(context.store.events, name), context.metadata(key=guard.key)
        repeated = bool(meta.key) and any(event.key == meta.key for event in order.events)
        if not repeated and guard.expect_version not in (None, order.version):
            raise Refusal("conflict", invalid("order.conflict", order=order.name))
        yield Change(context, order, meta, repeated)


def open_order(
    context: Context, fields: Fields, rows: Sequence[SampleRow] = (), key: str | None = None
) -> Change:
    log = context.store.events
    with context.store.writing():
        meta, listed = context.metadata(key=key), log.read(events.ORDERS)
        given = {e.number: e.key for e in listed if isinstance(e, events.OrderNumbered)}
        if meta.key and (first := [name for name, key in given.items() if key == meta.key]):
            return Change(context, order_named(log, first[0]), meta, repeated=True)
        terms, year = Terms.read(fields, meta.here), meta.here.today.year % 100
        taken = [number for y, number in filter(None, map(order_place, given)) if y == year]
        last = max([used_numbers(context.store).orders.get(year, 0), *taken])
        change = Change(context, Order(order_name(year, last + 1)), meta)
        change.beside(events.OrderNumbered, events.ORDERS, number=change.order.name)
        change.add(events.OrderOpened(**change.stamp(), fields=terms.as_typed()))
        _list_all(change, rows)
    return change


def change_order(
    context: Context, order: object, fields: Fields, guard: Guard = UNGUARDED
) -> Change:
    with changing(context, order, guard) as change:
        given, now = (
            to_jsonable_python(Terms.read_some(fields, change.meta.here)),
            change.order.typed,
        )
        Terms.of(merged(now, given))
        if not change.repeated and (new := {n: v for n, v in given.items() if v != now.get(n)}):
            change.add(events.OrderChanged(**change.stamp(), fields=new))
    return change


def add_samples(
    context: Context, order: object, rows: Sequence[SampleRow], guard: Guard = UNGUARDED
) -> Change:
    """A row for a sample that the order has may add to what is known, but not contradict it."""
    with changing(context, order, guard) as change:
        if not rows:
            raise refuse("order.no-samples")
        if not change.repeated:
            _list_all(change, rows)
    return change


def change_sample(
    context: Context, order: object, sample: object, fields: Fields, guard: Guard = UNGUARDED
) -> Change:
    """No test changes: the new values are offered to them."""
    with changing(context, order, guard) as change:
        if not change.repeated:
            listed = change.order.sample(sample)
            said = read_sample(
                {"sample": listed.sample, **fields}, change.meta.here, listed.methods
            )
            name = required_text("sample", said.fields["sample"])
            if change.order.find(name) not in (None, listed):
                raise refuse("order.sample-twice", "sample", sample=name)
            _describe(change, listed.place, said)
    return change


def remove_sample(
    context: Context, order: object, sample: object, reason: object, guard: Guard = UNGUARDED
) -> Change:
    with changing(context, order, guard) as change:
        if not change.repeated:
            listed, why = change.order.sample(sample), required_text("reason", reason)
            if tests := tuple(change.order.tests_of(listed.place)):
                raise refuse("order.sample-has-tests", "sample", sample=listed.sample, tests=tests)
            change.add(events.SampleRemoved(**change.stamp(), place=listed.place, reason=why))
    return change


def attach_tests(
    context: Context, order: object, tests: Iterable[str], sample: object = None
) -> Change:
    """Each goes to the sample of its own number, which is added if the order lacks it."""
    with changing(context, order) as change:
        for test in map(context.store.tests.get, tests):
            if test.method.name in CALIBRATIONS:
                raise refuse("order.not-a-soil-test", test=test.name)
            if (other := order_of(context.store.events, test.name)) is None:
                listed = (
                    change.order.find(test.start.sample)
                    if is_blank(sample)
                    else change.order.sample(sample)
                )
                attach(change, test, listed.place if listed else _from_test(change, test))
            elif other.name != change.order.name:
                raise refuse("order.in-another", test=test.name, order=other.name)
    return change


def attach(change: Change, test: SoilTest, place: int, known: Fields | None = None) -> None:
    named: dict[str, Any] = {
        "test": test.name,
        "method": test.method.name,
        "place": place,
        "known": known,
    }
    change.add(events.TestAttached(**change.stamp(), **named))
    change.beside(events.TestPlaced, events.placings_of(test.name), order=change.order.name)


def detach_test(context: Context, order: object, test: str, reason: object) -> Change:
    with changing(context, order) as change:
        name, why = context.store.worklist.full_name(test), required_text("reason", reason)
        if orders_of(context.store.events, name)[-1:] != [change.order.name]:
            raise refuse("order.not-in-it", test=name, order=change.order.name)
        change.add(events.TestDetached(**change.stamp(), test=name, reason=why))
        change.beside(events.TestPlaced, events.placings_of(name))
    return change


def apply_samples(context: Context, order: object, tests: Sequence[str], reason: str) -> Change:
    """Corrects those tests, or all that are not locked, to what their samples say now."""
    with changing(context, order) as change:
        store, own = context.store, change.order
        for test in map(store.tests.get, tests or list(own.tests)):
            if test.name not in own.tests:
                raise refuse("order.not-in-it", test=test.name, order=own.name)
            offer = offer_to(store.events, own, test)
            if offer and (tests or not test.review.locked):
                with naming(test.name):
                    correct_step(context, test.name, 1, offer, reason)
    return change


@contextmanager
def naming(test: str) -> Iterator[None]:
    """Of several tests, a refusal says which it is about."""
    try:
        yield
    except Refusal as refusal:
        if test not in refusal.objections[0].message.params.values():
            refusal.label = refusal.label or test
        raise


def _list_all(change: Change, rows: Sequence[SampleRow]) -> None:
    seen = set()
    for row in rows:
        with located(file=row.file, line=row.line):
            typed = {name: value for name, value in row.typed.items() if not is_blank(value)}
            said = read_sample(typed, change.meta.here)
            if (name := said.fields.get("sample")) is None:
                raise refuse("input.missing", "sample", names=("sample",))
            if folded(name) in seen:
                raise refuse("order.sample-twice", "sample", sample=name)
            seen.add(folded(name))
            if listed := change.order.find(name):
                _add_to(change, listed, said)
            else:
                _describe(change, change.order.places + 1, said)


def _add_to(change: Change, listed: events.SampleListed, said: Description) -> None:
    known = sample_at(change.context.store.events, change.order, listed.place).fields
    for name in said.fields.keys() & known.keys():
        if said.fields[name] != known[name]:
            raise refuse("order.sample-differs", name, sample=listed.sample, known=str(known[name]))
    methods = tuple(dict.fromkeys((*listed.methods, *(said.methods or ()))))
    _describe(
        change,
        listed.place,
        Description(said.fields | {"sample": listed.sample}, methods, said.doubts),
    )


def _from_test(change: Change, test: SoilTest) -> int:
    start, place = test.start.as_typed(), change.order.places + 1
    fields = {
        name: v for name, v in start.items() if name in sample_fields() and name not in SHARED
    }
    _describe(change, place, Description(fields, (), ()))
    return place


def _describe(change: Change, place: int, said: Description) -> None:
    order, fields = change.order, dict(said.fields)
    name, listed = fields.pop("sample"), order.samples.get(place)
    if listed is None and len(order.samples) >= MOST_SAMPLES:
        raise refuse("order.too-many-samples", most=MOST_SAMPLES)
    methods = (listed.methods if listed else ()) if said.methods is None else said.methods
    if listed is None or (listed.sample, listed.methods) != (name, methods):
        change.add(events.SampleListed(**change.stamp(), place=place, sample=name, methods=methods))
    sample = sample_at(change.context.store.events, order, place)
    if new := {key: value for key, value in fields.items() if value != sample.fields.get(key)}:
        change.beside(events.SampleDescribed, sample.code, fields=new)
    change.notices += (
        say("order.unusual", sample=name, label=say(f"field.{each.field}"), problem=each.message)
        for each in said.doubts
    )
