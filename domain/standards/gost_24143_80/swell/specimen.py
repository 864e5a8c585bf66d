"""One specimen in its device: what was done to it, and what its dials showed."""

from bisect import bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from ....core.arithmetic import mean, round_to
from ....core.calendar import Calendar
from ....core.instrument import Instrument
from ....core.message import Param, say
from ....core.working import figure
from ....soil.drying import Drying
from ..clay import formulas
from . import tables
from .schedule import Attendance, to_the_minute
from .steps import Drain, DryMass, Mount

ZERO = Decimal(0)


def mean_dial(dials: Sequence[Decimal]) -> Decimal:
    return dials[0] if len(dials) == 1 else figure("mean_dial_mm", round_to(mean(dials), "0.001"))


def listed(values: Sequence[Decimal]) -> Param:
    """With semicolons between them, since a comma may be a decimal mark."""
    if len(values) == 1:
        return values[0]
    return say("swell.list", first=values[0], rest=listed(values[1:]))


@dataclass
class Reading:
    at: datetime
    dial_mm: tuple[Decimal, ...]
    version: int = 0
    reset_to_mm: tuple[Decimal, ...] | None = None
    """What the dials were then set to."""
    observed: bool = True
    """False where a reset only carries the last reading on."""
    carried_mm: tuple[Decimal, ...] = (ZERO, ZERO)
    """What earlier resets and turns add to each dial, to bring it to the scale of n₀."""
    went_round: bool = False
    unattended: bool = False
    """A gauge recorded it by itself."""

    @property
    def counted_mm(self) -> tuple[Decimal, ...]:
        return tuple(dial + more for dial, more in zip(self.dial_mm, self.carried_mm, strict=False))

    @property
    def mean_mm(self) -> Decimal:
        return mean_dial(self.counted_mm)

    @property
    def left_at_mm(self) -> tuple[Decimal, ...]:
        return self.reset_to_mm or self.dial_mm


@dataclass
class Stage:
    """From the mounting, a `load` or the `soak`, until the next of them."""

    step: str
    at: datetime
    pressure_mpa: Decimal | None = None
    correction_mm: Decimal | None = None
    """m. None where the device's own movement is unknown, or it has not begun."""
    weight_kg: Decimal | None = None
    version: int = 0
    readings: list[Reading] = field(default_factory=list)
    """In order of time."""

    def add(self, reading: Reading) -> None:
        insort(self.readings, reading, key=lambda each: each.at)

    def until(self, at: datetime) -> list[Reading]:
        return self.readings[: bisect_right(self.readings, at, key=lambda each: each.at)]

    def attendance(self, calendar: Calendar) -> Attendance:
        return Attendance(calendar, self.at, [reading.at for reading in self.readings])


def movement_mm(readings: Sequence[Reading]) -> Decimal | None:
    """4.4: the span of the dial since the latest reading that is 16 h older than the last."""
    for first in reversed(range(len(readings))):
        if to_the_minute(readings[-1].at) - to_the_minute(readings[first].at) >= tables.STABLE_FOR:
            means = [reading.mean_mm for reading in readings[first:]]
            return max(means) - min(means)
    return None


def stable(readings: Sequence[Reading]) -> bool:
    moved = movement_mm(readings)
    return moved is not None and moved <= tables.STABLE_MM


def could_be_stable_at(readings: Sequence[Reading]) -> datetime | None:
    """The first time at which a reading would show stability, if the dial moves no more."""
    since, means = None, set()
    for reading in reversed(readings):
        means.add(reading.mean_mm)
        if max(means) - min(means) > tables.STABLE_MM:
            break
        since = reading.at
    return to_the_minute(since) + tables.STABLE_FOR if since else None


