"""Work at the bench, and mending it."""

from typing import Annotated

from fastapi import Response
from fastapi.responses import JSONResponse

from ....workflows import commands
from ....workflows.act import Act
from ....workflows.aggregate import SoilTest
from ..visit import Technician
from . import shapes
from .answers import TestId, gives, one_test, section
from .shapes import Conditions, Key, body

Reasoned = Annotated[shapes.Reasoned, body(shapes.Reasoned)]
router = section("Steps")


@router.post("/tests", **gives("Test", 201))
def start_test(
    visit: Technician, given: Annotated[shapes.Start, body(shapes.Start)], key: Key = None
) -> Response:
    """Starts a test."""
    return one_test(visit.lab.start(**dict(given), key=key), 201)


@router.post("/tests/{test}/steps", **gives("Test"))
def record_step(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Step, body(shapes.Step)],
    conditions: Conditions,
) -> Response:
    """Records one step."""
    return one_test(visit.lab.do(test, **dict(given) | conditions.on(given)))


@router.post("/tests/{test}/steps/together", **gives("Test"))
def record_steps(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Together, body(shapes.Together)],
    conditions: Conditions,
) -> Response:
    """Records all the steps or none. A refusal's `line` is the number of the step at fault."""

    def command(soil_test: SoilTest, act: Act) -> None:
        commands.record_together(soil_test, list(map(dict, given.steps)), act, given.seen_version)

    return one_test(visit.lab._change(test, command, **conditions.on(given)))


@router.post("/tests/{test}/steps/trial", **gives("Findings"))
def try_step(
    visit: Technician, test: TestId, given: Annotated[shapes.Trial, body(shapes.Trial)]
) -> Response:
    """Judges a step, and stores nothing."""
    return JSONResponse(visit.lab.consider(test, **dict(given)))


@router.post("/tests/{test}/corrections", **gives("Test"))
def correct_step(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Correction, body(shapes.Correction)],
    conditions: Conditions,
) -> Response:
    """Corrects the step recorded at that version. `at` may be among the fields."""
    return one_test(visit.lab.correct(test, **dict(given) | conditions.on(given)))


@router.post("/tests/{test}/undo", **gives("Test"))
def undo_step(visit: Technician, test: TestId, given: Reasoned, conditions: Conditions) -> Response:
    """Withdraws the last step."""
    return one_test(visit.lab.undo(test, reason=given.reason, **conditions.on(given)))


@router.post("/tests/{test}/cancel", **gives("Test"))
def cancel_test(
    visit: Technician, test: TestId, given: Reasoned, conditions: Conditions
) -> Response:
    """Cancels the test."""
    return one_test(visit.lab.cancel(test, reason=given.reason, **conditions.on(given)))


@router.post("/tests/{test}/reopen", **gives("Test"))
def reopen_test(
    visit: Technician, test: TestId, given: Reasoned, conditions: Conditions
) -> Response:
    """Takes up a finished or cancelled test."""
    return one_test(visit.lab.reopen(test, reason=given.reason, **conditions.on(given)))


@router.post("/tests/{test}/notes", **gives("Test"))
def add_note(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Note, body(shapes.Note)],
    conditions: Conditions,
) -> Response:
    """Adds a note."""
    return one_test(visit.lab.note(test, given.text, **conditions.on(given)))


@router.post("/tests/{test}/reminders", **gives("Test"))
def add_reminder(
    visit: Technician,
    test: TestId,
    given: Annotated[shapes.Reminder, body(shapes.Reminder)],
    key: Key = None,
) -> Response:
    """Sets a timer of one's own."""
    return one_test(visit.lab.remind(test, given.text, after=given.after, key=key))
