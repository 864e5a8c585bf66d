"""From an order's finished tests to its issued report.

Each report holds all that is finished, and takes the place of the one before. One that takes
anything back needs an amendment, with its reason.
"""

from collections.abc import Iterator, Sequence

from ...domain.core.fields import folded, optional_text, required_text
from ...domain.core.objections import Refusal, invalid, refuse
from ...domain.core.review import ReviewStatus, performers
from ...domain.numbering import issue_of
from ...domain.orders import events
from ...domain.orders.order import Order
from ..engine.review import POSITION
from ..numbering import used_numbers
from ..orders.contents import Contents, number_in_force
from ..orders.densities import standing_densities
from ..ports.store import UnitOfWork
from ..settings import LOGO, details_of
from .changes import UNGUARDED, Guard
from .context import Context
from .orders import Change, changing
from .review import approve_tests, submit_test


def submit_order(context: Context, order: object, guard: Guard = UNGUARDED) -> Change:
    """With all its finished tests. Those that are not yet in review are submitted too."""
    with changing(context, order, guard) as change:
        if not change.repeated:
            contents = Contents(context.store, change.order)
            if bar := bar_to_submission(contents):
                raise bar
            for name in contents.finished:
                if not contents.tests[name].review.locked:
                    submit_test(context, name)
            change.add(events.OrderSubmitted(**change.stamp(), tests=tuple(contents.finished)))
    return change


def bar_to_submission(contents: Contents) -> Refusal | None:
    order, finished = contents.order, contents.finished
    if not finished:
        return refuse("order.nothing-finished", order=order.name)
    in_review = all(contents.tests[name].review.locked for name in finished)
    if order.submitted and in_review and set(order.submitted.tests) == set(finished):
        return refuse("order.is-submitted", order=order.name)
    if order.issued and not order.amended:
        last = order.issued[-1]
        if contents.contradicts(last):
            return refuse("order.needs-amendment", number=last.number)
        if not contents.adds_to(last):
            return refuse("order.nothing-new", number=last.number)
    return None


def return_order(
    context: Context, order: object, reason: object, guard: Guard = UNGUARDED
) -> Change:
    """Its tests stay as they are: each is returned on its own."""
    with changing(context, order, guard) as change:
        if not change.repeated:
            _submitted(change.order)
            why = required_text("reason", reason)
            change.add(events.OrderReturned(**change.stamp(), reason=why))
    return change


def amend_order(
    context: Context, order: object, reason: object, guard: Guard = UNGUARDED
) -> Change:
    with changing(context, order, guard) as change:
        if not change.repeated:
            if not change.order.issued or change.order.amended:
                raise refuse("order.not-approved", order=change.order.name)
            why = required_text("reason", reason)
            change.add(events.OrderAmended(**change.stamp(), reason=why))
    return change


def approve_order(
    context: Context,
    order: object,
    position: str | None,
    guard: Guard = UNGUARDED,
    fingerprint: str | None = None,
) -> Change:
    """Its clean tests in review are approved with it. `fingerprint` is of what was shown."""
    store = context.store
    with changing(context, order, guard) as change:
        if change.repeated:
            return change
        own, shown, details = change.order, Contents(store, change.order), details_of(store)
        if fingerprint not in (None, shown.fingerprint):
            raise Refusal("conflict", invalid("order.conflict", order=own.name))
        if bar := bar_to_approval(shown, change.meta.by, one_person=details.one_person):
            raise bar
        names = _submitted(own)
        if waiting := [name for name in names if not number_in_force(shown.tests[name])]:
            approve_tests(context, dict.fromkeys(waiting), position)
        contents = Contents(store, own)
        approval = events.OrderApproved(
            **change.stamp(),
            number=next_number(store, own),
            position=optional_text("position", position, POSITION),
            own_work=folded(change.meta.by) in map(folded, _performers(contents, names)),
            cited={name: str(number_in_force(contents.tests[name])) for name in names},
            densities={n: v for n, v in contents.density_versions().items() if n in names},
            fields=contents.printed_terms,
            complete=len(names) == contents.wanted,
            program=context.program_version(),
            laboratory=details.model_dump(mode="json", exclude_none=True, exclude={"one_person"}),
            logo=store.events.version(LOGO),
            zone=context.zone_name,
        )
        change.add(context.order_issuer(contents, approval))
    return change


def bar_to_approval(contents: Contents, by: str, *, one_person: bool) -> Refusal | None:
    order = contents.order
    if not order.submitted:
        return _not_submitted(order)
    names, tests = order.submitted.tests, contents.tests
    if moved := tuple(n for n in names if n not in tests or not tests[n].review.locked):
        return refuse("order.tests-moved", order=order.name, tests=moved)
    if order.issued and not order.amended and contents.contradicts(order.issued[-1]):
        return refuse("order.needs-amendment", number=order.issued[-1].number)
    if not one_person and folded(by) in map(folded, _performers(contents, names)):
        return refuse("order.own-work", "by", by=by, order=order.name)
    return None


def next_number(store: UnitOfWork, order: Order) -> str:
    own = (issue_of(each.number) for each in order.issued)
    return f"{order.name}/{max([used_numbers(store).reports.get(order.name, 0), *own]) + 1}"


def _performers(contents: Contents, names: Sequence[str]) -> Iterator[str]:
    for name in names:
        yield from performers(contents.tests[name].events)
        yield from (each.by for each in standing_densities(contents.store.events, name))


def _submitted(order: Order) -> Sequence[str]:
    if not order.submitted:
        raise _not_submitted(order)
    return order.submitted.tests


def _not_submitted(order: Order) -> Refusal:
    if order.status is ReviewStatus.APPROVED:
        return refuse("order.nothing-new", number=order.issued[-1].number)
    return refuse("order.not-submitted", order=order.name)
