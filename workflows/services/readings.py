"""Taking a value from an instrument, in the place of a typed one."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...domain.core.fields import Number, Several
from ...domain.core.message import say
from ...domain.core.objections import located, refuse
from ...domain.core.reading import Reading, Taken
from ...domain.core.steps import Step
from ...domain.equipment.card import Card
from ...domain.equipment.naming import bearing, only
from ..engine.commands import TypedStep, model_of
from ..ports.instruments import Heard, Listener
from .context import Context, Fields

MARK = "@"


def connected(context: Context, id: str) -> Card:
    register = context.register()
    card = only(id, [each for each in bearing(id, register.cards) if each.unit]) or register.card(
        id
    )
    if not card.unit:
        raise refuse("reading.not-connected", id=card.id)
    return card


def read_instrument(context: Context, id: str) -> Reading:
    card = connected(context, id)
    return _reading(context, card, context.instruments.ask(card.id, card.connection))


def await_print(context: Context, id: str, device: str) -> Reading | None:
    card = connected(context, id)
    heard = context.instruments.listen(card.id, card.connection, Listener(device, context.by or ""))
    return heard and _reading(context, card, heard)


def _reading(context: Context, card: Card, heard: Heard) -> Reading:
    shown = heard.display
    return Reading(
        instrument=card.id,
        kind=card.kind.value,
        raw=heard.raw,
        at=context.here.now,
        value=shown.value,
        unit=shown.unit,
        step=shown.step,
        net=shown.net,
    )


def unit_of(model: type[Step], name: str) -> str | None:
    kind = model.fields()[name].kind if name in model.fields() else None
    each = kind.each if isinstance(kind, Several) else kind
    return each.unit if isinstance(each, Number) else None


def asks_for_readings(fields: Fields) -> bool:
    return any(MARK in str(value) for value in fields.values())


class Reader:
    """Serves one request. An instrument has one thing on it, so it gives no value twice."""

    def __init__(self, context: Context) -> None:
        self._context, self._given = context, set[tuple[str, str]]()

    def of_step(self, test: str, step: TypedStep) -> TypedStep:
        if not asks_for_readings(step.fields):
            return step
        model = model_of(self._context.store.tests.get(test), step.step)
        return replace(step, fields=self.of_fields(model, step.fields))

    def of_fields(self, model: type[Step], fields: Fields) -> Mapping[str, object]:
        """`@ID` in a field of grams or millimetres becomes what that instrument shows."""
        taken = dict(fields)
        for name, typed in fields.items():
            if (unit := unit_of(model, name)) and MARK in str(typed):
                with located(field=name):
                    values = [self._value(each, unit) for each in _parts(typed)]
                several = isinstance(model.fields()[name].kind, Several)
                taken[name] = values if several or values[1:] else values[0]
        return taken

    def _value(self, typed: object, unit: str) -> object:
        if not (isinstance(typed, str) and typed.startswith(MARK)):
            return typed
        reading = read_instrument(self._context, typed[1:])
        if reading.unit != unit:
            units = {"own": say(f"unit.{reading.unit}"), "wanted": say(f"unit.{unit}")}
            raise refuse("reading.other-unit", id=reading.instrument, **units)
        if (given := (reading.instrument, reading.raw)) in self._given:
            raise refuse("reading.twice", id=reading.instrument)
        self._given.add(given)
        return Taken(reading)


def _parts(typed: object) -> Iterator[object]:
    parts = typed if isinstance(typed, list | tuple) else str(typed).replace("/", ";").split(";")
    return (each.strip() if type(each) is str else each for each in parts[:8])
