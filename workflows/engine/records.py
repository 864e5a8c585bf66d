"""A test as a record: one line an event, in and out."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, tzinfo
from functools import partial
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ...domain.core import events
from ...domain.core.fields import LABEL, YesNo, is_blank, required_text
from ...domain.core.instrument import Instrument
from ...domain.core.numbers import read_whole, shown
from ...domain.core.objections import Refusal, located, refuse
from ...domain.core.past import Past
from ...domain.core.reading import Reading
from ...domain.core.settings import DAYS_OFF, Settings
from ...domain.core.times import read_moment, read_wall_time
from ...domain.equipment.naming import in_a_step
from . import commands, corrections, days_off, equipment, review
from .aggregate import SoilTest
from .metadata import Metadata
from .registry import method_named

STEP_OF: Mapping[type[events.Event], str] = {
    events.Started: "start",
    events.Corrected: "correct",
    events.Withdrawn: "undo",
    events.Cancelled: "cancel",
    events.Reopened: "reopen",
    events.Noted: "note",
    events.ReminderSet: "remind",
    events.DaysOffChanged: "days-off",
    events.Submitted: "submit",
    events.Returned: "return",
    events.Approved: "approve",
    events.Amended: "amend",
}
BESIDE_THE_FIELDS = ("settings", "instruments", "past", "in_use", "together", "readings")
_BESIDE_THE_WORK = (*BESIDE_THE_FIELDS, "soil_name", "tested_on", "tested_until")
"""The same file gives the same test with these or without, as the first release read it."""
_WITH_REASON = {
    "undo": corrections.undo,
    "cancel": corrections.cancel,
    "reopen": corrections.reopen,
}


@dataclass(frozen=True)
class Line:
    """A step as a file gives it, with its place there."""

    values: Mapping[str, object]
    file: str
    number: int
    places: Mapping[str, tuple[int | None, str]] = field(default_factory=dict)
    """In a table, the row and the column of each field."""

    def locate(self, refusal: Refusal) -> None:
        refusal.file = self.file
        refusal.line, refusal.column = self.places.get(refusal.field or "", (self.number, None))


def step_of(event: events.Event) -> str:
    if isinstance(event, events.StepRecorded | events.ReviewCited):
        return event.step
    return STEP_OF[type(event)]


def line_of(event: events.Event, zone: tzinfo) -> dict[str, Any]:
    def time(moment: datetime) -> str:
        return moment.astimezone(zone).isoformat()

    line = {"step": step_of(event), "at": event.at and time(event.at), "by": event.by}
    rest: dict[str, Any] = {}
    match event:
        case events.Started():
            rest = {"method": event.method, **event.fields, "settings": event.settings}
            rest["transcribed"] = event.at is None or event.transcribed
        case events.StepRecorded() | events.ReviewCited():
            rest = dict(event.fields)
        case events.Corrected():
            moved = {"at": time(event.moved_to)} if event.moved_to else {}
            rest = {"versions": list(event.targets), "fields": event.fields | moved}
        case events.ReminderSet():
            rest = {"due": time(event.due)}
        case events.DaysOffChanged():
            rest = event.model_dump(mode="json", include=set(DAYS_OFF))
    if past := getattr(event, "past", None):
        rest["past"] = {thing: each.model_dump(mode="json") for thing, each in past.items()}
    if readings := getattr(event, "readings", None):
        rest["readings"] = {
            key: each.model_dump(mode="json") | {"at": time(each.at)}
            for key, each in readings.items()
        }
    if instruments := getattr(event, "instruments", None):
        rest["instruments"] = [
            i.model_dump(mode="json", exclude_defaults=True) for i in instruments
        ]
    for name in ("text", "number", "reason", "deviation", "in_use", "together"):
        rest.setdefault(name, getattr(event, name, None))
    return {name: value for name, value in (line | rest).items() if value is not None}


def signature(event: events.Event, *, transcribed: bool = False) -> str:
    """Equal for events that say the same thing, whenever and wherever they were stored."""
    line = {n: value for n, value in line_of(event, UTC).items() if n not in _BESIDE_THE_WORK}
    if transcribed or event.at is None or line.get("transcribed"):
        del line["by"]  # A transcript is the same journal whoever types it in.
    return hashlib.sha256(json.dumps(line, sort_keys=True).encode("ascii")).hexdigest()


def begin(line: Line, settings: Settings, importer: Metadata, zone_is_set: bool) -> SoilTest:
    """Starts a test that has no id yet. The record's own settings outrank the laboratory's."""
    laboratory = settings if zone_is_set else settings.changed({"zone": None})
    values = {name: value for name, value in line.values.items() if name != "step"}
    with located(field="transcribed"):
        transcribed = YesNo().read(values.pop("transcribed", False), importer.here)
    meta = _act(values, importer, timed=not transcribed)
    if not zone_is_set and not transcribed:
        with located(field="at"):
            offset = read_wall_time(meta.at, meta.here).strftime("%z")
        if offset:
            settings = settings.changed({"zone": f"{offset[:3]}:{offset[3:5]}"})
    if own := values.pop("settings", None):
        own_settings = Settings.read_some(_mapping("settings", own), meta.here)
        settings = Settings().changed({"zone": settings.zone, **own_settings})
    method, deviation = values.pop("method", None), _deviation(values)
    if is_blank(method):
        raise refuse("input.missing", "method", names=("method",))
    if transcribed and method_named(method).journal_has_times and is_blank(meta.at):
        raise refuse("input.missing", "at", names=("at",))
    test = commands.start("", method, values, settings, meta, deviation, transcribed=transcribed)
    test.hold_against(laboratory, importer.register)
    return test


def enact(test: SoilTest, line: Line, settings: Settings, importer: Metadata) -> None:
    """Passes a line through the same command as a live step."""
    values = dict(line.values)
    step = str(values.pop("step"))
    is_step = step in test.method.step_named
    meta = _act(values, importer, timed=not (test.transcribed and is_step))
    if step in _WITH_REASON:
        _WITH_REASON[step](test, meta, _only(values, "reason")[0])
    elif step in review.CITED_FIELDS:
        review.cite(test, meta, step, values)
    elif step == "note":
        commands.note(test, meta, _only(values, "text")[0])
    elif step == "days-off":
        _only(values, *DAYS_OFF)
        days_off.change(test, meta, values)
    elif step == "remind":
        due, text = _only(values, "due", "text")
        with located(field="due"):
            commands.remind(test, meta, read_moment(due, meta.here), text)
    elif step == "correct":
        deviation = _deviation(values)
        versions, fields, reason = _only(values, "versions", "fields", "reason")
        with located(field="versions"):
            listed = versions if isinstance(versions, list) else [versions]
            targets = [read_whole(version) for version in listed]
        corrections.correct(test, meta, targets, _mapping("fields", fields), reason, deviation)
    else:
        deviation = _deviation(values)
        test.apply(*commands.decide(test, step, values, meta, deviation))
    test.hold_against(settings, importer.register)


def _act(values: dict[str, object], importer: Metadata, *, timed: bool) -> Metadata:
    at, by = values.pop("at", None), values.pop("by", None)
    for name, value in (("at", at), ("by", by)):
        if timed and is_blank(value):
            raise refuse("input.missing", name, names=(name,))
    author = importer.by if is_blank(by) else required_text("by", by)
    # An exported record carries its own instruments, which outrank this laboratory's.
    copies = values.pop("instruments", None)
    register = importer.register if copies is None else _among(copies)
    meta = replace(importer, by=author, at=at, entered_by=importer.by, register=register)
    if "together" in values:
        with located(field="together"):
            meta = replace(meta, together=YesNo().read(values.pop("together"), meta.here))
    if "in_use" in values:
        given = _mapping("in_use", values.pop("in_use")).items()
        label = partial(required_text, "in_use", kind=LABEL)
        in_use = {label(tin): label(test) for tin, test in given}
        meta = replace(meta, known_in_use=in_use)
    if "readings" in values:
        meta = replace(meta, cited_readings=_readings(values.pop("readings")))
    return replace(meta, known_past=_past(values.pop("past"))) if "past" in values else meta


def _readings(copy: object) -> dict[str, Reading]:
    try:
        return TypeAdapter(dict[str, Reading]).validate_python(copy)
    except ValidationError:
        raise refuse("file.bad-readings", "readings") from None


def _past(copy: object) -> dict[str, Past]:
    try:
        return TypeAdapter(dict[str, Past]).validate_python(copy)
    except ValidationError:
        raise refuse("file.bad-past", "past") from None


def _among(copies: object) -> equipment.Lookup:
    try:
        instruments = TypeAdapter(list[Instrument]).validate_python(copies)
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        raise refuse("equipment.bad-copy", "instruments", place=shown(place)) from None
    return lambda label, at: in_a_step(label, instruments)


def _deviation(values: dict[str, object]) -> object:
    deviation = values.pop("deviation", None)
    return None if is_blank(deviation) else deviation


def _only(values: Mapping[str, object], *names: str) -> list[object]:
    for name in values.keys() - set(names):
        raise refuse("input.unknown-field", name, known=names)
    return [values.get(name) for name in names]


def _mapping(name: str, value: object) -> Mapping[str, object]:
    if not isinstance(value, dict):
        raise refuse("input.not-an-object", name)
    return value
