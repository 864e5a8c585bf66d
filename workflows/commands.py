"""Deciding: each command either refuses, or adds one event to a test. Time arrives in `Act`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, timedelta
from difflib import get_close_matches
from typing import Any

from pydantic_core import to_jsonable_python

from ..domain import events
from ..domain.equipment.instrument import Instrument
from ..domain.numbers import shown
from ..domain.objections import Objection, Refused, Severity, located, refuse
from ..domain.settings import Settings
from ..domain.steps import Entry, Step
from . import equipping, staleness
from .act import Act, optional_text, required_text
from .aggregate import SoilTest
from .course import Finding
from .methods import method_named

LONGEST_REMINDER = timedelta(days=366)
MOST_EVENTS = 5000
MOST_TOGETHER = 100


def start(
    name: str,
    method_name: object,
    typed: Mapping[str, object],
    settings: Settings,
    act: Act,
    deviation: object = None,
    *,
    transcribed: bool = False,
) -> SoilTest:
    method = method_named(method_name)
    with citing(method.standard):
        if transcribed and not method.unchecked_in_a_journal:
            raise refuse("test.no-journal", "method", method=method.name)
        test = SoilTest(
            events.Started(
                **act.stamp(name, 1, timed=not transcribed),
                method=method.name,
                **_equipped(method.start, typed, act),
                settings=settings.model_dump(mode="json", exclude_none=True),
                deviation=optional_text("deviation", deviation),
            )
        )
        admit(test, test.entries[1], [found.objection for found in test.course.step_findings])
    return test


def record(
    test: SoilTest, step: str, typed: Mapping[str, object], act: Act, deviation: object = None
) -> None:
    event, objections = consider(test, step, typed, act, deviation)
    test.apply(event, objections)


def record_together(
    test: SoilTest, steps: Sequence[Mapping[str, Any]], act: Act, seen: int | None
) -> None:
    if not 1 <= len(steps) <= MOST_TOGETHER:
        raise refuse("test.steps-together", "steps", most=MOST_TOGETHER)
    before = test.version
    for number, given in enumerate(steps, start=1):
        name, typed = str(given.get("step")), given.get("fields") or {}
        own = replace(act, at=given.get("at"))
        with located(line=number if len(steps) > 1 else None):
            if seen is not None and seen != before:
                model = _model(test, name)
                step = equipping.filled(model, *_read(model, typed, own))
                staleness.insist_untouched(test, seen, before, step)
            record(test, name, typed, own, given.get("deviation"))


def consider(
    test: SoilTest, step: str, typed: Mapping[str, object], act: Act, deviation: object = None
) -> tuple[events.StepRecorded, list[Objection]]:
    """Decides a step without taking it."""
    with citing(test.method.standard):
        must_be_workable(test)
        model = _model(test, step)
        if not test.course.allows(step):
            raise Refused("invalid", test.course.out_of_turn(step))
        event = events.StepRecorded(
            **stamp(test, act, timed=not test.transcribed),
            step=step,
            **_equipped(model, typed, act),
            deviation=optional_text("deviation", deviation),
        )
        entry = test.entry_of(event)
        if past := act.unlike(test.name, entry.step, entry.instruments):
            event, entry = event.model_copy(update={"past": past}), replace(entry, past=past)
        objections = test.course.judge(entry)
        admit(test, entry, objections)
    return event, objections


def raised_by(test: SoilTest, command: Callable[[SoilTest], None]) -> list[Finding]:
    """The findings that a command would bring upon the entries that it makes or corrects.

    It is rehearsed on a copy, since entries are judged against each other.
    """
    copy = test.as_of(test.version)
    command(copy)
    touched = {v for v, entry in copy.entries.items() if entry != test.entries.get(v)}
    known = [found.objection.message for found in test.findings()]
    return [
        found
        for found in copy.findings()
        if (found.entry and found.entry.version > test.version)
        or (found.objection.message not in known and not touched.isdisjoint(found.suspects))
    ]


def note(test: SoilTest, act: Act, text: object, answers: Sequence[str] = ()) -> None:
    text = required_text("text", text)
    test.apply(events.Noted(**stamp(test, act), text=text, answers=tuple(answers) or None))


def remind(test: SoilTest, act: Act, due: datetime, text: object) -> None:
    if test.cancelled:
        raise refuse("test.cancelled", test=test.name)
    if not timedelta(0) <= due - act.moment() <= LONGEST_REMINDER:
        raise refuse("test.reminder-range", longest=LONGEST_REMINDER)
    test.apply(events.ReminderSet(**stamp(test, act), due=due, text=required_text("text", text)))


@contextmanager
def citing(standard: str) -> Iterator[None]:
    try:
        yield
    except Refused as refused:
        refused.standard = standard
        raise


def stamp(test: SoilTest, act: Act, *, timed: bool = True) -> dict[str, Any]:
    if test.version >= MOST_EVENTS:
        raise refuse("test.too-many-events", most=MOST_EVENTS)
    return act.stamp(test.name, test.version + 1, timed=timed)


def preview(test: SoilTest, step: str, typed: Mapping[str, object], act: Act) -> dict[str, Any]:
    """The amounts that follow from the fields typed so far."""
    with citing(test.method.standard):
        model = _model(test, step)
        values, instruments = _read(model, typed, act)
        for name, value in values.items():
            objection = model.fields()[name].kind.judge(name, value)
            if objection and objection.forbids:
                raise Refused("invalid", objection)
    supplied = equipping.supplied(model, instruments)
    values = supplied | values
    for prompt in test.course.prompts():
        if prompt.step is model and all(values.get(n, v) == v for n, v in prompt.subject.items()):
            derived = prompt.derive(values) if prompt.derive else {}
            return {**prompt.subject, **prompt.suggested, **derived, **supplied}
    return supplied


def _model(test: SoilTest, step: str) -> type[Step]:
    model = test.method.step_named.get(step)
    if model is None:
        known = tuple(test.method.step_named)
        close = tuple(get_close_matches(shown(step).lower(), known, n=1))
        raise refuse("test.unknown-step", step=shown(step), known=close or known)
    return model


def _read(
    model: type[Step], typed: Mapping[str, object], act: Act
) -> tuple[dict[str, object], tuple[Instrument, ...]]:
    """The fields that are given, and the instruments that they name."""
    values = {n: v for n, v in model.read_some(typed, act.here).items() if v is not None}
    return values, act.instruments(model, values, act.moment())


def _equipped(model: type[Step], typed: Mapping[str, object], act: Act) -> dict[str, Any]:
    values, instruments = _read(model, typed, act)
    return {"fields": to_jsonable_python(values), "instruments": instruments or None}


def must_be_workable(test: SoilTest) -> None:
    if test.cancelled:
        raise refuse("test.cancelled", test=test.name)
    must_not_be_locked(test)


def must_not_be_locked(test: SoilTest) -> None:
    if test.review.locked:
        raise refuse(f"review.is-{test.review.status}", test=test.name)


def admit(test: SoilTest, entry: Entry, objections: Sequence[Objection]) -> None:
    if forbidding := [objection for objection in objections if objection.forbids]:
        raise Refused("invalid", forbidding[0])
    breaches = [objection for objection in objections if objection.severity is Severity.BREACH]
    if breaches and not entry.deviation and not test.transcribed:
        # The likely cause of a broken rule is a slip, so a sign of one is shown with it.
        slips = [objection for objection in objections if objection.severity is Severity.UNLIKELY]
        raise Refused("out-of-standard", *breaches, *slips)
