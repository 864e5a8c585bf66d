"""The events by position, for other systems."""

import json
from collections.abc import Sequence

import sqlalchemy as sa

from ...domain.objections import failure
from ...projections.reader import Document
from .database import Database
from .tables import events


def feed(database: Database, after: int, limit: int, topics: Sequence[str] | None) -> Document:
    """`topics` are the beginnings of those wanted. Without them, all."""
    state = sa.cast(events.c.state, sa.LargeBinary).label("state")
    query = sa.select(events.c.id, events.c.topic, events.c.hash, events.c.seal, state)
    if topics:
        query = query.where(sa.or_(*map(events.c.topic.startswith, topics)))
    query = query.where(events.c.id > after).order_by(events.c.id).limit(limit + 1)
    with database.reading() as connection:
        rows = connection.execute(query).all()
    try:
        found = [
            {
                "position": id_,
                "topic": topic,
                "hash": hash_,
                "seal": seal,
                "event": json.loads(data),
            }
            for id_, topic, hash_, seal, data in rows[:limit]
        ]
    except ValueError as error:
        raise failure("store.corrupt", store=database.name) from error
    last = found[-1]["position"] if found else after
    return {"events": found, "next_after": last, "more": len(rows) > limit}
