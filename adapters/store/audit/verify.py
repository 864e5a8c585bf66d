"""Checking the chain, in one pass and flat memory."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from ....domain.core.chain import ORIGIN, Verdict, event_hash, next_seal, read_seal
from ....domain.core.events import stream_id
from ....workflows.ports import Progress
from ..database.connection import Database
from ..database.sqlite import file_faults
from ..database.tables import events
from .witnesses import hear_witnesses


def verify(database: Database, seal: str | None, progress: Progress) -> Verdict:
    """An earlier seal holds if the events up to some position still give it."""
    seal = read_seal(seal)
    verdict = Verdict(sealed_at=0 if seal == ORIGIN else None)
    with database.reading() as connection, _any_bytes_as_text(connection):
        for fault in file_faults(connection):
            verdict.add("file", cause=fault)
        total = connection.scalar(sa.select(sa.func.count()).select_from(events)) or 0
        recomputed = ORIGIN
        for row in connection.execute(_with_predecessors()):
            _check(row, verdict)
            verdict.events, verdict.position, verdict.seal = verdict.events + 1, row.id, row.seal
            if seal and verdict.sealed_at is None:
                digest = event_hash(row.previous or ORIGIN, row.topic, row.state)
                recomputed = next_seal(recomputed, digest)
                verdict.sealed_at = row.id if recomputed.startswith(seal) else None
            progress(verdict.events, total)
        hear_witnesses(connection, verdict)
    if seal and verdict.sealed_at is None:
        verdict.add("seal", seal=seal)
    return verdict


@contextmanager
def _any_bytes_as_text(connection: sa.Connection) -> Iterator[None]:
    """A column that is no longer UTF-8 is damage to name, and no reason to stop."""
    if connection.dialect.name != "sqlite":
        yield
        return
    driver: Any = connection.connection.driver_connection
    driver.text_factory = lambda data: data.decode("utf-8", errors="replace")
    try:
        yield
    finally:
        driver.text_factory = str


def _with_predecessors() -> sa.Select[Any]:
    before = events.alias("before")
    precedes = (before.c.originator_id == events.c.originator_id) & (
        before.c.originator_version == events.c.originator_version - 1
    )
    return (
        sa.select(
            events.c.id,
            sa.cast(events.c.originator_id, sa.Text).label("originator"),
            sa.cast(events.c.originator_version, sa.BigInteger).label("version"),
            events.c.topic,
            sa.cast(events.c.state, sa.LargeBinary).label("state"),
            *(sa.cast(events.c[name], sa.Text).label(name) for name in ("stream", "hash", "seal")),
            before.c.hash.label("previous"),
            before.c.id.label("previous_position"),
        )
        .select_from(events.outerjoin(before, precedes))
        .order_by(events.c.id)
        .execution_options(yield_per=500)
    )


def _check(row: sa.Row[Any], verdict: Verdict) -> None:
    gap = row.id > verdict.position + 1
    if gap:
        verdict.add("positions-removed", first=verdict.position + 1, last=row.id - 1)
    sealed = gap or next_seal(verdict.seal, row.hash) == row.seal
    orphan = row.version != 1 and row.previous is None
    intact = orphan or event_hash(row.previous or ORIGIN, row.topic, row.state) == row.hash
    place, claimed = (row.stream, row.version), _claimed_place(row.state)
    if orphan and row.version > 1:
        verdict.add("removed", row.stream, row.version - 1)
    if not intact and not sealed:
        verdict.add("inserted", *place)
    elif (claimed and claimed != place) or (row.previous_position or 0) > row.id:
        verdict.add("reordered", *place)
    elif not intact or row.originator.replace("-", "") != stream_id(row.stream).hex:
        verdict.add("changed", *place)
    elif not sealed:
        verdict.add("out-of-place", *place)


def _claimed_place(state: bytes) -> tuple[object, object] | None:
    try:
        body = json.loads(state)
        return body["stream"], body["version"]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
