"""Checking the chain, in one pass and flat memory."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import sqlalchemy as sa

from ...domain.events import stream_id
from ...domain.message import Message, Param, say
from ...domain.objections import refuse
from ...projections.reader import Document, Reader
from ...workflows.importing import Progress
from .chain import ORIGIN, event_hash, next_seal
from .database import Database
from .tables import events, head, tests

MOST_PROBLEMS = 1000


@dataclass(frozen=True)
class Problem:
    kind: str
    message: Message
    stream: str | None = None
    version: int | None = None


@dataclass
class Verdict:
    events: int = 0
    position: int = 0
    seal: str = ORIGIN
    problems: list[Problem] = field(default_factory=list)
    sealed_at: int | None = None
    """The position at which the seal that was asked about was the head."""

    def add(
        self, kind: str, stream: str | None = None, version: int | None = None, **more: Param
    ) -> None:
        if len(self.problems) < MOST_PROBLEMS:
            message = say(f"damage.{kind}", test=stream or "", version=version or 0, **more)
            self.problems.append(Problem(kind, message, stream, version))

    def document(self, reader: Reader) -> Document:
        problems = [
            {
                "kind": problem.kind,
                "test": problem.stream,
                "version": problem.version,
                "message": reader.render(problem.message),
            }
            for problem in self.problems
        ]
        head = {"ok": not problems, "events": self.events, "seal": self.seal}
        return head | {"problems": problems, "sealed_at": self.sealed_at}


def verify(database: Database, seal: str | None, progress: Progress) -> Verdict:
    """An earlier seal holds if the events up to some position still give it."""
    if seal is not None:
        seal = "".join(seal.lower().split())
        if not re.fullmatch("[0-9a-f]{16,64}", seal):
            raise refuse("input.not-a-seal", "seal")
    verdict = Verdict(sealed_at=0 if seal == ORIGIN else None)
    with database.reading() as connection:
        for line in connection.exec_driver_sql("PRAGMA quick_check(5)").scalars():
            if line != "ok":
                verdict.add("file", cause=line)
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
        end = connection.execute(sa.select(head.c.position, head.c.seal)).first()
        if end and end.position > verdict.position:
            verdict.add("positions-removed", first=verdict.position + 1, last=end.position)
        elif end and end.position == verdict.position and end.seal != verdict.seal:
            verdict.add("head")
        elif end and end.position < verdict.position and not verdict.problems:
            verdict.add("beyond-head", first=end.position + 1, last=verdict.position)
        _check_tests(connection, verdict)
    if seal and verdict.sealed_at is None:
        verdict.add("seal", seal=seal)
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
            events.c.originator_version.label("version"),
            events.c.topic,
            sa.cast(events.c.state, sa.LargeBinary).label("state"),
            events.c.stream,
            events.c.hash,
            events.c.seal,
            before.c.hash.label("previous"),
            before.c.id.label("previous_position"),
        )
        .select_from(events.outerjoin(before, precedes))
        .order_by(events.c.id)
    )


def _check(row: sa.Row[Any], verdict: Verdict) -> None:
    gap = row.id > verdict.position + 1
    if gap:
        verdict.add("positions-removed", first=verdict.position + 1, last=row.id - 1)
    sealed = gap or next_seal(verdict.seal, row.hash) == row.seal
    orphan = row.version != 1 and row.previous is None
    intact = orphan or event_hash(row.previous or ORIGIN, row.topic, row.state) == row.hash
    place, claimed = (row.stream, row.version), _claimed_place(row.state)
    if orphan and isinstance(row.version, int):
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


def _check_tests(connection: sa.Connection, verdict: Verdict) -> None:
    """The worklist and the run of test numbers are witnesses to what the events once were."""
    last = (
        sa.select(events.c.stream, sa.func.max(events.c.originator_version).label("version"))
        .group_by(events.c.stream)
        .subquery()
    )
    query = sa.select(tests.c.id, tests.c.version, last.c.version).select_from(
        tests.outerjoin(last, last.c.stream == tests.c.id)
    )
    named = set()
    for name, listed, stored in connection.execute(query):
        if stored is None:
            named.add(name)
            verdict.add("test-removed", name)
        elif stored < listed:
            verdict.add("removed", name, listed)
    for name in _skipped_names(connection):
        if len(verdict.problems) >= MOST_PROBLEMS:
            break
        if name not in named:
            verdict.add("test-removed", name)


def test_names(connection: sa.Connection) -> list[str]:
    """From the events themselves, in the order started."""
    query = sa.select(events.c.stream).where(events.c.topic.startswith("test.started/"))
    return list(connection.scalars(query.order_by(events.c.id)))


def _skipped_names(connection: sa.Connection) -> Iterator[str]:
    reached: dict[str, int] = {}
    for name in test_names(connection):
        year, _, number = name.partition("-")
        if number.isdecimal():
            yield from (f"{year}-{n:04}" for n in range(reached.get(year, 0) + 1, int(number)))
            reached[year] = max(reached.get(year, 0), int(number))
