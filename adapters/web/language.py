"""The language of an answer."""

from fastapi import Request

from ..accounts.user import User
from ..wording import LANGUAGES
from .site import site_of


def is_api(request: Request) -> bool:
    return str(request.scope["path"]).startswith("/api/")


def language_of(request: Request, user: User | None) -> str:
    """On a page the user's choice outranks the browser's. In the API the request's does."""
    asked, chosen = _asked(request.headers.get("accept-language", "")), user and user.language
    wanted = (asked or chosen) if is_api(request) else (chosen or asked)
    return wanted or site_of(request).lab._words.language


def _asked(header: str) -> str | None:
    weights: dict[str, float] = {}
    for part in header.lower().split(","):
        tag, _, weight = part.replace(" ", "").partition(";q=")
        try:
            if (code := tag.partition("-")[0]) in LANGUAGES and float(weight or 1) > 0:
                weights.setdefault(code, float(weight or 1))
        except ValueError:
            continue
    return max(weights, key=weights.__getitem__, default=None)
