"""Mending a test. Nothing is edited: each of these is a new event with a reason."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from pydantic_core import to_jsonable_python

from ...domain.core import events
from ...domain.core.fields import optional_text, required_text
from ...domain.core.message import say
from ...domain.core.objections import Objection, Refusal, Severity, invalid, refuse
from ...domain.core.steps import Entry
from . import equipment
from .aggregate import SoilTest
from .commands import admit, citing, must_be_workable, must_not_be_locked, stamp
from .metadata import Metadata


def correct(
    test: SoilTest,
    meta: Metadata,
    versions: Sequence[int],
    typed: Mapping[str, object],
    reason: object,
    deviation: object = None,
) -> None:
    """Several versions change together when each alone would leave the test impossible."""
    with citing(test.method.standard):
        must_be_workable(test)
        fields = {name: value for name, value in typed.items() if name != "at"}
        changes: dict[str, object] = {}
        if not versions:
            raise refuse("input.missing", "version", names=("version",))
        for version in versions:
            if version not in test.entries:
                raise refuse("test.not-a-standing-step", version=version, test=test.name)
            changes = test.entries[version].step.read_some(fields, meta.here)
        if "at" in typed and not all(map(test.time_given, versions)):
            raise refuse("test.has-no-times", "at")
        moved_to = meta.past(typed["at"]) if "at" in typed else None
        event = events.Corrected(
            **stamp(test, meta),
            targets=tuple(sorted(set(versions))),
            fields=to_jsonable_python(changes),
            instruments=_renamed([test.entries[v] for v in versions], changes, meta, moved_to),
            moved_to=moved_to,
            deviation=optional_text("deviation", deviation),
            reason=required_text("reason", reason),
        )
        if "tin" in changes:
            mended = test.corrected_by(event)[versions[0]]
            in_use = meta.in_use(test.name, mended.step, mended.at)
            event = event.model_copy(update={"in_use": in_use})
        entries = test.corrected_by(event)
        if all(_same(entries[version], test.entries[version]) for version in versions):
            raise refuse("test.nothing-changes")
        _retrace(test, entries, event.targets)
    test.apply(event)


def undo(test: SoilTest, meta: Metadata, reason: object) -> None:
    must_be_workable(test)
    last = next(reversed(test.entries))
    if last == 1:
        raise refuse("test.nothing-to-undo", test=test.name)
    reason = required_text("reason", reason)
    test.apply(events.Withdrawn(**stamp(test, meta), target=last, reason=reason))


def cancel(test: SoilTest, meta: Metadata, reason: object) -> None:
    must_be_workable(test)
    test.apply(events.Cancelled(**stamp(test, meta), reason=required_text("reason", reason)))


def reopen(test: SoilTest, meta: Metadata, reason: object) -> None:
    if test.open:
        raise refuse("test.already-open", test=test.name)
    must_not_be_locked(test)
    test.apply(events.Reopened(**stamp(test, meta), reason=required_text("reason", reason)))


def _renamed(
    entries: Sequence[Entry],
    changes: Mapping[str, object],
    meta: Metadata,
    moved_to: datetime | None,
) -> events.Instruments:
    """Fresh copies from the register, if the correction names instruments anew."""
    naming = {name for entry in entries for name in equipment.naming(type(entry.step))}
    if naming.isdisjoint(changes):
        return None
    found = {
        meta.instruments(type(e.step), {**e.typed, **changes}, moved_to or e.at) for e in entries
    }
    if len(found) > 1:
        raise refuse("equipment.one-at-a-time", "equipment")
    return found.pop()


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
        (f.entry.version, f.objection.message.key) for f in test.workflow.step_findings if f.entry
    }
    workflow = test.begin_workflow(entries[1])
    for version, entry in entries.items():
        objections = (
            [found.objection for found in workflow.step_findings]
            if version == 1
            else workflow.judge(entry)
        )
        caused = [each for each in objections if (version, each.message.key) not in known]
        if version in targets:
            admit(test, entry, caused)
        for objection in caused:
            if objection.severity is Severity.INVALID:
                raise Refusal("invalid", _knock_on(test, entry, objection, targets))
        if version > 1:
            workflow.advance(entry, objections)


def _knock_on(
    test: SoilTest, entry: Entry, objection: Objection, targets: Sequence[int]
) -> Objection:
    if entry.version == test.finishing:
        way_on = say("test.reopen-first")
    else:
        way_on = say(
            "test.correct-together", versions=",".join(map(str, (*targets, entry.version)))
        )
    step, version, problem = entry.step.name, entry.version, objection.message
    return invalid("test.knock-on", step=step, version=version, problem=problem, way_on=way_on)
