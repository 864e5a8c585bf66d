"""The equipment register."""

from typing import Annotated

from fastapi import Path, Response
from fastapi.responses import JSONResponse

from ..visit import Auditor, Reviewer, Technician
from . import shapes
from .answers import gives, one_test, section
from .shapes import body

Id = Annotated[str, Path(description="As written on the instrument.", examples=["F-1"])]
router = section("Equipment")


@router.get("/equipment", **gives("Register"))
def list_equipment(visit: Auditor, kind: str | None = None) -> Response:
    """The whole register."""
    return JSONResponse(visit.lab.equipment(kind=kind or None))


@router.post("/equipment", **gives("Instrument", 201))
def add_instrument(
    visit: Reviewer, given: Annotated[shapes.NewInstrument, body(shapes.NewInstrument)]
) -> Response:
    """Adds an instrument."""
    return JSONResponse(visit.lab.add_equipment(**dict(given)), 201)


@router.get("/equipment/{id}", **gives("Instrument"))
def get_instrument(visit: Auditor, id: Id) -> Response:
    """One instrument, with its history."""
    return JSONResponse(visit.lab.equipment(id))


@router.post("/equipment/{id}/entries", **gives("Instrument"))
def write_on_card(
    visit: Reviewer, id: Id, given: Annotated[shapes.CardEntry, body(shapes.CardEntry)]
) -> Response:
    """Enters a verification, a mass or any other field."""
    return JSONResponse(visit.lab.change_equipment(id, **dict(given)))


@router.post("/equipment/{id}/withdraw", **gives("Instrument"))
def withdraw_entry(
    visit: Reviewer, id: Id, given: Annotated[shapes.Withdrawal, body(shapes.Withdrawal)]
) -> Response:
    """Withdraws a mistaken entry."""
    return JSONResponse(visit.lab.withdraw_equipment_entry(id, **dict(given)))


@router.post("/equipment/{id}/calibrate", **gives("Test"))
def calibrate_device(
    visit: Technician, id: Id, given: Annotated[shapes.Calibration, body(shapes.Calibration)]
) -> Response:
    """Starts a calibration, or returns the one under way. It takes steps as a test does."""
    return one_test(visit.lab.calibrate(id, at=given.at))


@router.get("/equipment/{id}/affected", **gives("Affected"))
def list_affected(
    visit: Auditor, id: Id, since: str | None = None, until: str | None = None
) -> Response:
    """The tests in which the instrument was used during a period."""
    return JSONResponse(visit.lab.affected(id, since=since, until=until))
