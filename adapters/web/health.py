"""For a monitor. It is open to all, and asks for no session, so that it answers with no store."""

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from ...domain.core.objections import Refusal
from .site import site_of

router = APIRouter()


@router.get("/healthz")
def healthz(request: Request) -> JSONResponse:
    site = site_of(request)
    try:
        readable = site.session.store.events.head() and not site.session.archive.outdated()
    except Refusal:
        readable = False
    stalled = site.stalled()
    parts = {"store": "ok" if readable else "failed", "timers": "stalled" if stalled else "ok"}
    well = bool(readable) and not stalled
    return JSONResponse({"ok": well, **parts}, 200 if well else 503)
