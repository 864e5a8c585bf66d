"""The things that a compaction test keeps track of."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from ...core.steps import Entry
from ...core.working import figure
from ..drying import Drying
from . import formulas
from .steps import AIR_DRY, JournalPoint, Mould


@dataclass
class Tin:
    label: str
    point: int
    empty_g: Decimal
    drying: Drying
    discarded: bool = False
    stated_moisture_pct: Decimal | None = None
    _moisture: tuple[int, Decimal] | None = field(default=None, repr=False)
    """With the number of weighings that gave it. Each step asks for every tin's many times."""

    @property
    def moisture_pct(self) -> Decimal | None:
        weighings = len(self.drying.weighings)
        if self._moisture is None or self._moisture[0] != weighings:
            if (dry_g := self.drying.dry_g) is None:
                return None
            moisture = formulas.tin_moisture(self.drying.wet_g, dry_g)
            self._moisture = weighings, figure("tin_moisture_pct", moisture, tin=self.label or "—")
        return self._moisture[1]


@dataclass
class Portion:
    """One wetting. The point that is compacted from it takes its number."""

    number: int
    at: datetime
    mass_g: Decimal
    target_pct: Decimal
    from_pct: Decimal
    water_g: Decimal
    fresh: bool = True
    extra: bool = False
    """Wetted on purpose when the test already had enough points."""
    checks: bool = False
    """New soil, to check a part of the curve that is already compacted."""
    discarded: bool = False
    version: int | None = None


@dataclass
class Point:
    number: int
    mould: Mould
    at: datetime
    """The time of its latest step."""
    target_pct: Decimal | None = None
    layers: int = 0
    squeezed: bool = False
    compacted_at: datetime | None = None
    mass_g: Decimal | None = None
    out_of_mould: bool = False
    discarded: bool = False
    stated: JournalPoint | None = None
    mould_version: int | None = None
    versions: list[int] = field(default_factory=list)
    """Of its layers, trimming and weighing."""

    @property
    def weighing(self) -> int | None:
        return None if self.mass_g is None else self.versions[-1]


@dataclass(frozen=True)
class Clauses:
    """Where a standard says what both standards say."""

    mould: str
    weigh: str
    tins: str
    stop: str
    enough_points: str
    dry_density: str
    zero_air_voids: str
    rise: str
    peak: str
    air_dry: str | None = None

    def moisture(self, point: int) -> str:
        return self.air_dry if self.air_dry and point == AIR_DRY else self.tins


def transcribed_point(step: JournalPoint, entry: Entry) -> Point:
    at = entry.at
    return Point(
        step.point,
        Mould.model_construct(mass_g=step.mould_g, volume_cm3=step.volume_cm3),
        at,
        squeezed=step.squeezed,
        compacted_at=at,
        mass_g=step.mould_with_soil_g,
        out_of_mould=True,
        stated=step,
        mould_version=entry.version,
        versions=[entry.version],
    )
