"""The equipment register."""

from collections.abc import Callable
from datetime import UTC, datetime, time

from ...domain.equipment.card import KIND, Card
from ...domain.objections import located, refuse
from ...domain.times import read_bound
from ...projections import equipment
from ...projections.reader import Document
from ...workflows.register import PROCEDURE_OF, Register, key_of
from .session import Fields, Session, When, refusing


class Equipping(Session):
    @refusing
    def equipment(self, id: str | None = None, *, kind: str | None = None) -> Document:
        """One instrument with its history or, without an id, the whole register."""
        register, here = self._register(), self._here()
        with self._store.database.reading():
            if id is not None:
                return self._card(register, register.card(id))
            with located(field="kind"):
                wanted = kind and KIND.read(kind, here)
            cards = [card for card in register.cards.values() if wanted in (None, card.kind)]
            return {"equipment": [equipment.card(register, c, self._words, here) for c in cards]}

    def add_equipment(self, id: str, kind: str, fields: Fields | None = None) -> Document:
        return self._enter(lambda register: register.add(id, kind, fields or {}, self._act()))

    def change_equipment(self, id: str, fields: Fields, *, reason: str | None = None) -> Document:
        return self._enter(lambda register: register.change(id, fields, self._act(), reason))

    def withdraw_equipment_entry(self, id: str, version: int, *, reason: str) -> Document:
        return self._enter(lambda register: register.withdraw(id, version, self._act(), reason))

    @refusing
    def calibrate(self, id: str, *, at: When = None) -> Document:
        """Starts the device's calibration, or returns the one that is under way."""
        with self._store.writing():
            card = self._register().card(id)
            device = card.instrument(None)
            if card.kind not in PROCEDURE_OF:
                raise refuse("equipment.not-calibrated-here", id=device.id)
            procedure = PROCEDURE_OF[card.kind]
            for name, _, finished in self._store.calibrations(procedure, device.id):
                if not finished:
                    return self._status(self._store.load(name))
            fields = {"sample": device.id, "dial_reversed": device.dial_reversed}
            zone = self._zone_name
            answer = self._bench.start(procedure, fields, zone, lambda: self._act(at), None)
        return self._answer(answer)

    @refusing
    def affected(self, id: str, *, since: When = None, until: When = None) -> Document:
        """The tests in which an instrument was used during a period."""
        name = self._register().card(id).added.instrument
        first = self._bound("since", since, time.min) or datetime(1900, 1, 1, tzinfo=UTC)
        last = self._bound("until", until, time.max) or datetime(2200, 1, 1, tzinfo=UTC)
        if last < first:
            raise refuse("equipment.ends-first", "until")
        with self._store.database.reading():
            tests = [
                equipment.affected(self._store.load(test), key_of(name), first, last, self._words)
                for test in self._store.using(key_of(name), first, last)
            ]
        return {"id": name, "tests": [test for test in tests if test["steps"]]}

    def _bound(self, name: str, typed: When, of_a_day: time) -> datetime | None:
        with located(field=name):
            return read_bound(typed, self._here(), of_a_day) if typed else None

    @refusing
    def _enter(self, command: Callable[[Register], Card]) -> Document:
        with self._store.writing():
            register = self._register()
            return self._card(register, command(register))

    def _card(self, register: Register, card: Card) -> Document:
        document = equipment.card(register, card, self._words, self._here())
        return document | {"history": equipment.history(card, self._words)}
