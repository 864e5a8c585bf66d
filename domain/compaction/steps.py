"""Steps that both compaction methods take."""

from decimal import Decimal
from typing import Annotated, ClassVar

from ..equipment.instrument import InstrumentKind
from ..fields import Choice, Count, Flag, GrainDensity, Label, Moisture, Number, Ordinal, Prose
from ..objections import Objections, invalid
from ..steps import Start, Step
from .soils import Soil

AIR_DRY = 0
"""The `point` that stands for the air-dry soil."""

PEAK = Choice(("curve", "point"), {"кривая": "curve", "точка": "point"})

PointNumber = Annotated[int, Count(AIR_DRY, 99)]
Tare = Annotated[Decimal, Number("g", least="0", most="50000", usual=("0.2", "3000"))]
TinMass = Annotated[Decimal, Number("g", most="100000")]
MouldMass = Annotated[Decimal, Number("g", least="0", most="500000", usual=("500", "60000"))]
MouldVolume = Annotated[Decimal, Number("cm3", least="0.001", most="100000")]
FullMould = Annotated[Decimal, Number("g", most="1000000")]
Residue = Annotated[Decimal, Number("g", least="0", most="5000000")]
Target = Annotated[Decimal, Number("pct", least="0", most="500", usual=("0.5", "60"))]
Water = Annotated[Decimal, Number("g", least="0", most="100000")]
Blows = Annotated[int, Count(1, 1000)]


class CompactionStart(Start):
    soil: Soil
    peak: Annotated[str, PEAK] = "curve"


class Mould(Step):
    name = "mould"
    fills: ClassVar = {InstrumentKind.MOULD: {"mass_g": "mass_g", "volume_cm3": "volume_cm3"}}
    mass_g: MouldMass
    volume_cm3: MouldVolume


class Weigh(Step):
    name = "weigh"
    mass_g: FullMould


class FillTin(Step):
    name = "tin"
    fills: ClassVar = {InstrumentKind.TIN: {"tin": "id", "empty_g": "mass_g"}}
    tin: Label
    empty_g: Tare
    wet_g: TinMass
    point: PointNumber | None = None


class WeighDryTin(Step):
    name = "tin-dry"
    tin: Label
    dry_g: TinMass
    constant: Flag = False


class GivenMoisture(Step):
    name = "moisture"
    moisture_pct: Moisture
    point: PointNumber | None = None


class Discard(Step):
    name = "discard"
    tin: Label | None = None
    portion: Ordinal | None = None
    point: Ordinal | None = None
    reason: Prose

    def judge_alone(self) -> Objections:
        if [self.tin, self.portion, self.point].count(None) != 2:
            yield invalid("rule.discard-one")


# A paper journal, typed in afterwards. `stated_…` is what its writer worked out.

Stated = Annotated[Decimal, Number("none", least="-1000000", most="1000000")]


class JournalPoint(Step):
    name = "journal-point"
    point: Ordinal
    mould_g: MouldMass
    volume_cm3: MouldVolume
    mould_with_soil_g: FullMould | None = None
    squeezed: Flag = False
    stated_soil_g: Stated | None = None
    stated_wet_density: Stated | None = None
    stated_moisture_pct: Stated | None = None
    stated_dry_density: Stated | None = None

    def judge_alone(self) -> Objections:
        if self.mould_with_soil_g is None and not self.squeezed:
            yield invalid("input.missing", "mould_with_soil_g", names=("mould_with_soil_g",))


class JournalTin(Step):
    name = "journal-tin"
    point: Ordinal
    tin: Label | None = None
    empty_g: Tare
    wet_g: TinMass
    dry_g: TinMass
    stated_tin_moisture_pct: Stated | None = None


class JournalHead(Step):
    """The lines above the table: the oversize figures, and the results as stated."""

    name = "journal-head"
    total_g: Annotated[Decimal, Number("g", most="5000000")] | None = None
    coarse_g: Residue | None = None
    coarse_moisture_pct: Moisture | None = None
    coarse_density: GrainDensity | None = None
    air_dry_moisture_pct: Moisture | None = None
    stated_coarse_pct: Stated | None = None
    stated_max_dry_density: Stated | None = None
    stated_optimum_moisture_pct: Stated | None = None
    stated_corrected_max_dry_density: Stated | None = None
    stated_corrected_optimum_moisture_pct: Stated | None = None
