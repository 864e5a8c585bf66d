"""One specimen on its glass, with every line that the journal of Appendix 5 prints."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from ....core.arithmetic import mean, round_to
from ....core.working import figure
from ....soil.drying import Drying
from ..clay import formulas
from . import tables


class Stage(StrEnum):
    """4.6"""

    DESICCATOR = "in-desiccator"
    AIR = "in-air"
    OVEN = "in-oven"


@dataclass(frozen=True)
class Size:
    height_mm: Decimal
    diameters_mm: tuple[Decimal, ...]

    @property
    def diameter_mm(self) -> Decimal:
        return figure("mean_diameter_mm", round_to(mean(self.diameters_mm), "0.01"))

    @property
    def volume_cm3(self) -> Decimal:
        """Formula (4), clause 5.3."""
        volume = formulas.PI * self.diameter_mm**2 * self.height_mm / 4000
        return figure("volume_cm3", round_to(volume, "0.01"))


@dataclass(frozen=True)
class Measurement:
    version: int
    at: datetime
    stage: Stage
    mass_g: Decimal
    """The soil alone."""
    size: Size
    cracked: bool = False


@dataclass(frozen=True)
class Weighing:
    """Of the specimen from the oven."""

    version: int
    at: datetime
    gross_g: Decimal
    tare_g: Decimal


@dataclass
class Specimen:
    number: int
    glass: str | None
    glass_g: Decimal
    measurements: list[Measurement]
    """In order of time, from the initial size to the last before the oven."""
    weighings: list[Weighing]
    aired_at: datetime | None = None
    oven_at: datetime | None = None
    drying: Drying | None = None
    final: Measurement | None = None
    """The dry point."""
    discarded_for: str | None = None

    @property
    def initial(self) -> Measurement:
        return self.measurements[0]

    @property
    def last(self) -> Measurement:
        return self.measurements[-1]

    @property
    def journal(self) -> list[Measurement]:
        return [*self.measurements, self.final] if self.final else self.measurements

    @property
    def stage(self) -> Stage:
        return Stage.OVEN if self.oven_at else Stage.AIR if self.aired_at else Stage.DESICCATOR

    @property
    def stage_began(self) -> datetime:
        return self.oven_at or self.aired_at or self.initial.at

    @property
    def latest_at(self) -> datetime:
        return max(self.stage_began, self.last.at, *(each.at for each in self.weighings))

    @property
    def in_air(self) -> int:
        return sum(each.stage is Stage.AIR for each in self.measurements)

    @property
    def size_change_mm(self) -> tuple[Decimal, Decimal] | None:
        """Of the height and of the mean diameter, between the last two measurements."""
        if len(self.measurements) < 2:
            return None
        old, new = (each.size for each in self.measurements[-2:])
        return abs(old.height_mm - new.height_mm), abs(old.diameter_mm - new.diameter_mm)

    @property
    def mass_change_g(self) -> Decimal | None:
        """Between the last two measurements in air."""
        return abs(self.measurements[-2].mass_g - self.last.mass_g) if self.in_air > 1 else None

    @property
    def stage_complete(self) -> bool:
        """The three criteria of 4.6."""
        if self.stage is Stage.DESICCATOR:
            moved = self.size_change_mm
            return moved is not None and max(moved) <= tables.UNCHANGED_SIZE_MM
        if self.stage is Stage.AIR:
            steady = (self.mass_change_g or 0) <= tables.UNCHANGED_MASS_G
            return steady and self.in_air >= tables.FEWEST_IN_AIR
        return self.dry_g is not None

    @property
    def dry_g(self) -> Decimal | None:
        return self.drying.dry_g if self.drying else None

    @property
    def tare_g(self) -> Decimal:
        """Soil that was moved to a dish stays in it."""
        return self.weighings[-1].tare_g if self.weighings else self.glass_g

    def moisture(self, measurement: Measurement) -> Decimal | None:
        return formulas.moisture(measurement.mass_g, self.dry_g) if self.dry_g else None

    def shrinkage(self, size: Size) -> tuple[Decimal | None, ...]:
        """Formulas (6), (7) and (8), clause 5.3: by height, diameter and volume."""
        first = self.initial.size
        pairs = (
            (first.height_mm, size.height_mm),
            (first.diameter_mm, size.diameter_mm),
            (first.volume_cm3, size.volume_cm3),
        )
        return tuple(round_to((old - new) / old, "0.001") if old else None for old, new in pairs)

    def place_of(self, at: datetime) -> int:
        """Where a measurement belongs: one that is typed in late goes before the later ones."""
        place = len(self.measurements)
        while place > 1 and self.measurements[place - 1].stage is self.stage:
            if self.measurements[place - 1].at.replace(second=0, microsecond=0) <= at:
                break
            place -= 1
        return place
