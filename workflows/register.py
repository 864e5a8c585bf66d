"""The equipment register: one stream of events, and the calibrations that were run."""

from collections.abc import Mapping
from datetime import date, datetime, tzinfo
from functools import cached_property
from typing import TypeVar

from pydantic_core import to_jsonable_python

from ..domain.core import events
from ..domain.core.fields import LABEL, is_blank, optional_text, required_text
from ..domain.core.instrument import Calibration, Instrument, InstrumentKind, key_of, ref
from ..domain.core.numbers import shown
from ..domain.core.objections import located, refuse
from ..domain.equipment.card import KIND, Card, CardFields
from ..domain.equipment.naming import bearing, column_of, in_a_step, only, tins_of
from ..domain.readings.connection import Connection
from .engine.metadata import Metadata
from .ports.store import UnitOfWork

E = TypeVar("E", bound=events.Event)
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
    def cards(self) -> list[Card]:
        by_id: dict[str, list[Card]] = {}
        cards: list[Card] = []
        for event in self._store.events.read(STREAM):
            self._version = event.version
            if isinstance(event, events.InstrumentAdded):
                cards.append(Card(event))
                by_id.setdefault(key_of(event.instrument), []).append(cards[-1])
            elif isinstance(event, events.InstrumentChanged | events.InstrumentEntryWithdrawn):
                alike = by_id[key_of(event.instrument)]
                next(each for each in alike if event.kind in (None, each.kind)).later.append(event)
        return cards

    def card(self, label: str) -> Card:
        if card := only(label, bearing(label, self.cards)):
            return card
        raise refuse("equipment.unknown", id=shown(label))

    def ref_of(self, card: Card) -> str:
        """Its id, with its kind where another has the same."""
        return ref(card.kind, card.id) if len(bearing(card.id, self.cards)) > 1 else card.id

    def lookup(self, label: str, at: datetime) -> Instrument | None:
        card = in_a_step(label, self.cards)
        return self.instrument(card, at) if card else None

    def instrument(self, card: Card, at: datetime) -> Instrument:
        return card.instrument(self._calibration(card, self._day(at)))

    def calibrated_on(self, card: Card) -> date | None:
        return max((day for day, _ in self._calibrations(card)), default=None)

    def add(
        self, label: object, kind: object, typed: Mapping[str, object], meta: Metadata
    ) -> list[Card]:
        """A range of tins takes a column of masses, one for each."""
        with located(field="kind"):
            chosen = InstrumentKind(KIND.read(kind, meta.here))
        names = (
            tins_of(label) if chosen is InstrumentKind.TIN and isinstance(label, str) else [label]
        )
        if len(names) == 1 or is_blank(typed.get("mass_g")):
            return [self._add(name, chosen, typed, meta) for name in names]
        masses = column_of(typed["mass_g"])
        if len(masses) != len(names):
            raise refuse("equipment.masses", "mass_g", tins=len(names), masses=len(masses))
        added = []
        for line, (name, mass) in enumerate(zip(names, masses, strict=True), start=1):
            with located(line=line):
                added.append(self._add(name, chosen, {**typed, "mass_g": mass}, meta))
        return added

    def _add(
        self, label: object, kind: InstrumentKind, typed: Mapping[str, object], meta: Metadata
    ) -> Card:
        name = required_text("id", label, LABEL)
        if not set(name).isdisjoint(";/"):
            raise refuse("equipment.bad-id", "id")
        for card in self.cards:
            if (card.kind, key_of(card.id)) == (kind, key_of(name)):
                raise refuse("equipment.exists", "id", id=card.id)
        added = events.InstrumentAdded(**self._stamp(meta), instrument=name, kind=kind)
        self.cards.append(Card(self._stored(added)))
        if typed:
            self.change(self.cards[-1], typed, meta, None)
        return self.cards[-1]

    def change(
        self, card: Card, typed: Mapping[str, object], meta: Metadata, reason: object
    ) -> None:
        today = meta.here.today
        values = CardFields.read_some(typed, meta.here)
        if not values:
            raise refuse("equipment.nothing-given")
        entry = CardFields.of(values)
        entry.insist_for(card.kind, today)
        if reaching := {name: v for name, v in values.items() if name in Connection.fields()}:
            card.connection.changed(reaching).insist_whole()
        if entry.table and not entry.calibrated_on:
            values["calibrated_on"] = today
        # A renewal that covered all earlier days would hide the lapse before it.
        renewed = entry.verified_until and card.instrument(None).verifications
        if renewed and entry.verified_until and not entry.verified_on:
            values["verified_on"] = min(today, entry.verified_until)
        changed = events.InstrumentChanged(
            **self._stamp(meta),
            instrument=card.id,
            kind=card.kind,
            fields=to_jsonable_python(values),
            reason=optional_text("reason", reason),
        )
        card.later.append(self._stored(changed))

    def withdraw(self, card: Card, version: int, meta: Metadata, reason: object) -> None:
        standing = tuple(event.version for event in card.standing)
        if version not in standing:
            raise refuse("equipment.no-such-entry", id=card.id, version=version, standing=standing)
        withdrawn = events.InstrumentEntryWithdrawn(
            **self._stamp(meta),
            instrument=card.id,
            kind=card.kind,
            target=version,
            reason=required_text("reason", reason),
        )
        card.later.append(self._stored(withdrawn))

    def _calibrations(self, card: Card) -> list[tuple[date, Calibration | str]]:
        """Each with its day: a table that was typed in, or the id of a procedure that was run."""
        if card.kind not in PROCEDURE_OF:
            return []
        run = self._store.worklist.calibrations(PROCEDURE_OF[card.kind], card.id)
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

    def _stored(self, event: E) -> E:
        self._store.events.append(event)
        self._version = event.version
        return event
