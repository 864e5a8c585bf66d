"""The cookies: the session, a browser's mark and language, and who goes step by step on it."""

import hashlib
import hmac

from fastapi import Request, Response

from ...domain.accounts import DEVICE_MEMORY, LONGEST_SESSION, new_secret
from .site import site_of

_LIVES = {
    "session": LONGEST_SESSION,
    "device": DEVICE_MEMORY,
    "language": DEVICE_MEMORY,
    "trainees": DEVICE_MEMORY,
}


def is_secure(request: Request) -> bool:
    return request.scope["scheme"] == "https" or (site_of(request).public_url or "").startswith(
        "https:"
    )


def _name(request: Request, kind: str) -> str:
    """Browsers share cookies between the ports of a host, so the name holds the port."""
    port = request.headers.get("host", "").rpartition(":")[2]
    prefix = "__Host-" if is_secure(request) else ""
    return f"{prefix}soillab-{kind}" + (f"-{port}" if port.isascii() and port.isdigit() else "")


def session(request: Request) -> str:
    return request.cookies.get(_name(request, "session"), "")


def device(request: Request) -> str:
    """A browser that has no mark is given one, which `keep` sends."""
    if not hasattr(request.state, "device"):
        request.state.device = request.cookies.get(_name(request, "device")) or new_secret()
    return str(request.state.device)


def language(request: Request) -> str:
    return request.cookies.get(_name(request, "language"), "")


def trainees(request: Request) -> list[str]:
    marks = request.cookies.get(_name(request, "trainees"), "").split(".")
    return [mark for mark in marks if mark.isascii() and mark.isalnum()]


def keep(request: Request, response: Response, kind: str, secret: str) -> None:
    """An empty secret removes the cookie. Lax lets a link in a message open signed in."""
    response.set_cookie(
        _name(request, kind),
        secret,
        max_age=int(_LIVES[kind].total_seconds()) if secret else 0,
        secure=is_secure(request),
        httponly=True,
        samesite="lax",
    )


def csrf_token(secret: str) -> str:
    """Bound to the session or, before there is one, to the browser."""
    return hmac.new(secret.encode("utf-8", "replace"), b"csrf", hashlib.sha256).hexdigest()
