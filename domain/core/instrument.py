"""An instrument as a step uses it. The step keeps this copy, whatever the register says later."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from .arithmetic import round_to
from .fields import folded
from .objections import Objections, breach

CALIBRATION_CLAUSE = "3.2"
"""Of GOST 24143, the only standard here whose devices the laboratory calibrates itself."""


class InstrumentKind(StrEnum):
    BALANCE = "balance"
    GAUGE = "gauge"
    OVEN = "oven"
    RAMMER = "rammer"
    MOULD = "mould"
    RING = "ring"
    TIN = "tin"
    SWELL_DEVICE = "swell-device"
    OEDOMETER = "oedometer"
    OTHER = "other"


class _Copy(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Verification(_Copy):
    on: date | None = None
    until: date
    """The last day on which it holds."""
    certificate: str | None = None


class Calibration(_Copy):
    on: date
    table: tuple[tuple[Decimal, Decimal], ...] = Field(min_length=1, max_length=100)
    """(pressure, correction m), rising. A swell device has one row, at no pressure."""
    procedure: str | None = None
    """The id of the guided calibration, unless the table was typed in."""

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if any(a >= b for (a, _), (b, _) in pairwise(self.table)) or self.table[0][0] < 0:
            raise ValueError("pressures must rise")
        if any(abs(number) > 100 for row in self.table for number in row):
            raise ValueError("out of range")
        return self

    @property
    def until(self) -> date:
        """3.2: at least once a year."""
        return a_year_after(self.on)

    def correction_at(self, pressure_mpa: Decimal) -> Decimal | None:
        listed = self.listed_at(pressure_mpa)
        return -listed if listed and are_magnitudes(self.table) else listed

    def listed_at(self, pressure_mpa: Decimal) -> Decimal | None:
        """As listed: interpolated, from no correction at no pressure. None beyond the table."""
        rows = self.table if self.table[0][0] == 0 else ((Decimal(0), Decimal(0)), *self.table)
        for pressure, correction in rows:
            if pressure == pressure_mpa:
                return correction
        for (low, at_low), (high, at_high) in pairwise(rows):
            if low < pressure_mpa < high:
                share = (pressure_mpa - low) / (high - low)
                return round_to(at_low + (at_high - at_low) * share, "0.001")
        return None


class Instrument(_Copy):
    id: str = Field(min_length=1, max_length=80)
    kind: InstrumentKind
    name: str | None = None
    serial: str | None = None
    mass_g: Decimal | None = None
    volume_cm3: Decimal | None = None
    diameter_mm: Decimal | None = None
    height_mm: Decimal | None = None
    stamp_mpa: Decimal | None = None
    dial_reversed: bool | None = None
    verifications: tuple[Verification, ...] = ()
    calibration: Calibration | None = None
    retired_on: date | None = None

    @property
    def ref(self) -> str:
        return ref(self.kind, self.id)

    def correction_at(self, pressure_mpa: Decimal) -> Decimal | None:
        return self.calibration.correction_at(pressure_mpa) if self.calibration else None

    @property
    def verified_until(self) -> date | None:
        return max((each.until for each in self.verifications), default=None)

    def verification_on(self, day: date) -> Verification | None:
        """The one that held on that day, or else the last that had lapsed."""
        made = [each for each in self.verifications if (each.on or day) <= day]
        return max(made, key=lambda each: each.until, default=None)

    def lapsed_on(self, day: date) -> date | None:
        """The last day of its last verification, if that day is past and no other covers it."""
        if any((each.on or day) <= day <= each.until for each in self.verifications):
            return None
        return max((each.until for each in self.verifications if each.until < day), default=None)

    def judge_use(self, day: date, clause: str) -> Objections:
        if self.retired_on and self.retired_on <= day:
            yield breach(clause, "rule.retired", "equipment", id=self.id, day=self.retired_on)
        if lapsed := self.lapsed_on(day):
            yield breach(clause, "rule.verification-lapsed", "equipment", id=self.id, day=lapsed)
        if self.calibration and (until := self.calibration.until) < day:
            yield breach(clause, "rule.calibration-lapsed", "equipment", id=self.id, day=until)


def are_magnitudes(table: Sequence[tuple[Decimal, Decimal]]) -> bool:
    """An oedometer yields under load, so a table that is positive and grows is of compression."""
    corrections = [correction for _, correction in table]
    first = corrections[0] if len(table) > 1 else 0
    return table[-1][0] > 0 and min(corrections) >= 0 and corrections[-1] > first


def ref(kind: InstrumentKind, label: str) -> str:
    """Tells mould 1 from tin 1."""
    return f"{kind.value}:{label}"


def first_of(kind: InstrumentKind, instruments: Iterable[Instrument]) -> Instrument | None:
    return next((instrument for instrument in instruments if instrument.kind is kind), None)


def a_year_after(day: date) -> date:
    if (day.month, day.day) == (2, 29):
        day -= timedelta(days=1)
    return day.replace(year=day.year + 1)


# On a lid, ОД-1 and OД-1 are the same id.
_LOOK_ALIKES = str.maketrans("авекмнорстух–—", "abekmhopctyx--")


@lru_cache(maxsize=4096)
def key_of(label: str) -> str:
    return folded(label).translate(_LOOK_ALIKES)
