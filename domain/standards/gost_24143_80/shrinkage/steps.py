"""The steps of a shrinkage test. Masses include the glass."""

from decimal import Decimal
from typing import Annotated, ClassVar

from ....core.fields import Celsius, Flag, Label, Number, Ordinal, Prose, Several
from ....core.instrument import InstrumentKind
from ....core.steps import Finish, ReadOff, Step
from ..clay.steps import ClayMoisture, Diameter, Height, Mass, Tare

DIRECTIONS = 3
"""3.6: the diameter is measured along three marked directions."""

_DIAMETER = Number("mm", least="1", most="1000", usual=("30", "160"))
Diameters = Annotated[tuple[Decimal, ...], Several(_DIAMETER, DIRECTIONS, DIRECTIONS)]


class Paste(Step):
    name = "paste"
    moisture_pct: ClayMoisture


class SetOut(Step):
    """A ring's size has fields of its own, since a natural specimen is measured instead (3.6)."""

    name = "specimen"
    gross = ("mass_g",)
    fine = True
    fills: ClassVar = {
        InstrumentKind.RING: {"ring_height_mm": "height_mm", "ring_diameter_mm": "diameter_mm"}
    }
    glass: Label | None = None
    glass_g: Tare
    mass_g: Mass
    height_mm: Height | None = None
    diameter_mm: Annotated[tuple[Decimal, ...], Several(_DIAMETER, 1, DIRECTIONS)] | None = None
    ring_height_mm: Height | None = None
    ring_diameter_mm: Diameter | None = None


class Measure(Step):
    name = "measure"
    gross = ("mass_g",)
    fine = True
    station = "dials"
    measured = ("mass_g", "height_mm", "diameter_mm")
    mass_g: Mass
    height_mm: Height
    diameter_mm: Diameters
    cracked: Flag = False


class Air(Step):
    name = "air"


class Oven(Step):
    name = "oven"
    temperature_c: Celsius | None = None


class FinalSize(Finish):
    height_mm: Height
    diameter_mm: Diameters


class ReadOffLimit(ReadOff):
    shrinkage_limit: Annotated[Decimal, Number("none", most="10")]
    reason: Prose


class Discard(Step):
    name = "discard"
    specimen: Ordinal | None = None
    reason: Prose
