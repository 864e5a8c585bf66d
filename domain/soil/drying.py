"""Drying to constant mass, for a tin or a whole specimen."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal

from ..core.objections import Objections, doubt, invalid, suspecting, unlikely
from ..core.settings import Settings
from ..core.steps import Entry, follows
from ..core.working import figure, found

LARGE_SAMPLE_G = 500
BELIEVABLE_GAIN = 15
"""Dry soil takes up a little water from the air: up to this many times the constant-mass limit."""
NO_TIME_TO_COOL = timedelta(minutes=5)
TYPED_IN_ONE_SITTING = timedelta(minutes=20)
"""Entries closer than these were made afterwards, and their times are not those of the work."""


@dataclass
class Drying:
    """All masses are of the soil alone."""

    settings: Settings
    wet_g: Decimal
    entries: list[Entry]
    """The one that put the soil in the oven, then one for each weighing."""
    weighings: list[Decimal] = field(default_factory=list)
    constant: bool = False

    def __post_init__(self) -> None:
        self.wet_g = figure("wet_soil_g", self.wet_g)

    @property
    def since(self) -> datetime:
        return self.entries[-1].at

    @property
    def versions(self) -> list[int]:
        """The weighing that counts, the other weighings, and then the first entry."""
        weighed = sorted(zip(self.weighings, (e.version for e in self.entries[1:]), strict=True))
        return [*(version for _, version in weighed), self.entries[0].version]

    def weigh(self, mass_g: Decimal, entry: Entry, declared_constant: bool) -> None:
        settled = bool(self.weighings) and self.weighings[-1] - mass_g <= self._limit_g(mass_g)
        self.constant = self.constant or settled or declared_constant
        self.weighings.append(figure("weighed_soil_g", mass_g))
        self.entries.append(entry)

    @property
    def dry_g(self) -> Decimal | None:
        least = min(self.weighings) if self.constant else None
        return found("dry_soil_g", least, "least", self.weighings)

    def hours(self, *, sand: bool) -> tuple[Decimal, ...]:
        return self.settings.sand_drying_h if sand else self.settings.soil_drying_h

    def due(self, *, sand: bool) -> datetime:
        first, later = self.hours(sand=sand)
        return self.since + _span(later if self.weighings else first)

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
                gained = unlikely("rule.gained-mass", name, gain=gain)
                yield from suspecting([gained], self.entries[-1].version)

    def _limit_g(self, mass_g: Decimal) -> Decimal:
        if self.wet_g >= LARGE_SAMPLE_G:
            return mass_g * self.settings.constant_mass_pct / 100
        return self.settings.constant_mass_g


def hurried(clause: str, dryings: Iterable[Drying], *, sand: bool = False) -> Objections:
    """One doubt for all that was called dry in under half of the laboratory's drying times."""
    hasty = []
    for each in dryings:
        took, usual = each.since - each.entries[0].at, _span(sum(each.hours(sand=sand), Decimal(0)))
        clocked = all(entry.clocked for entry in each.entries)
        if (
            each.constant
            and (TYPED_IN_ONE_SITTING if clocked else NO_TIME_TO_COOL) <= took < usual / 2
        ):
            hasty.append((took, usual, each.entries[-1].version))
    if hasty:
        took, usual, _ = min(hasty)
        suspects = [version for _, _, version in sorted(hasty)]
        yield doubt(clause, "doubt.dried-too-soon", suspects, took=took, usual=usual)


def _span(hours: Decimal) -> timedelta:
    return timedelta(seconds=int(3600 * hours))
