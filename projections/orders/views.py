"""An order as it stands."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime

from ...domain.core.calendar import Calendar
from ...domain.core.events import Event
from ...domain.core.fields import Number, Several
from ...domain.core.steps import Start
from ...domain.orders import events
from ...domain.orders.order import Order, Terms
from ...workflows.engine.aggregate import SoilTest
from ...workflows.orders.book import sample_at
from ...workflows.orders.contents import Contents
from ...workflows.orders.offers import offer_to
from ...workflows.orders.outlook import end_of_order
from ...workflows.orders.parallels import Parallels, parallels_of, to_open
from ...workflows.orders.samples import sample_fields
from ...workflows.ports.store import UnitOfWork
from .. import standing, status
from ..models.orders import (
    DeskView,
    OfferView,
    OrderEventView,
    OrderHeading,
    OrderReviewView,
    Outlook,
    SampleView,
)
from ..models.values import Values
from ..names import origin
from ..plain import plain
from ..report.journal import journal_of
from ..translator import Translator

_TOLD = {"place", "sample", "methods", "test", "tests", "reason", "number", "fields"}


def heading(order: Order) -> OrderHeading:
    return {
        "id": order.name,
        "customer": order.typed["customer"],
        "site": order.typed.get("site"),
        "due": order.typed.get("due"),
        "version": order.version,
        "status": order.status.value,
        "answered": order.answered,
    }


def samples(contents: Contents) -> Iterator[SampleView]:
    order = contents.order
    for place, listed in order.samples.items():
        sample = sample_at(contents.store.events, order, place)
        known = sample.fields
        yield {
            "sample": listed.sample,
            "code": sample.code,
            "methods": list(listed.methods),
            "fields": {n: known[n] for n in (*Start.fields(), *known) if n in known},
            "tests": order.tests_of(place),
            "unstarted": contents.unstarted(place),
        }


def on_the_desk(
    store: UnitOfWork, order: Order | None, test: SoilTest, words: Translator
) -> DeskView:
    ended = not (test.open or test.cancelled)
    return {
        **status.heading(test),
        "site": test.start.site,
        "state": test.state,
        "version": test.version,
        "finished": ended,
        "review": status.review_view(test, words),
        "figures": main_figures(test) if ended else {},
        "findings": standing.findings(test, words),
        "to_open": is_unsigned(test) and to_open(test, parallels_of(store, test)),
        "offers": offers(store, order, test, words),
    }


def is_unsigned(test: SoilTest) -> bool:
    """It has ended, and has no report in force."""
    return not (test.open or test.cancelled or standing.in_force(test))


def main_figures(test: SoilTest) -> Values:
    result = standing.figures(test)["result"] or {}
    keys = journal_of(test.method.name).main or result
    return {key: result.get(key) for key in keys if not repeats(key, [result])}


def repeats(key: str, results: Sequence[dict[str, object]]) -> bool:
    """With no coarse particles, the corrected figures only repeat the plain ones."""
    own = key.removeprefix("corrected_")
    pairs = [(name, f"corrected_{name}") for name in ("max_dry_density", "optimum_moisture_pct")]
    return own != key and all(each.get(a) == each.get(b) for each in results for a, b in pairs)


def offers(
    store: UnitOfWork, order: Order | None, test: SoilTest, words: Translator
) -> list[OfferView]:
    offered, own = offer_to(store.events, order, test) if order else {}, test.start.as_typed()
    return [
        {
            "field": name,
            "label": label(name, words),
            "test": own.get(name),
            "sample": value,
            "message": words(
                "order.offer",
                label=label(name, words),
                test=shown(name, own.get(name), words),
                sample=shown(name, value, words),
            ),
        }
        for name, value in offered.items()
    ]


def parallels(contents: Contents) -> Iterator[Parallels]:
    """Each group once."""
    told: set[str] = set()
    for test in contents.standing:
        if test.name not in told and (found := parallels_of(contents.store, test)):
            told |= {*found.running, *(each.name for each in found.finished)}
            yield found


def review(contents: Contents, words: Translator) -> OrderReviewView:
    order, back = contents.order, contents.order.returned
    return {
        "status": order.status.value,
        "returned": {"by": back.by, "reason": back.reason} if back else None,
        "submitted": list(order.submitted.tests) if order.submitted else [],
        "amending": order.amended.reason if order.amended else None,
        "reports": [
            {
                "number": each.number,
                "by": each.by,
                "at": plain(each.recorded_at, words.zone),
                "cited": each.cited,
                "complete": each.complete,
                "marks": list(map(words.render, contents.marks(each))),
            }
            for each in order.issued
        ],
    }


def outlook(contents: Contents, now: datetime, calendar: Calendar) -> Outlook:
    ends, due = end_of_order(contents, now, calendar), contents.order.terms.due
    return {
        "wanted": contents.wanted,
        "finished": len(contents.finished),
        "ends": plain(ends, calendar.zone),
        "late": bool(due and not contents.order.answered and calendar.day_of(ends or now) > due),
    }


def history(contents: Contents, words: Translator) -> list[OrderEventView]:
    """The order's events and its samples', in the order of the chain."""
    log, order = contents.store.events, contents.order
    names = {e.place: e.sample for e in order.events if isinstance(e, events.SampleListed)}
    streams = {order.name: "", **{events.sample_stream(order.name, p): n for p, n in names.items()}}
    placed = [
        (link.position, _event(event, sample or names.get(getattr(event, "place", 0), ""), words))
        for stream, sample in streams.items()
        for event, link in zip(log.read(stream), log.links(stream), strict=False)
    ]
    return [view for _, view in sorted(placed, key=lambda each: each[0])]


def _event(event: Event, sample: str, words: Translator) -> OrderEventView:
    told = event.model_dump(mode="json", include=_TOLD)
    given = sample_values(told.get("fields", {}), words)
    methods = tuple(words(f"method.{name}") for name in told.get("methods", ()))
    said = {
        "sample": sample,
        **told,
        "fields": given,
        "methods": methods,
        "tests": tuple(told.get("tests", ())),
    }
    return {
        "stream": event.stream,
        "version": event.version,
        "topic": event.topic,
        "by": event.by,
        "origin": words.render(origin(event)),
        "at": plain(event.recorded_at, words.zone),
        "fields": told,
        "message": words(f"happened.{event.topic}", **said),
    }


def sample_values(fields: Mapping[str, object], words: Translator) -> str:
    return "; ".join(f"{label(name, words)}: {shown(name, v, words)}" for name, v in fields.items())


def label(name: str, words: Translator) -> str:
    said = words.label(name)
    return said[:1].lower() + said[1:]


def shown(name: str, stored: object, words: Translator) -> str:
    """A value of a sample or of an order, with its unit."""
    kind = {**sample_fields(), **Terms.fields()}[name].kind
    each = kind.each if isinstance(kind, Several) else kind
    if stored is None:
        return "—"
    if isinstance(each, Number):
        numbers = "; ".join(
            map(words.number, stored if isinstance(stored, list) else [str(stored)])
        )
        return f"{numbers} {words.unit(each.unit)}".strip()
    if kind.name == "boolean":
        return words("report.yes" if stored else "report.no")
    if kind.name == "date":
        return words.value(date.fromisoformat(str(stored)))
    return words(f"choice.{stored}") if kind.name == "choice" else str(stored)
