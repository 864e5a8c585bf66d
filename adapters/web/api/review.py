"""From a finished test to its report."""

import json
from typing import Annotated
from urllib.parse import quote

from fastapi import Query, Response
from fastapi.responses import JSONResponse

from ....projections.queries import tests as queries
from ....projections.queries.desk import statuses
from ....projections.queries.reports import make_report
from ....projections.report.formats import MEDIA_TYPES
from ....workflows.services import review
from ..visit import Auditor, Reviewer, Technician
from . import shapes
from .answers import TestId, changed, gives, gives_file, one_test, section
from .shapes import Conditions, body
from .steps import Reasoned

LONGEST_HEADER = 3000
"""Proxies refuse an answer whose head is over 4 kB."""
Format = Annotated[str, Query(json_schema_extra={"enum": list(MEDIA_TYPES)})]
router = section("Review")


@router.get("/tests/{test}/review", **gives("Test"))
def get_dossier(visit: Auditor, test: TestId) -> Response:
    """The test with its deviations, corrections and late entries."""
    return one_test(queries.get_dossier(visit.session, test))


@router.post("/tests/{test}/submit", **gives("Test"))
def submit_test(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Change, body(shapes.Change)],
    conditions: Conditions,
) -> Response:
    """Hands a finished test in for review."""
    return changed(visit, review.submit_test(visit.session, test, conditions.on(given)))


@router.post("/tests/{test}/return", **gives("Test"))
def return_test(visit: Reviewer, test: TestId, given: Reasoned, conditions: Conditions) -> Response:
    """Gives it back to the technician."""
    return changed(
        visit, review.return_test(visit.session, test, given.reason, conditions.on(given))
    )


@router.post("/tests/{test}/approve", **gives("Test"))
def approve_test(
    visit: Reviewer,
    test: TestId,
    given: Annotated[shapes.Approval, body(shapes.Approval)],
    conditions: Conditions,
) -> Response:
    """Issues the report. A token is not enough: it takes the approver's password."""
    visit.confirm(given.password)
    return changed(
        visit, review.approve_test(visit.session, test, given.position, conditions.on(given))
    )


@router.post("/submit", **gives("Tests"))
def submit_tests(
    visit: Technician,
    given: Annotated[shapes.Several, body(shapes.Several)],
    key: shapes.Key = None,
) -> Response:
    """Hands in several tests: all or none."""
    return JSONResponse(
        statuses(visit.session, review.submit_tests(visit.session, given.tests, key))
    )


@router.post("/approve", **gives("Tests"))
def approve_tests(
    visit: Reviewer,
    given: Annotated[shapes.Approvals, body(shapes.Approvals)],
    key: shapes.Key = None,
) -> Response:
    """Approves several clean tests with one password: all or none."""
    visit.confirm(given.password)
    done = review.approve_tests(visit.session, given.tests, given.position, key)
    return JSONResponse(statuses(visit.session, done))


@router.post("/tests/{test}/amend", **gives("Test"))
def amend_test(visit: Reviewer, test: TestId, given: Reasoned, conditions: Conditions) -> Response:
    """Opens an approved test for an amendment."""
    opened = review.amend_test(visit.session, test, given.reason, conditions.on(given))
    return one_test(queries.amendment_after(visit.session, opened))


@router.get("/tests/{test}/report", **gives_file(MEDIA_TYPES.values()))
def get_report(
    visit: Auditor,
    test: TestId,
    format: Format = "pdf",
    audit: bool = False,
    number: Annotated[str | None, Query(description="An earlier issue, such as 1.")] = None,
) -> Response:
    """The test's report. The header Soillab-Notices holds any warnings, as URL-encoded JSON."""
    return report_file(visit, [test], format, audit, number)


@router.get("/report", **gives_file(MEDIA_TYPES.values()))
def get_joint_report(
    visit: Auditor,
    test: Annotated[list[str], Query()],
    format: Format = "pdf",
    audit: bool = False,
) -> Response:
    """Several tests in one file."""
    return report_file(visit, test, format, audit, None)


def report_file(
    visit: Auditor,
    tests: list[str],
    format: str,
    audit: bool,
    number: str | None,
    annexes: bool = False,
) -> Response:
    made = make_report(visit.session, tests, format, audit, number, annexes=annexes)
    notices = list(made.notices)
    while len(told := quote(json.dumps(notices, ensure_ascii=False))) > LONGEST_HEADER:
        notices.pop()
    headers = {
        "Content-Disposition": f'attachment; filename="{quote(made.name, safe="+")}"',
        "Soillab-Notices": told,
    }
    return Response(made.data, media_type=made.media_type, headers=headers)
