"""Where a standard compaction test stands."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from ...core.arithmetic import round_to
from ...core.steps import Entry
from ...core.working import figure
from ...soil.compaction.parts import Clauses, Portion
from ...soil.compaction.peak import Peak, density_at, prominence
from ...soil.compaction.state import Compaction
from ...soil.compaction.steps import AIR_DRY, JournalHead
from . import formulas, tables
from .steps import Coarse, Dry, Layer, Receive, Sieve, StandardStart, Trim, Wet

CLAUSES = Clauses(
    mould="6.2.1",
    weigh="7.4",
    tins="7.5",
    stop="7.7",
    enough_points="4.4",
    dry_density="8.1",
    zero_air_voids="8.5",
    rise="7.1",
    peak="8.2",
    air_dry="6.1.7",
)
NO_COARSE = (Decimal("0.0"), None)


@dataclass(kw_only=True)
class StandardCompaction(Compaction):
    wet_density_step = "0.001"
    fewest_points = tables.FEWEST_POINTS

    start: StandardStart
    received: Receive | None = None
    sieved: Sieve | None = None
    total_g: Decimal | None = None
    coarse_g: Decimal = Decimal(0)
    coarse_grains: Coarse | None = None

    @property
    def clauses(self) -> Clauses:
        return CLAUSES

    @property
    def layers_in_point(self) -> int:
        return tables.LAYERS

    @property
    def nominal_volume_cm3(self) -> Decimal:
        return tables.MOULD_VOLUME_CM3

    @property
    def usual_volume_cm3(self) -> tuple[int, int]:
        return 980, 1020

    @property
    def counted_points(self) -> int:
        """A point that was cut short by squeezing counts (note to 7.7)."""
        return len(self.good_points)

    @property
    def cohesion(self) -> tables.Cohesion:
        return tables.COHESIVE if self.start.soil.cohesive else tables.NON_COHESIVE

    @property
    def rise_pct(self) -> tuple[Decimal, Decimal]:
        return self.cohesion.rise_pct

    @property
    def coarse(self) -> tuple[Decimal, Decimal | None] | None:
        if not self.coarse_g:
            return NO_COARSE
        grains, air_dry = self.coarse_grains, self.moisture(AIR_DRY)
        if self.total_g and self.trace_of_coarse and (grains is None or air_dry is None):
            return figure("coarse_pct", round_to(100 * self.coarse_g / self.total_g, "0.1")), None
        if grains is None or air_dry is None or self.total_g is None:
            return None
        share = formulas.coarse_share(self.coarse_g, self.total_g, air_dry, grains.moisture_pct)
        return share, grains.density

    @property
    def trace_of_coarse(self) -> bool:
        return 100 * self.coarse_g < tables.TRACE_PCT * (self.total_g or 0)

    @property
    def drains(self) -> bool:
        return not self.start.soil.cohesive

    @property
    def peak_is_marked(self) -> bool:
        return prominence(self.knots) >= tables.MARKED_PEAK

    def squeeze_rule_applies(self) -> bool:
        """8.3"""
        return self.drains and self.squeezing_moisture is not None and not self.peak_is_marked

    @property
    def squeezing_moisture(self) -> Decimal | None:
        moistures = (self.moisture(point.number) for point in self.good_points if point.squeezed)
        return min((moisture for moisture in moistures if moisture is not None), default=None)

    @property
    def optimum_below_squeezing(self) -> Decimal:
        below = tables.BELOW_SQUEEZING_PCT[self.start.soil]
        return max((self.squeezing_moisture or 0) - below, Decimal("0.0"))

    def squeezed_peak(self) -> Peak:
        optimum = self.optimum_below_squeezing
        return Peak(density_at(self.knots, optimum), optimum, "squeeze")

    def reused_portion(self, fresh: bool) -> Portion | None:
        """The wetting that the next one adds water to, or None if it starts from air-dry soil."""
        last = self.portions[-1] if self.portions else None
        anew = fresh or self.start.separate_portions or last is None or last.discarded
        return None if anew else last

    @property
    def replaced_by_wetting(self) -> list[Portion]:
        """With one reused portion, a fresh one takes the place of any that still waits."""
        return [] if self.start.separate_portions else self.waiting_portions

    @property
    def replaceable_from_pct(self) -> Decimal:
        reused = self.reused_portion(fresh=False)
        return self.aim_of(reused) if reused else Decimal(0)

    @property
    def first_targets_pct(self) -> tuple[Decimal, Decimal]:
        """Table 1. Air-dry soil that is already wetter starts as it is, or one rise on."""
        low, high = map(Decimal, tables.FIRST_MOISTURE_PCT[self.start.soil])
        air_dry = self.moisture(AIR_DRY) or low
        return low, air_dry + self.rise_pct[0] if air_dry > high else high

    def wetted(self, step: Wet, at: datetime) -> Portion:
        """The portion that this step would make (6.1.11, 7.1)."""
        if reused := self.reused_portion(step.fresh):
            present, last_g = max(reused.target_pct, reused.from_pct), reused.mass_g
        else:
            present = self.moisture(AIR_DRY) or Decimal(0)
            last_g = next((p.mass_g for p in reversed(self.portions) if p.fresh), tables.PORTION_G)
        mass_g = step.portion_g or last_g
        water_g = step.water_g
        if water_g is None:
            water_g = formulas.water_to_add(mass_g, present, step.target_pct)
        number = len(self.portions) + 1
        return Portion(number, at, mass_g, step.target_pct, present, water_g, fresh=not reused)

    def curing(self, portion: Portion) -> tuple[timedelta, str]:
        """How long the portion must stand, and the clause that says so."""
        if portion.fresh:
            return self.cohesion.first_curing, "6.1.13"
        return self.cohesion.later_curing, "7.5"

    @property
    def blows_are_over(self) -> bool:
        """Note to 7.7: a draining soil gets no more blows once water shows."""
        return bool(self.in_mould and self.in_mould.squeezed and self.drains)

    def extra_blows(self, excess_mm: Decimal) -> int:
        return 0 if self.blows_are_over else formulas.extra_blows(excess_mm)

    def apply(self, entry: Entry) -> None:
        step, at = entry.step, entry.at
        match step:
            case Receive():
                self.received, self.prepared_at = step, at
            case Dry():
                self.dried_at = self.prepared_at = at
            case Sieve():
                self.total_g, self.coarse_g, self.prepared_at = step.total_g, step.coarse_g, at
                self.sieved = step
            case Coarse():
                self.coarse_grains = step
            case Wet():
                portion = self.wetted(step, at)
                for replaced in self.replaced_by_wetting:
                    replaced.discarded = True
                self.add_portion(portion, entry.version)
            case Layer():
                self.add_layer(step.portion, step.squeezed, entry)
            case Trim() if point := self.in_mould:
                point.at = at
                point.versions.append(entry.version)
            case JournalHead():
                self._transcribe_head(step)
                self.given_versions[AIR_DRY] = entry.version
        super().apply(entry)

    def _transcribe_head(self, head: JournalHead) -> None:
        self.total_g, self.coarse_g = head.total_g, head.coarse_g or Decimal(0)
        if head.air_dry_moisture_pct is not None:
            self.given_moistures[AIR_DRY] = head.air_dry_moisture_pct
        if head.coarse_moisture_pct is not None and head.coarse_density is not None:
            moisture, density = head.coarse_moisture_pct, head.coarse_density
            self.coarse_grains = Coarse.model_construct(moisture_pct=moisture, density=density)
