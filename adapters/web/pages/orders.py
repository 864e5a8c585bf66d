"""Orders: the list, the week, and one order with its review."""

from collections.abc import Callable, Sequence

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....domain.orders.order import Terms
from ....projections import reference
from ....projections.queries.orders import find_orders, get_order
from ....projections.queries.week import get_week
from ....projections.status import form_field
from ....workflows.services import order_review, orders
from ....workflows.services.changes import Guard
from ..rendering import redirect
from ..visit import Auditor, Reviewer, Technician, Visit
from .office import FormError, form_error, page, posted
from .showing import for_input

SHOWN = 50
router = APIRouter()


@router.get("/orders")
def listing(visit: Auditor, customer: str = "", site: str = "") -> Response:
    typed = {"customer": customer, "site": site}
    found = find_orders(visit.session, {**typed, "limit": SHOWN + 1})
    fields = [form_field(name, visit.words.label(name)) for name in typed]
    listed, more = found["orders"][::-1][:SHOWN], len(found["orders"]) > SHOWN
    return page(
        visit,
        "orders.html",
        orders=listed,
        more=more,
        damaged=found["notices"],
        fields=fields,
        typed=typed,
    )


@router.get("/week")
def week(visit: Auditor) -> Response:
    return page(visit, "week.html", week=get_week(visit.session))


@router.get("/orders/{order}")
def one(visit: Auditor, order: str) -> Response:
    return order_page(visit, order)


@router.post("/orders/{order}/change")
def change(visit: Technician, order: str) -> Response:
    typed = posted(visit, reference.fields(Terms, visit.words))
    return _act(visit, order, lambda: orders.change_order(visit.session, order, typed, seen(visit)))


@router.post("/orders/{order}/attach")
def attach(visit: Technician, order: str) -> Response:
    tests = visit.typed("tests").replace(",", " ").replace(";", " ").split()
    return _act(visit, order, lambda: orders.attach_tests(visit.session, order, tests))


@router.post("/orders/{order}/detach")
def detach(visit: Technician, order: str) -> Response:
    test, reason = visit.typed("test"), visit.typed("reason")
    return _act(visit, order, lambda: orders.detach_test(visit.session, order, test, reason))


@router.post("/orders/{order}/apply")
def apply(visit: Technician, order: str) -> Response:
    tests, reason = visit.typed("test").split(), visit.words("order.applied")
    return _act(visit, order, lambda: orders.apply_samples(visit.session, order, tests, reason))


@router.post("/orders/{order}/submit")
def submit(visit: Technician, order: str) -> Response:
    return _act(visit, order, lambda: order_review.submit_order(visit.session, order, seen(visit)))


@router.post("/orders/{order}/return")
def give_back(visit: Reviewer, order: str) -> Response:
    reason = visit.typed("reason")
    return _act(
        visit, order, lambda: order_review.return_order(visit.session, order, reason, seen(visit))
    )


@router.post("/orders/{order}/amend")
def amend(visit: Reviewer, order: str) -> Response:
    reason = visit.typed("reason")
    return _act(
        visit, order, lambda: order_review.amend_order(visit.session, order, reason, seen(visit))
    )


@router.post("/orders/{order}/approve")
def approve(visit: Reviewer, order: str) -> Response:
    def sign() -> orders.Change:
        visit.confirm(visit.typed("password"))
        position = visit.typed("position").strip() or None
        return order_review.approve_order(
            visit.session, order, position, seen(visit), visit.typed("fingerprint")
        )

    return _act(visit, order, sign)


def seen(visit: Visit) -> Guard:
    """One page holds several forms, and each is repeated or not on its own."""
    key, version = visit.typed("key"), visit.typed("seen")[:9]
    action = visit.request.url.path.rpartition("/")[2]
    return Guard(f"{key}-{action}" if key else None, int(version) if version.isdecimal() else 0)


def _act(visit: Visit, order: str, act: Callable[[], orders.Change]) -> Response:
    try:
        return redirect(f"/orders/{act().order.name}")
    except Refusal as refusal:
        return order_page(visit, order, form_error(refusal, visit.words))


def order_page(
    visit: Visit, name: str, trouble: FormError | None = None, notices: Sequence[str] = ()
) -> Response:
    order, fields = get_order(visit.session, name), reference.fields(Terms, visit.words)
    terms = {f["name"]: for_input(visit.words, f, order.get(f["name"])) for f in fields}
    refused = visit.request.url.path.rpartition("/")[2] if trouble else ""
    return page(
        visit,
        "order.html",
        trouble,
        order=order,
        tests={test["id"]: test for test in order["tests"]},
        fields=fields,
        terms=posted(visit, fields) if refused == "change" else terms,
        refused=refused,
        notices=[*notices, *order["notices"]],
    )
