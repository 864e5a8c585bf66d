"""One test before its approver."""

from collections.abc import Callable

from fastapi import APIRouter, Response
from markupsafe import Markup

from ....domain.core.objections import Refusal, refuse
from ....projections import reference
from ....projections.queries.reports import graphs_of
from ....projections.queries.tests import get_dossier
from ....workflows.engine.registry import CALIBRATIONS
from ....workflows.services.changes import Guard, Outcome
from ....workflows.services.corrections import add_note
from ....workflows.services.review import amend_test, approve_test, return_test, submit_test
from ....workflows.settings import details_of
from ..rendering import redirect
from ..visit import Auditor, Reviewer, Technician, Visit
from .office import FormError, form_error, page

GRAPH_PX = (520, 400)
router = APIRouter()


@router.get("/tests/{test}/review")
def review(visit: Auditor, test: str) -> Response:
    return _dossier(visit, test)


@router.post("/tests/{test}/submit")
def submit(visit: Technician, test: str) -> Response:
    return _decide(visit, test, submit_test)


@router.post("/tests/{test}/return")
def give_back(visit: Reviewer, test: str) -> Response:
    return _decide(visit, test, return_test, reason=visit.typed("reason"))


@router.post("/tests/{test}/amend")
def amend(visit: Reviewer, test: str) -> Response:
    return _decide(visit, test, amend_test, reason=visit.typed("reason"))


@router.post("/tests/{test}/answer")
def answer(visit: Reviewer, test: str) -> Response:
    return _decide(visit, test, add_note, text=visit.typed("reason"))


@router.post("/tests/{test}/approve")
def approve(visit: Reviewer, test: str) -> Response:
    try:
        visit.confirm(visit.typed("password"))
    except Refusal as refusal:
        trouble = form_error(refusal, visit.words)
        return _dossier(visit, test, FormError(trouble.message, "password", trouble.status))
    return _decide(visit, test, approve_test, position=visit.typed("position").strip() or None)


def _decide(
    visit: Visit, test: str, decide: Callable[..., Outcome], **given: str | None
) -> Response:
    seen, key = visit.typed("seen"), visit.typed("key") or None
    try:
        if not (seen.isdecimal() and len(seen) < 10):
            raise refuse("web.bad-parameter", name="seen")
        # One page holds several forms, and each is repeated or not on its own.
        key = key and f"{key}-{decide.__name__}"
        decided = decide(visit.session, test, guard=Guard(key, int(seen)), **given)
    except Refusal as refusal:
        trouble = form_error(refusal, visit.words)
        if refusal.code == "review.own-work":
            trouble = FormError(visit.words("queue.own-work"), status=403)
        return _dossier(visit, test, trouble)
    return redirect(f"/tests/{decided.test.name}/review")


def _dossier(visit: Visit, name: str, trouble: FormError | None = None) -> Response:
    with visit.session.store.reading():
        test = get_dossier(visit.session, name)
        graphs = graphs_of(visit.session, visit.session.store.tests.get(name), GRAPH_PX)
    moved = trouble and visit.typed("seen") not in ("", str(test["version"]))
    if trouble and moved:
        said = visit.words("queue.changed", version=test["version"])
        trouble = FormError(said, status=409)
    method = reference.list_methods(visit.words, [test["method"]])["methods"][0]
    steps = {step["step"]: step["fields"] for step in method["steps"]} | {"start": method["start"]}
    return page(
        visit,
        "review.html",
        trouble,
        test=test,
        graphs=[Markup(svg) for _, svg in graphs],
        fields={step: {f["name"]: f for f in fields} for step, fields in steps.items()},
        notices=test["notices"],
        one_person=details_of(visit.session.store).one_person,
        calibration=test["method"] in CALIBRATIONS,
    )
