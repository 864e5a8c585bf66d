"""Steps that both compaction methods take."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, ClassVar

from ...core.fields import (
    Choice,
    Count,
    Date,
    Flag,
    GrainDensity,
    Label,
    Line,
    Moisture,
    Number,
    Ordinal,
    Prose,
    folded,
    is_blank,
)
from ...core.instrument import Instrument, InstrumentKind
from ...core.message import say
from ...core.objections import Objections, invalid, located, unlikely
from ...core.past import SETTLED, Constant
from ...core.steps import ReadOff, Start, Step
from ...core.times import Here
from .soils import Soil, classes_of, is_bare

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
    soil_name: Line | None = None
    peak: Annotated[str, PEAK] = "curve"
    tested_on: Date | None = None
    tested_until: Date | None = None

    @classmethod
    def read_some(cls, typed: Mapping[str, object], here: Here) -> dict[str, object]:
        """A geologist's name is kept as typed, and gives the class unless that is typed too."""
        values = super().read_some(typed, here)
        soil, name = typed.get("soil"), values.get("soil_name")
        if not is_blank(soil) and not name and not is_bare(str(soil)):
            values |= super().read_some({"soil_name": soil}, here)
        elif is_blank(soil) and name and "sample" in typed:
            with located(field="soil"):
                values["soil"] = cls.fields()["soil"].kind.read(name, here)
        return values

    @property
    def days_of_testing(self) -> tuple[date | None, date | None]:
        return self.tested_on or self.tested_until, self.tested_until or self.tested_on

    def judge_alone(self) -> Objections:
        yield from super().judge_alone()
        if self.soil_name and (named := classes_of(self.soil_name)) and self.soil not in named:
            soil = say(f"choice.{self.soil}")
            yield unlikely("doubt.other-soil", "soil", name=self.soil_name, soil=soil)
        days = [day for day in (self.sampled_on, self.tested_on, self.tested_until) if day]
        if days != sorted(days):
            yield unlikely("doubt.days-out-of-order", "tested_on", days=tuple(days))


class ReadOffPeak(ReadOff):
    max_dry_density: Annotated[Decimal, Number("g_cm3", least="0.05", most="8")] | None = None
    optimum_moisture_pct: Annotated[Decimal, Number("pct", least="0", most="500")] | None = None
    reason: Prose


class Mould(Step):
    name = "mould"
    fills: ClassVar = {InstrumentKind.MOULD: {"mass_g": "mass_g", "volume_cm3": "volume_cm3"}}
    mass_g: MouldMass
    volume_cm3: MouldVolume

    def constants(self, instruments: Sequence[Instrument]) -> Sequence[Constant]:
        """A mould is known by its size: 940, 1000, 2100 or 9800 cm³."""
        if any(each.kind is InstrumentKind.MOULD and each.mass_g for each in instruments):
            return ()
        size = min((942, 1000, 2120, 9817), key=lambda usual: abs(usual - self.volume_cm3))
        mass_g, volume = self.mass_g, self.volume_cm3
        return [
            Constant(f"mould {size} mass", "mass_g", mass_g, Decimal(size) / 200),
            Constant(f"mould {size} volume", "volume_cm3", volume, Decimal(size) / 250),
        ]


class Weigh(Step):
    name = "weigh"
    gross = ("mass_g",)
    mass_g: FullMould


class FillTin(Step):
    name = "tin"
    gross = ("wet_g",)
    fine = True
    fills: ClassVar = {InstrumentKind.TIN: {"tin": "id", "empty_g": "mass_g"}}
    tin: Label
    empty_g: Tare
    wet_g: TinMass
    point: PointNumber | None = None

    @property
    def occupies(self) -> str:
        return self.tin

    def constants(self, instruments: Sequence[Instrument]) -> Sequence[Constant]:
        if any(each.kind is InstrumentKind.TIN and each.mass_g for each in instruments):
            return ()
        within = max(Decimal("0.1"), self.empty_g / 500)
        return [Constant(f"tin {folded(self.tin)}", "empty_g", self.empty_g, within, labelled=True)]


class CoarseGrains(Step):
    """What each standard's `coarse` has in common."""

    name = "coarse"

    def constants(self, instruments: Sequence[Instrument]) -> Sequence[Constant]:
        density: Decimal = dict(self)["density"]
        return [Constant("coarse density", "density", density, Decimal("0.2"), fewest=SETTLED)]


class WeighDryTin(Step):
    name = "tin-dry"
    gross = ("dry_g",)
    fine = True
    station = "oven"
    measured = ("dry_g",)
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
