"""Where a shrinkage test stands."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from ....core.outcome import Pair
from ....core.settings import Settings
from ....core.steps import Entry
from ....soil.drying import Drying
from ..clay.steps import ClayStart, DryMass
from . import limit, tables
from .specimen import Measurement, Size, Specimen, Stage, Weighing
from .steps import Air, Discard, FinalSize, Measure, Oven, Paste, SetOut


@dataclass
class Shrinkage:
    start: ClayStart
    settings: Settings
    paste_pct: Decimal | None = None
    paste_at: datetime | None = None
    specimens: list[Specimen] = field(default_factory=list)
    """All but the last are discarded."""
    discarded_at: datetime | None = None
    transcribed: bool = False

    @property
    def specimen(self) -> Specimen | None:
        """The one under test."""
        last = self.specimens[-1] if self.specimens else None
        return last if last and last.discarded_for is None else None

    @property
    def paste_range_pct(self) -> tuple[Decimal, Decimal] | None:
        limit, (low, high) = self.start.liquid_limit_pct, tables.PASTE_OVER_LIQUID_LIMIT_PCT
        return None if limit is None else (limit + low, limit + high)

    @property
    def paste_ready_at(self) -> datetime | None:
        if self.paste_at is None or not self.start.remoulded:
            return None
        return self.paste_at + tables.PASTE_CURING

    def initial_size(self, step: SetOut) -> tuple[Decimal | None, tuple[Decimal, ...] | None]:
        """3.6 and 3.8: a natural specimen is measured, and a remoulded one has its ring's size."""
        if not self.start.remoulded:
            return step.height_mm, step.diameter_mm
        ring = step.ring_diameter_mm or self.start.diameter_mm
        height = step.ring_height_mm or self.start.height_mm or step.height_mm
        return height, (ring,) if ring else step.diameter_mm

    def fit(self, points: Sequence[Pair]) -> limit.Branches | None:
        return limit.fit(points)

    def lapsed(self) -> set[tuple[int, str]]:
        """A discarded specimen takes its doubts with it."""
        lost = [each for each in self.specimens if each.discarded_for is not None]
        measured = (m.version for each in lost for m in each.measurements)
        weighed = (w.version for each in lost for w in each.weighings)
        return {(version, "unlikely") for version in (*measured, *weighed)}

    def apply(self, entry: Entry) -> None:
        step = entry.step
        if isinstance(step, Paste):
            self.paste_pct, self.paste_at = step.moisture_pct, entry.at
        elif isinstance(step, SetOut):
            self._set_out(step, entry)
        elif specimen := self.specimen:
            self._dry(specimen, entry)

    def _set_out(self, step: SetOut, entry: Entry) -> None:
        height, diameters = self.initial_size(step)
        if height and diameters:
            mass_g, size = step.mass_g - step.glass_g, Size(height, diameters)
            initial = Measurement(entry.version, entry.at, Stage.DESICCATOR, mass_g, size)
            number = len(self.specimens) + 1
            self.specimens.append(Specimen(number, step.glass, step.glass_g, [initial], []))

    def _dry(self, specimen: Specimen, entry: Entry) -> None:
        step, at, version = entry.step, entry.at, entry.version
        match step:
            case Measure():
                mass_g, size = step.mass_g - specimen.glass_g, size_of(step)
                measured = Measurement(version, at, specimen.stage, mass_g, size, step.cracked)
                specimen.measurements.insert(specimen.place_of(at), measured)
            case Air():
                specimen.aired_at = at
            case Oven():
                specimen.oven_at = at
                specimen.drying = Drying(self.settings, specimen.last.mass_g, [entry])
            case DryMass() if specimen.drying:
                tare_g = specimen.tare_g if step.tare_g is None else step.tare_g
                specimen.weighings.append(Weighing(version, at, step.mass_g, tare_g))
                specimen.drying.weigh(step.mass_g - tare_g, entry, step.constant)
            case FinalSize() if specimen.dry_g:
                specimen.final = Measurement(version, at, Stage.OVEN, specimen.dry_g, size_of(step))
            case Discard():
                specimen.discarded_for, self.discarded_at = step.reason, at


def size_of(step: Measure | FinalSize) -> Size:
    return Size(step.height_mm, step.diameter_mm)
