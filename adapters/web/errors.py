"""A refusal as an answer: JSON for a program, a page for a person."""

from contextlib import suppress
from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from jinja2 import TemplateError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from ...domain.core.objections import Refusal, failure, refuse
from ...projections.refusals import worded
from .denial import Denied, as_json, status_of
from .language import is_api
from .pages.signing_in import hold
from .rendering import address_of, redirect, render
from .visit import Guest, guest_of

HANDLED = (Refusal, HTTPException, RequestValidationError, ClientDisconnect, Exception)
_BY_STATUS = {404: "web.no-such-page", 405: "web.wrong-method"}
_NOT_CARRIED = ("csrf", "password", "current", "again")


def wants_page(request: Request) -> bool:
    """A browser that follows a link or sends a form, and not a script within a page."""
    navigating = request.headers.get("sec-fetch-mode", "navigate") == "navigate"
    scripted = "x-csrf-token" in request.headers or "x-requested-with" in request.headers
    html = "text/html" in request.headers.get("accept", "")
    return html and navigating and not scripted and not is_api(request)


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
            refusal = error
        case Denied():
            refusal, status = error.refusal, error.status_code
        case HTTPException():
            status = error.status_code
            refusal = refuse(_BY_STATUS.get(status, "web.unreadable"))
        case RequestValidationError():
            name = str(error.errors()[0]["loc"][-1])
            refusal = refuse("web.bad-parameter", name, name=name)
        case ClientDisconnect():
            refusal = refuse("web.unreadable")
        case _:
            refusal, status = failure("web.fault"), 500
    return worded(refusal, guest.words), status or status_of(refusal)


def _page(guest: Guest, refusal: Refusal, status: int) -> Response | None:
    """A form that came too late is held in the page, to be sent again."""
    request = guest.request
    form = getattr(request.state, "unsent", None)
    fields = form.multi_items() if form else []
    unsent = [(name, value) for name, value in fields if name not in _NOT_CARRIED]
    if status == 401 and not unsent:
        return redirect("/sign-in?" + urlencode({"next": address_of(request)}))
    with suppress(TemplateError, Refusal):
        if unsent:
            return hold(guest, unsent, refusal, status)
        return render(guest, "refused.html", status=status, refusal=refusal)
    return None
