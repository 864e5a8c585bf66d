"""One test's events as they are stored, in a file that can be checked without the store."""

import json
from typing import Literal

from eventsourcing.persistence import StoredEvent
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ....domain.core.chain import ORIGIN, Problem, Verdict, event_hash, next_seal
from ....domain.core.events import stream_id
from ....domain.core.message import say
from ....domain.core.objections import Refusal, refuse
from ....workflows.engine.aggregate import SoilTest
from ....workflows.engine.commands import MOST_EVENTS
from ..events.mapper import EventMapper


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


def check_history(text: str, seal: str | None) -> tuple[Verdict, SoilTest | None]:
    """A seal that is printed on a report vouches for the events up to the one that gives it."""
    try:
        history = HistoryFile.model_validate_json(text)
    except ValidationError:
        raise refuse("history.not-one") from None
    seals, faults = (
        [link.seal for link in history.events],
        list[tuple[str, int | None]](_breaks(history)),
    )
    sealed_at = next((n for n, s in enumerate(seals, 1) if seal and s.startswith(seal)), None)
    if seal and (faults or sealed_at is None):
        sealed_at = None
        faults.append(("other-seal", None))
    test = None if faults else _replayed(history)
    problems = [
        Problem(
            kind,
            say(f"history.{kind}", test=history.test, version=version or 0),
            history.test,
            version,
        )
        for kind, version in faults or [("unreadable", None)] * (test is None)
    ]
    return Verdict(len(seals), len(seals), seals[-1], problems, sealed_at), test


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
        return test if test and test.name == history.test else None
    except (ValueError, LookupError, ArithmeticError, Refusal):
        return None
