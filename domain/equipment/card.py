"""An instrument's card in the register: what may be written on it, and what that adds up to."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any

from ..core.events import Event, InstrumentAdded, InstrumentChanged, InstrumentEntryWithdrawn
from ..core.fields import Choice, Date, Flag, Label, Line, Number, Several
from ..core.instrument import Calibration, Instrument, InstrumentKind, Verification, ref
from ..core.objections import refuse
from ..readings.connection import MITUTOYO, Connection

KIND = Choice(
    tuple(kind.value for kind in InstrumentKind),
    {
        "весы": "balance",
        "индикатор": "gauge",
        "шкаф": "oven",
        "сушильный шкаф": "oven",
        "термостат": "oven",
        "трамбовка": "rammer",
        "уплотнитель": "rammer",
        "форма": "mould",
        "mold": "mould",
        "кольцо": "ring",
        "бюкс": "tin",
        "стаканчик": "tin",
        "пнг": "swell-device",
        "одометр": "oedometer",
        "компрессионный прибор": "oedometer",
        "прочее": "other",
    },
)
CORRECTION = Number("mm", least="-5", most="5")
Size = Annotated[Decimal, Number("mm", least="1", most="1000")]


class CardFields(Connection):
    name: Line | None = None
    serial: Label | None = None
    mass_g: Annotated[Decimal, Number("g", most="500000")] | None = None
    volume_cm3: Annotated[Decimal, Number("cm3", least="1", most="100000")] | None = None
    diameter_mm: Size | None = None
    height_mm: Size | None = None
    stamp_mpa: Annotated[Decimal, Number("mpa", least="0", most="0.1")] | None = None
    dial_reversed: Flag | None = None
    verified_on: Date | None = None
    verified_until: Date | None = None
    certificate: Line | None = None
    calibrated_on: Date | None = None
    correction_mm: Annotated[Decimal, CORRECTION] | None = None
    pressures_mpa: (
        Annotated[tuple[Decimal, ...], Several(Number("mpa", least="0", most="50"), 1, 100)] | None
    ) = None
    corrections_mm: Annotated[tuple[Decimal, ...], Several(CORRECTION, 1, 100)] | None = None
    retired_on: Date | None = None

    def insist_for(self, kind: InstrumentKind, today: date) -> None:
        self.insist()
        given = [name for name in self.fields() if getattr(self, name) is not None]
        for name in given:
            if name not in (
                *fields_of(kind),
                *(Connection.fields() if kind in CONNECTABLE else ()),
            ):
                raise refuse("input.unknown-field", name, known=fields_of(kind))
        for name in ("verified_on", "calibrated_on"):
            if (day := getattr(self, name)) and day > today:
                raise refuse("equipment.future-day", name, day=day)
        table = ("correction_mm",) if kind is InstrumentKind.SWELL_DEVICE else _TABLE
        for group, needed in ((_VERIFIED, ("verified_until",)), (_CALIBRATED, table)):
            missing = tuple(name for name in needed if name not in given)
            if missing and not set(group).isdisjoint(given):
                raise refuse("input.missing", missing[0], names=missing)
        if self.verified_on and self.verified_until and self.verified_until < self.verified_on:
            raise refuse("equipment.ends-first", "verified_until")
        pressures, corrections = self.pressures_mpa or (), self.corrections_mm or ()
        if len(pressures) != len(corrections) or any(a >= b for a, b in pairwise(pressures)):
            raise refuse("equipment.bad-table", "pressures_mpa")

    @property
    def table(self) -> tuple[tuple[Decimal, Decimal], ...]:
        if self.correction_mm is not None:
            return ((Decimal(0), self.correction_mm),)
        return tuple(zip(self.pressures_mpa or (), self.corrections_mm or (), strict=True))


_VERIFIED = ("verified_on", "verified_until", "certificate")
_TABLE = ("pressures_mpa", "corrections_mm")
_CALIBRATED = ("calibrated_on", "correction_mm", *_TABLE)
_DEVICE = ("stamp_mpa", "dial_reversed", "calibrated_on")
_OWN_FIELDS = {
    InstrumentKind.MOULD: ("mass_g", "volume_cm3"),
    InstrumentKind.RING: ("mass_g", "diameter_mm", "height_mm"),
    InstrumentKind.TIN: ("mass_g",),
    InstrumentKind.SWELL_DEVICE: (*_DEVICE, "correction_mm"),
    InstrumentKind.OEDOMETER: (*_DEVICE, *_TABLE),
}


CONNECTABLE = {
    InstrumentKind.BALANCE: "g",
    InstrumentKind.GAUGE: "mm",
    InstrumentKind.SWELL_DEVICE: "mm",
    InstrumentKind.OEDOMETER: "mm",
    InstrumentKind.OTHER: None,
}
"""With the unit that each reads in."""


def fields_of(kind: InstrumentKind) -> tuple[str, ...]:
    return ("name", "serial", *_OWN_FIELDS.get(kind, ()), *_VERIFIED, "retired_on")


@dataclass
class Card:
    added: InstrumentAdded
    later: list[InstrumentChanged | InstrumentEntryWithdrawn] = field(default_factory=list)

    @property
    def id(self) -> str:
        return self.added.instrument

    @property
    def kind(self) -> InstrumentKind:
        return self.added.kind

    @property
    def events(self) -> list[Event]:
        return [self.added, *self.later]

    @property
    def standing(self) -> list[InstrumentChanged]:
        """A withdrawn entry never held."""
        withdrawn = {e.target for e in self.later if isinstance(e, InstrumentEntryWithdrawn)}
        changes = [event for event in self.later if isinstance(event, InstrumentChanged)]
        return [event for event in changes if event.version not in withdrawn]

    @property
    def calibrations(self) -> list[Calibration]:
        """Those that were typed in as a table."""
        return [
            Calibration(on=entry.calibrated_on, table=entry.table)
            for entry in self._entries()
            if entry.calibrated_on
        ]

    @property
    def ref(self) -> str:
        return ref(self.kind, self.id)

    @property
    def connection(self) -> Connection:
        values = self._values()
        return Connection.of({name: values.get(name) for name in Connection.fields()})

    @property
    def unit(self) -> str | None:
        """What it reads in, if it is connected."""
        own = self.connection
        in_mm = own.protocol == MITUTOYO or own.unit == "mm" or "mm" in (own.pattern or "")
        return own.port and (CONNECTABLE.get(self.kind) or ("mm" if in_mm else "g"))

    def _values(self) -> dict[str, Any]:
        return {name: value for e in self.standing for name, value in e.fields.items()}

    def instrument(self, calibration: Calibration | None) -> Instrument:
        own = {n: v for n, v in self._values().items() if n in Instrument.model_fields}
        verifications = tuple(
            Verification(on=e.verified_on, until=e.verified_until, certificate=e.certificate)
            for e in self._entries()
            if e.verified_until
        )
        return Instrument(
            id=self.added.instrument,
            kind=self.kind,
            verifications=verifications,
            calibration=calibration,
            **own,
        )

    def _entries(self) -> list[CardFields]:
        return [CardFields.model_validate(event.fields) for event in self.standing]
