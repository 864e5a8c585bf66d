"""The steps of GOST 22733 that the Proctor method does not share."""

from decimal import Decimal
from typing import Annotated

from ...core.fields import Celsius, Count, Flag, GrainDensity, Number, Ordinal
from ...core.steps import Step
from ...soil.compaction.soils import Soil, SoilName
from ...soil.compaction.steps import Blows, CoarseGrains, CompactionStart, Residue, Target, Water
from .tables import COARSE_SHARE_PCT, FIRST_MOISTURE_PCT

SampleMass = Annotated[Decimal, Number("g", most="5000000", usual=("2000", "50000"))]


class StandardStart(CompactionStart):
    soil: Annotated[Soil, SoilName(tuple(soil.value for soil in FIRST_MOISTURE_PCT))]
    separate_portions: Flag = False


class Receive(Step):
    name = "receive"
    mass_g: SampleMass
    has_over_10mm: Flag


class Dry(Step):
    name = "dry"
    temperature_c: Celsius | None = None


class Sieve(Step):
    name = "sieve"
    total_g: SampleMass
    on_20_g: Residue = Decimal(0)
    on_10_g: Residue
    on_5_g: Residue | None = None

    @property
    def over_10_g(self) -> Decimal:
        return self.on_20_g + self.on_10_g

    @property
    def needs_5_mm(self) -> bool:
        """6.1.5"""
        return 100 * self.over_10_g < COARSE_SHARE_PCT * self.total_g

    @property
    def coarse_g(self) -> Decimal:
        """m_k"""
        return self.over_10_g + (self.on_5_g or 0) if self.needs_5_mm else self.over_10_g


class Coarse(CoarseGrains):
    moisture_pct: Annotated[Decimal, Number("pct", least="0", most="100", usual=("0", "10"))]
    density: GrainDensity


class Wet(Step):
    name = "wet"
    target_pct: Target
    portion_g: Annotated[Decimal, Number("g", most="100000", usual=("1800", "5000"))] | None = None
    fresh: Flag = False
    water_g: Water | None = None


class Layer(Step):
    name = "layer"
    blows: Blows | None = None
    squeezed: Flag = False
    portion: Ordinal | None = None


class Trim(Step):
    name = "trim"
    excess_mm: Annotated[Decimal, Number("mm", least="0", most="300", usual=("0", "40"))]
    extra_blows: Annotated[int, Count(0, 1000)] = 0
