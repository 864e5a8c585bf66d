"""Sheets of labels to print."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlsplit

from fastapi import APIRouter, Response

from ....domain.core.fields import Count
from ....domain.core.instrument import key_of
from ....domain.core.objections import Refusal, located
from ....projections.queries.equipment import list_instruments
from ....projections.queries.tests import get_status
from ....workflows.orders.book import known_of, order_named
from ..guard import is_loopback
from ..site import site_of
from ..visit import Auditor, Visit
from . import labels_sheet
from .labels_sheet import ON_A_SHEET, Label
from .office import page

MOST_PARTS = 99
router = APIRouter()


@router.get("/tests/{test}/labels")
def of_a_test(visit: Auditor, test: str) -> Response:
    usual = labels_sheet.usual_counts(visit.session.store.tests.get(test))
    counts = {part: _count(visit, part, count, MOST_PARTS) for part, count in usual.items()}
    found = get_status(visit.session, test)
    labels = labels_sheet.of_test(found, counts, visit.words)
    return _sheets(visit, labels, test=found, counts=counts, only="")


@router.get("/orders/{order}/labels")
def of_samples(visit: Auditor, order: str) -> Response:
    log = visit.session.store.events
    own = order_named(log, order)
    labels = [
        labels_sheet.of_sample(own.name, place, known_of(log, own, place), visit.words)
        for place in own.samples
    ]
    return _sheets(visit, labels, test=None, counts={}, only="", order=own.name)


@router.get("/equipment/labels")
def of_tins(visit: Auditor, id: str = "") -> Response:
    labels = [
        labels_sheet.of_tin(tin, visit.words)
        for tin in list_instruments(visit.session, kind="tin")["equipment"]
        if (key_of(id) in map(key_of, (tin["id"], tin["ref"])) if id else not tin["retired_on"])
    ]
    return _sheets(visit, labels, test=None, counts={}, only=id)


def _count(visit: Visit, name: str, usual: int, most: int) -> int:
    kind, typed = Count(0, most), visit.request.query_params.get(name, "").strip()
    with located(field=name):
        count = kind.read(typed, visit.session.here) if typed else usual
        if objection := kind.judge(name, count):
            raise Refusal("invalid", objection)
    return count


def _sheets(visit: Visit, labels: Sequence[Label], **context: Any) -> Response:
    address = site_of(visit.request).public_url or str(visit.request.base_url).rstrip("/")
    skip = _count(visit, "skip", 0, ON_A_SHEET - 1)
    return page(
        visit,
        "labels.html",
        sheets=labels_sheet.sheets(labels, skip),
        drawing=lambda code: labels_sheet.drawing(code.url(address)),
        address=address,
        local=is_loopback(urlsplit(address).hostname or ""),
        skip=skip,
        **{"order": None, **context},
    )
