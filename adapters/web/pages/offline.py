"""What a browser needs to go on with no connection."""

import json
from pathlib import Path

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from ....workflows.search import OPEN, Search
from ..guard import POLICY
from ..rendering import static
from ..visit import Anyone, Technician
from .bench_storing import length_of_history
from .showing import digest

MOST_KEPT = 100
STATIC = Path(__file__).parents[1] / "static"
router = APIRouter()


@router.get("/offline")
def pages_to_keep(visit: Technician) -> Response:
    """Each with a mark that changes when the page does."""
    store, made = visit.session.store, (visit.language, visit.session.program_version())
    with store.reading():
        names = store.worklist.find(Search(state=OPEN, limit=MOST_KEPT), visit.session.zone)
        versions = {name: store.events.version(name) for name in reversed(names)}
        marks = dict.fromkeys(("/", "/oven", "/dials"), digest(made, length_of_history(visit)))
    for name, version in versions.items():
        marks[f"/tests/{name}"] = digest(made, version, visit.csrf)
        # Blank forms change seldom: with the mould, and with the number of specimens.
        marks[f"/tests/{name}/forms"] = digest(made, version.bit_length())
    return JSONResponse(marks)


@router.get("/worker.js")
def worker(guest: Anyone) -> Response:
    """A worker's scope is the folder that it is served from. It changes with any static file."""
    files = [static(path.name) for path in sorted(STATIC.iterdir())]
    known = f"const FILES = {json.dumps(files)};\nconst POLICY = {json.dumps(POLICY)};\n"
    return Response(
        known + (STATIC / "worker.js").read_text(encoding="utf-8"), media_type="text/javascript"
    )
