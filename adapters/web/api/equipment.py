"""The equipment register."""

from typing import Annotated

from fastapi import Path, Response
from fastapi.responses import JSONResponse

from ....projections.queries import equipment as queries
from ....projections.queries.equipment import get_card, list_instruments
from ....projections.queries.instruments import get_reading
from ....workflows.services import equipment
from ..visit import Auditor, Reviewer, Technician
from . import shapes
from .answers import changed, gives, section
from .shapes import body

Id = Annotated[
    str, Path(description="As written on the instrument, or `kind:id`.", examples=["F-1"])
]
router = section("Equipment")


@router.get("/equipment", **gives("Register"))
def list_equipment(visit: Auditor, kind: str | None = None) -> Response:
    """The whole register."""
    return JSONResponse(list_instruments(visit.session, kind=kind or None))


@router.post("/equipment", **gives("Instrument", 201))
def add_instrument(
    visit: Reviewer, given: Annotated[shapes.NewInstrument, body(shapes.NewInstrument)]
) -> Response:
    """Adds an instrument, or a range of tins such as 101-130, with a list as `mass_g`."""
    added = equipment.add_instrument(visit.session, **dict(given))
    return JSONResponse(queries.get_added(visit.session, added), 201)


@router.get("/equipment/{id}", **gives("Instrument"))
def get_instrument(visit: Auditor, id: Id) -> Response:
    """One instrument, with its history."""
    return JSONResponse(get_card(visit.session, id))


@router.post("/equipment/{id}/entries", **gives("Instrument"))
def write_on_card(
    visit: Reviewer, id: Id, given: Annotated[shapes.CardEntry, body(shapes.CardEntry)]
) -> Response:
    """Enters a verification, a mass or any other field."""
    equipment.change_instrument(visit.session, id, **dict(given))
    return get_instrument(visit, id)


@router.post("/equipment/{id}/withdraw", **gives("Instrument"))
def withdraw_entry(
    visit: Reviewer, id: Id, given: Annotated[shapes.Withdrawal, body(shapes.Withdrawal)]
) -> Response:
    """Withdraws a mistaken entry."""
    equipment.withdraw_entry(visit.session, id, **dict(given))
    return get_instrument(visit, id)


@router.post("/equipment/{id}/read", **gives("Reading"))
def read_instrument(visit: Technician, id: Id) -> Response:
    """Takes one stable reading, and stores nothing. `@ID` in a step's field reads and stores."""
    return JSONResponse(get_reading(visit.session, id))


@router.post("/equipment/{id}/calibrate", **gives("Test"))
def calibrate_device(
    visit: Technician, id: Id, given: Annotated[shapes.Calibration, body(shapes.Calibration)]
) -> Response:
    """Starts a calibration, or returns the one under way. It takes steps as a test does."""
    return changed(visit, equipment.start_calibration(visit.session, id, given.at))


@router.get("/equipment/{id}/affected", **gives("Affected"))
def list_affected(
    visit: Auditor, id: Id, since: str | None = None, until: str | None = None
) -> Response:
    """The tests in which the instrument was used during a period."""
    return JSONResponse(queries.list_affected(visit.session, id, since=since, until=until))
