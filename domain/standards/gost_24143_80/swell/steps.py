"""The steps of free swell and of swell under load."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Annotated, ClassVar, TypeAlias

from ....core.fields import Flag, Number, Ordinal, Prose, Several, folded
from ....core.instrument import Instrument, InstrumentKind, first_of
from ....core.objections import Objections, invalid
from ....core.past import Constant
from ....core.steps import ReadOff, Step
from ..clay import steps as clay
from .tables import PRESSURES_MPA

_PRESSURE = Number("mpa", most="100", usual=("0.001", "1.5"))
_RING = {"ring_g": "mass_g", "diameter_mm": "diameter_mm", "ring_height_mm": "height_mm"}
_DEVICE = {"stamp_mpa": "stamp_mpa", "dial_reversed": "dial_reversed"}

Dials = Annotated[
    tuple[Decimal, ...],
    Several(Number("mm", least="-1000", most="1000", usual=("-25", "50")), 1, 2),
]
Correction = Annotated[Decimal, Number("mm", least="-100", most="100", usual=("-1", "1"))]
Fills: TypeAlias = Mapping[InstrumentKind, Mapping[str, str]]


class LoadedStart(clay.ClayStart):
    pressures_mpa: Annotated[tuple[Decimal, ...], Several(_PRESSURE, 1, 24)] = PRESSURES_MPA


class SpecimenStep(Step):
    specimen: Ordinal | None = None


class Mount(SpecimenStep):
    name = "specimen"
    gross = ("mass_g",)
    fine = True
    ring_g: clay.Tare
    mass_g: clay.Mass
    diameter_mm: clay.Diameter
    height_mm: clay.Height
    dial_mm: Dials
    ring_height_mm: clay.Height | None = None
    dial_reversed: Flag | None = None
    stamp_mpa: Annotated[Decimal, Number("mpa", least="0", most="1")] | None = None

    def judge_alone(self) -> Objections:
        height, ring = self.height_mm, self.ring_height_mm
        if ring is not None and height > ring:
            yield invalid("swell.taller-than-ring", "height_mm", height=height, ring=ring)

    def constants(self, instruments: Sequence[Instrument]) -> Sequence[Constant]:
        """Only the register gives a ring a name."""
        ring = first_of(InstrumentKind.RING, instruments)
        if ring is None or ring.mass_g:
            return ()
        thing = f"ring {folded(ring.id)}"
        return [Constant(thing, "ring_g", self.ring_g, Decimal("0.2"), labelled=True)]


class MountInSwellDevice(Mount):
    fills: ClassVar[Fills] = {InstrumentKind.RING: _RING, InstrumentKind.SWELL_DEVICE: _DEVICE}


class MountInOedometer(Mount):
    fills: ClassVar[Fills] = {InstrumentKind.RING: _RING, InstrumentKind.OEDOMETER: _DEVICE}


class Load(SpecimenStep):
    name = "load"
    fills: ClassVar[Fills] = {InstrumentKind.OEDOMETER: {}}
    pressure_mpa: Annotated[Decimal, _PRESSURE]
    correction_mm: Correction | None = None
    weight_kg: (
        Annotated[Decimal, Number("kg", least="0", most="5000", usual=("0", "200"))] | None
    ) = None


class Soak(SpecimenStep):
    name = "soak"


class FreeSoak(Soak):
    fills: ClassVar[Fills] = {InstrumentKind.SWELL_DEVICE: {}}
    correction_mm: Correction | None = None


class ReadDials(SpecimenStep):
    name = "reading"
    station = "dials"
    measured = ("dial_mm",)
    dial_mm: Dials


class ResetDials(SpecimenStep):
    """The dials were set anew. Without `before_mm`, the last reading stands for it."""

    name = "dial-reset"
    before_mm: Dials | None = None
    dial_mm: Dials


class Drain(SpecimenStep):
    name = "drain"
    gross = ("mass_g",)
    fine = True
    mass_g: clay.Mass
    height_mm: clay.Height


class DryMass(SpecimenStep, clay.DryMass):
    pass


class Spilled(SpecimenStep):
    """Soil was lost after `drain`: the specimen keeps its swell, and gives no moisture."""

    name = "spilled"
    reason: Prose


class ReadOffPressure(ReadOff):
    swelling_pressure_mpa: Annotated[Decimal, Number("mpa", most="100")]
    reason: Prose


class Discard(SpecimenStep):
    name = "discard"
    reason: Prose
