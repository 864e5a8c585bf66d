"""Today: what this person must do now, and what waits."""

from collections.abc import Sequence
from datetime import datetime

from fastapi import APIRouter, Response

from ....domain.core.fields import folded
from ....domain.core.review import performers
from ....projections.models.laboratory import WorklistView
from ....projections.models.tests import Summary
from ....projections.queries.lists import get_worklist, names_of, readable, summaries_of
from ....projections.worklist import prompt_place
from ....workflows.engine.prompts import Urgency
from ....workflows.engine.registry import CALIBRATIONS
from ....workflows.engine.review import may_judge
from ....workflows.engine.state_machine import FINISHED
from ....workflows.settings import details_of
from ...i18n.values import singly
from ..rendering import render
from ..visit import Auditor, Visit
from . import first_run
from .showing import Show, digest
from .today_polling import polled
from .today_tasks import Task, rung_reminders, tasks_of, timers_of

LATELY_FINISHED = 6
router = APIRouter()


@router.get("/")
def today(visit: Auditor, wall: bool = False) -> Response:
    return polled(visit, lambda tag: _page(visit, wall, tag))


def _page(visit: Visit, wall: bool, tag: str) -> Response:
    now = visit.session.here.now
    with visit.session.store.reading():
        work = get_worklist(visit.session)
        tests = (visit.session.store.tests.get(test["id"]) for test in work["tests"])
        timers = [timer for test in tests for timer in timers_of(test, visit.words, now)]
        timers += rung_reminders(visit, but={test["id"] for test in work["tests"]})
    timers = list({timer["key"]: timer for timer in timers + work["reminders"]}.values())
    reminders = [timer for timer in timers if timer["step"] == "remind"]
    warnings = [warning["message"] for warning in work["equipment"]]
    desk, groups = {} if wall else _desk(visit, work), _groups(work["tests"])
    unready = first_run.is_unfinished(visit)
    return render(
        visit,
        "today.html",
        show=Show(visit.words, now),
        wall=wall,
        tag=tag,
        groups=groups,
        desk=desk,
        rounds=_rounds(work["tests"]),
        unready=unready,
        timers=timers,
        reminders=sorted(reminders, key=lambda timer: datetime.fromisoformat(timer["due"])),
        equipment=work["equipment"],
        faults=[notice for notice in work["notices"] if notice not in warnings],
        signature=digest(work, desk, unready, timers, now.astimezone(visit.words.zone).date()),
    )


def _desk(visit: Visit, work: WorklistView) -> dict[str, list[Summary]]:
    """The finished tests that wait for this person."""
    if not visit.may("technician"):
        return {}
    store, name, details = visit.session.store, visit.user.name, details_of(visit.session.store)
    drafts = names_of(
        visit.session, {"review": "draft", "state": FINISHED, "limit": LATELY_FINISHED}
    )
    own = [
        test.name
        for test in readable(visit.session, drafts, [])
        if test.method.name not in CALIBRATIONS
        and folded(name) in map(folded, performers(test.events))
    ]
    judged = work["submitted"] if visit.may("reviewer") else []
    return {
        "returned": work["returned"],
        "submitted": [t for t in judged if may_judge(store.tests.get(t["id"]), name, details)],
        "draft": summaries_of(visit.session, own)["tests"],
    }


def _rounds(tests: Sequence[Summary]) -> dict[str, tuple[int, int]]:
    """For the oven and the dials: how many are ready, and how many there are."""
    found: dict[str, list[bool]] = {}
    for task in (Task(test, [prompt]) for test in tests for prompt in singly(test["next"])):
        if task.station:
            found.setdefault(task.station, []).append(task.lead["urgency"] != Urgency.WAITING)
    return {station: (sum(ready), len(ready)) for station, ready in sorted(found.items())[::-1]}


def _groups(tests: Sequence[Summary]) -> dict[str, list[Task]]:
    """What is merely allowed is listed only for a test that would otherwise not be seen."""
    tasks: list[Task] = []
    for test in tests:
        own = tasks_of(test)
        tasks += [task for task in own if task.lead["urgency"] != Urgency.OPTIONAL] or own
    tasks.sort(key=lambda task: prompt_place(task.lead))
    return {
        urgency.value: [t for t in tasks if t.lead["urgency"] == urgency] for urgency in Urgency
    }