@dataclass(eq=False)
class Specimen:
    number: int
    mount: Mount
    stages: list[Stage]
    phase: str = "mounted"
    """Set by the specimen's own state machine."""
    device: Instrument | None = None
    drain: Drain | None = None
    drained_at: datetime | None = None
    drying: Drying | None = None
    dry_weighings: list[tuple[datetime, DryMass]] = field(default_factory=list)
    discarded: str | None = None
    spilled: str | None = None
    """Each is the reason."""
    resets: list[Reading] = field(default_factory=list)
    """Those that came with no reading of their own, and so say nothing of stability."""
    versions: list[int] = field(default_factory=list)

    @property
    def stage(self) -> Stage:
        return self.stages[-1]

    def stage_at(self, at: datetime) -> Stage:
        begun = (stage for stage in reversed(self.stages) if to_the_minute(stage.at) <= at)
        return next(begun, self.stages[0])

    @property
    def dial_history(self) -> list[Reading]:
        """From n₀ on, in order of time."""
        first = self.stages[0]
        later = [*(each for stage in self.stages for each in stage.readings), *self.resets]
        zero = Reading(first.at, self.mount.dial_mm, first.version)
        return [zero, *sorted(later, key=lambda each: (each.at, each.version))]

    def read_before(self, at: datetime) -> Reading:
        history = self.dial_history
        return next((each for each in reversed(history) if each.at <= at), history[0])

    @property
    def latest_at(self) -> datetime:
        """The time of the last thing done to it."""
        if self.drying:
            return self.drying.since
        return max([self.stage.at, *(reading.at for reading in self.stage.readings[-1:])])

    @property
    def pressure_mpa(self) -> Decimal | None:
        return self.stage.pressure_mpa

    @property
    def soaked(self) -> bool:
        return self.stage.step == "soak"

    @property
    def by_a_gauge(self) -> bool:
        """Its latest reading was one's own."""
        return any(each.unattended for each in self.stage.readings[-1:])

    @property
    def stable(self) -> bool:
        return stable(self.stage.readings)

    @property
    def upwards(self) -> int:
        """The sign of the dial's movement when the soil rises."""
        reverse = self.mount.dial_reversed
        if reverse is None and self.device:
            reverse = self.device.dial_reversed
        return -1 if reverse else 1

    def deformation_mm(self, stage: Stage, reading: Reading) -> Decimal:
        """Δh, clause 5.1 а."""
        rise = self.upwards * (reading.mean_mm - mean_dial(self.mount.dial_mm))
        correction = ZERO if stage.correction_mm is None else stage.correction_mm
        return figure("deformation_mm", round_to(rise - correction, "0.001"), specimen=self.number)

    def relative(self, stage: Stage, reading: Reading) -> Decimal:
        """δ, formula (3)."""
        swell = round_to(self.deformation_mm(stage, reading) / self.mount.height_mm, "0.001")
        return figure("swell", swell, specimen=self.number)

    @property
    def final_deformation_mm(self) -> Decimal | None:
        readings = self.stage.readings if self.soaked else None
        return self.deformation_mm(self.stage, readings[-1]) if readings else None

    @property
    def swell(self) -> Decimal | None:
        """δ at the last reading under water."""
        readings = self.stage.readings if self.soaked else None
        return self.relative(self.stage, readings[-1]) if readings else None

    @property
    def soaking_swell(self) -> Decimal | None:
        """The part of δ that the water gave: from where the load left it, over the same h."""
        if (final := self.final_deformation_mm) is None:
            return None
        return round_to((final - self._before_soaking_mm) / self.mount.height_mm, "0.001")

    @property
    def _before_soaking_mm(self) -> Decimal:
        dry = [self.deformation_mm(s, s.readings[-1]) for s in self.stages[:-1] if s.readings]
        return dry[-1] if dry else ZERO

    @property
    def swell_versions(self) -> list[int]:
        """The entries that δ rests on: the last reading, n₀, and the correction."""
        corrected = next((s for s in reversed(self.stages) if s.step == "load"), self.stage)
        last = [each.version for each in self.stage.readings[-1:]]
        return [*last, self.stages[0].version, corrected.version]

    @property
    def swelled(self) -> bool:
        """4.3: it has risen by more than 0.001 of its height from where it stood when soaked."""
        if not self.soaked:
            return False
        onset = self._before_soaking_mm + tables.ONSET * self.mount.height_mm
        return any(self.deformation_mm(self.stage, each) > onset for each in self.stage.readings)

    @property
    def soaked_long_enough_at(self) -> datetime:
        """4.3, for a specimen that does not swell."""
        return to_the_minute(self.stage.at) + tables.SOAKING_WITHOUT_SWELL

    def missed(self, calendar: Calendar) -> list[datetime]:
        """4.3 asks for readings from soaking until stability."""
        if not self.soaked:
            return []
        unread = self.stage.attendance(calendar).missed(self.drained_at or self.latest_at)
        return [due for due in unread if not stable(self.stage.until(due))]

    @property
    def initial_g(self) -> Decimal:
        return self.mount.mass_g - self.mount.ring_g

    @property
    def tare_g(self) -> Decimal:
        """The ring, until a weighing names a dish."""
        dishes = [step.tare_g for _, step in self.dry_weighings if step.tare_g is not None]
        return dishes[-1] if dishes else self.mount.ring_g

    @property
    def dry_g(self) -> Decimal | None:
        return self.drying.dry_g if self.drying and not self.spilled else None

    @property
    def initial_moisture(self) -> Decimal | None:
        return formulas.moisture(self.initial_g, self.dry_g) if self.dry_g else None

    @property
    def final_moisture(self) -> Decimal | None:
        drying, dry_g = self.drying, self.dry_g
        return formulas.moisture(drying.wet_g, dry_g) if drying and dry_g else None
