"""Pages from templates."""

import re
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote
from zlib import crc32

import jinja2
from fastapi import Request
from fastapi.responses import HTMLResponse, RedirectResponse

from ...projections.refusals import worded
from ..i18n import language_names
from . import cookies
from .language import switched_to
from .visit import READING, Guest

TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates"), encoding="utf-8"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


@cache
def static(name: str) -> str:
    """The address changes with the file, so that a browser never keeps an old one."""
    return f"/static/{name}?{crc32((Path(__file__).with_name('static') / name).read_bytes()):x}"


def render(visit: Guest, template: str, /, *, status: int = 200, **context: Any) -> HTMLResponse:
    common = {
        "visit": visit,
        "user": visit.user,
        "words": visit.words,
        "t": visit.words,
        "csrf": visit.csrf,
        "here": address_of(visit.request),
        "static": static,
        "languages": language_names(),
    }
    if refusal := context.get("refusal"):
        worded(refusal, visit.words)
    page = TEMPLATES.get_template(template).render(common | context)
    response = HTMLResponse(page.encode("utf-8", "replace"), status)
    if not visit.user:
        cookies.keep(visit.request, response, "device", cookies.device(visit.request))
        if language := switched_to(visit.request):
            cookies.keep(visit.request, response, "language", language)
    return response


def redirect(address: str) -> RedirectResponse:
    return RedirectResponse(own_address(address), 303)


def own_address(address: str) -> str:
    """Anything that could lead to another site leads to the first page instead."""
    return address if re.fullmatch(r"/(?!/)[^\\\x00-\x1f\x7f\ud800-\udfff]*", address) else "/"


def address_of(request: Request) -> str:
    """The page to come back to. After a form, it is the page that held the form."""
    if request.method not in READING:
        return own_address(re.sub("^https?://[^/]*", "", request.headers.get("referer", "")))
    query = request.scope["query_string"].decode("latin-1")
    return own_address(quote(request.scope["path"], errors="replace") + (query and f"?{query}"))
