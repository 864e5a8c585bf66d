"""Deciding: each command either refuses, or adds events to a test. Time arrives in `Metadata`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from difflib import get_close_matches
from itertools import chain
from typing import Any, Self

from pydantic_core import to_jsonable_python

from ...domain.core import events
from ...domain.core.displays import Display, keyed
from ...domain.core.fields import is_blank, optional_text, required_text
from ...domain.core.instrument import Instrument
from ...domain.core.message import Message
from ...domain.core.numbers import shown
from ...domain.core.objections import Objection, Refusal, Severity, located, refuse
from ...domain.core.reading import readings_in
from ...domain.core.settings import Settings
from ...domain.core.steps import Entry, Step
from . import conflicts, equipment
from .aggregate import SoilTest
from .conflicts import Seen
from .metadata import Metadata
from .registry import method_named

LONGEST_REMINDER = timedelta(days=366)
MOST_EVENTS = 5000
MOST_TOGETHER = 100


def start(
    name: str,
    method_name: object,
    typed: Mapping[str, object],
    settings: Settings,
    meta: Metadata,
    deviation: object = None,
    *,
    transcribed: bool = False,
) -> SoilTest:
    method = method_named(method_name)
    with citing(method.standard):
        if transcribed and not method.paper_journal:
            raise refuse("test.no-journal", "method", method=method.name)
        timed = not transcribed or method.journal_has_times
        test = SoilTest(
            events.Started(
                **meta.stamp(name, 1, timed=timed),
                transcribed=(transcribed and timed) or None,
                method=method.name,
                **_equipped(method.start, typed, meta),
                settings=settings.model_dump(mode="json", exclude_none=True),
                deviation=optional_text("deviation", deviation),
            )
        )
        admit(test, test.entries[1], [found.objection for found in test.workflow.step_findings])
    return test


@dataclass(frozen=True)
class TypedStep:
    """A step as a person or a program gives it."""

    step: str
    fields: Mapping[str, object]
    at: object = None
    deviation: object = None
    implied: bool = False
    """Nothing was typed for it: it stands between steps that were, if the test asks for it."""

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        return cls(
            str(given.get("step")),
            given.get("fields") or {},
            given.get("at"),
            given.get("deviation"),
        )


def record(
    test: SoilTest, meta: Metadata, steps: Sequence[TypedStep], seen: Seen | None = None
) -> None:
    """With `seen`, newer entries are a conflict if they concern the same work."""
    if not 1 <= len(steps) <= MOST_TOGETHER:
        raise refuse("test.steps-together", "steps", most=MOST_TOGETHER)
    before = test.version
    for number, given in enumerate(steps, start=1):
        together = meta.together or sum(each.at == given.at for each in steps) > 1
        own = replace(meta, at=given.at, together=together)
        with located(line=number if len(steps) > 1 else None):
            if seen is not None and seen.version != before:
                model = model_of(test, given.step)
                step = equipment.filled(model, *_read(model, given.fields, own))
                conflicts.insist_untouched(test, seen, before, step)
            test.apply(*decide(test, given.step, given.fields, own, given.deviation))


def decide(
    test: SoilTest, step: str, typed: Mapping[str, object], meta: Metadata, deviation: object = None
) -> tuple[events.StepRecorded, list[Objection]]:
    """The event that a step makes, and what the rules say of it. Changes nothing."""
    with citing(test.method.standard):
        must_be_workable(test)
        model = model_of(test, step)
        if not test.workflow.allows(step):
            raise Refusal("invalid", test.workflow.out_of_turn(step))
        not_on_paper = test.transcribed and meta.channel == "import" and is_blank(meta.at)
        event = events.StepRecorded(
            **stamp(test, meta, timed=test.timed and not not_on_paper),
            step=step,
            **_observed(model, typed, meta),
            deviation=optional_text("deviation", deviation),
            together=meta.together or None,
        )
        entry = test.entry_of(event)
        past = meta.unlike(test.name, entry.step, entry.instruments)
        if (in_use := meta.in_use(test.name, entry.step, entry.at)) or past:
            event = event.model_copy(update={"past": past, "in_use": in_use})
            entry = test.entry_of(event)
        objections = test.workflow.judge(entry)
        admit(test, entry, objections)
    return event, objections


def note(test: SoilTest, meta: Metadata, text: object, answers: Sequence[str] = ()) -> None:
    text = required_text("text", text)
    test.apply(events.Noted(**stamp(test, meta), text=text, answers=tuple(answers) or None))


def remind(test: SoilTest, meta: Metadata, due: datetime, text: object) -> None:
    if test.cancelled:
        raise refuse("test.cancelled", test=test.name)
    if not timedelta(0) <= due - meta.moment() <= LONGEST_REMINDER:
        raise refuse("test.reminder-range", longest=LONGEST_REMINDER)
    test.apply(events.ReminderSet(**stamp(test, meta), due=due, text=required_text("text", text)))


@contextmanager
def citing(standard: str) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        refusal.standard = standard
        raise


def stamp(test: SoilTest, meta: Metadata, *, timed: bool = True) -> dict[str, Any]:
    if test.version >= MOST_EVENTS:
        raise refuse("test.too-many-events", most=MOST_EVENTS)
    return meta.stamp(test.name, test.version + 1, timed=timed)


def preview(
    test: SoilTest, step: str, typed: Mapping[str, object], meta: Metadata
) -> tuple[dict[str, Any], Message | None]:
    """The amounts that follow from the fields typed so far, and the instruction with them."""
    with citing(test.method.standard):
        model = model_of(test, step)
        values, instruments = _read(model, typed, meta)
        for name, value in values.items():
            objection = model.fields()[name].kind.judge(name, value)
            if objection and objection.forbids:
                raise Refusal("invalid", objection)
    supplied = equipment.supplied(model, instruments)
    values = supplied | values
    asked = test.workflow.prompts()
    for prompt in chain(asked, *map(test.workflow.following, asked)):
        if prompt.step is model and all(values.get(n, v) == v for n, v in prompt.subject.items()):
            derived = prompt.derive(values) if prompt.derive else {}
            text = prompt.reworded(values) if prompt.reworded else None
            return {**prompt.subject, **prompt.suggested, **derived, **supplied}, text
    return supplied, None


def model_of(test: SoilTest, step: str) -> type[Step]:
    model = test.method.step_named.get(step)
    if model is None:
        known = tuple(test.method.step_named)
        close = tuple(get_close_matches(shown(step).lower(), known, n=1))
        raise refuse("test.unknown-step", step=shown(step), known=close or known)
    return model


def _read(
    model: type[Step], typed: Mapping[str, object], meta: Metadata
) -> tuple[dict[str, object], tuple[Instrument, ...]]:
    """The fields that are given, and the instruments that they name."""
    values = {n: v for n, v in model.read_some(typed, meta.here).items() if v is not None}
    return values, meta.instruments(model, values, meta.moment())


def _equipped(model: type[Step], typed: Mapping[str, object], meta: Metadata) -> dict[str, Any]:
    values, instruments = _read(model, typed, meta)
    return {"fields": to_jsonable_python(values), "instruments": instruments or None}


def _observed(model: type[Step], typed: Mapping[str, object], meta: Metadata) -> dict[str, Any]:
    """An instrument that was read counts as used."""
    for name in model.gross:
        line = typed.get(name)
        if isinstance(line, str) and isinstance(said := keyed(line), Display) and said.net:
            raise refuse("input.net-line", name, typed=shown(line))
    stored, readings = _equipped(model, typed, meta), readings_in(typed) or meta.cited_readings
    if not readings:
        return stored
    read = (meta.register(each.ref, meta.moment()) for each in readings.values())
    used = {each.ref: each for each in (*(stored["instruments"] or ()), *read) if each}
    return stored | {"instruments": tuple(used.values()) or None, "readings": dict(readings)}


def must_be_workable(test: SoilTest) -> None:
    if test.cancelled:
        raise refuse("test.cancelled", test=test.name)
    must_not_be_locked(test)


def must_not_be_locked(test: SoilTest) -> None:
    if test.review.locked:
        raise refuse(f"review.is-{test.review.status}", test=test.name)


def admit(test: SoilTest, entry: Entry, objections: Sequence[Objection]) -> None:
    if forbidding := [objection for objection in objections if objection.forbids]:
        raise Refusal("invalid", forbidding[0])
    breaches = [objection for objection in objections if objection.severity is Severity.BREACH]
    if breaches and not entry.deviation and not test.transcribed:
        # The likely cause of a broken rule is a slip, so a sign of one is shown with it.
        slips = [objection for objection in objections if objection.severity is Severity.UNLIKELY]
        raise Refusal("out-of-standard", *breaches, *slips)
