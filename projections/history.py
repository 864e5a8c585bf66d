"""The audit trail of a test, and the test as it stood at each point of it."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta

from ..domain.core import events
from ..domain.core.events import Event
from ..domain.core.objections import located, refuse
from ..domain.core.review import proof_of
from ..domain.core.times import Here, read_bound
from ..workflows.engine.aggregate import SoilTest
from ..workflows.engine.records import BESIDE_THE_FIELDS, line_of, step_of
from .models.history import ChangeView, EventView, Frame, History, Replay, RingView
from .models.values import Values
from .names import origin
from .plain import plain
from .status import heading, status
from .translator import Translator

LATE = timedelta(minutes=15)
_BESIDE_FIELDS = ("step", "at", "by", "deviation", *BESIDE_THE_FIELDS)


def walk(
    test: SoilTest, hashes: Sequence[str], words: Translator
) -> Iterator[tuple[EventView, SoilTest]]:
    """Each event with the test just after it. The test is one object that moves on."""
    past = SoilTest(test.started, test.method)
    for event, digest in zip(test.events, hashes, strict=False):
        document = _event(event, digest, past, words)
        if event.version > 1:
            past.apply(event)
        yield document, past


def history(
    test: SoilTest, hashes: Sequence[str], rung: Sequence[events.TimerRung], words: Translator
) -> History:
    documents = [document for document, _ in walk(test, hashes, words)]
    for document in documents:
        for version in document.get("corrects", ()):
            documents[version - 1].setdefault("corrected_by", []).append(document["version"])
        if withdrawn := document.get("withdraws"):
            documents[withdrawn - 1]["withdrawn_by"] = document["version"]
    deliveries = [_delivery(event, words) for event in rung]
    return {**heading(test), "events": documents, "deliveries": deliveries, "store_history": []}


def replay(test: SoilTest, hashes: Sequence[str], words: Translator) -> Replay:
    frames: list[Frame] = [
        {**document, "test": status(past, words, when(past.events[-1]))}
        for document, past in walk(test, hashes, words)
    ]
    return {**heading(test), "events": frames}


def as_of(test: SoilTest, typed: object, here: Here) -> tuple[SoilTest, datetime]:
    """The test at a version or at a time, and that time."""
    with located(field="as_of"):
        if re.fullmatch("[0-9]{1,9}", str(typed)):
            version = int(str(typed))
            if not 1 <= version <= test.version:
                raise refuse("test.no-such-version", version=version, last=test.version)
            return test.as_of(version), when(test.events[version - 1])
        moment = read_bound(typed, here, time.max)
        return test.as_of(_version_at(test, moment)), moment


def _delivery(event: events.TimerRung, words: Translator) -> RingView:
    return {
        "key": event.timer,
        "step": event.step,
        "due": plain(event.due, words.zone),
        "recorded_at": plain(event.recorded_at, words.zone),
        "by": event.by,
    }


def when(event: Event) -> datetime:
    return event.at or event.recorded_at


def _version_at(test: SoilTest, moment: datetime) -> int:
    """The last version that the store held then.

    Before the test entered the store, as with an imported one, the steps' own times decide.
    """
    stored = moment >= test.started.recorded_at
    version = 0
    for event in test.events:
        if (event.recorded_at if stored else when(event)) > moment:
            break
        version = event.version
    if not version:
        raise refuse("test.not-yet-started", "as_of", test=test.name, at=when(test.started))
    return version


def _event(event: Event, digest: str, before: SoilTest, words: Translator) -> EventView:
    line = line_of(event, words.zone)
    imported = event.channel == "import"
    document: EventView = {
        "version": event.version,
        "step": step_of(event),
        "at": line.get("at"),
        "recorded_at": plain(event.recorded_at, words.zone),
        "by": event.by,
        "channel": event.channel,
        "entered_by": event.entered_by,
        "signed_in": proof_of(event) == "signed-in",
        "proof": proof_of(event),
        "entered_signed_in": bool(event.signed_in),
        "origin": words.render(origin(event)),
        "late": not imported and event.recorded_at - when(event) > LATE,
        "together": bool(line.get("together")),
        "imported": imported,
        "fields": {name: value for name, value in line.items() if name not in _BESIDE_FIELDS},
        "deviation": line.get("deviation"),
        "reason": line.get("reason"),
        "instruments": line.get("instruments", []),
        "hash": digest,
    }
    if "readings" in line:
        document["cited_readings" if imported else "readings"] = line["readings"]
    match event:
        case events.StepRecorded() if event.instruments:
            document["fields"] = before.entry_of(event).step.as_typed()
        case events.Started():
            document["settings"] = event.settings
        case events.Corrected():
            document["fields"], document["corrects"] = line["fields"], list(event.targets)
            document["changes"] = list(_changes(event, line["fields"], before, words))
        case events.Approved():
            document["issued"] = event.model_dump(include={"results", "program", "laboratory"})
        case events.Noted() if event.answers:
            document["answers"] = list(event.answers)
        case events.Withdrawn():
            document["withdraws"] = event.target
        case events.Reopened() if not before.cancelled:
            document["withdraws"] = before.finishing
    return document


def _changes(
    event: events.Corrected, new: Values, before: SoilTest, words: Translator
) -> Iterator[ChangeView]:
    for version in event.targets:
        entry = before.entries[version]
        old = entry.step.as_typed() | {"at": plain(entry.at, words.zone)}
        for name, value in new.items():
            yield ChangeView(
                version=version, step=entry.step.name, field=name, before=old.get(name), after=value
            )


def is_mending(event: Event, test: SoilTest) -> bool:
    """Days off that are declared after the fact can take a finding away, as a correction can."""
    if not isinstance(event, events.DaysOffChanged):
        return isinstance(event, events.Corrected | events.Withdrawn | events.Reopened)
    before = test.as_of(event.version - 1).settings
    changed = set(before.holidays) ^ set(event.holidays)
    changed |= set(before.extra_working_days) ^ set(event.extra_working_days)
    first, today = (before.calendar.day_of(when(each)) for each in (test.started, event))
    return any(first <= day < today for day in changed)
