"""Orders, their samples, and field densities."""

from typing import Annotated

from fastapi import Path, Query, Response
from fastapi.responses import JSONResponse

from ....projections.models.orders import OrderView
from ....projections.queries import orders as queries
from ....projections.queries.week import get_week
from ....projections.report.formats import MEDIA_TYPES
from ....workflows.orders.book import order_named
from ....workflows.orders.samples import rows_of
from ....workflows.services import densities, order_review, orders
from ..visit import Auditor, Reviewer, Technician, Visit
from . import shapes
from .answers import PREFIX, TestId, gives, gives_file, section
from .review import Format, report_file
from .shapes import Conditions, Key, body
from .steps import Reasoned

OrderId = Annotated[str, Path(description="Such as O-26-007.", examples=["O-26-001"])]
Described = Annotated[shapes.Described, body(shapes.Described)]
router = section("Orders")


@router.get("/orders", **gives("Orders"))
def list_orders(
    visit: Auditor,
    customer: str | None = None,
    site: str | None = None,
    open: bool = False,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 200,
) -> Response:
    """The newest orders that match, oldest first. `open` leaves out those that are answered."""
    typed = {"customer": customer, "site": site, "open": open, "limit": limit}
    return JSONResponse(queries.find_orders(visit.session, typed))


@router.post("/orders", **gives("Order", 201))
def open_order(
    visit: Technician, given: Annotated[shapes.NewOrder, body(shapes.NewOrder)], key: Key = None
) -> Response:
    """Takes `customer`, `site`, `due`. A sample has `sample`, `methods` and fields of a start."""
    return _after(
        visit, orders.open_order(visit.session, given.fields, rows_of(given.samples), key), 201
    )


@router.get("/orders/{order}", **gives("Order"))
def get_order(visit: Auditor, order: OrderId) -> Response:
    """The order with its samples, tests, reports and history."""
    return _one(queries.get_order(visit.session, order))


@router.post("/orders/{order}/change", **gives("Order"))
def change_order(
    visit: Technician, order: OrderId, given: Described, conditions: Conditions
) -> Response:
    """Changes its customer, site or due date."""
    return _after(
        visit,
        orders.change_order(visit.session, order, given.fields, conditions.on(shapes.Change())),
    )


@router.post("/orders/{order}/samples", **gives("Order"))
def add_samples(
    visit: Technician,
    order: OrderId,
    given: Annotated[shapes.Samples, body(shapes.Samples)],
    conditions: Conditions,
) -> Response:
    """Adds samples: all or none."""
    return _after(
        visit,
        orders.add_samples(visit.session, order, rows_of(given.samples), conditions.on(given)),
    )


@router.post("/orders/{order}/samples/change", **gives("Order"))
def change_sample(
    visit: Technician,
    order: OrderId,
    given: Annotated[shapes.SampleChange, body(shapes.SampleChange)],
    conditions: Conditions,
) -> Response:
    """Changes what is known of a sample. Its tests are only offered the change."""
    return _after(
        visit,
        orders.change_sample(
            visit.session, order, given.sample, given.fields, conditions.on(given)
        ),
    )


@router.post("/orders/{order}/samples/remove", **gives("Order"))
def remove_sample(
    visit: Technician,
    order: OrderId,
    given: Annotated[shapes.SampleRemoval, body(shapes.SampleRemoval)],
    conditions: Conditions,
) -> Response:
    """Removes a sample that has no tests."""
    return _after(
        visit,
        orders.remove_sample(
            visit.session, order, given.sample, given.reason, conditions.on(given)
        ),
    )


@router.post("/orders/{order}/apply", **gives("Order"))
def apply_samples(
    visit: Technician, order: OrderId, given: Annotated[shapes.Several, body(shapes.Several)]
) -> Response:
    """Corrects those tests, or all that are not locked, to what their samples say now."""
    return _after(
        visit, orders.apply_samples(visit.session, order, given.tests, visit.words("order.applied"))
    )


