"""Keeping the equipment register."""

from ...domain.core.objections import refuse
from ...domain.equipment.naming import bearing, only
from ...domain.readings.connection import Connection
from ..register import PROCEDURE_OF
from .bench import start_test
from .changes import Outcome
from .context import Context, Fields, When


def add_instrument(context: Context, id: str, kind: str, fields: Fields) -> list[str]:
    """Returns the name of each that was added: a range of tins is many."""
    _guard_the_port(context, fields)
    with context.store.writing():
        register = context.register()
        return list(map(register.ref_of, register.add(id, kind, fields, context.metadata())))


def change_instrument(context: Context, id: str, fields: Fields, reason: str | None) -> None:
    _guard_the_port(context, fields)
    with context.store.writing():
        register = context.register()
        register.change(register.card(id), fields, context.metadata(), reason)


def withdraw_entry(context: Context, id: str, version: int, reason: str) -> None:
    with context.store.writing():
        register = context.register()
        card = register.card(id)
        for entry in (each for each in card.standing if each.version == version):
            _guard_the_port(context, dict.fromkeys(entry.fields))
        register.withdraw(card, version, context.metadata(), reason)
        card.connection.insist_whole()


def _guard_the_port(context: Context, fields: Fields) -> None:
    """A port makes the server open a device, or call another computer."""
    if not context.administers and not fields.keys().isdisjoint(Connection.fields()):
        raise refuse("connection.administrator-only", "port")
    if port := Connection.read_some({"port": fields.get("port")}, context.here)["port"]:
        context.instruments.check_port(str(port))


def start_calibration(context: Context, id: str, at: When = None) -> Outcome:
    """Starts the device's calibration, or returns the one that is under way."""
    with context.store.writing():
        register = context.register()
        devices = [each for each in bearing(id, register.cards) if each.kind in PROCEDURE_OF]
        card = only(id, devices) or register.card(id)
        device = card.instrument(None)
        if card.kind not in PROCEDURE_OF:
            raise refuse("equipment.not-calibrated-here", id=device.id)
        procedure = PROCEDURE_OF[card.kind]
        for name, _, finished in context.store.worklist.calibrations(procedure, device.id):
            if not finished:
                return Outcome(context.store.tests.get(name), under_way=True)
        fields = {"sample": device.id, "dial_reversed": device.dial_reversed}
        return start_test(context, procedure, fields, at=at)
