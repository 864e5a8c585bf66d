"""A swelling test: one specimen, or a series of twins side by side."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import ClassVar

from ....core.curves import averaged
from ....core.instrument import Instrument, InstrumentKind, are_magnitudes, first_of
from ....core.settings import Settings
from ....core.steps import Entry
from ....soil.drying import Drying
from ..clay.steps import ClayStart
from . import dials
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
    ResetDials,
    Soak,
    SpecimenStep,
    Spilled,
)


@dataclass
class Swelling:
    dials_go_round: ClassVar[bool] = True

    start: ClayStart
    settings: Settings
    specimens: list[Specimen] = field(default_factory=list)
    """In the order mounted, the discarded ones too."""
    typed_corrections: list[tuple[Stage, Decimal]] = field(default_factory=list)
    """Each `load` that gave its own m, with m as typed."""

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
    def all_drained(self) -> bool:
        """Of twins under load, whose curve is then final."""
        return self.under_load and bool(self.kept) and all(each.drain for each in self.kept)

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
        number, stages = (
            self.number_meant(step),
            [Stage(step.name, entry.at, version=entry.version)],
        )
        device = self.device_named(entry)
        self.specimens.append(
            Specimen(number, step, stages, device=device, versions=[entry.version])
        )

    def apply(self, specimen: Specimen, entry: Entry) -> None:
        step, at, last = entry.step, entry.at, specimen.stage
        device = specimen.device = self.device_named(entry) or specimen.device
        version = entry.version
        specimen.versions.append(version)
        match step:
            case Load():
                m, weight = self.correction_mm(step, device), step.weight_kg
                specimen.stages.append(Stage(step.name, at, step.pressure_mpa, m, weight, version))
                if step.correction_mm is not None:
                    self.typed_corrections.append((specimen.stage, step.correction_mm))
                    self._sign_corrections()
            case FreeSoak():
                m = self.correction_mm(step, device)
                specimen.stages.append(Stage(step.name, at, None, m, None, version))
            case Soak():
                load = last.pressure_mpa, last.correction_mm, last.weight_kg
                specimen.stages.append(Stage(step.name, at, *load, version))
            case ReadDials():
                self._read(
                    specimen, Reading(at, step.dial_mm, version, unattended=entry.unattended)
                )
            case ResetDials():
                read = step.before_mm
                self._read(specimen, Reading(at, read or (), version, step.dial_mm, bool(read)))
            case Drain():
                specimen.drain, specimen.drained_at = step, at
                specimen.drying = Drying(
                    self.settings, step.mass_g - specimen.mount.ring_g, [entry]
                )
            case DryMass() if specimen.drying:
                specimen.dry_weighings.append((at, step))
                specimen.drying.weigh(step.mass_g - specimen.tare_g, entry, step.constant)
            case Spilled():
                specimen.spilled = step.reason
            case Discard():
                specimen.discarded = step.reason

    def _read(self, specimen: Specimen, reading: Reading) -> None:
        latest = specimen.dial_history[-1]
        if reading.observed:
            specimen.stage_at(reading.at).add(reading)
        else:
            specimen.resets.append(reading)
        if latest.at <= reading.at:
            dials.carry(latest, reading, may_go_round=self.dials_go_round)
        else:
            dials.carry_all(specimen, may_go_round=self.dials_go_round)

    def lapsed(self) -> set[tuple[int, str]]:
        """The doubts of soil that is lost, and those of signs that have proved to be magnitudes."""
        lost = [v for each in self.specimens if each.discarded for v in each.versions]
        for each in self.kept:
            lost += each.drying.versions[:-1] if each.drying and each.spilled else ()
        signs = (
            stage.version for stage, typed in self.typed_corrections if typed != stage.correction_mm
        )
        codes = ("swell.oedometer-yields", "swell.correction-differs")
        return {*((v, "unlikely") for v in lost), *((v, code) for v in signs for code in codes)}

    # The correction m of 3.2

    def calibrated_mm(self, step: Load | FreeSoak, device: Instrument | None) -> Decimal | None:
        pressure = step.pressure_mpa if isinstance(step, Load) else ZERO
        return device.correction_at(pressure) if device else None

    def correction_mm(self, step: Load | FreeSoak, device: Instrument | None) -> Decimal | None:
        """What was typed outranks the calibration."""
        typed = step.correction_mm
        return self.calibrated_mm(step, device) if typed is None else typed

    @property
    def typed_as_magnitudes(self) -> bool:
        """The loads' own corrections are an oedometer's table, copied as laboratories keep it."""
        table = averaged((stage.pressure_mpa or ZERO, m) for stage, m in self.typed_corrections)
        return len(table) > 1 and are_magnitudes(table)

    def _sign_corrections(self) -> None:
        sign = -1 if self.typed_as_magnitudes else 1
        for stage, typed in self.typed_corrections:
            stage.correction_mm = sign * typed or typed
        for specimen in self.specimens:
            if specimen.soaked:
                specimen.stage.correction_mm = specimen.stages[-2].correction_mm
