"""A value that came over a wire, with what shows that it did."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Self, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from .objections import Objections, unlikely

FINE = (Decimal("0.01"), Decimal("0.0002"))
COARSE = (Decimal(1), Decimal("0.0005"))
"""The largest step of a display that will do: so many g or mm, or that share of a greater mass."""
AFTER_ITS_STEP = timedelta(minutes=30)


class Reading(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    instrument: str = Field(max_length=80)
    kind: str = Field(max_length=20)
    raw: str = Field(max_length=1000)
    """The line without its end, or a frame in hexadecimal."""
    at: datetime
    value: Decimal
    unit: str = Field(max_length=2)
    step: Decimal
    net: bool = False

    @property
    def ref(self) -> str:
        """That of the instrument which gave it."""
        return f"{self.kind}:{self.instrument}"


Readings: TypeAlias = Mapping[str, Reading]
"""By field. The second value of a field is under `NAME#2`."""


class Taken(str):
    """A value among typed ones that was read. No door makes one from what it is sent."""

    reading: Reading

    def __new__(cls, reading: Reading) -> Self:
        taken = super().__new__(cls, format(reading.value, "f"))
        taken.reading = reading
        return taken


def places(name: str, value: object) -> Iterator[tuple[str, object]]:
    """Each value of a field, with its key among the readings."""
    for number, each in enumerate(value if isinstance(value, list | tuple) else [value], start=1):
        yield name if number == 1 else f"{name}#{number}", each


def readings_in(typed: Mapping[str, object]) -> dict[str, Reading]:
    each = (place for name, value in typed.items() for place in places(name, value))
    return {key: value.reading for key, value in each if isinstance(value, Taken)}


def still_read(readings: Readings, fields: Mapping[str, object]) -> dict[str, Reading]:
    """A value that was edited is a typed one."""
    now = dict(place for name, value in fields.items() for place in places(name, value))
    return {key: each for key, each in readings.items() if str(now.get(key)) == str(each.value)}


def judge(name: str, reading: Reading, at: datetime, *, gross: bool, fine: bool) -> Objections:
    least, share = FINE if fine or reading.unit == "mm" else COARSE
    needed = max(least, share * reading.value) if reading.unit == "g" else least
    if reading.net and gross:
        yield unlikely("reading.net", name, id=reading.instrument, value=reading.value)
    if reading.step > needed:
        key = f"reading.coarse-{reading.unit}"
        yield unlikely(key, name, id=reading.instrument, step=reading.step, needed=least)
    if reading.at - at > AFTER_ITS_STEP:
        yield unlikely("reading.later", name, id=reading.instrument, read=reading.at, done=at)
