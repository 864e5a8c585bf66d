"""One test's events as they are stored, in a file that can be checked without the store."""

import json
from pathlib import Path
from typing import Literal

from eventsourcing.persistence import StoredEvent
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ...domain.events import stream_id
from ...domain.message import say
from ...domain.objections import Refused, located, refuse
from ...projections import status
from ...projections.reader import Document, Reader
from ...workflows.aggregate import SoilTest
from ...workflows.commands import MOST_EVENTS
from ..files.decoding import decode, read_bytes
from .chain import ORIGIN, event_hash, next_seal
from .mapper import EventMapper
from .verifying import read_seal


class Link(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    topic: str
    state: str
    """The stored bytes, which are UTF-8."""
    hash: str
    seal_before: str
    seal: str


class HistoryFile(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    format: Literal["soillab-history/1"] = "soillab-history/1"
    test: str
    events: list[Link] = Field(min_length=1, max_length=MOST_EVENTS)


def check(path: Path, seal: str | None, reader: Reader) -> Document:
    """A seal that is printed on a report vouches for the events up to the one that gives it."""
    seal = read_seal(seal)
    with located(file=path.name):
        history = _read(path)
    problems = [_problem(kind, history.test, version, reader) for kind, version in _breaks(history)]
    seals = [link.seal for link in history.events]
    sealed_at = next((n for n, s in enumerate(seals, 1) if seal and s.startswith(seal)), None)
    if seal and (problems or sealed_at is None):
        sealed_at = None
        problems.append(_problem("other-seal", history.test, None, reader))
    test = None if problems else _replayed(history)
    if test is None and not problems:
        problems.append(_problem("unreadable", history.test, None, reader))
    document = status.with_graph(test, reader, test.events[-1].recorded_at) if test else None
    notices = []
    if not seal:
        notices.append(say("history.no-seal"))
    elif sealed_at and sealed_at < len(seals):
        notices.append(say("history.beyond-seal", version=sealed_at))
    return {
        "ok": not problems,
        "events": len(seals),
        "seal": seals[-1],
        "problems": problems,
        "reconsider": document["reconsider"] if document else [],
        "sealed_at": sealed_at,
        "test": document,
        "notices": [reader.render(notice) for notice in notices],
    }


def _read(path: Path) -> HistoryFile:
    try:
        return HistoryFile.model_validate_json(decode(read_bytes(path)))
    except ValidationError:
        raise refuse("history.not-one") from None


def _breaks(history: HistoryFile) -> list[tuple[str, int]]:
    breaks, previous = [], ORIGIN
    for version, link in enumerate(history.events, start=1):
        if event_hash(previous, link.topic, link.state.encode("utf-8")) != link.hash:
            breaks.append(
                ("changed" if _version(link) in (None, version) else "misplaced", version)
            )
        elif next_seal(link.seal_before, link.hash) != link.seal:
            breaks.append(("changed", version))
        previous = link.hash
    return breaks


def _version(link: Link) -> object:
    try:
        return json.loads(link.state)["version"]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None


def _replayed(history: HistoryFile) -> SoilTest | None:
    mapper, stream = EventMapper(), stream_id(history.test)
    stored = [
        StoredEvent(stream, version, link.topic, link.state.encode("utf-8"))
        for version, link in enumerate(history.events, start=1)
    ]
    try:
        test = SoilTest.replayed(None, map(mapper.to_domain_event, stored))
        return test if test and test.name == history.test and test.course else None
    except (ValueError, LookupError, ArithmeticError, Refused):
        return None


def _problem(kind: str, test: str, version: int | None, reader: Reader) -> Document:
    message = reader.render(say(f"history.{kind}", test=test, version=version or 0))
    return {"kind": kind, "test": test, "version": version, "message": message}
