"""From the fields as typed, and the instruments that they name, to a step."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeAlias

from ...domain.core.instrument import Instrument, InstrumentKind, first_of, ref
from ...domain.core.objections import Objections, invalid, located, refuse, unlikely
from ...domain.core.steps import Entry, Step

Lookup: TypeAlias = Callable[[str, datetime], Instrument | None]
"""Finds an instrument by its id or `kind:id`, with the calibration that held at that time."""

DIFFERS = Decimal("0.005")
"""A typed value that is off the register's by more than this share of it is unlikely."""


def no_register(instrument: str, at: datetime) -> None:
    return None


def named(
    model: type[Step], typed: Mapping[str, Any], lookup: Lookup, at: datetime, *, live: bool
) -> tuple[Instrument, ...]:
    """An id in `equipment` must be in the register. A tin's label may or may not be.

    An imported record may be another laboratory's, whose tin 17 is not ours: its labels are
    looked up only where it leaves something to fill in.
    """
    found: dict[str, Instrument] = {}
    filling = [kind for kind in model.fills if kind is not InstrumentKind.TIN]
    for label in typed.get("equipment") or ():
        with located(field="equipment"):
            tried = (lookup(each, at) for each in (*(ref(kind, label) for kind in filling), label))
            if (instrument := next(filter(None, tried), None)) is None:
                raise refuse("equipment.unknown", id=label)
        found[instrument.ref] = instrument
    for kind, fields in model.fills.items():
        if not live and all(typed.get(name) is not None for name in fields):
            continue
        for name in (name for name, source in fields.items() if source == "id"):
            labelled = lookup(ref(kind, typed[name]), at) if typed.get(name) else None
            if labelled and labelled.kind is kind:
                found.setdefault(labelled.ref, labelled)
    return tuple(found.values())


def naming(model: type[Step]) -> list[str]:
    """The fields that name instruments."""
    labels = (n for each in model.fills.values() for n, source in each.items() if source == "id")
    return ["equipment", *labels]


def supplied(model: type[Step], instruments: Sequence[Instrument]) -> dict[str, Any]:
    values = {
        name: getattr(instrument, source)
        for kind, fields in model.fills.items()
        if (instrument := first_of(kind, instruments))
        for name, source in fields.items()
    }
    return {name: value for name, value in values.items() if value is not None}


def filled(model: type[Step], typed: Mapping[str, Any], instruments: Sequence[Instrument]) -> Step:
    """What was typed outranks the register."""
    given = {name: value for name, value in typed.items() if value is not None}
    return model.of(supplied(model, instruments) | given)


def judge(entry: Entry, day: date | None, clause: str) -> Objections:
    """A transcribed step has no day, so its instruments' dates cannot be checked."""
    model = type(entry.step)
    for kind in model.fills:
        alike = tuple(each.id for each in entry.instruments if each.kind is kind)
        if len(alike) > 1:
            yield invalid("equipment.two-alike", "equipment", ids=alike)
    for name, listed in supplied(model, entry.instruments).items():
        typed = getattr(entry.step, name)
        if isinstance(listed, Decimal) and abs(typed - listed) > DIFFERS * abs(listed):
            yield unlikely("equipment.differs", name, name=name, typed=typed, listed=listed)
    if day:
        for instrument in entry.instruments:
            yield from instrument.judge_use(day, clause)
