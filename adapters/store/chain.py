"""The recorder. It chains each event to the one before it, in its stream and in the store."""

import json
from collections.abc import Sequence
from hashlib import sha256
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from eventsourcing.persistence import StoredEvent
from eventsourcing_sqlalchemy.recorders import SQLAlchemyApplicationRecorder
from sqlalchemy.orm import Session

from ...domain.objections import failure
from .tables import events, head

ORIGIN = "0" * 64

_OF_STREAM = events.c.originator_id == sa.bindparam("stream_id")
_VERSION = events.c.originator_version
_STATE = sa.cast(events.c.state, sa.LargeBinary)
_LINK = sa.select(_VERSION, events.c.topic, _STATE, events.c.hash)
_SELECT = _LINK.where(_OF_STREAM).order_by(_VERSION)
_LAST = sa.select(events.c.hash).where(_OF_STREAM).order_by(_VERSION.desc()).limit(1)
_HEAD = sa.select(head.c.position, head.c.seal)
_INSERT, _MOVE_HEAD = events.insert(), head.update()


def event_hash(previous: str, topic: str, state: bytes) -> str:
    """The state names its own stream and version, so they are covered too."""
    return sha256(f"{previous}\n{topic}\n".encode() + state).hexdigest()


def next_seal(seal: str, digest: str) -> str:
    return sha256(f"{seal}\n{digest}".encode()).hexdigest()


class ChainedRecorder(SQLAlchemyApplicationRecorder):
    """Uses Core statements, which read about three times as fast as the ORM's."""

    def _insert_stored_events(
        self, session: Session, stored_events: Sequence[StoredEvent], **kwargs: Any
    ) -> Sequence[int]:
        connection = session.connection()
        end = connection.execute(_HEAD).first()
        if end is None or not isinstance(end.position, int):
            raise failure("store.needs-rebuild")
        position, seal = end
        streams: dict[UUID | str, tuple[str, str]] = {}
        rows = []
        for event in stored_events:
            stream, previous = streams.get(event.originator_id) or (
                json.loads(event.state)["stream"],
                connection.scalar(_LAST, {"stream_id": event.originator_id}) or ORIGIN,
            )
            digest = event_hash(previous, event.topic, event.state)
            position, seal = position + 1, next_seal(seal, digest)
            streams[event.originator_id] = stream, digest
            link = {"id": position, "stream": stream, "hash": digest, "seal": seal}
            rows.append(vars(event) | link)
        if rows:
            connection.execute(_INSERT, rows)
            connection.execute(_MOVE_HEAD, {"position": position, "seal": seal})
        return [row["id"] for row in rows]

    def select_events(
        self,
        originator_id: UUID | str,
        gt: int | None = None,
        lte: int | None = None,
        desc: bool = False,
        limit: int | None = None,
    ) -> list[StoredEvent]:
        """A whole stream is checked as it is read, so that a changed event gives no result."""
        if (gt, lte, desc, limit) != (None, None, False, None):
            return super().select_events(originator_id, gt, lte, desc, limit)
        with self.transaction(commit=False) as session:
            rows = session.connection().execute(_SELECT, {"stream_id": originator_id}).all()
        stored, previous = [], ORIGIN
        for version, topic, state, digest in rows:
            if event_hash(previous, topic, state) != digest:
                raise ValueError(f"version {version} does not give its hash")
            stored.append(StoredEvent(originator_id, version, topic, state))
            previous = digest
        return stored
