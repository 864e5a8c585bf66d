"""Keeping, and telling of, what an imported line puts in the place of the laboratory's own."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date

from ...domain.core import events
from ...domain.core.events import Event, Outranked
from ...domain.core.instrument import Instrument
from ...domain.core.message import Message, say
from ...domain.core.objections import Objection, Refusal, Severity
from ...domain.core.outranking import instrument_differs, setting_differs, unlike_settings
from ...domain.core.settings import DAYS_OFF, Settings
from ...domain.core.steps import Entry
from .equipment import Lookup
from .workflow import Finding


def outranked_by(
    event: Event, entries: Mapping[int, Entry], filed: Settings, own: Settings, register: Lookup
) -> Outranked | None:
    """Of an event that has just been applied. `filed` is the test's settings after it."""
    instruments = {}
    for entry in _entries_equipped_by(event, entries):
        for each in entry.instruments:
            listed = _listed(register, each, entry)
            if listed is None or any(instrument_differs(each, listed, _day(entry, filed))):
                instruments[_name(each, entry)] = listed
    if names := set(_settings_set_by(event)):
        names &= set(unlike_settings(filed, own, entries[1].at))
    settings = own.model_dump(mode="json", include=names) if names else {}
    return Outranked(instruments=instruments, settings=settings) if instruments or names else None


def findings(
    history: Sequence[Event], entries: Mapping[int, Entry], filed: Settings
) -> list[Finding]:
    """A difference stands until its step is withdrawn, or takes its instruments anew."""
    if not any(event.outranked for event in history):
        return []
    settings: events.Fields = {}
    of_steps: dict[int, Outranked | None] = {}
    for event in history:
        settings = {n: value for n, value in settings.items() if n not in _settings_set_by(event)}
        settings |= event.outranked.settings if event.outranked else {}
        of_steps |= {e.version: event.outranked for e in _entries_equipped_by(event, entries)}
    own = filed.changed(settings)
    found = [_doubt(setting_differs(name, filed, own), entries[1]) for name in settings]
    unknown: dict[str, None] = {}
    for version, outranked in of_steps.items():
        for message in _differences(entries[version], outranked, filed, unknown):
            if all(message != each.objection.message for each in found):
                found.append(_doubt(message, entries[version]))
    if unknown:
        said = say("file.unknown-instruments", ids=tuple(unknown))
        found.append(Finding(Objection(Severity.REMARK, said)))
    return found


def _differences(
    entry: Entry, outranked: Outranked | None, filed: Settings, unknown: dict[str, None]
) -> Iterator[Message]:
    listed = outranked.instruments if outranked else {}
    for each in (each for each in entry.instruments if _name(each, entry) in listed):
        if own := listed[_name(each, entry)]:
            yield from instrument_differs(each, own, _day(entry, filed))
        else:
            unknown[each.id] = None


def _listed(register: Lookup, filed: Instrument, entry: Entry) -> Instrument | None:
    """A file cannot hide an instrument by giving it another kind."""
    with suppress(Refusal):
        return register(filed.ref, entry.at) or register(filed.id, entry.at)
    return None


def _name(filed: Instrument, entry: Entry) -> str:
    return filed.ref if sum(each.id == filed.id for each in entry.instruments) > 1 else filed.id


def _entries_equipped_by(event: Event, entries: Mapping[int, Entry]) -> list[Entry]:
    versions: Sequence[int] = (event.version,)
    if isinstance(event, events.Corrected) and event.instruments is not None:
        versions = event.targets
    return [entries[version] for version in versions if version in entries]


def _settings_set_by(event: Event) -> Sequence[str]:
    if isinstance(event, events.Started):
        return tuple(Settings.fields())
    return DAYS_OFF if isinstance(event, events.DaysOffChanged) else ()


def _day(entry: Entry, settings: Settings) -> date:
    return settings.calendar.day_of(entry.at)


def _doubt(message: Message, entry: Entry) -> Finding:
    return Finding(Objection(Severity.UNLIKELY, message), entry)
