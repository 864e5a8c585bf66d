"""Signing in and out, and the first administrator."""

import json
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import urlencode

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from ....domain.accounts import SHORTEST_PASSWORD, Role, User, read_name
from ....domain.core.objections import Refusal, refuse
from ....projections.models.values import Values
from ....projections.queries.laboratory import user_view
from .. import cookies
from ..bodies import JsonBody
from ..denial import status_of
from ..rendering import address_of, own_address, redirect, render
from ..site import site_of
from ..visit import Anyone, Guest, guest_of

MOST_NAMES = 8
router = APIRouter()


@router.get("/sign-in")
def sign_in_page(guest: Anyone, next: str = "/", name: str = "") -> Response:
    return _form(guest, next, name)


@router.post("/sign-in")
def sign_in(guest: Anyone) -> Response:
    name, back, held = guest.typed("name"), guest.typed("next"), guest.typed("held")
    try:
        visit, secret = _admit(guest, name, guest.typed("password"))
    except Refusal as refusal:
        return _form(guest, back, name, refusal, status_of(refusal), held)
    return with_session(guest, _resend(visit, held, back) if held else redirect(back), secret)


@router.post("/sign-out")
def sign_out(guest: Anyone) -> Response:
    guest.accounts.sessions.close(cookies.session(guest.request))
    if guest.typed("forget"):
        guest.accounts.sessions.forget(cookies.device(guest.request))
    back = urlencode({"next": own_address(guest.typed("next"))})
    return with_session(guest, redirect(f"/sign-in?{back}"), "")


@router.get("/session")
def session(guest: Anyone) -> Response:
    """Lets a page's script learn who is signed in, and get the present CSRF token."""
    response = JSONResponse(_session(guest))
    cookies.keep(guest.request, response, "device", cookies.device(guest.request))
    return response


@router.post("/session")
def open_session(guest: Anyone, body: JsonBody) -> Response:
    visit, secret = _admit(guest, str(body.get("name", "")), str(body.get("password", "")))
    return with_session(guest, JSONResponse(_session(visit)), secret)


@router.get("/welcome/{link}")
def follow_link(guest: Anyone, link: str) -> Response:
    now = site_of(guest.request).now()
    if guest.accounts.links.owner(link, now) is None:
        _insist_on_no_administrator(guest)
        return render(
            guest, "set_up.html", link=link, name="", refusal=None, shortest=SHORTEST_PASSWORD
        )
    user = guest.accounts.users.named(guest.accounts.links.spend(link, now) or "")
    return with_session(guest, redirect("/"), new_session(guest, user))


@router.post("/welcome/{link}")
def set_up(guest: Anyone, link: str) -> Response:
    accounts, name, now = guest.accounts, guest.typed("name"), site_of(guest.request).now()
    accounts.links.owner(link, now)
    try:
        with guest.session.store.writing():
            if accounts.links.spend(link, now) is not None:
                raise refuse("account.link-spent")
            _insist_on_no_administrator(guest)
            meta = replace(guest.session.metadata(), by=read_name(name), signed_in=True)
            user = accounts.users.add(name, Role.ADMINISTRATOR, new_password(guest), meta)
    except Refusal as refusal:
        typed = {"link": link, "name": name, "refusal": refusal, "shortest": SHORTEST_PASSWORD}
        return render(guest, "set_up.html", status=status_of(refusal), **typed)
    return with_session(guest, redirect("/first-run"), new_session(guest, user))


def new_password(guest: Guest) -> str:
    if guest.typed("password") != guest.typed("again"):
        raise refuse("account.passwords-differ", "again")
    return guest.typed("password")


def new_session(guest: Guest, user: User) -> str:
    """The browser's earlier session ends, so that no secret outlives a change of user."""
    request, sessions = guest.request, guest.accounts.sessions
    with guest.session.store.writing():
        sessions.close(cookies.session(request))
        return sessions.open(user, cookies.device(request), site_of(request).now())


def with_session(guest: Guest, response: Response, secret: str) -> Response:
    cookies.keep(guest.request, response, "session", secret)
    cookies.keep(guest.request, response, "device", cookies.device(guest.request))
    return response


def hold(guest: Guest, fields: Sequence[object], refusal: Refusal, status: int) -> Response:
    """Keeps a form that came after its session had ended, or from another user's page."""
    request, back = guest.request, address_of(guest.request)
    if request.scope["path"] == "/sign-in":
        typed = guest.typed
        return _form(guest, typed("next"), typed("name"), refusal, status, typed("held"))
    query = request.scope["query_string"].decode("latin-1")
    held = json.dumps([request.scope["path"] + (query and f"?{query}"), fields])
    if guest.user:
        return _resend(guest, held, back, status)
    return _form(guest, back, "", refusal, status, held)


def _resend(visit: Guest, held: str, back: str, status: int = 200) -> Response:
    try:
        action, pairs = json.loads(held)
        fields = [(str(name), str(value)) for name, value in pairs]
    except (ValueError, TypeError, RecursionError):
        return redirect(back)
    form = {"action": own_address(str(action)), "fields": fields, "back": own_address(back)}
    return render(visit, "resend.html", status=status, **form)


def _form(
    guest: Guest,
    back: str,
    name: str,
    refusal: Refusal | None = None,
    status: int = 200,
    held: str = "",
) -> Response:
    return render(
        guest,
        "sign_in.html",
        status=status,
        back=own_address(back),
        name=name,
        names=_names(guest),
        refusal=refusal,
        held=held,
        unclaimed=not guest.accounts.users.all(),
    )


def _admit(guest: Guest, name: str, password: str) -> tuple[Guest, str]:
    now = site_of(guest.request).now()
    user = guest.accounts.attempts.check(name, password, guest.caller, now)
    secret = new_session(guest, user)
    return guest_of(guest.request, user, secret), secret


def _insist_on_no_administrator(guest: Guest) -> None:
    if guest.accounts.users.administrators():
        raise refuse("account.link-spent")


def _names(guest: Guest) -> list[str]:
    request = guest.request
    known = guest.accounts.sessions.users_at(cookies.device(request), site_of(request).now())
    return [user.name for user in known[:MOST_NAMES]]


def _session(guest: Guest) -> Values:
    return {
        "user": guest.user and user_view(guest.user),
        "csrf": guest.csrf,
        "names": _names(guest),
    }
