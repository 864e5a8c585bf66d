"""What tests are looked for by."""

from collections.abc import Mapping
from typing import Annotated

from ..domain.core.fields import Choice, Count, Date, Label, Line
from ..domain.core.forms import Form
from ..domain.core.objections import located
from ..domain.core.review import ReviewStatus
from ..domain.core.times import Here
from .engine.registry import CALIBRATIONS, MODULES, method_named
from .engine.state_machine import CANCELLED

OPEN = "open"
"""In a search, any state but finished and cancelled."""
RECONSIDER = "reconsider"
"""In a search, approved tests of which today's rules would say something else."""
REVIEWS = (*(status.value for status in ReviewStatus), RECONSIDER)


class Search(Form):
    sample: Label | None = None
    site: Line | None = None
    customer: Line | None = None
    order: Label | None = None
    person: Label | None = None
    """Part of the name of anyone who has worked on it, or reviewed it."""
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
        phases = [phase for each in methods for phase in each.machine.phases]
        with located(field="state"):
            state = Choice(tuple(dict.fromkeys([OPEN, *phases, CANCELLED]))).read(state, here)
    return search.changed({"method": method, "state": state})
