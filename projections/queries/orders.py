"""Orders, and the field densities of a test."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from ...domain.core.fields import Count, Flag, Line, folded
from ...domain.core.forms import Form
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, refuse
from ...domain.numbering import as_order
from ...domain.orders.order import Order
from ...workflows.orders.book import all_orders, order_named, order_of
from ...workflows.orders.contents import Contents
from ...workflows.ports import File, Upload
from ...workflows.services.bench import settings_to_start
from ...workflows.services.changes import UNGUARDED, Guard
from ...workflows.services.context import Fields
from ...workflows.services.order_review import bar_to_approval, bar_to_submission
from ...workflows.services.orders import Change, add_samples
from ...workflows.settings import details_of
from .. import parallels
from ..models.orders import DensityList, ListedOrder, ListedSample, OrderList, OrderView, Outlook
from ..orders import views
from ..orders.densities import densities
from ..refusals import worded
from ..session import Session
from ..status import cautions, heading
from .restores import question


class OrderSearch(Form):
    customer: Line | None = None
    site: Line | None = None
    open: Flag = False
    """Only those that still wait for their whole report."""
    limit: Annotated[int, Count(1, 10**9)] | None = None


def order_among(session: Session, names: Sequence[str]) -> Order | None:
    """The order, if that is what was named in the place of tests."""
    if not any(map(as_order, names)):
        return None
    if len(names) > 1:
        raise refuse("order.alone")
    return order_named(session.store.events, names[0])


def get_order(session: Session, order: object) -> OrderView:
    store, words = session.store, session.words
    with store.reading():
        contents = Contents(store, own := order_named(store.events, order))
        alone, review = details_of(store).one_person, views.review(contents, words)
        outlook = views.outlook(contents, session.here.now, settings_to_start(session).calendar)
        tests = [views.on_the_desk(store, own, test, words) for test in contents.tests.values()]
        groups = [parallels.view(each, words) for each in views.parallels(contents)]
        bar = bar_to_approval(contents, session.by or "", one_person=alone)
        offered = tuple(
            t["id"] for t in tests if t["offers"] and t["review"]["status"] != "approved"
        )
        notices = [
            *_late(own, outlook),
            *[say("order.offered", tests=offered)] * bool(offered),
            *question(store),
        ]
        return {
            **views.heading(own),
            "samples": list(views.samples(contents)),
            "tests": tests,
            "parallels": [each for each in groups if each["message"]],
            "densities": [d for t in contents.standing for d in densities(store.events, t, words)],
            "review": review,
            "outlook": outlook,
            "fingerprint": contents.fingerprint,
            "may_submit": bar_to_submission(contents) is None,
            "may_approve": bar is None,
            "bar": worded(bar, words).message if bar else None,
            "history": views.history(contents, words),
            "notices": [
                *(m for r in review["reports"][-1:] for m in r["marks"]),
                *map(words.render, notices),
            ],
        }


def _late(order: Order, outlook: Outlook) -> Iterator[Message]:
    if outlook["late"] and (due := order.terms.due):
        yield say("order.will-be-late" if outlook["ends"] else "order.is-late", due=due)


def order_after(session: Session, change: Change) -> OrderView:
    order = get_order(session, change.order.name)
    order["notices"][:0] = map(session.words.render, change.notices)
    return order


def order_with_file(
    session: Session,
    order: object,
    file: File | Upload,
    encoding: str | None,
    guard: Guard = UNGUARDED,
) -> OrderView:
    order_named(session.store.events, order)
    rows, notices = session.importers.read_samples(file, encoding)
    change = add_samples(session, order, rows, guard)
    change.notices += notices
    return order_after(session, change)


def find_orders(session: Session, conditions: Fields) -> OrderList:
    """The newest that match, oldest first."""
    search, found, damaged = (
        OrderSearch.read(conditions, session.here),
        list[ListedOrder](),
        list[Refusal](),
    )
    search.insist()
    with session.store.reading():
        for order in all_orders(session.store.events, damaged):
            parts = {"customer": search.customer or "", "site": search.site or ""}
            fits = all(
                folded(part) in folded(order.typed.get(name, "")) for name, part in parts.items()
            )
            if fits and not (search.open and order.answered):
                samples = [
                    ListedSample(sample=s.sample, tests=order.tests_of(p))
                    for p, s in order.samples.items()
                ]
                found.append({**views.heading(order), "samples": samples})
            if len(found) == search.limit:
                break
    return {
        "orders": found[::-1],
        "notices": [worded(each, session.words).message for each in damaged],
    }


def get_densities(session: Session, test: str) -> DensityList:
    store, words = session.store, session.words
    with store.reading():
        stored = store.tests.get(test)
        found, notices = densities(store.events, stored, words), cautions(stored, words)
        if found and not order_of(store.events, stored.name):
            notices.append(words("density.no-order"))
    return {**heading(stored), "densities": found, "notices": notices}