@router.post("/orders/{order}/attach", **gives("Order"))
def attach_tests(
    visit: Technician, order: OrderId, given: Annotated[shapes.Attachment, body(shapes.Attachment)]
) -> Response:
    """Puts existing tests into the order. They do not change."""
    return _after(visit, orders.attach_tests(visit.session, order, given.tests, given.sample))


@router.post("/orders/{order}/detach", **gives("Order"))
def detach_test(
    visit: Technician, order: OrderId, given: Annotated[shapes.Detachment, body(shapes.Detachment)]
) -> Response:
    """Takes a test out of the order."""
    return _after(visit, orders.detach_test(visit.session, order, given.test, given.reason))


@router.post("/orders/{order}/submit", **gives("Order"))
def submit_order(
    visit: Technician,
    order: OrderId,
    given: Annotated[shapes.Change, body(shapes.Change)],
    conditions: Conditions,
) -> Response:
    """Hands in the order with all its finished tests."""
    return _after(visit, order_review.submit_order(visit.session, order, conditions.on(given)))


@router.post("/orders/{order}/return", **gives("Order"))
def return_order(
    visit: Reviewer, order: OrderId, given: Reasoned, conditions: Conditions
) -> Response:
    """Gives the order back. Its tests stay as they are."""
    return _after(
        visit, order_review.return_order(visit.session, order, given.reason, conditions.on(given))
    )


@router.post("/orders/{order}/approve", **gives("Order"))
def approve_order(
    visit: Reviewer,
    order: OrderId,
    given: Annotated[shapes.OrderApproval, body(shapes.OrderApproval)],
    conditions: Conditions,
) -> Response:
    """Issues its report, and approves its clean tests. It takes the approver's password."""
    visit.confirm(given.password)
    return _after(
        visit,
        order_review.approve_order(
            visit.session, order, given.position, conditions.on(given), given.fingerprint
        ),
    )


@router.post("/orders/{order}/amend", **gives("Order"))
def amend_order(
    visit: Reviewer, order: OrderId, given: Reasoned, conditions: Conditions
) -> Response:
    """Opens an amendment to its report."""
    return _after(
        visit, order_review.amend_order(visit.session, order, given.reason, conditions.on(given))
    )


@router.get("/orders/{order}/report", **gives_file(MEDIA_TYPES.values()))
def get_order_report(
    visit: Auditor,
    order: OrderId,
    format: Format = "pdf",
    annexes: bool = False,
    audit: bool = False,
    number: str | None = None,
) -> Response:
    """The signed table of results; with `annexes`, each test's own report after it."""
    name = order_named(visit.session.store.events, order).name
    return report_file(visit, [name], format, audit, number, annexes)


@router.get("/week", **gives("Week"))
def get_the_week(visit: Auditor) -> Response:
    """Estimates of when tests and orders will end, and oedometers be free."""
    return JSONResponse(get_week(visit.session))


@router.get("/tests/{test}/densities", **gives("Densities"))
def list_densities(visit: Auditor, test: TestId) -> Response:
    """The field densities that were recorded against a test."""
    return JSONResponse(queries.get_densities(visit.session, test))


@router.post("/tests/{test}/densities", **gives("Densities"))
def record_density(visit: Technician, test: TestId, given: Described, key: Key = None) -> Response:
    """Adds one to an approved test: `location`, `dry_density`, `required`, `measured_on`."""
    densities.record_density(visit.session, test, given.fields, key)
    return list_densities(visit, test)


@router.post("/tests/{test}/densities/withdraw", **gives("Densities"))
def withdraw_density(
    visit: Technician, test: TestId, given: Annotated[shapes.Withdrawal, body(shapes.Withdrawal)]
) -> Response:
    """Strikes one out."""
    densities.withdraw_density(visit.session, test, given.version, given.reason)
    return list_densities(visit, test)


def _after(visit: Visit, change: orders.Change, status: int = 200) -> Response:
    return _one(queries.order_after(visit.session, change), status)


def _one(order: OrderView, status: int = 200) -> Response:
    headers = {"ETag": f'"{order["version"]}"'}
    if status == 201:
        headers["Location"] = f"{PREFIX}/orders/{order['id']}"
    return JSONResponse(order, status, headers)
