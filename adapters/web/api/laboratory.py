"""The laboratory as a whole: methods, settings, the chain and its feed."""

from typing import Annotated

from fastapi import Query, Response
from fastapi.responses import JSONResponse

from ....domain.forms import is_blank
from ....domain.objections import refuse
from ...store.feed import feed
from ..guard import takes_files
from ..visit import Administrator, Auditor
from . import shapes
from .answers import gives, section
from .files import FILE_BODY, Uploads, only
from .shapes import body

USUAL_PAGE, LARGEST_PAGE = 100, 1000
OPEN_TOPICS = ("test.", "timer.", "equipment.", "laboratory.")
"""Any other event, such as one of accounts or notifications, is for administrators."""
router = section("Laboratory")


@router.get("/me", **gives("User"))
def get_user(visit: Auditor) -> Response:
    """Whose token or session this is."""
    return JSONResponse(visit.user.as_json())


@router.get("/methods", **gives("Methods"))
def list_methods(visit: Auditor) -> Response:
    """Each method's steps and fields."""
    return JSONResponse(visit.lab.methods())


@router.get("/settings", **gives("Settings"))
def get_settings(visit: Auditor) -> Response:
    """The laboratory's settings."""
    return JSONResponse(visit.lab.settings())


@router.patch("/settings", **gives("Settings"))
def change_settings(
    visit: Administrator, given: Annotated[shapes.SettingsChange, body(shapes.SettingsChange)]
) -> Response:
    """Changes those named. Null restores a default, or removes the logo."""
    # As text, the logo would name a file on the server.
    if not is_blank(given.settings.get("logo")):
        raise refuse("api.logo-as-file", "logo")
    return JSONResponse(visit.lab.settings(given.settings))


@router.put("/settings/logo", **gives("Settings"), openapi_extra=FILE_BODY)
@takes_files
def change_logo(visit: Administrator, files: Uploads) -> Response:
    """A PNG or a JPEG."""
    return JSONResponse(visit.lab.settings({"logo": only(files)[1]}))


@router.get("/verify", **gives("Verdict"))
def verify_store(visit: Auditor, seal: str | None = None) -> Response:
    """Checks every event. Damage is an answer too: look at `ok`."""
    return JSONResponse(visit.lab.verify(seal=seal))


@router.get("/events", **gives("Feed"))
def list_events(
    visit: Auditor,
    after: Annotated[int, Query(ge=0, le=2**53, description="`next_after` of the last page.")] = 0,
    limit: Annotated[int, Query(ge=1, le=LARGEST_PAGE)] = USUAL_PAGE,
) -> Response:
    """Events in the order of storing. Only an administrator gets those of accounts."""
    topics = None if visit.may("administrator") else OPEN_TOPICS
    return JSONResponse(feed(visit.lab._store.database, after, limit, topics))
