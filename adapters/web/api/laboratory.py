"""The laboratory as a whole: methods, settings, the chain and its feed."""

from typing import Annotated

from fastapi import Query, Response
from fastapi.responses import JSONResponse

from ....domain.core.fields import is_blank
from ....domain.core.objections import refuse
from ....projections import reference
from ....projections.queries import archive, laboratory
from ....projections.queries.archive import get_feed
from ....projections.queries.restores import get_store_history
from ....workflows.services import numbers, settings
from ..guard import takes_files
from ..visit import Administrator, Auditor, Reviewer
from . import shapes
from .answers import gives, section
from .files import FILE_BODY, Uploads, only
from .shapes import body

USUAL_PAGE, LARGEST_PAGE = 100, 1000
OPEN_TOPICS = ("test.", "order.", "sample.", "timer.", "equipment.", "laboratory.", "store.")
"""Any other event, such as one of accounts or notifications, is for administrators."""
router = section("Laboratory")


@router.get("/me", **gives("User"))
def get_user(visit: Auditor) -> Response:
    """Whose token or session this is."""
    return JSONResponse(laboratory.user_view(visit.user))


@router.get("/methods", **gives("Methods"))
def list_methods(visit: Auditor) -> Response:
    """Each method's steps and fields."""
    return JSONResponse(reference.list_methods(visit.words))


@router.get("/settings", **gives("Settings"))
def get_settings(visit: Auditor) -> Response:
    """The laboratory's settings."""
    return JSONResponse(laboratory.get_settings(visit.session))


@router.patch("/settings", **gives("Settings"))
def change_settings(
    visit: Administrator, given: Annotated[shapes.SettingsChange, body(shapes.SettingsChange)]
) -> Response:
    """Changes those named. Null restores a default, or removes the logo."""
    # As text, the logo would name a file on the server.
    if not is_blank(given.settings.get("logo")):
        raise refuse("api.logo-as-file", "logo")
    settings.change_settings(visit.session, given.settings)
    return get_settings(visit)


@router.put("/settings/logo", **gives("Settings"), openapi_extra=FILE_BODY)
@takes_files
def change_logo(visit: Administrator, files: Uploads) -> Response:
    """A PNG or a JPEG."""
    settings.change_settings(visit.session, {"logo": only(files)[1]})
    return get_settings(visit)


@router.get("/verify", **gives("Verdict"))
def verify_store(visit: Auditor, seal: str | None = None) -> Response:
    """Checks every event. Damage is an answer too: look at `ok`."""
    return JSONResponse(archive.verify_store(visit.session, seal=seal))


@router.get("/numbers", **gives("StoreHistory"))
def list_restores(visit: Auditor) -> Response:
    """The store's restores, and the numbers that they set aside."""
    return JSONResponse(get_store_history(visit.session))


@router.post("/numbers", **gives("StoreHistory"))
def declare_numbers(
    visit: Reviewer, given: Annotated[shapes.UsedNumbers, body(shapes.UsedNumbers)]
) -> Response:
    """The numbers of tests and reports that a lost store had given. An empty list says none."""
    doubled = numbers.declare_numbers(visit.session, given.numbers)
    return JSONResponse(get_store_history(visit.session, doubled))


@router.get("/events", **gives("Feed"))
def list_events(
    visit: Auditor,
    after: Annotated[int, Query(ge=0, le=2**53, description="`next_after` of the last page.")] = 0,
    limit: Annotated[int, Query(ge=1, le=LARGEST_PAGE)] = USUAL_PAGE,
) -> Response:
    """Events in the order of storing. Only an administrator gets those of accounts."""
    topics = () if visit.may("administrator") else OPEN_TOPICS
    return JSONResponse(get_feed(visit.session, after, limit, topics))
