"""Checking the store, and its restores."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal, refuse
from ....projections.models.history import VerdictView
from ....projections.queries.archive import verify_store
from ....projections.queries.restores import get_store_history
from ....projections.status import form_field
from ....workflows.services.numbers import declare_numbers
from ..visit import Auditor, Reviewer, Visit
from .office import FormError, form_error, page

router = APIRouter()


@router.get("/verify")
def verify_page(visit: Auditor) -> Response:
    return _page(visit)


@router.post("/verify")
def verify(visit: Auditor) -> Response:
    """It is a POST since it reads the whole store, which no link should cause."""
    try:
        verdict = verify_store(visit.session, seal=visit.typed("seal").strip() or None)
    except Refusal as refusal:
        fields = [form_field("seal", visit.words("issuing.seal"))]
        return _page(visit, form_error(refusal, visit.words, fields))
    return _page(visit, verdict=verdict)


@router.post("/numbers")
def numbers(visit: Reviewer) -> Response:
    typed = visit.typed("numbers").split()
    try:
        if bool(typed) == bool(visit.typed("none")):
            raise refuse("numbers.both", "numbers")
        return _page(visit, doubled=declare_numbers(visit.session, typed))
    except Refusal as refusal:
        return _page(visit, form_error(refusal, visit.words))


def _page(
    visit: Visit,
    trouble: FormError | None = None,
    verdict: VerdictView | None = None,
    doubled: Sequence[str] = (),
) -> Response:
    restores = get_store_history(visit.session, doubled)
    return page(visit, "store.html", trouble, verdict=verdict, restores=restores)
