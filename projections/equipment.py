"""The register as people read it, what is about to lapse, and which tests used an instrument."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import cast

from ..domain.core.instrument import InstrumentKind, a_year_after, are_magnitudes, key_of
from ..domain.core.message import say
from ..domain.core.objections import Refusal
from ..domain.core.steps import Entry
from ..domain.core.times import Here
from ..domain.equipment.card import Card
from ..workflows.engine.aggregate import SoilTest
from ..workflows.register import Register
from .models.laboratory import AffectedTest, CardEntryView, CardView, LapseView, UseView
from .plain import plain
from .refusals import worded
from .status import heading
from .translator import Translator

NOTICE = timedelta(days=31)


@dataclass(frozen=True)
class Use:
    instrument: str
    kind: InstrumentKind
    entry: Entry
    until: datetime


def uses(test: SoilTest) -> list[Use]:
    """What is named at the start, or holds the soil, is in use until the test's last step."""
    last = max(entry.at for entry in test.entries.values())
    return [
        Use(
            key_of(instrument.id),
            instrument.kind,
            entry,
            last if entry.version == 1 or instrument.kind in entry.step.fills else entry.at,
        )
        for entry in test.entries.values()
        for instrument in entry.instruments
    ]


def rows(test: SoilTest) -> list[dict[str, object]]:
    """For each instrument, the span outside which the test cannot have been affected by it."""
    spans: dict[str, list[datetime]] = {}
    for use in uses(test):
        spans.setdefault(use.instrument, []).extend((use.entry.at, use.until))
    return [
        {
            "instrument": instrument,
            "test": test.name,
            "since": None if test.transcribed else min(times),
            "until": None if test.transcribed else max(times),
        }
        for instrument, times in spans.items()
    ]


def affected(
    test: SoilTest, of: Card, since: datetime, until: datetime, words: Translator
) -> AffectedTest:
    """A transcribed test has no times, so it cannot be ruled out."""
    steps: list[UseView] = [
        {
            "version": use.entry.version,
            "step": use.entry.step.name,
            "at": None if test.transcribed else plain(use.entry.at, words.zone),
        }
        for use in uses(test)
        if (use.instrument, use.kind) == (key_of(of.id), of.kind)
        and (test.transcribed or (use.entry.at <= until and since <= use.until))
    ]
    return {**heading(test), "state": test.state, "steps": steps}


def card(register: Register, of: Card, words: Translator, here: Here) -> CardView:
    instrument, notices = of.instrument(None), []
    try:
        instrument = register.instrument(of, here.now)
    except Refusal as refusal:  # Its calibration is damaged, and the other cards are not.
        notices.append(worded(refusal, words).message)
    calibration, connection = instrument.calibration, of.connection
    if calibration and are_magnitudes(calibration.table):
        notices.append(words("equipment.magnitudes", id=instrument.id))
    return {
        **cast(CardView, instrument.model_dump(mode="json")),
        "ref": register.ref_of(of),
        "port": connection.port,
        "protocol": connection.protocol,
        "connection": connection.as_typed(),
        "reads": of.unit,
        "verified_until": plain(instrument.verified_until, words.zone),
        "calibrated_until": plain(calibration and calibration.until, words.zone),
        "warnings": [each["message"] for each in _lapsing(register, of, words, here.today)],
        "notices": notices,
    }


def history(of: Card, words: Translator) -> list[CardEntryView]:
    standing = {event.version for event in of.standing}
    return [
        {
            "version": event.version,
            "entry": event.topic.partition(".")[2],
            "recorded_at": plain(event.recorded_at, words.zone),
            "by": event.by,
            "fields": getattr(event, "fields", {}),
            "reason": getattr(event, "reason", None),
            "withdraws": getattr(event, "target", None),
            "withdrawn": hasattr(event, "fields") and event.version not in standing,
        }
        for event in of.events
    ]


def warnings(register: Register, words: Translator, today: date) -> list[LapseView]:
    found = [w for each in register.cards for w in _lapsing(register, each, words, today)]
    return sorted(found, key=lambda warning: (warning["until"], warning["id"]))


def _lapsing(register: Register, of: Card, words: Translator, today: date) -> Iterator[LapseView]:
    instrument, calibrated = of.instrument(None), register.calibrated_on(of)
    if instrument.retired_on and instrument.retired_on <= today:
        return
    ends = {
        "verification": instrument.verified_until,
        "calibration": a_year_after(calibrated) if calibrated else None,
    }
    for what, until in ends.items():
        if until and until - today <= NOTICE:
            key = f"rule.{what}-lapsed" if until < today else f"equipment.{what}-ends"
            yield {
                "id": instrument.id,
                "what": what,
                "until": until.isoformat(),
                "lapsed": until < today,
                "message": words.render(say(key, id=instrument.id, day=until)),
            }
