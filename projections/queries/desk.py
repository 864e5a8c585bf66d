"""Review, of whatever was named: a test, several tests, or an order."""

from collections.abc import Sequence
from typing import TypeAlias

from ...domain.core.objections import refuse
from ...workflows.services import order_review, review
from ...workflows.services.changes import Guard, Outcome
from ..models.orders import OrderView, StatusList
from ..models.tests import Status
from ..session import Session
from .orders import order_after, order_among
from .tests import amendment_after, status_after

Reviewed: TypeAlias = Status | StatusList | OrderView


def submit(session: Session, names: Sequence[str], guard: Guard) -> Reviewed:
    if order := order_among(session, names):
        return order_after(session, order_review.submit_order(session, order.name, guard))
    if len(names) == 1:
        return status_after(session, review.submit_test(session, names[0], guard))
    return statuses(session, review.submit_tests(session, names, key_alone(guard)))


def approve(session: Session, names: Sequence[str], position: str | None, guard: Guard) -> Reviewed:
    if order := order_among(session, names):
        return order_after(
            session, order_review.approve_order(session, order.name, position, guard)
        )
    if len(names) == 1:
        return status_after(session, review.approve_test(session, names[0], position, guard))
    return statuses(
        session, review.approve_tests(session, dict.fromkeys(names), position, key_alone(guard))
    )


def give_back(session: Session, name: str, reason: str, guard: Guard) -> Reviewed:
    if order_among(session, [name]):
        return order_after(session, order_review.return_order(session, name, reason, guard))
    return status_after(session, review.return_test(session, name, reason, guard))


def amend(session: Session, name: str, reason: str, guard: Guard) -> Reviewed:
    if order_among(session, [name]):
        return order_after(session, order_review.amend_order(session, name, reason, guard))
    return amendment_after(session, review.amend_test(session, name, reason, guard))


def statuses(session: Session, outcomes: Sequence[Outcome]) -> StatusList:
    return {"tests": [status_after(session, each) for each in outcomes]}


def key_alone(guard: Guard) -> str | None:
    if guard.expect_version is not None:
        raise refuse("review.version-of-one", "expect_version")
    return guard.key
