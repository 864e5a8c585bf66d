"""The equipment register: one stream of events, and the calibrations that were run."""

from collections.abc import Mapping
from datetime import date, datetime, tzinfo
from functools import cached_property

from pydantic_core import to_jsonable_python

from ..domain.core import events
from ..domain.core.fields import LABEL, optional_text, required_text
from ..domain.core.instrument import Calibration, Instrument, InstrumentKind, key_of
from ..domain.core.numbers import shown
from ..domain.core.objections import located, refuse
from ..domain.equipment.card import KIND, Card, CardFields
from .engine.metadata import Metadata
from .ports.store import UnitOfWork

STREAM = "equipment"
PROCEDURE_OF = {
    InstrumentKind.SWELL_DEVICE: "swell-device-calibration",
    InstrumentKind.OEDOMETER: "oedometer-calibration",
}


class Register:
    """Reads the store when first asked, so it serves one command and no more."""

    def __init__(self, store: UnitOfWork, zone: tzinfo) -> None:
        self._store, self._zone = store, zone
        self._version = 0

    @cached_property
    def cards(self) -> dict[str, Card]:
        cards: dict[str, Card] = {}
        for event in self._store.events.read(STREAM):
            self._take(cards, event)
        return cards

    def card(self, label: str) -> Card:
        if card := self.cards.get(key_of(label)):
            return card
        raise refuse("equipment.unknown", id=shown(label))

    def lookup(self, label: str, at: datetime) -> Instrument | None:
        card = self.cards.get(key_of(label))
        return card.instrument(self._calibration(card, self._day(at))) if card else None

    def calibrated_on(self, card: Card) -> date | None:
        return max((day for day, _ in self._calibrations(card)), default=None)

    def add(self, label: object, kind: object, typed: Mapping[str, object], meta: Metadata) -> Card:
        name = required_text("id", label, LABEL)
        if not set(name).isdisjoint(";/"):
            raise refuse("equipment.bad-id", "id")
        if key_of(name) in self.cards:
            raise refuse("equipment.exists", "id", id=self.card(name).added.instrument)
        with located(field="kind"):
            chosen = InstrumentKind(KIND.read(kind, meta.here))
        self._append(events.InstrumentAdded(**self._stamp(meta), instrument=name, kind=chosen))
        return self.change(name, typed, meta, None) if typed else self.card(name)

    def change(
        self, label: str, typed: Mapping[str, object], meta: Metadata, reason: object
    ) -> Card:
        card, today = self.card(label), meta.here.today
        values = CardFields.read_some(typed, meta.here)
        if not values:
            raise refuse("equipment.nothing-given")
        entry = CardFields.of(values)
        entry.insist_for(card.kind, today)
        if entry.table and not entry.calibrated_on:
            values["calibrated_on"] = today
        # A renewal that covered all earlier days would hide the lapse before it.
        renewed = entry.verified_until and card.instrument(None).verifications
        if renewed and entry.verified_until and not entry.verified_on:
            values["verified_on"] = min(today, entry.verified_until)
        self._append(
            events.InstrumentChanged(
                **self._stamp(meta),
                instrument=card.added.instrument,
                fields=to_jsonable_python(values),
                reason=optional_text("reason", reason),
            )
        )
        return card

    def withdraw(self, label: str, version: int, meta: Metadata, reason: object) -> Card:
        card = self.card(label)
        name, standing = card.added.instrument, tuple(event.version for event in card.standing)
        if version not in standing:
            raise refuse("equipment.no-such-entry", id=name, version=version, standing=standing)
        reason = required_text("reason", reason)
        stamp = self._stamp(meta)
        self._append(
            events.InstrumentEntryWithdrawn(**stamp, instrument=name, target=version, reason=reason)
        )
        return card

    def _calibrations(self, card: Card) -> list[tuple[date, Calibration | str]]:
        """Each with its day: a table that was typed in, or the id of a procedure that was run."""
        if card.kind not in PROCEDURE_OF:
            return []
        run = self._store.worklist.calibrations(PROCEDURE_OF[card.kind], card.added.instrument)
        typed = [(calibration.on, calibration) for calibration in card.calibrations]
        return [*typed, *((self._day(at), name) for name, at, finished in run if finished)]

    def _calibration(self, card: Card, day: date) -> Calibration | None:
        earlier = [each for each in self._calibrations(card) if each[0] <= day]
        if not earlier:
            return None
        on, latest = max(reversed(earlier), key=lambda each: each[0])
        if isinstance(latest, Calibration):
            return latest
        return Calibration(
            on=on, table=self._store.tests.get(latest).workflow.state.table, procedure=latest
        )

    def _day(self, at: datetime) -> date:
        return at.astimezone(self._zone).date()

    def _stamp(self, meta: Metadata) -> events.Fields:
        return meta.stamp(STREAM, self._version + 1)

    def _append(self, event: events.Event) -> None:
        self._store.events.append(event)
        self._take(self.cards, event)

    def _take(self, cards: dict[str, Card], event: events.Event) -> None:
        self._version = event.version
        match event:
            case events.InstrumentAdded():
                cards[key_of(event.instrument)] = Card(event)
            case events.InstrumentChanged() | events.InstrumentEntryWithdrawn():
                cards[key_of(event.instrument)].later.append(event)
