"""A page that a browser asks for every few seconds. While nothing changes, that costs one row."""

from collections.abc import Callable

import sqlalchemy as sa
from fastapi import Response

from ...store.tables import head
from ..visit import Visit
from .showing import digest

_POSITION = sa.select(head.c.position, head.c.seal)


def polled(visit: Visit, page: Callable[[str], Response]) -> Response:
    """`page` is given the tag. The minute is in it, since a step falls due with no new event."""
    now = visit.lab._here().now
    with visit.refusing(), visit.lab._store.database.reading() as connection:
        place = tuple(connection.execute(_POSITION).first() or ())
    tag = f'"{digest(place, f"{now:%Y%m%d%H%M}", visit.csrf, visit.language)}"'
    # A proxy that compresses the page marks its tag as weak.
    known = visit.request.headers.get("if-none-match", "").removeprefix("W/")
    response = Response(status_code=304) if known == tag else page(tag)
    response.headers.update({"ETag": tag, "Soillab-Now": now.isoformat()})
    return response
