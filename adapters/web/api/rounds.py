"""The oven and the dials, across all tests."""

from typing import Annotated

from fastapi import Response
from fastapi.responses import JSONResponse

from ....projections.queries.rounds import dials_after, oven_after
from ..visit import Auditor, Technician
from . import shapes
from .answers import gives, section
from .shapes import Key, body

router = section("Rounds")


@router.get("/oven", **gives("Oven"))
def list_drying(visit: Auditor) -> Response:
    """Every tin and specimen that is drying."""
    return JSONResponse(oven_after(visit.session))


@router.post("/oven", **gives("Oven"))
def weigh_dry(
    visit: Technician, given: Annotated[shapes.Weighings, body(shapes.Weighings)], key: Key = None
) -> Response:
    """Records dry weighings by their labels, all or none."""
    masses = list(given.masses.items())
    return JSONResponse(oven_after(visit.session, masses, given.at, given.deviation, key))


@router.get("/dials", **gives("Dials"))
def list_dials(visit: Auditor) -> Response:
    """Every swelling or shrinking specimen that is to be read."""
    return JSONResponse(dials_after(visit.session))


@router.post("/dials", **gives("Dials"))
def read_dials(
    visit: Technician, given: Annotated[shapes.Readings, body(shapes.Readings)], key: Key = None
) -> Response:
    """Records readings by their specimens' labels, all or none."""
    readings = list(given.readings.items())
    return JSONResponse(dials_after(visit.session, readings, given.at, given.deviation, key))
