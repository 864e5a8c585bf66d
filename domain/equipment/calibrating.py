"""Calibration by GOST 24143-80, 3.2: what the dial shows when there is no soil."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Annotated

from ..core.arithmetic import mean, round_to
from ..core.fields import Flag, Number, Several
from ..core.objections import Objections, breach, invalid, unlikely
from ..core.outcome import Figures, Graph
from ..core.steps import Entry, Finish, Start, Step, follows

REPEATS = 3  # 3.2, 3.2.1
PRESSURES_MPA = tuple(Decimal("0.05") * step for step in range(1, 21))  # 3.2.1
HOLD = timedelta(minutes=2)  # 3.2.1
USUAL_FILTERS_MM = Decimal("0.5")
USUAL_STEP_MM = Decimal("0.3")

Dials = Annotated[tuple[Decimal, ...], Several(Number("mm", least="-100", most="100"), 1, 2)]


class CalibrationStart(Start):
    """`sample` is the device's id."""

    dial_reversed: Flag = False


class NewFilters(Step):
    name = "filters"
    dial_mm: Dials


class Reading(Step):
    name = "reading"
    dial_mm: Dials


@dataclass
class Run:
    """One pair of filters, and what the dial showed with them."""

    zero: tuple[Decimal, ...]
    at: datetime
    movements: list[Decimal] = field(default_factory=list)


@dataclass
class Calibrating:
    start: CalibrationStart
    pressures: tuple[Decimal, ...]
    """One reading is taken at each. A swell device has one, at no pressure."""
    runs: list[Run] = field(default_factory=list)

    @property
    def loaded(self) -> bool:
        return bool(self.pressures[0])

    @property
    def under_way(self) -> Run | None:
        return next((run for run in self.runs if len(run.movements) < len(self.pressures)), None)

    @property
    def table(self) -> list[tuple[Decimal, Decimal]]:
        """The mean of the whole runs, at each pressure."""
        whole = [run.movements for run in self.runs if run is not self.under_way]
        means = [round_to(mean(column), "0.001") for column in zip(*whole, strict=True)]
        return list(zip(self.pressures, means, strict=False))

    def movement(self, run: Run, dials: tuple[Decimal, ...]) -> Decimal:
        """Positive when the stamp rises, as it does when soil swells."""
        moved = round_to(mean(dials) - mean(run.zero), "0.001")
        return 0 - moved if self.start.dial_reversed else moved

    def apply(self, entry: Entry) -> None:
        match entry.step:
            case NewFilters(dial_mm=dials):
                self.runs.append(Run(dials, entry.at))
            case Reading(dial_mm=dials) if run := self.under_way:
                run.movements.append(self.movement(run, dials))
                run.at = entry.at

    def judge(self, entry: Entry) -> Objections:
        if self.runs:
            yield from follows(entry.at, self.runs[-1].at)
        match entry.step:
            case Reading(dial_mm=dials) if run := self.under_way:
                yield from self._reading(run, dials, entry.at)
            case Finish() if len(self.runs) < REPEATS:
                yield breach("3.2", "calibration.too-few", count=len(self.runs), wanted=REPEATS)

    def _reading(self, run: Run, dials: tuple[Decimal, ...], at: datetime) -> Objections:
        if len(dials) != len(run.zero):
            yield invalid("calibration.dials", "dial_mm", count=len(run.zero))
            return
        if self.loaded and at < (ready := run.at + HOLD):
            yield breach("3.2.1", "calibration.too-soon", "at", hold=HOLD, ready=ready)
        moved = self.movement(run, dials) - (run.movements[-1] if run.movements else 0)
        if moved > 0 if self.loaded else moved < 0:
            yield unlikely("calibration.wrong-way", "dial_mm", moved=abs(moved))
        elif abs(moved) > (USUAL_STEP_MM if self.loaded else USUAL_FILTERS_MM):
            yield unlikely("calibration.jump", "dial_mm", moved=abs(moved))

    def points(self) -> list[Figures]:
        return [{"pressure_mpa": p, "correction_mm": m} for p, m in self.table if self.loaded]

    def result(self) -> Figures | None:
        if not self.table:
            return None
        runs = len(self.runs) - bool(self.under_way)
        return {"runs": runs} if self.loaded else {"runs": runs, "correction_mm": self.table[0][1]}

    def graph(self) -> Graph | None:
        if len(self.table) < 2:
            return None
        return Graph("pressure_mpa", "correction_mm", self.table, {"curve": self.table}, None)
