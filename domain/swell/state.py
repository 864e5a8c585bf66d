"""A swelling test: one specimen, or a series of twins side by side."""

from dataclasses import dataclass, field
from decimal import Decimal

from ..clay.steps import ClayStart
from ..drying import Drying
from ..equipment.instrument import Instrument, InstrumentKind, first_of
from ..settings import Settings
from ..steps import Entry
from .plan import Plan
from .specimen import ZERO, Reading, Specimen, Stage
from .steps import (
    Discard,
    Drain,
    DryMass,
    FreeSoak,
    Load,
    LoadedStart,
    Mount,
    ReadDials,
    Soak,
    SpecimenStep,
)


@dataclass
class Swelling:
    start: ClayStart
    settings: Settings
    specimens: list[Specimen] = field(default_factory=list)
    """In the order mounted, the discarded ones too."""

    @property
    def under_load(self) -> bool:
        return isinstance(self.start, LoadedStart)

    @property
    def pressures_mpa(self) -> tuple[Decimal, ...]:
        return self.start.pressures_mpa if isinstance(self.start, LoadedStart) else ()

    @property
    def kept(self) -> list[Specimen]:
        kept = (each for each in self.specimens if each.discarded is None)
        return sorted(kept, key=lambda each: each.number)

    @property
    def plan(self) -> Plan:
        return Plan.of(self.pressures_mpa, self.kept)

    @property
    def highest_mpa(self) -> Decimal:
        """Of the pressures planned or applied."""
        return max([*self.pressures_mpa, *(each.pressure_mpa or ZERO for each in self.kept)])

    def number_meant(self, step: SpecimenStep) -> int:
        """Without a number it is the only specimen there is, or else 1."""
        if step.specimen is not None:
            return step.specimen
        kept = self.kept
        return kept[0].number if len(kept) == 1 and not isinstance(step, Mount) else 1

    def meant(self, step: SpecimenStep) -> Specimen | None:
        number = self.number_meant(step)
        return next((each for each in reversed(self.specimens) if each.number == number), None)

    def device_named(self, entry: Entry) -> Instrument | None:
        kind = InstrumentKind.OEDOMETER if self.under_load else InstrumentKind.SWELL_DEVICE
        return first_of(kind, entry.instruments)

    def mount(self, step: Mount, entry: Entry) -> None:
        number, stages = self.number_meant(step), [Stage(step.name, entry.at)]
        self.specimens.append(Specimen(number, step, stages, device=self.device_named(entry)))

    def apply(self, specimen: Specimen, entry: Entry) -> None:
        step, at, last = entry.step, entry.at, specimen.stage
        device = specimen.device = self.device_named(entry) or specimen.device
        match step:
            case Load():
                m = correction_mm(step, device)
                specimen.stages.append(Stage(step.name, at, step.pressure_mpa, m, step.weight_kg))
            case FreeSoak():
                specimen.stages.append(Stage(step.name, at, None, correction_mm(step, device)))
            case Soak():
                specimen.stages.append(
                    Stage(step.name, at, last.pressure_mpa, last.correction_mm, last.weight_kg)
                )
            case ReadDials():
                specimen.stage_at(at).add(Reading(at, step.dial_mm))
            case Drain():
                specimen.drain, specimen.drained_at = step, at
                specimen.drying = Drying(self.settings, step.mass_g - specimen.mount.ring_g, at)
            case DryMass() if specimen.drying:
                specimen.dry_weighings.append((at, step))
                specimen.drying.weigh(step.mass_g - specimen.tare_g, at, step.constant)
            case Discard():
                specimen.discarded = step.reason


def calibrated_mm(step: Load | FreeSoak, device: Instrument | None) -> Decimal | None:
    pressure = step.pressure_mpa if isinstance(step, Load) else ZERO
    return device.correction_at(pressure) if device else None


def correction_mm(step: Load | FreeSoak, device: Instrument | None) -> Decimal | None:
    """m of 3.2. What was typed outranks the calibration."""
    return calibrated_mm(step, device) if step.correction_mm is None else step.correction_mm
