"""The row that stands for a test in the worklist and in searches."""

from datetime import datetime

from ..domain.core.fields import folded
from ..workflows.engine.aggregate import SoilTest
from ..workflows.engine.prompts import Urgency
from ..workflows.engine.records import signature
from ..workflows.reconsider import unanswered
from .models.tests import PromptView, Summary


def row(test: SoilTest) -> dict[str, object]:
    """Text is folded here, since SQLite compares only Latin letters without case."""
    year, number = test.name.split("-")
    return {
        "id": test.name,
        "year": int(year),
        "number": int(number),
        "method": test.method.name,
        "sample": folded(test.start.sample),
        "site": folded(test.start.site or ""),
        "customer": folded(test.start.customer or ""),
        "people": people(test),
        "state": test.state,
        "open": test.open,
        "review": test.review.status.value,
        "issued": bool(test.review.issued),
        "reconsider": bool(unanswered(test)),
        "version": test.version,
        "started_at": test.entries[1].at,
        "start_key": test.started.key,
        "signature": signature(test.started),
    }


def people(test: SoilTest) -> str:
    """All who have entered anything in it, a line each."""
    names = {name for event in test.events for name in (event.by, event.entered_by) if name}
    return "\n".join(sorted(set(map(folded, names))))


def by_urgency(tests: list[Summary]) -> list[Summary]:
    def place(test: Summary) -> tuple[int, float, str]:
        return (*min(map(prompt_place, test["next"]), default=(len(Urgency), 0.0)), test["id"])

    return sorted(tests, key=place)


def prompt_place(prompt: PromptView) -> tuple[int, float]:
    """Overdue, due now, then waiting; within each, whatever closes or opens first."""
    urgency = Urgency(prompt["urgency"])
    time = prompt["not_before"]
    if urgency is not Urgency.WAITING:
        time = prompt["not_after"] or time
    seconds = datetime.fromisoformat(time).timestamp() if time else float("inf")
    return list(Urgency).index(urgency), seconds
