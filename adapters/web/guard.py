"""What every request passes first: the host, the origin and the size. Adds the safe headers."""

import re
from collections.abc import Callable
from ipaddress import ip_address
from socket import gethostname
from typing import TypeVar
from urllib.parse import urlsplit

from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...domain.core.objections import refuse
from ...projections.refusals import worded
from . import cookies
from .denial import Denied, as_json
from .site import site_of
from .visit import READING, guest_of

MOST_BYTES, MOST_UPLOAD_BYTES = 2**20, 21 * 2**20
POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(self), microphone=(), geolocation=()",
}
F = TypeVar("F", bound=Callable[..., object])


def takes_files(endpoint: F) -> F:
    """Raises a route's limit of size."""
    vars(endpoint)["most_bytes"] = MOST_UPLOAD_BYTES
    return endpoint


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request = Request(scope)

        async def send_safely(message: Message) -> None:
            if message["type"] == "http.response.start":
                _add_headers(request, MutableHeaders(scope=message))
            await send(message)

        if denied := _wrong_host(request) or _wrong_origin(request) or _wrong_address(scope):
            refusal = worded(denied.refusal, guest_of(request, None).words)
            return await as_json(refusal, denied.status_code)(scope, receive, send_safely)
        try:
            return await self._app(scope, _limited(request, receive), send_safely)
        finally:
            # Uploads are temporary files, and nothing else closes a form that we parsed ourselves.
            if guest := getattr(request.state, "guest", None):
                await guest.form.close()


def _add_headers(request: Request, headers: MutableHeaders) -> None:
    for name, value in _HEADERS.items():
        headers.setdefault(name, value)
    lasting = request.scope["path"].startswith("/static/")
    headers.setdefault("Cache-Control", "no-cache" if lasting else "no-store")
    if cookies.is_secure(request):
        headers.setdefault("Cross-Origin-Opener-Policy", "same-origin")


def _wrong_host(request: Request) -> Denied | None:
    """A strange name that leads to loopback is another site's page, by DNS rebinding."""
    found = re.fullmatch(
        r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+))(?::[0-9]{1,5})?",
        request.headers.get("host", "").lower(),
    )
    host, public = (found[1] or found[2]) if found else "", site_of(request).public_url
    over_loopback = is_loopback((request.scope.get("server") or ("",))[0])
    known = is_loopback(host) or host in (urlsplit(public or "").hostname, gethostname().lower())
    if found and (known or not over_loopback or request.scope["scheme"] == "https"):
        return None
    return Denied(400, refuse("web.wrong-host"))


def _wrong_origin(request: Request) -> Denied | None:
    origin, scheme = request.headers.get("origin"), request.scope["scheme"]
    own = (f"{scheme}://{request.headers['host']}".lower(), site_of(request).public_url)
    if request.method in READING or origin is None or origin.lower() in own:
        return None
    return Denied(403, refuse("web.wrong-origin"))


def _wrong_address(scope: Scope) -> Denied | None:
    if "\0" in scope["path"] or b"%00" in scope["query_string"]:
        return Denied(400, refuse("input.broken-text"))
    return None


def _limited(request: Request, receive: Receive) -> Receive:
    """The body is read only once the route is known, and so is the route's limit."""
    declared, received = request.headers.get("content-length", ""), 0

    def insist(size: int) -> None:
        most = getattr(request.scope.get("endpoint"), "most_bytes", MOST_BYTES)
        if size > most:
            raise Denied(413, refuse("web.too-large", megabytes=most // 2**20))

    async def receive_some() -> Message:
        nonlocal received
        insist(int(declared[:20]) if declared.isdecimal() else 0)
        message = await receive()
        received += len(message.get("body", b""))
        insist(received)
        return message

    return receive_some
