"""Finding and reading tests."""

from typing import Annotated

from fastapi import Query, Response
from fastapi.responses import JSONResponse

from ....projections.models.tests import SummaryPage
from ....projections.queries import lists
from ....projections.queries import tests as queries
from ....projections.queries.explain import explain
from ....projections.queries.tests import get_result
from ..visit import Auditor
from .answers import TestId, gives, one_test, section

USUAL_PAGE, LARGEST_PAGE, MOST_COMPARED = 50, 200, 20
router = section("Tests")


@router.get("/tests", **gives("Page"))
def list_tests(
    visit: Auditor,
    sample: str | None = None,
    site: str | None = None,
    method: str | None = None,
    state: str | None = None,
    review: str | None = None,
    since: str | None = None,
    until: str | None = None,
    customer: str | None = None,
    order: str | None = None,
    person: str | None = None,
    before: Annotated[str | None, Query(description="`next_before` of the last page.")] = None,
    limit: Annotated[int, Query(ge=1, le=LARGEST_PAGE)] = USUAL_PAGE,
) -> Response:
    """The newest tests that match, oldest first. `next_before` leads to older ones."""
    typed = {"sample": sample, "site": site, "method": method, "state": state, "review": review}
    typed |= {"customer": customer, "order": order, "person": person}
    paged = {"since": since, "until": until, "before": before, "limit": limit + 1}
    with visit.session.store.reading():
        names = lists.names_of(visit.session, typed | paged)
        page = lists.summaries_of(visit.session, names[-limit:])
    return JSONResponse(SummaryPage(**page, next_before=names[1] if len(names) > limit else None))


@router.get("/worklist", **gives("Worklist"))
def get_worklist(visit: Auditor) -> Response:
    """The open tests, most urgent first, as `soillab next` prints them."""
    return JSONResponse(lists.get_worklist(visit.session))


@router.get("/tests/{test}", **gives("Test"))
def get_test(
    visit: Auditor,
    test: TestId,
    as_of: Annotated[str | None, Query(description="A version, a time or a day.")] = None,
) -> Response:
    """The test as it stands, or as it stood."""
    return one_test(get_result(visit.session, test, as_of=as_of))


@router.get("/tests/{test}/history", **gives("History"))
def get_history(visit: Auditor, test: TestId) -> Response:
    """Who did what, and when."""
    return JSONResponse(queries.get_history(visit.session, test))


@router.get("/tests/{test}/replay", **gives("Replay"))
def get_replay(visit: Auditor, test: TestId) -> Response:
    """The same events, each with the test as it stood just after."""
    return JSONResponse(queries.get_replay(visit.session, test))


@router.get("/tests/{test}/explain", **gives("Explanation"))
def explain_figure(visit: Auditor, test: TestId, key: str, number: str | None = None) -> Response:
    """How a key of the result came about, down to the entries. `number` is an earlier issue."""
    return JSONResponse(explain(visit.session, test, key, number))


@router.get("/tests/{test}/check", **gives("Check"))
def check_density(
    visit: Auditor, test: TestId, dry_density: str, required: str | None = None
) -> Response:
    """A field density over the test's maximum."""
    return JSONResponse(queries.check_density(visit.session, test, dry_density, required))


@router.get("/compare", **gives("Comparison"))
def compare_tests(
    visit: Auditor, test: Annotated[list[str], Query(max_length=MOST_COMPARED)]
) -> Response:
    """Whether parallel tests agree."""
    return JSONResponse(queries.compare_tests(visit.session, test))
