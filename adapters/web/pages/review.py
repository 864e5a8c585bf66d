"""The review queue, and one test before its approver."""

from collections.abc import Callable

from fastapi import APIRouter, Response
from markupsafe import Markup

from ....domain.objections import refuse
from ....projections import reference
from ....projections.reader import Document
from ....workflows.chart import FINISHED
from ....workflows.methods import CALIBRATIONS
from ...refusal import Refusal
from ..rendering import redirect
from ..visit import Auditor, Reviewer, Technician, Visit
from .office import Trouble, filled, page, trouble_of
from .search import names_of, summaries

MOST_IN_A_GROUP = 30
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
    """Within a group, the oldest test comes first."""
    calibrations = {name for each in CALIBRATIONS for name in names_of(visit, {"method": each})}
    groups = []
    for group, conditions in GROUPS.items():
        names = [name for name in names_of(visit, conditions)[::-1] if name not in calibrations]
        tests, damaged = summaries(visit, names[:MOST_IN_A_GROUP])
        found = {"tests": tests, "damaged": damaged, "count": len(names)}
        groups += [{"name": group, "conditions": conditions, **found}] if names else []
    return page(visit, "review_queue.html", groups=groups, most=MOST_IN_A_GROUP)


@router.get("/tests/{test}/review")
def review(visit: Auditor, test: str) -> Response:
    return _dossier(visit, test)


@router.post("/tests/{test}/submit")
def submit(visit: Technician, test: str) -> Response:
    return _decide(visit, test, visit.lab.submit)


@router.post("/tests/{test}/return")
def give_back(visit: Reviewer, test: str) -> Response:
    return _decide(visit, test, visit.lab.return_, reason=visit.typed("reason"))


@router.post("/tests/{test}/amend")
def amend(visit: Reviewer, test: str) -> Response:
    return _decide(visit, test, visit.lab.amend, reason=visit.typed("reason"))


@router.post("/tests/{test}/answer")
def answer(visit: Reviewer, test: str) -> Response:
    return _decide(visit, test, visit.lab.note, text=visit.typed("reason"))


@router.post("/tests/{test}/approve")
def approve(visit: Reviewer, test: str) -> Response:
    try:
        visit.confirm(visit.typed("password"))
    except Refusal as refusal:
        trouble = trouble_of(refusal, visit.words)
        return _dossier(visit, test, Trouble(trouble.message, "password", trouble.status))
    position = filled({"position": visit.typed("position")})
    return _decide(visit, test, visit.lab.approve, **position)


def _decide(visit: Visit, test: str, decide: Callable[..., Document], **given: str) -> Response:
    seen, key = visit.typed("seen"), visit.typed("key") or None
    try:
        with visit.refusing():
            if not (seen.isdecimal() and len(seen) < 10):
                raise refuse("web.bad-parameter", name="seen")
        # One page holds several forms, and each is repeated or not on its own.
        key = key and f"{key}-{decide.__name__}"
        decided = decide(test, key=key, expect_version=int(seen), **given)
    except Refusal as refusal:
        trouble = trouble_of(refusal, visit.words)
        if refusal.code == "review.own-work":
            trouble = Trouble(visit.words("queue.own-work"), status=403)
        return _dossier(visit, test, trouble)
    return redirect(f"/tests/{decided['id']}/review")


def _dossier(visit: Visit, name: str, trouble: Trouble | None = None) -> Response:
    with visit.refusing(), visit.lab._store.database.reading():
        test = visit.lab.review(name)
        graphs = _graphs(visit, test["id"])
    moved = trouble and visit.typed("seen") not in ("", str(test["version"]))
    if trouble and moved:
        said = visit.words("queue.changed", version=test["version"])
        trouble = Trouble(said, status=409)
    method = reference.methods(visit.words, [test["method"]])["methods"][0]
    steps = {step["step"]: step["fields"] for step in method["steps"]} | {"start": method["start"]}
    return page(
        visit,
        "review.html",
        trouble,
        test=test,
        graphs=graphs,
        fields={step: {f["name"]: f for f in fields} for step, fields in steps.items()},
        notices=test["notices"],
        calibration=test["method"] in CALIBRATIONS,
    )


def _graphs(visit: Visit, test: str) -> list[Markup]:
    """The report's own, so that the approver sees what will be issued."""
    from ....projections.report.model import Plot
    from ...reports.graphs import fitted

    blocks = [b for section in visit.lab._compose([test]).tests[0].sections for b in section.blocks]
    return [Markup(fitted(b, visit.words, 520, 400)) for b in blocks if isinstance(b, Plot)]
