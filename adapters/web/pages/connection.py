"""Connecting a balance or a gauge."""

from urllib.parse import urlencode

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....domain.readings.connection import Connection
from ....projections import reference
from ....projections.models.instruments import SurveyView
from ....projections.queries.equipment import get_card
from ....projections.queries.instruments import survey
from ....workflows.services.equipment import change_instrument
from ..rendering import redirect
from ..visit import Administrator, Visit
from .office import FormError, form_error, page, posted

router = APIRouter()


@router.get("/equipment/connection")
def connection_page(visit: Administrator, id: str = "") -> Response:
    return _page(visit, id, get_card(visit.session, id)["connection"])


@router.post("/equipment/connection")
def connect(visit: Administrator, id: str = "") -> Response:
    fields, card = reference.fields(Connection, visit.words), get_card(visit.session, id)
    typed, action = posted(visit, fields), visit.typed("action")
    try:
        if action in ("survey", "trial"):
            found = survey(visit.session, typed, trial=action == "trial")
            typed |= {
                name: str(found.get(name)) for name in ("protocol", "line") if found.get(name)
            }
            return _page(visit, id, typed, found=found)
        if changes := {
            n: v for n, v in typed.items() if v.strip() != card["connection"].get(n, "")
        }:
            change_instrument(visit.session, id, changes, None)
    except Refusal as refusal:
        return _page(visit, id, typed, form_error(refusal, visit.words, fields))
    return redirect(f"/equipment/card?{urlencode({'id': card['ref'], 'saved': 'changed'})}")


def _page(
    visit: Visit,
    id: str,
    typed: dict[str, str],
    trouble: FormError | None = None,
    found: SurveyView | None = None,
) -> Response:
    return page(
        visit,
        "connection.html",
        trouble,
        card=get_card(visit.session, id),
        fields=reference.fields(Connection, visit.words),
        typed=typed,
        found=found or survey(visit.session, {}),
    )
