"""Where a modified Proctor test stands."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal

from ...core.outcome import Figures
from ...core.steps import Entry
from ...soil.compaction import results
from ...soil.compaction.parts import Clauses, Point, Portion
from ...soil.compaction.peak import Peak, driest_highest_point
from ...soil.compaction.state import Compaction
from ...soil.compaction.steps import JournalHead
from . import formulas, tables
from .grading import Grading
from .steps import Coarse, Dry, Grade, Layer, ProctorStart, Receive, Sieve, Trim, Wet
from .tables import MouldType


@dataclass
class Filling:
    """One filling of the mould. A voided one stays here, for the journal."""

    point: Point
    began_at: datetime
    layers: list[Layer] = field(default_factory=list)
    excess_mm: tuple[Decimal, ...] = ()
    voided: bool = False


@dataclass(kw_only=True)
class Proctor(Compaction):
    wet_density_step = "0.01"
    fewest_points = tables.FEWEST_POINTS

    start: ProctorStart
    received: Receive | None = None
    graded: Grade | None = None
    graded_at: datetime | None = None
    dried: Dry | None = None
    sieved: Sieve | None = None
    coarse_density: Decimal | None = None
    fillings: list[Filling] = field(default_factory=list)
    binder_times: dict[int, datetime] = field(default_factory=dict)
    """By portion, where the binder did not go in with the water."""

    # The mould

    @property
    def grading(self) -> Grading | None:
        return self.graded.grading if self.graded else None

    def mould_for(self, grade: Grade) -> MouldType:
        chosen = grade.mould_type or self.start.mould_type
        return tables.MOULDS[chosen] if chosen else grade.grading.moulds[0]

    @property
    def mould_type(self) -> MouldType:
        """Without a grading or a choice, as in most journals, the mould's capacity tells."""
        if self.graded:
            return self.mould_for(self.graded)
        if self.start.mould_type:
            return tables.MOULDS[self.start.mould_type]
        mould = next((point.mould for point in self.points.values()), self.mould)
        return tables.mould_holding(mould.volume_cm3) if mould else tables.A

    @property
    def preparation(self) -> tables.Preparation:
        if grading := self.grading:
            return grading.preparation(self.mould_type)
        if self.mould_type is tables.C:
            return tables.OVER_63_MM
        return tables.UNDER_63_MM if self.sieved else tables.UNDER_16_MM

    @property
    def clauses(self) -> Clauses:
        clause = self.mould_type.clause
        return Clauses(
            mould=clause(1),
            weigh=clause(10),
            tins=clause(11),
            stop=clause(13),
            enough_points=clause(13),
            dry_density="10.2",
            zero_air_voids="Б.4",
            rise="8.8.3",
            peak="10.3",
        )

    @property
    def layers_in_point(self) -> int:
        return self.mould_type.layers

    @property
    def nominal_volume_cm3(self) -> Decimal:
        return self.mould_type.volume_cm3

    @property
    def usual_volume_cm3(self) -> tuple[int, int]:
        return self.mould_type.usual_volume_cm3

    # Oversize

    @property
    def has_oversize(self) -> bool:
        grading = self.grading
        return bool(grading and grading.over(self.mould_type.sieve_mm))

    @property
    def awaits_sieving(self) -> bool:
        return self.has_oversize and self.sieved is None

    @property
    def oversize_pct(self) -> Decimal:
        """As it was sieved out, before 8.6.6 or 8.7.6 drops a small share."""
        if self.sieved is None:
            return Decimal("0.0")
        return formulas.oversize_share(self.sieved.retained_g, self.sieved.total_g)

    @property
    def coarse_pct(self) -> Decimal:
        return formulas.counted_share(self.oversize_pct)

    @property
    def coarse(self) -> tuple[Decimal, Decimal | None] | None:
        if self.awaits_sieving or (self.coarse_pct and self.coarse_density is None):
            return None
        return self.coarse_pct, self.coarse_density

    # Portions

    @property
    def curing(self) -> tables.Curing:
        return tables.curing(self.start.soil)

    @property
    def rise_pct(self) -> tuple[Decimal, Decimal]:
        return tables.RISE_PCT

    @property
    def widest_step_pct(self) -> Decimal | None:
        wet_soil = (self.start.expected_optimum_pct or 0) > tables.LONGER_RISE_OVER_PCT
        return None if wet_soil else tables.RISE_PCT[1]

    @property
    def driest_possible_pct(self) -> Decimal:
        """The soil is oven-dry, so any amount of water can be had."""
        return Decimal("0.5")

    @property
    def setting(self) -> timedelta | None:
        minutes = self.start.setting_min if self.start.binder == "inorganic" else None
        return None if minutes is None else timedelta(seconds=int(60 * minutes))

    def bound_at(self, portion: Portion) -> datetime:
        return self.binder_times.get(portion.number, portion.at)

    def sets_at(self, portion: Portion) -> datetime | None:
        return None if self.setting is None else self.bound_at(portion) + self.setting

    def wetted(self, step: Wet, at: datetime) -> Portion:
        water_g = step.water_g
        if water_g is None:
            water_g = formulas.water_to_add(step.portion_g, step.target_pct)
        number = len(self.portions) + 1
        return Portion(number, at, step.portion_g, step.target_pct, Decimal(0), water_g)

    def reused_portion(self, number: int | None) -> Portion | None:
        """The portion of a lost point, if a first layer with this `portion` would take it again."""
        if self.in_mould or not self.fillings:
            return None
        if number is None and not self.waiting_portions:
            number = self.fillings[-1].point.number
        point = self.points.get(number) if number else None
        portion = self.portion(point.number) if point and point.discarded else None
        return portion if portion and not portion.discarded else None

    def portion_for(self, layer: Layer) -> Portion | None:
        point = self.in_mould or self.resumable(layer.portion)
        number = point.number if point else layer.portion
        return self.reused_portion(number) or self.portion(number)

    # Points

    @property
    def filling(self) -> Filling | None:
        return self.fillings[-1] if self.in_mould and self.fillings else None

    def filling_for(self, layer: Layer) -> Filling | None:
        """The one that this layer would go on top of."""
        return self.fillings[-1] if self.resumable(layer.portion) else self.filling

    def voids(self, trim: Trim) -> bool:
        """9.x.8"""
        return formulas.mean_excess(trim.excess_mm) > self.mould_type.most_excess_mm

    @property
    def counted_points(self) -> int:
        """9.x.13 counts the results that the graph is drawn from."""
        return sum(point.mass_g is not None for point in self.good_points)

    @property
    def stony(self) -> bool:
        return self.start.soil in tables.STONY

    @property
    def tins_in_point(self) -> int:
        return 1 if self.stony else 3

    @property
    def particle_density(self) -> Decimal | None:
        """Note 2 to 10.3: no zero-air-voids line with a binder."""
        return None if self.bound else self.start.particle_density

    @property
    def bound(self) -> bool:
        return self.start.binder is not None

    def squeeze_rule_applies(self) -> bool:
        return self.squeezed

    def squeezed_peak(self) -> Peak:
        """10.4"""
        return driest_highest_point(self.curve_points, "squeeze")

    def result(self, read: Mapping[str, Decimal] | None = None) -> Figures | None:
        if (peak := results.read_peak(self, read) if read else self.peak()) is None:
            return None
        return {**results.result(self, peak), "mould_type": self.mould_type.letter}

    # Evolving

    def apply(self, entry: Entry) -> None:
        step, at = entry.step, entry.at
        match step:
            case Receive():
                self.received, self.prepared_at = step, at
            case Grade():
                self.graded, self.graded_at = step, at
            case Dry():
                self.dried, self.dried_at, self.prepared_at = step, at, at
            case Sieve():
                self.sieved, self.prepared_at = step, at
            case Coarse():
                self.coarse_density = step.density
            case Wet():
                self.add_portion(self.wetted(step, at), entry.version)
                if step.binder_at:
                    self.binder_times[len(self.portions)] = step.binder_at
            case Layer() if portion := self.portion_for(step):
                self._add_layer(portion, step, entry)
            case Trim() if filling := self.filling:
                filling.point.at, filling.excess_mm = at, step.excess_mm
                filling.point.versions.append(entry.version)
                filling.voided = self.voids(step)
                if filling.voided:
                    self.strike_out(filling.point)
            case JournalHead():
                self.coarse_density = step.coarse_density
                if step.total_g and step.coarse_g:
                    self.sieved = Sieve.model_construct(
                        total_g=step.total_g, retained_g=step.coarse_g
                    )
        super().apply(entry)

    def _add_layer(self, portion: Portion, step: Layer, entry: Entry) -> None:
        if self.reused_portion(portion.number):
            del self.points[portion.number]
            self.given_moistures.pop(portion.number, None)
        if point := self.add_layer(portion.number, step.squeezed, entry):
            if point.layers == 1:
                self.fillings.append(Filling(point, entry.at))
            self.fillings[-1].layers.append(step)
            if step.binder_at:
                self.binder_times[portion.number] = step.binder_at
