"""The recorder. It chains each event to the one before it, in its stream and in the store."""

import json
from collections.abc import Sequence
from typing import Any, NoReturn, cast
from uuid import UUID

import sqlalchemy as sa
from eventsourcing.persistence import ApplicationRecorder, Notification, StoredEvent

from ....domain.core.chain import ORIGIN, event_hash, next_seal
from ....domain.core.objections import failure
from ..database.connection import Database
from ..database.tables import events, head

_OF_STREAM = events.c.originator_id == sa.bindparam("stream_id")
_VERSION, _STATE = events.c.originator_version, sa.cast(events.c.state, sa.LargeBinary)
_SELECT = (
    sa.select(_VERSION, events.c.topic, _STATE, events.c.hash).where(_OF_STREAM).order_by(_VERSION)
)
LAST_HASH = sa.select(events.c.hash).where(_OF_STREAM).order_by(_VERSION.desc()).limit(1)
_END = sa.select(head.c.position, head.c.seal, LAST_HASH.scalar_subquery())
_INSERT, _MOVE_HEAD = events.insert(), head.update()


class ChainedRecorder(ApplicationRecorder):
    """It joins the thread's open transaction, so that events and derived rows commit together."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def insert_events(self, stored_events: Sequence[StoredEvent], **kwargs: Any) -> Sequence[int]:
        rows: list[dict[str, Any]] = []
        streams: dict[UUID | str, tuple[str, str]] = {}
        with self._database.writing() as connection:
            for event in stored_events:
                if event.originator_id not in streams:
                    end = connection.execute(_END, {"stream_id": event.originator_id}).first()
                    if end is None or not isinstance(end.position, int):
                        raise failure("store.needs-rebuild")
                    position, seal = (rows[-1]["id"], rows[-1]["seal"]) if rows else end[:2]
                    streams[event.originator_id] = (
                        json.loads(event.state)["stream"],
                        end[2] or ORIGIN,
                    )
                stream, previous = streams[event.originator_id]
                digest = event_hash(previous, event.topic, event.state)
                position, seal = position + 1, next_seal(seal, digest)
                streams[event.originator_id] = stream, digest
                rows.append(
                    vars(event) | {"id": position, "stream": stream, "hash": digest, "seal": seal}
                )
            if rows:
                # By this order, migration 0005 tells us from an older program that still runs.
                connection.execute(_MOVE_HEAD, {"position": position, "seal": seal})
                connection.execute(_INSERT, rows)
        return [row["id"] for row in rows]

    def select_events(
        self,
        originator_id: UUID | str,
        *,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> list[StoredEvent]:
        """The whole stream is checked, whatever part is asked for."""
        stored = [
            StoredEvent(originator_id, version, topic, state)
            for version, topic, state, _ in self.checked_rows(originator_id)[gt:lte]
        ]
        return stored[:: -1 if desc else 1][:limit]

    def checked_rows(self, stream: UUID | str) -> Sequence[sa.Row[tuple[int, str, bytes, str]]]:
        """Each version, topic, state and hash. A changed event raises, and so gives no result."""
        with self._database.reading() as connection:
            rows, previous = connection.execute(_SELECT, {"stream_id": stream}).all(), ORIGIN
        for version, topic, state, digest in rows:
            if event_hash(previous, topic, state) != (previous := digest):
                raise ValueError(f"version {version} does not give its hash")
        return rows

    def select_notifications(
        self,
        start: int | None,
        limit: int,
        stop: int | None = None,
        topics: Sequence[str] = (),
        *,
        inclusive_of_start: bool = True,
    ) -> list[Notification]:
        query = sa.select(events.c.originator_id, _VERSION, events.c.topic, _STATE, events.c.id)
        query = query.where(events.c.id >= (start or 0) + (not inclusive_of_start))
        query = query if stop is None else query.where(events.c.id <= stop)
        query = query.where(events.c.topic.in_(topics)) if topics else query
        with self._database.reading() as connection:
            return [
                Notification(*row)
                for row in connection.execute(query.order_by(events.c.id).limit(limit))
            ]

    def max_notification_id(self) -> int | None:
        with self._database.reading() as connection:
            return cast(int | None, connection.scalar(sa.select(sa.func.max(events.c.id))))

    def subscribe(self, gt: int | None = None, topics: Sequence[str] = ()) -> NoReturn:
        raise NotImplementedError("Neither database pushes events to us; read the feed.")
