"""Drying to constant mass, for a tin or a whole specimen."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal

from .objections import Objections, invalid, unlikely
from .settings import Settings
from .steps import follows

LARGE_SAMPLE_G = 500
BELIEVABLE_GAIN = 15
"""Dry soil takes up a little water from the air: up to this many times the constant-mass limit."""


@dataclass
class Drying:
    """All masses are of the soil alone."""

    settings: Settings
    wet_g: Decimal
    since: datetime
    weighings: list[Decimal] = field(default_factory=list)
    constant: bool = False

    def weigh(self, mass_g: Decimal, at: datetime, declared_constant: bool) -> None:
        settled = bool(self.weighings) and self.weighings[-1] - mass_g <= self._limit_g(mass_g)
        self.constant = self.constant or settled or declared_constant
        self.weighings.append(mass_g)
        self.since = at

    @property
    def dry_g(self) -> Decimal | None:
        return min(self.weighings) if self.constant else None

    def due(self, *, sand: bool) -> datetime:
        first, later = self.settings.sand_drying_h if sand else self.settings.soil_drying_h
        return self.since + timedelta(seconds=int(3600 * (later if self.weighings else first)))

    def judge(self, gross_g: Decimal, tare_g: Decimal, at: datetime, name: str) -> Objections:
        yield from follows(at, self.since)
        mass_g = gross_g - tare_g
        if mass_g <= 0:
            yield invalid("rule.no-soil", name, mass=gross_g, tare=tare_g)
        elif mass_g > self.wet_g:
            yield invalid("rule.dry-over-wet", name, dry=gross_g, wet=self.wet_g + tare_g)
        elif self.weighings:
            gain = mass_g - self.weighings[-1]
            if gain > BELIEVABLE_GAIN * self._limit_g(mass_g):
                yield unlikely("rule.gained-mass", name, gain=gain)

    def _limit_g(self, mass_g: Decimal) -> Decimal:
        if self.wet_g >= LARGE_SAMPLE_G:
            return mass_g * self.settings.constant_mass_pct / 100
        return self.settings.constant_mass_g
