"""Today: what is overdue, what is due now, and what waits."""

from collections.abc import Sequence
from datetime import datetime

from fastapi import APIRouter, Response

from ....projections.models.tests import Summary
from ....projections.queries.lists import get_worklist
from ....projections.worklist import prompt_place
from ....workflows.engine.prompts import Urgency
from ..rendering import render
from ..visit import Auditor, Visit
from .showing import Show, digest
from .today_polling import polled
from .today_tasks import Task, rung_reminders, tasks_of, timers_of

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
    return render(
        visit,
        "today.html",
        show=Show(visit.words, now),
        wall=wall,
        tag=tag,
        groups=_groups(work["tests"]),
        timers=timers,
        reminders=sorted(reminders, key=lambda timer: datetime.fromisoformat(timer["due"])),
        equipment=work["equipment"],
        faults=[notice for notice in work["notices"] if notice not in warnings],
        signature=digest(work, timers, now.astimezone(visit.words.zone).date()),
    )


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
