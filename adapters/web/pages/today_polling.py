"""A page that a browser asks for every few seconds. While nothing changes, that costs one row."""

from collections.abc import Callable

from fastapi import Response

from ..visit import Visit
from .showing import digest


def polled(visit: Visit, page: Callable[[str], Response]) -> Response:
    """`page` is given the tag. The minute is in it, since a step falls due with no new event."""
    now = visit.session.here.now
    place = visit.session.store.events.head()
    tag = f'"{digest(place, f"{now:%Y%m%d%H%M}", visit.csrf, visit.language)}"'
    # A proxy that compresses the page marks its tag as weak.
    known = visit.request.headers.get("if-none-match", "").removeprefix("W/")
    response = Response(status_code=304) if known == tag else page(tag)
    response.headers.update({"ETag": tag, "Soillab-Now": now.isoformat()})
    return response
