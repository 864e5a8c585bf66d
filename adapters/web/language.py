"""The language of an answer, and its words."""

from fastapi import Request

from ...domain.accounts import User
from ...domain.core.message import Message
from ..i18n import Words, languages
from . import cookies
from .site import site_of


class PageWords(Words):
    """Where a text names a command or an option, a page has its own, under [web-said]."""

    def render(self, message: Message) -> str:
        own = f"web-said.{message.key}"
        return super().render(Message(own, message.params) if self.has(own) else message)


def is_api(request: Request) -> bool:
    return str(request.scope["path"]).startswith("/api/")


def language_of(request: Request, user: User | None) -> str:
    """On a page the user's choice outranks the browser's. In the API the request's does."""
    asked, chosen = _asked(request.headers.get("accept-language", "")), user and user.language
    wanted = (asked or chosen) if is_api(request) else (chosen or _of_device(request, user))
    return wanted or asked or site_of(request).session.words.language


def switched_to(request: Request) -> str | None:
    """The switch of a page that is seen before signing in."""
    code = request.query_params.get("lang")
    return code if code in languages() else None


def _of_device(request: Request, user: User | None) -> str | None:
    code = (not user and switched_to(request)) or cookies.language(request)
    return code if code in languages() else None


def _asked(header: str) -> str | None:
    weights: dict[str, float] = {}
    for part in header.lower().split(","):
        tag, _, weight = part.replace(" ", "").partition(";q=")
        try:
            if (code := tag.partition("-")[0]) in languages() and float(weight or 1) > 0:
                weights.setdefault(code, float(weight or 1))
        except ValueError:
            continue
    return max(weights, key=weights.__getitem__, default=None)
