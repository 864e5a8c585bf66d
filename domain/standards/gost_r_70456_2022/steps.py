"""The steps of GOST R 70456 that standard compaction does not share."""

from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from typing import Annotated

from ...core.fields import (
    Celsius,
    Choice,
    Count,
    Flag,
    GrainDensity,
    Moment,
    Number,
    Ordinal,
    Several,
)
from ...core.objections import Objections, invalid, remark, unlikely
from ...core.steps import Step
from ...soil.compaction.soils import Soil, SoilName
from ...soil.compaction.steps import Blows, CoarseGrains, CompactionStart, Residue, Target, Water
from .grading import MM_16, MM_31_5, MM_45, MM_63, Grading
from .tables import FIRST_WATER_PCT, MOULDS

# The standard letters its moulds in Latin order and prints them in Cyrillic look-alikes.
# Б is refused: whoever counts А, Б, В would mean the third mould by В.
MouldLetter = Annotated[str, Choice(tuple(MOULDS), {"а": "A", "в": "B", "с": "C"})]
BINDER = Choice(
    ("organic", "inorganic"),
    {
        **dict.fromkeys(("органическое", "органическое вяжущее"), "organic"),
        **dict.fromkeys(("неорганическое", "неорганическое вяжущее", "минеральное"), "inorganic"),
    },
)

SampleMass = Annotated[Decimal, Number("g", most="5000000", usual=("2000", "1500000"))]
Increment = Annotated[Decimal, Number("g", most="5000000", usual=("500", "300000"))]
Passing = Annotated[Decimal, Number("pct", least="0", most="100")]
SettingTime = Annotated[Decimal, Number("min", least="1", most="100000", usual=("20", "4320"))]
RoomCelsius = Annotated[Decimal, Number("c", least="-60", most="250", usual=("5", "45"))]
Time = Annotated[datetime, Moment()]

BY_PASSING = ("passing_63_pct", "passing_31_5_pct", "passing_16_pct")
BY_MASSES = ("total_g", "on_63_g", "on_45_g", "on_31_5_g", "on_16_g")


class ProctorStart(CompactionStart):
    soil: Annotated[Soil, SoilName(tuple(soil.value for soil in FIRST_WATER_PCT))]
    binder: Annotated[str, BINDER] | None = None
    setting_min: SettingTime | None = None
    expected_optimum_pct: Target | None = None
    mould_type: MouldLetter | None = None

    def judge_alone(self) -> Objections:
        yield from super().judge_alone()
        if self.binder == "inorganic" and self.setting_min is None:
            yield remark("8.8.5", "proctor.setting-unknown", "setting_min")
        elif self.binder != "inorganic" and self.setting_min is not None:
            yield unlikely("proctor.nothing-sets", "setting_min")


class Receive(Step):
    name = "receive"
    mass_g: SampleMass
    increments: Annotated[int, Count(1, 1000)]
    smallest_increment_g: Increment | None = None


class Grade(Step):
    name = "grade"
    passing_16_pct: Passing | None = None
    passing_31_5_pct: Passing | None = None
    passing_63_pct: Passing | None = None
    total_g: SampleMass | None = None
    on_63_g: Residue | None = None
    on_45_g: Residue | None = None
    on_31_5_g: Residue | None = None
    on_16_g: Residue | None = None
    mould_type: MouldLetter | None = None

    def judge_alone(self) -> Objections:
        passing, masses = self._given(BY_PASSING), self._given(BY_MASSES)
        if bool(passing) == bool(masses):
            yield invalid("proctor.grade-one-way", passing=BY_PASSING, masses=BY_MASSES)
            return
        wanted = BY_PASSING if passing else BY_MASSES
        if missing := tuple(name for name in wanted if name not in passing | masses):
            yield invalid("input.missing", missing[0], names=missing)
        elif masses:
            total_g, *residues_g = masses.values()
            if (retained := sum(residues_g, Decimal(0))) > total_g:
                yield invalid("proctor.over-the-total", "total_g", retained=retained, total=total_g)
        else:
            for (_, coarser), (name, finer) in pairwise(passing.items()):
                if finer > coarser:
                    yield invalid("proctor.passing-rises", name, finer=finer, coarser=coarser)

    @property
    def grading(self) -> Grading:
        if self.total_g:
            sieves = (MM_63, MM_45, MM_31_5, MM_16)
            residues = dict(zip(sieves, self._given(BY_MASSES[1:]).values(), strict=True))
            return Grading.of_residues(residues, self.total_g)
        passing = self._given(BY_PASSING).values()
        return Grading.of_passing(dict(zip((MM_63, MM_31_5, MM_16), passing, strict=True)))

    def left_any_on(self, sieve_mm: Decimal) -> bool:
        """Even a trace, which А.5.1 rounds to nothing."""
        residues = {MM_63: self.on_63_g, MM_45: self.on_45_g, MM_31_5: self.on_31_5_g}
        return any(mass_g for size, mass_g in residues.items() if size >= sieve_mm)

    def _given(self, names: tuple[str, ...]) -> dict[str, Decimal]:
        return {name: value for name in names if (value := getattr(self, name)) is not None}


class Dry(Step):
    name = "dry"
    temperature_c: Celsius
    room_c: RoomCelsius | None = None


class Sieve(Step):
    name = "sieve"
    total_g: SampleMass
    retained_g: Residue


class Coarse(CoarseGrains):
    density: GrainDensity


class Wet(Step):
    name = "wet"
    portion_g: Annotated[Decimal, Number("g", most="200000", usual=("1000", "40000"))]
    target_pct: Target
    water_g: Water | None = None
    binder_at: Time | None = None


class Layer(Step):
    name = "layer"
    mass_g: Annotated[Decimal, Number("g", most="100000")]
    blows: Blows | None = None
    squeezed: Flag = False
    portion: Ordinal | None = None
    binder_at: Time | None = None


class Trim(Step):
    name = "trim"
    excess_mm: Annotated[
        tuple[Decimal, ...], Several(Number("mm", least="0", most="300", usual=("0", "50")), 3, 3)
    ]
