"""The description of the API, for programs and for people. Neither holds a laboratory's data."""

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from ..rendering import render
from ..visit import Anyone
from .description import REFUSALS, description

router = APIRouter()


@router.get("/openapi.json")
def openapi(guest: Anyone) -> Response:
    return JSONResponse(description(guest.session.program_version()))


@router.get("/api")
def reference(guest: Anyone) -> Response:
    return render(
        guest,
        "api.html",
        api=description(guest.session.program_version()),
        refusals=REFUSALS,
    )
