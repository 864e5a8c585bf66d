"""The row that stands for a test in the worklist and in searches."""

from collections.abc import Mapping
from datetime import datetime
from typing import Annotated

from ..domain.fields import Choice, Count, Date, Label, Line, folded
from ..domain.forms import Form
from ..domain.objections import located
from ..domain.review import ReviewStatus
from ..domain.times import Here
from ..workflows.aggregate import SoilTest
from ..workflows.chart import CANCELLED
from ..workflows.methods import CALIBRATIONS, MODULES, method_named
from ..workflows.prompts import Urgency
from ..workflows.reconsidering import unanswered
from ..workflows.records import signature
from .reader import Document

OPEN = "open"
"""In a search, any state but finished and cancelled."""
RECONSIDER = "reconsider"
"""In a search, approved tests of which today's rules would say something else."""
REVIEWS = (*(status.value for status in ReviewStatus), RECONSIDER)


class Search(Form):
    sample: Label | None = None
    site: Line | None = None
    method: Label | None = None
    state: Label | None = None
    review: Annotated[str, Choice(REVIEWS)] | None = None
    since: Date | None = None
    until: Date | None = None
    before: Label | None = None
    """A test's id. Only older tests are found."""
    limit: Annotated[int, Count(1, 10**9)] | None = None


def read_search(typed: Mapping[str, object], here: Here) -> Search:
    """A misspelt method or state is refused, since "nothing found" would mislead."""
    search = Search.read(typed, here)
    search.insist()
    method = search.method and method_named(search.method).name
    state = search.state
    if state:
        methods = map(method_named, (*MODULES, *CALIBRATIONS))
        phases = [phase for each in methods for phase in each.chart.phases]
        with located(field="state"):
            state = Choice(tuple(dict.fromkeys([OPEN, *phases, CANCELLED]))).read(state, here)
    return search.changed({"method": method, "state": state})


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


def by_urgency(tests: list[Document]) -> list[Document]:
    def place(test: Document) -> tuple[int, float, str]:
        return (*min(map(prompt_place, test["next"]), default=(len(Urgency), 0.0)), test["id"])

    return sorted(tests, key=place)


def prompt_place(prompt: Document) -> tuple[int, float]:
    """Overdue, due now, then waiting; within each, whatever closes or opens first."""
    urgency = Urgency(prompt["urgency"])
    time = prompt["not_before"]
    if urgency is not Urgency.WAITING:
        time = prompt["not_after"] or time
    seconds = datetime.fromisoformat(time).timestamp() if time else float("inf")
    return list(Urgency).index(urgency), seconds
