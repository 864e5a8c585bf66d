"""Checking the chain, in one pass and flat memory."""

import json
from typing import Any

import sqlalchemy as sa

from ....domain.core.chain import ORIGIN, Verdict, event_hash, next_seal
from ....domain.core.events import stream_id
from ....workflows.ports import Progress
from ..database.tables import events


def check_chain(
    connection: sa.Connection, verdict: Verdict, seal: str | None, progress: Progress
) -> None:
    """An earlier seal holds if the events up to some position still give it."""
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


def check_newest(connection: sa.Connection, count: int) -> Verdict:
    """A glance at the last events. The first of them is taken on trust."""
    last, verdict = connection.scalar(sa.select(sa.func.max(events.c.id))) or 0, Verdict()
    for row in connection.execute(_with_predecessors().where(events.c.id >= last - count)):
        if verdict.position or last <= count:
            _check(row, verdict)
        verdict.position, verdict.seal = row.id, row.seal
    return verdict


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
