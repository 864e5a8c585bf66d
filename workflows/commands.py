"""Deciding: each command either refuses, or adds one event to a test. Time arrives in `Act`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from difflib import get_close_matches
from typing import Any

from pydantic_core import to_jsonable_python

from ..domain import events
from ..domain.message import say
from ..domain.numbers import shown
from ..domain.objections import Objection, Refused, Severity, invalid, refuse
from ..domain.settings import Settings
from ..domain.steps import Entry, Step
from . import equipping
from .act import Act as Act
from .act import optional_text, required_text
from .aggregate import SoilTest
from .chart import FINISHED
from .methods import method_named

LONGEST_REMINDER = timedelta(days=366)
MOST_EVENTS = 5000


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
        _admit(test, test.entries[1], [found.objection for found in test.course.step_findings])
    return test


def record(
    test: SoilTest, step: str, typed: Mapping[str, object], act: Act, deviation: object = None
) -> None:
    event, objections = consider(test, step, typed, act, deviation)
    test.apply(event, objections)


def consider(
    test: SoilTest, step: str, typed: Mapping[str, object], act: Act, deviation: object = None
) -> tuple[events.StepRecorded, list[Objection]]:
    """Decides a step without taking it."""
    with citing(test.method.standard):
        _must_not_be_cancelled(test)
        model = _model(test, step)
        if step not in test.method.chart.steps_from(test.course.phase):
            raise Refused("invalid", test.course.out_of_turn(step))
        event = events.StepRecorded(
            **_stamp(test, act, timed=not test.transcribed),
            step=step,
            **_equipped(model, typed, act),
            deviation=optional_text("deviation", deviation),
        )
        entry = test.entry_of(event)
        objections = test.course.judge(entry)
        _admit(test, entry, objections)
    return event, objections


def correct(
    test: SoilTest,
    versions: Sequence[int],
    typed: Mapping[str, object],
    act: Act,
    reason: object,
    deviation: object = None,
) -> None:
    """Several versions change together when each alone would leave the test impossible."""
    with citing(test.method.standard):
        _must_not_be_cancelled(test)
        fields = {name: value for name, value in typed.items() if name != "at"}
        changes: dict[str, object] = {}
        if not versions:
            raise refuse("input.missing", "version", names=("version",))
        for version in versions:
            if version not in test.entries:
                raise refuse("test.not-a-standing-step", version=version, test=test.name)
            changes = test.entries[version].step.read_some(fields, act.here)
        if "at" in typed and test.transcribed:
            raise refuse("test.has-no-times", "at")
        moved_to = act.past(typed["at"]) if "at" in typed else None
        event = events.Corrected(
            **_stamp(test, act),
            targets=tuple(sorted(set(versions))),
            fields=to_jsonable_python(changes),
            instruments=_renamed([test.entries[v] for v in versions], changes, act, moved_to),
            moved_to=moved_to,
            deviation=optional_text("deviation", deviation),
            reason=required_text("reason", reason),
        )
        entries = test.corrected_by(event)
        if all(_same(entries[version], test.entries[version]) for version in versions):
            raise refuse("test.nothing-changes")
        _retrace(test, entries, event.targets)
    test.apply(event)


def undo(test: SoilTest, act: Act, reason: object) -> None:
    _must_not_be_cancelled(test)
    last = next(reversed(test.entries))
    if last == 1:
        raise refuse("test.nothing-to-undo", test=test.name)
    reason = required_text("reason", reason)
    test.apply(events.Withdrawn(**_stamp(test, act), target=last, reason=reason))


def cancel(test: SoilTest, act: Act, reason: object) -> None:
    _must_not_be_cancelled(test)
    test.apply(events.Cancelled(**_stamp(test, act), reason=required_text("reason", reason)))


def reopen(test: SoilTest, act: Act, reason: object) -> None:
    if test.open:
        raise refuse("test.already-open", test=test.name)
    test.apply(events.Reopened(**_stamp(test, act), reason=required_text("reason", reason)))


def note(test: SoilTest, act: Act, text: object) -> None:
    test.apply(events.Noted(**_stamp(test, act), text=required_text("text", text)))


def remind(test: SoilTest, act: Act, due: datetime, text: object) -> None:
    _must_not_be_cancelled(test)
    if not timedelta(0) <= due - act.moment() <= LONGEST_REMINDER:
        raise refuse("test.reminder-range", longest=LONGEST_REMINDER)
    test.apply(events.ReminderSet(**_stamp(test, act), due=due, text=required_text("text", text)))


@contextmanager
def citing(standard: str) -> Iterator[None]:
    try:
        yield
    except Refused as refused:
        refused.standard = standard
        raise


def _stamp(test: SoilTest, act: Act, *, timed: bool = True) -> dict[str, Any]:
    if test.version >= MOST_EVENTS:
        raise refuse("test.too-many-events", most=MOST_EVENTS)
    return act.stamp(test.name, test.version + 1, timed=timed)


def preview(test: SoilTest, step: str, typed: Mapping[str, object], act: Act) -> dict[str, Any]:
    """The amounts that follow from the fields typed so far."""
    with citing(test.method.standard):
        model = _model(test, step)
        given = _equipped(model, typed, act)
        values = {n: v for n, v in model.read_some(typed, act.here).items() if v is not None}
        for name, value in values.items():
            objection = model.fields()[name].kind.judge(name, value)
            if objection and objection.forbids:
                raise Refused("invalid", objection)
    supplied = equipping.supplied(model, given["instruments"] or ())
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


def _equipped(model: type[Step], typed: Mapping[str, object], act: Act) -> dict[str, Any]:
    values = {n: v for n, v in model.read_some(typed, act.here).items() if v is not None}
    instruments = act.instruments(model, values, act.moment())
    return {"fields": to_jsonable_python(values), "instruments": instruments or None}


def _renamed(
    entries: Sequence[Entry], changes: Mapping[str, object], act: Act, moved_to: datetime | None
) -> events.Instruments:
    """Fresh copies from the register, if the correction names instruments anew."""
    naming = {"equipment"} | {
        name
        for entry in entries
        for fields in entry.step.fills.values()
        for name, source in fields.items()
        if source == "id"
    }
    if naming.isdisjoint(changes):
        return None
    found = {
        act.instruments(type(e.step), {**e.typed, **changes}, moved_to or e.at) for e in entries
    }
    if len(found) > 1:
        raise refuse("equipment.one-at-a-time", "equipment")
    return found.pop()


def _must_not_be_cancelled(test: SoilTest) -> None:
    if test.cancelled:
        raise refuse("test.cancelled", test=test.name)


def _admit(test: SoilTest, entry: Entry, objections: Sequence[Objection]) -> None:
    if forbidding := [objection for objection in objections if objection.forbids]:
        raise Refused("invalid", forbidding[0])
    breaches = [objection for objection in objections if objection.severity is Severity.BREACH]
    if breaches and not entry.deviation and not test.transcribed:
        # The likely cause of a broken rule is a slip, so a sign of one is shown with it.
        slips = [objection for objection in objections if objection.severity is Severity.UNLIKELY]
        raise Refused("out-of-standard", *breaches, *slips)


def _same(one: Entry, other: Entry) -> bool:
    same_fields = one.step.as_typed() == other.step.as_typed()
    same_use = (one.at, one.instruments) == (other.at, other.instruments)
    return same_fields and same_use and one.deviation == other.deviation


def _retrace(test: SoilTest, entries: Mapping[int, Entry], targets: Sequence[int]) -> None:
    """Walks the corrected test from its start, and looks only at what the correction causes.

    A corrected step is judged as a new one. A later step has already happened: it may gain a
    finding, but it may not become impossible.
    """
    known = {
        (f.entry.version, f.objection.message.key) for f in test.course.step_findings if f.entry
    }
    course = test.begin_course(entries[1])
    for version, entry in entries.items():
        objections = (
            [found.objection for found in course.step_findings]
            if version == 1
            else course.judge(entry)
        )
        caused = [each for each in objections if (version, each.message.key) not in known]
        if version in targets:
            _admit(test, entry, caused)
        for objection in caused:
            if objection.severity is Severity.INVALID:
                raise Refused("invalid", _knock_on(test, entry, objection, targets))
        if version > 1:
            course.advance(entry, objections)


def _knock_on(
    test: SoilTest, entry: Entry, objection: Objection, targets: Sequence[int]
) -> Objection:
    if test.state == FINISHED and entry.version == next(reversed(test.entries)):
        way_on = say("test.reopen-first")
    else:
        way_on = say(
            "test.correct-together", versions=",".join(map(str, (*targets, entry.version)))
        )
    step, version, problem = entry.step.name, entry.version, objection.message
    return invalid("test.knock-on", step=step, version=version, problem=problem, way_on=way_on)
