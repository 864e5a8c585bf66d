"""A refusal as an answer: JSON for a program, a page for a person."""

from contextlib import suppress
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from jinja2 import TemplateError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ...domain.objections import Refused, failure, refuse
from ..refusal import Refusal
from .denial import Denied
from .denial import status_of as status_of
from .language import is_api
from .pages.signing_in import hold
from .rendering import address_of, redirect, render
from .visit import Guest, guest_of

HANDLED = (Refusal, Refused, HTTPException, RequestValidationError, ClientDisconnect, Exception)
_BY_STATUS = {404: "web.no-such-page", 405: "web.wrong-method"}
_NOT_CARRIED = ("csrf", "password", "current", "again")


def wants_page(request: Request) -> bool:
    """A browser that follows a link or sends a form, and not a script within a page."""
    navigating = request.headers.get("sec-fetch-mode", "navigate") == "navigate"
    scripted = "x-csrf-token" in request.headers or "x-requested-with" in request.headers
    html = "text/html" in request.headers.get("accept", "")
    return html and navigating and not scripted and not is_api(request)


def as_json(refusal: Refusal, status: int | None = None) -> JSONResponse:
    """What a user typed is echoed, and may not be encodable."""
    error = {
        name: value.encode("utf-8", "replace").decode() if isinstance(value, str) else value
        for name, value in refusal.as_json().items()
    }
    return JSONResponse({"error": error}, status or status_of(refusal))


def answer(request: Request, error: Exception) -> Response:
    guest: Guest = getattr(request.state, "guest", None) or guest_of(request, None)
    refusal, status = _understood(error, guest)
    response = (wants_page(request) and _page(guest, refusal, status)) or as_json(refusal, status)
    response.headers.update(getattr(error, "headers", None) or {})
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _understood(error: Exception, guest: Guest) -> tuple[Refusal, int]:
    status = None
    match error:
        case Refusal():
            return error, status_of(error)
        case Refused():
            refused = error
        case Denied():
            refused, status = error.refused, error.status_code
        case HTTPException():
            status = error.status_code
            refused = refuse(_BY_STATUS.get(status, "web.unreadable"))
        case RequestValidationError():
            name = str(error.errors()[0]["loc"][-1])
            refused = refuse("web.bad-parameter", name, name=name)
        case ClientDisconnect():
            refused = refuse("web.unreadable")
        case _:
            refused, status = failure("web.fault"), 500
    refusal = Refusal(refused, guest.words)
    return refusal, status or status_of(refusal)


def _page(guest: Guest, refusal: Refusal, status: int) -> Response | None:
    """A form that came too late is held in the page, to be sent again."""
    request = guest.request
    form = getattr(request.state, "unsent", None)
    fields = form.multi_items() if form else []
    unsent = [(name, value) for name, value in fields if name not in _NOT_CARRIED]
    if status == 401 and not unsent:
        return redirect("/sign-in?" + urlencode({"next": address_of(request)}))
    with suppress(TemplateError, Refusal, Refused):
        if unsent:
            return hold(guest, unsent, refusal, status)
        return render(guest, "refused.html", status=status, refusal=refusal)
    return None
