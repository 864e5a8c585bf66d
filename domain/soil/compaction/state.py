"""Portions, points and tins: where a compaction test stands."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import chain
from typing import ClassVar

from ...core.arithmetic import mean, round_to
from ...core.curves import averaged
from ...core.fields import folded
from ...core.outcome import Pair
from ...core.settings import Settings
from ...core.steps import Entry
from ...core.working import figure, found
from ..drying import Drying
from . import formulas
from .parts import Clauses, Point, Portion, Tin, transcribed_point
from .peak import Peak, highest_point, open_side, top_of_curve
from .steps import (
    AIR_DRY,
    CompactionStart,
    Discard,
    FillTin,
    GivenMoisture,
    JournalHead,
    JournalPoint,
    JournalTin,
    Mould,
    Weigh,
    WeighDryTin,
)


@dataclass(kw_only=True)
class Compaction(ABC):
    wet_density_step: ClassVar[str]
    fewest_points: ClassVar[int]

    start: CompactionStart
    settings: Settings
    transcribed: bool
    prepared_at: datetime
    """The time of the latest step that prepared the sample."""
    dried_at: datetime | None = None
    mould: Mould | None = None
    mould_at: datetime | None = None
    portions: list[Portion] = field(default_factory=list)
    points: dict[int, Point] = field(default_factory=dict)
    """In the order compacted."""
    tins: list[Tin] = field(default_factory=list)
    given_moistures: dict[int, Decimal] = field(default_factory=dict)
    head: JournalHead | None = None
    versions: dict[str, int] = field(default_factory=dict)
    """By the name of a step, its latest entry."""
    given_versions: dict[int, int] = field(default_factory=dict)

    @property
    @abstractmethod
    def clauses(self) -> Clauses: ...

    @property
    @abstractmethod
    def layers_in_point(self) -> int: ...

    @property
    @abstractmethod
    def nominal_volume_cm3(self) -> Decimal: ...

    @property
    @abstractmethod
    def usual_volume_cm3(self) -> tuple[int, int]: ...

    @property
    @abstractmethod
    def rise_pct(self) -> tuple[Decimal, Decimal]:
        """The least and the most that the prompts add to the moisture from point to point."""

    @property
    @abstractmethod
    def coarse(self) -> tuple[Decimal, Decimal | None] | None:
        """K and the density of the coarse particles, or None while they are unknown."""

    @property
    @abstractmethod
    def counted_points(self) -> int: ...

    @abstractmethod
    def squeeze_rule_applies(self) -> bool: ...

    @abstractmethod
    def squeezed_peak(self) -> Peak: ...

    @property
    def tins_in_point(self) -> int:
        return 3

    @property
    def particle_density(self) -> Decimal | None:
        """For the zero-air-voids line."""
        return self.start.particle_density

    @property
    def bound(self) -> bool:
        """With a binder, whose mass and density are not recorded."""
        return False

    @property
    def widest_step_pct(self) -> Decimal | None:
        return self.rise_pct[1]

    # Portions and points

    @property
    def in_mould(self) -> Point | None:
        last = next(reversed(self.points.values()), None)
        return last if last and not (last.out_of_mould or last.discarded) else None

    @property
    def waiting_portions(self) -> list[Portion]:
        return [p for p in self.portions if not p.discarded and p.number not in self.points]

    @property
    def good_points(self) -> list[Point]:
        return [p for p in self.points.values() if p.out_of_mould and not p.discarded]

    @property
    def sampled_points(self) -> list[Point]:
        """Those that need a moisture. With no density, it serves only to place the squeezing."""
        return [
            point
            for point in self.good_points
            if point.mass_g is not None or self.drains or self.tins_of(point.number)
        ]

    def portion(self, number: int | None) -> Portion | None:
        """By default, the first that is not yet compacted."""
        if number is None:
            return next(iter(self.waiting_portions), None)
        return self.portions[number - 1] if number <= len(self.portions) else None

    def is_lost(self, portion: Portion) -> bool:
        point = self.points.get(portion.number)
        return portion.discarded or (point is not None and point.discarded)

    def still_wanted(self, portion: Portion) -> bool:
        """Whether a waiting portion is still to be compacted, or merely may be."""
        return portion.extra or not self.enough_points

    def targets(self, *, lost: bool) -> list[Decimal]:
        return [self.aim_of(p) for p in self.portions if self.is_lost(p) == lost]

    def aim_of(self, portion: Portion) -> Decimal:
        """Soil that is wetter than its target stays so."""
        return max(portion.target_pct, portion.from_pct)

    def is_check(self, portion: Portion) -> bool:
        """New soil, at a moisture within those already compacted. It makes no rise (7.1)."""
        aims = [point.target_pct for point in self.good_points if point.target_pct is not None]
        aim = self.aim_of(portion)
        replaces = aim in self.targets(lost=True) and aim not in aims
        return portion.fresh and len(aims) > 1 and min(aims) <= aim <= max(aims) and not replaces

    def resumable(self, number: int | None) -> Point | None:
        """The point that was squeezed early, if a layer with this `portion` would go on with it.

        Only a draining soil must stop there (note to 7.7 of GOST 22733).
        """
        last = next(reversed(self.points.values()), None)
        if last is None or last.discarded or not last.out_of_mould or last.mass_g is not None:
            return None
        meant = number == last.number or (number is None and not self.waiting_portions)
        sampled = self.tins_of(last.number) or last.number in self.given_moistures
        return last if meant and not (sampled or self.drains or last.stated) else None

    @property
    def drains(self) -> bool:
        return False

    @property
    def driest_possible_pct(self) -> Decimal:
        return max(self.moisture(AIR_DRY) or Decimal(0), Decimal("0.5"))

    @property
    def replaceable_from_pct(self) -> Decimal:
        """A lost point that is drier than this is not worth asking for again."""
        return Decimal(0)

    # Moisture

    def point_meant(self, number: int | None) -> int | None:
        """By default the point last compacted or, before any wetting, the air-dry soil."""
        if number is not None:
            return number
        if not self.portions:
            return AIR_DRY
        return next((p.number for p in reversed(self.points.values()) if p.compacted_at), None)

    def tin(self, label: str) -> Tin | None:
        """The latest filling of that tin."""
        wanted = folded(label)
        return next((tin for tin in reversed(self.tins) if folded(tin.label) == wanted), None)

    def tins_of(self, point: int) -> list[Tin]:
        if point in self.given_moistures:
            return []
        return [tin for tin in self.tins if tin.point == point and not tin.discarded]

    def is_drying(self, tin: Tin) -> bool:
        return not (tin.drying.constant or tin.discarded or tin.point in self.given_moistures)

    def moisture(self, point: int) -> Decimal | None:
        moisture = self.given_moistures.get(point)
        if moisture is None:
            moistures = [tin.moisture_pct for tin in self.tins_of(point)]
            known = [moisture for moisture in moistures if moisture is not None]
            if not known or len(known) < len(moistures):
                return None
            moisture = mean(known)
        if point == AIR_DRY:
            return figure("air_dry_moisture_pct", round_to(moisture, "0.1"))
        return figure("moisture_pct", round_to(moisture, "0.1"), point=point)

    def moisture_versions(self, point: int) -> list[int]:
        """The entries that gave it; first those of the tin that is least like the others."""
        if point in self.given_moistures:
            return [self.given_versions[point]]
        average = self.moisture(point) or Decimal(0)
        tins = sorted(
            self.tins_of(point), key=lambda t: -abs((t.moisture_pct or average) - average)
        )
        return [v for tin in tins for v in (tin.drying.versions[-1], *tin.drying.versions[:-1])]

    @property
    def moistures_known(self) -> bool:
        return all(self.moisture(point.number) is not None for point in self.sampled_points)

    # Densities

    def wet_density(self, point: Point) -> Decimal | None:
        density = None if point.mass_g is None else self.density_in(point.mould, point.mass_g)
        return figure("wet_density", density, point=point.number)

    def density_in(self, mould: Mould, mass_g: Decimal) -> Decimal:
        """22733 formula (3); 70456 formula (4)."""
        return round_to((mass_g - mould.mass_g) / mould.volume_cm3, self.wet_density_step)

    def dry_density(self, point: Point) -> Decimal | None:
        wet, moisture = self.wet_density(point), self.moisture(point.number)
        density = None if wet is None or moisture is None else formulas.dry_density(wet, moisture)
        return figure("dry_density", density, point=point.number)

    @property
    def curve_points(self) -> list[Pair]:
        pairs = [(self.moisture(p.number), self.dry_density(p)) for p in self.good_points]
        return [(w, density) for w, density in pairs if w is not None and density is not None]

    @property
    def knots(self) -> list[Pair]:
        """What the curve passes through: a check point makes one with the point that it repeats."""
        groups: dict[object, list[Pair]] = {}
        repeated = {self.aim_of(portion) for portion in self.portions if portion.checks}
        for point in self.good_points:
            moisture, density = self.moisture(point.number), self.dry_density(point)
            if moisture is not None and density is not None:
                group = point.target_pct if point.target_pct in repeated else str(point.number)
                groups.setdefault(group, []).append((moisture, density))
        knots = []
        for pairs in groups.values():
            moistures, densities = zip(*pairs, strict=True)
            alike = max(moistures) - min(moistures) < self.rise_pct[0] / 2
            knots += [(mean(moistures), mean(densities))] if alike else pairs
        return averaged(knots)

    @property
    def squeezed(self) -> bool:
        return any(point.squeezed for point in self.good_points)

    @property
    def stop_rule_met(self) -> bool:
        """Two successive falls in wet density as the moisture rises, or squeezing.

        A check point between the falls does not undo them.
        """
        checks = {portion.number for portion in self.portions if portion.checks}
        series = [point for point in self.good_points if point.number not in checks]
        return (
            self.squeezed or self._falls(series) or bool(checks and self._falls(self.good_points))
        )

    def _falls(self, points: Sequence[Point]) -> bool:
        densities = [self.wet_density(p) for p in sorted(points, key=self.wetness)]
        known = [density for density in densities if density is not None]
        return any(a > b > c for a, b, c in zip(known, known[1:], known[2:], strict=False))

    def wetness(self, point: Point) -> Decimal:
        if point.target_pct is not None:
            return point.target_pct
        return self.moisture(point.number) or Decimal(0)

    @property
    def peak_missing(self) -> bool:
        points = self.curve_points
        return not points or (open_side(points) is not None and not self.squeeze_rule_applies())

    @property
    def enough_points(self) -> bool:
        """Whether the work at the mould is over, as far as can be told before the tins dry."""
        enough = self.stop_rule_met and self.counted_points >= self.fewest_points
        return enough and not (self.moistures_known and self.peak_missing)

    def peak(self) -> Peak | None:
        points = self.curve_points
        if not points:
            return None
        peak = self.squeezed_peak() if self.squeeze_rule_applies() else self.top()
        unweighed = (self.moisture(p.number) for p in self.good_points if p.mass_g is None)
        inputs, rule = [*chain(*points), *unweighed], f"peak-{peak.basis}"
        return Peak(
            found("max_dry_density", peak.density, rule, inputs),
            found("optimum_moisture_pct", peak.moisture_pct, rule, inputs),
            peak.basis,
        )

    def top(self) -> Peak:
        by_point = self.start.peak == "point"
        return highest_point(self.curve_points) if by_point else top_of_curve(self.knots)

    # Evolving

    def apply(self, entry: Entry) -> None:
        step, at = entry.step, entry.at
        self.versions[step.name] = entry.version
        match step:
            case Mould():
                self.mould, self.mould_at = step, at
            case Weigh() if point := self.in_mould:
                point.mass_g, point.at, point.out_of_mould = step.mass_g, at, True
                point.versions.append(entry.version)
            case FillTin() if (number := self.point_meant(step.point)) is not None:
                drying = Drying(self.settings, step.wet_g - step.empty_g, [entry])
                self.tins.append(Tin(step.tin, number, step.empty_g, drying))
            case WeighDryTin() if tin := self.tin(step.tin):
                tin.drying.weigh(step.dry_g - tin.empty_g, entry, step.constant)
            case GivenMoisture() if (number := self.point_meant(step.point)) is not None:
                self.given_moistures[number] = step.moisture_pct
                self.given_versions[number] = entry.version
            case Discard():
                self._discard(step)
            case JournalHead():
                self.head = step
            case JournalPoint():
                self.points[step.point] = transcribed_point(step, entry)
            case JournalTin():
                self.tins.append(self.transcribed_tin(step, entry))

    def add_portion(self, portion: Portion, version: int) -> None:
        portion.extra, portion.checks = self.enough_points, self.is_check(portion)
        portion.version = version
        self.portions.append(portion)

    def add_layer(self, portion_number: int | None, squeezed: bool, entry: Entry) -> Point | None:
        point, at = self.in_mould or self.resumable(portion_number), entry.at
        if point is None:
            portion = self.portion(portion_number)
            if portion is None or self.mould is None:
                return None
            point = Point(portion.number, self.mould, at, self.aim_of(portion))
            point.mould_version = self.versions[Mould.name]
            self.points[point.number] = point
        point.layers += 1
        point.versions.append(entry.version)
        point.at, point.squeezed = at, squeezed or point.squeezed
        point.compacted_at, point.out_of_mould = None, False
        if squeezed or point.layers == self.layers_in_point:
            point.compacted_at = at
            # A mould that was never filled to the rim has no density.
            point.out_of_mould = point.layers < self.layers_in_point
        return point

    def transcribed_tin(self, step: JournalTin, entry: Entry) -> Tin:
        drying = Drying(self.settings, step.wet_g - step.empty_g, [entry])
        drying.weigh(step.dry_g - step.empty_g, entry, declared_constant=True)
        stated = step.stated_tin_moisture_pct
        return Tin(step.tin or "", step.point, step.empty_g, drying, stated_moisture_pct=stated)

    def _discard(self, step: Discard) -> None:
        if step.tin is not None and (tin := self.tin(step.tin)):
            tin.discarded = True
        if step.portion is not None and (portion := self.portion(step.portion)):
            portion.discarded = True
        if point := self.points.get(step.point or step.portion or AIR_DRY):
            self.strike_out(point)

    def lapsed(self) -> set[tuple[int, str]]:
        """A discarded tin takes its findings with it, and other soil its doubts."""
        tins = (v for tin in self.tins if tin.discarded for v in tin.drying.versions)
        doubted = [portion.version or 0 for portion in self.portions if self.is_lost(portion)]
        for tin in self.tins:
            doubted += tin.drying.versions if tin.point in self.given_moistures else ()
        for point in self.points.values():
            if point.discarded:
                doubted += [*point.versions, self.given_versions.get(point.number, 0)]
        return {*((v, "*") for v in tins), *((v, "unlikely") for v in doubted)}

    def strike_out(self, point: Point) -> None:
        point.discarded = True
        for tin in self.tins:
            tin.discarded = tin.discarded or tin.point == point.number
