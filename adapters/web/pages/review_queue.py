"""The review queue, where clean tests are approved together."""

from typing import Any

from fastapi import APIRouter, Response
from markupsafe import Markup

from ....domain.core.numbers import read_whole
from ....domain.core.objections import Refusal, refuse
from ....projections.orders.views import main_figures
from ....projections.queries.lists import names_of, summaries_of
from ....projections.queries.orders import find_orders
from ....projections.queries.reports import graphs_of
from ....projections.queries.tests import get_dossier
from ....projections.status import form_field
from ....workflows.engine.registry import CALIBRATIONS
from ....workflows.engine.state_machine import FINISHED
from ....workflows.services.review import approve_tests
from ..rendering import redirect
from ..visit import Auditor, Reviewer, Visit
from .office import FormError, filled, form_error, page

MOST_IN_A_GROUP = 40
GRAPH_PX = (400, 300)
FILTERS = ("order", "customer", "site", "person")
GROUPS = {
    "submitted": {"review": "submitted"},
    "reconsider": {"review": "reconsider"},
    "returned": {"review": "returned"},
    "amending": {"review": "amending"},
    "draft": {"review": "draft", "state": FINISHED},
}
router = APIRouter()


@router.get("/review")
def queue(visit: Auditor) -> Response:
    return _queue(visit)


@router.post("/review")
def approve(visit: Reviewer) -> Response:
    ticked = (str(each).partition(" ") for each in visit.form.getlist("test"))
    try:
        if not (shown := {name: read_whole(version) for name, _, version in ticked}):
            raise refuse("search.choose-some")
        visit.confirm(visit.typed("password"))
        position, key = visit.typed("position").strip() or None, visit.typed("key") or None
        approve_tests(visit.session, shown, position, key)
    except Refusal as refusal:
        return _queue(visit, form_error(refusal, visit.words))
    return redirect(f"/review?{visit.request.url.include_query_params(approved=len(shown)).query}")


def _queue(visit: Visit, trouble: FormError | None = None) -> Response:
    """Within a group, the oldest test comes first."""
    session, query = visit.session, visit.request.query_params
    typed, groups = {name: query.get(name, "") for name in FILTERS}, list[dict[str, Any]]()
    fields = [form_field(name, visit.words.label(name)) for name in FILTERS]
    calibrations = {name for each in CALIBRATIONS for name in names_of(session, {"method": each})}
    with session.store.reading():
        try:
            found = {group: names_of(session, own | filled(typed)) for group, own in GROUPS.items()}
        except Refusal as refusal:
            found, trouble = {}, form_error(refusal, visit.words, fields)
        for group, all_names in found.items():
            if names := [name for name in all_names if name not in calibrations]:
                listed = summaries_of(session, names[:MOST_IN_A_GROUP])
                tests = [
                    _card(visit, t["id"]) if group == "submitted" else t for t in listed["tests"]
                ]
                about = {
                    "name": group,
                    "conditions": GROUPS[group] | filled(typed),
                    "count": len(names),
                }
                groups.append({**about, "tests": tests, "damaged": listed["notices"]})
    orders = [
        each
        for each in find_orders(session, {"open": True})["orders"]
        if each["status"] == "submitted"
    ]
    approved = query.get("approved", "")[:4]
    return page(
        visit,
        "review_queue.html",
        trouble,
        groups=groups,
        orders=orders,
        most=MOST_IN_A_GROUP,
        fields=fields,
        typed=typed,
        approved=int(approved) if approved.isdecimal() and not trouble else 0,
        ticked=visit.form.getlist("test") if trouble else None,
    )


def _card(visit: Visit, name: str) -> dict[str, Any]:
    test = visit.session.store.tests.get(name)
    graphs = [Markup(svg) for _, svg in graphs_of(visit.session, test, GRAPH_PX)[-1:]]
    return {**get_dossier(visit.session, name), "figures": main_figures(test), "graphs": graphs}
