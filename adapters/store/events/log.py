"""Streams of events, by name."""

from collections.abc import Sequence
from typing import Any, cast

import sqlalchemy as sa

from ....domain.core.chain import ORIGIN, Link
from ....domain.core.events import Event, TimerRung, stream_id
from ....domain.core.objections import failure
from ..database.tables import events, head
from .application import LaboratoryApplication
from .mapper import topic_of

NEWEST_EVENTS = 2000
"""How far back a ring is looked for: several days of a busy laboratory."""
_BEFORE = events.alias("before")
_LINKS = (
    sa.select(events.c.id, events.c.topic, sa.cast(events.c.state, sa.LargeBinary), events.c.hash)
    .add_columns(sa.func.coalesce(_BEFORE.c.seal, ORIGIN), events.c.seal)
    .select_from(events.outerjoin(_BEFORE, _BEFORE.c.id == events.c.id - 1))
)
_HEAD = sa.select(head.c.position, head.c.seal)
_LATELY_RUNG = (
    sa.select(events.c.stream)
    .where(events.c.id > sa.select(head.c.position).scalar_subquery() - NEWEST_EVENTS)
    .where(events.c.topic == topic_of(TimerRung))
    .distinct()
    .order_by(events.c.stream)
)


def deliveries_of(test: str) -> str:
    """The stream that holds a test's rung timers."""
    return f"{test}/timers"


class SqlEventLog:
    def __init__(self, application: LaboratoryApplication) -> None:
        self._application, self.database = application, application.database

    def read(self, stream: str) -> Sequence[Event]:
        try:
            return cast(list[Event], list(self._application.events.get(stream_id(stream))))
        except (ValueError, TypeError) as error:
            raise failure("store.test-damaged", test=stream) from error

    def append(self, *new: Event) -> None:
        self._application.save(*new)

    def version(self, stream: str) -> int:
        query = sa.select(sa.func.count()).where(events.c.originator_id == stream_id(stream))
        with self.database.reading() as connection:
            return connection.scalar(query) or 0

    def links(self, stream: str) -> Sequence[Link]:
        query = _LINKS.where(events.c.originator_id == stream_id(stream))
        return self._links(query.order_by(events.c.originator_version))

    def after(self, position: int, limit: int, topics: Sequence[str]) -> Sequence[Link]:
        query = _LINKS.where(sa.or_(*map(events.c.topic.startswith, topics))) if topics else _LINKS
        return self._links(query.where(events.c.id > position).order_by(events.c.id).limit(limit))

    def deliveries(self, test: str) -> Sequence[TimerRung]:
        return [event for event in self.read(deliveries_of(test)) if isinstance(event, TimerRung)]

    def lately_rung(self) -> Sequence[str]:
        with self.database.reading() as connection:
            return [
                each.removesuffix(deliveries_of("")) for each in connection.scalars(_LATELY_RUNG)
            ]

    def sealed(self, beginning: str) -> tuple[str, int] | None:
        query = sa.select(events.c.stream, events.c.originator_version)
        query = query.where(events.c.seal.startswith(beginning, autoescape=True))
        with self.database.reading() as connection:
            found = connection.execute(query.order_by(events.c.id.desc()).limit(1)).first()
        return (found.stream, found.originator_version) if found else None

    def head(self) -> tuple[int, str] | None:
        with self.database.reading() as connection:
            end = connection.execute(_HEAD).first()
        return (end.position, end.seal) if end else None

    def _links(self, query: sa.Select[Any]) -> list[Link]:
        with self.database.reading() as connection:
            return [Link(*row) for row in connection.execute(query)]
