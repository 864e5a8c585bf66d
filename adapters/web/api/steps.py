"""Work at the bench, and mending it."""

from typing import Annotated

from fastapi import Response
from fastapi.responses import JSONResponse

from ....projections.queries.tests import findings_of_trial
from ....workflows.services import bench, corrections
from ....workflows.services.changes import Guard
from ..visit import Technician
from . import shapes
from .answers import TestId, changed, gives, section
from .shapes import Conditions, Key, body

Reasoned = Annotated[shapes.Reasoned, body(shapes.Reasoned)]
router = section("Steps")


@router.post("/tests", **gives("Test", 201))
def start_test(
    visit: Technician, given: Annotated[shapes.Start, body(shapes.Start)], key: Key = None
) -> Response:
    """Starts a test."""
    return changed(visit, bench.start_test(visit.session, **dict(given), key=key), 201)


@router.post("/tests/{test}/steps", **gives("Test"))
def record_step(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Step, body(shapes.Step)],
    conditions: Conditions,
) -> Response:
    """Records one step."""
    return changed(
        visit, bench.record_steps(visit.session, test, [given.typed], conditions.on(given))
    )


@router.post("/tests/{test}/steps/together", **gives("Test"))
def record_steps(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Together, body(shapes.Together)],
    conditions: Conditions,
) -> Response:
    """Records all the steps or none. A refusal's `line` is the number of the step at fault."""
    steps, guard = [each.typed for each in given.steps], conditions.on(given)
    return changed(visit, bench.record_steps(visit.session, test, steps, guard, given.seen_version))


@router.post("/tests/{test}/steps/trial", **gives("Findings"))
def try_step(
    visit: Technician, test: TestId, given: Annotated[shapes.Trial, body(shapes.Trial)]
) -> Response:
    """Judges a step, and stores nothing."""
    return JSONResponse(findings_of_trial(visit.session, test, given.typed))


@router.post("/tests/{test}/corrections", **gives("Test"))
def correct_step(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Correction, body(shapes.Correction)],
    conditions: Conditions,
) -> Response:
    """Corrects the step recorded at that version. `at` may be among the fields."""
    asked = given.version, given.fields, given.reason, given.deviation
    return changed(
        visit, corrections.correct_step(visit.session, test, *asked, conditions.on(given))
    )


@router.post("/tests/{test}/undo", **gives("Test"))
def undo_step(visit: Technician, test: TestId, given: Reasoned, conditions: Conditions) -> Response:
    """Withdraws the last step."""
    return changed(
        visit, corrections.undo_step(visit.session, test, given.reason, conditions.on(given))
    )


@router.post("/tests/{test}/cancel", **gives("Test"))
def cancel_test(
    visit: Technician, test: TestId, given: Reasoned, conditions: Conditions
) -> Response:
    """Cancels the test."""
    return changed(
        visit, corrections.cancel_test(visit.session, test, given.reason, conditions.on(given))
    )


@router.post("/tests/{test}/reopen", **gives("Test"))
def reopen_test(
    visit: Technician, test: TestId, given: Reasoned, conditions: Conditions
) -> Response:
    """Takes up a finished or cancelled test."""
    return changed(
        visit, corrections.reopen_test(visit.session, test, given.reason, conditions.on(given))
    )


@router.post("/tests/{test}/notes", **gives("Test"))
def add_note(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Note, body(shapes.Note)],
    conditions: Conditions,
) -> Response:
    """Adds a note."""
    return changed(
        visit, corrections.add_note(visit.session, test, given.text, conditions.on(given))
    )


@router.post("/tests/{test}/reminders", **gives("Test"))
def add_reminder(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Reminder, body(shapes.Reminder)],
    key: Key = None,
) -> Response:
    """Sets a timer of one's own."""
    return changed(
        visit, bench.set_reminder(visit.session, test, given.text, given.after, Guard(key))
    )
