"""What the journals of free swell and of swell under load share."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from ....domain.core.arithmetic import round_to
from ....domain.core.outcome import Pair
from ....domain.core.steps import Entry
from ....domain.standards.gost_24143_80.swell.specimen import ZERO, Reading, Specimen, Stage, listed
from ....domain.standards.gost_24143_80.swell.state import Swelling
from ....domain.standards.gost_24143_80.swell.steps import SpecimenStep
from ...report import plots
from ...report.model import Axis, Cell, Line, Mark, Origins, Section, Series, Table
from ...report.source import ReportSource
from . import clay

_SIZES = ("ring_height_cm", "height_cm", "diameter_cm", "area_cm2", "volume_cm3")
_TYPED_AS = {
    "gross_g": "mass_g",
    "height_cm": "height_mm",
    "tare_g": "ring_g",
    "ring_height_cm": "ring_height_mm",
    "diameter_cm": "diameter_mm",
}


def state_of(source: ReportSource) -> Swelling:
    state: Swelling = source.test.workflow.state
    return state


def device(specimen: Specimen) -> str | None:
    used = specimen.device
    return ", ".join(filter(None, (used.name, used.id))) if used else None


def device_line(source: ReportSource, caption: str) -> Line:
    names = dict.fromkeys(filter(None, map(device, state_of(source).kept)))
    return Line(caption, "; ".join(names) or None)


def properties(source: ReportSource) -> Iterator[Table]:
    specimens = {each.number: each for each in state_of(source).kept}

    def origins_of(number: int, when: str, key: str) -> Origins:
        specimen = specimens.get(number)
        if specimen is None:
            return ()
        if key == "dry_mass_g":
            return source.origins_in(
                [step for _, step in specimen.dry_weighings], "mass_g", "tare_g"
            )
        drained = when == "after" and key in ("gross_g", "height_cm")
        return source.origins_in(
            [specimen.drain if drained else specimen.mount], _TYPED_AS.get(key, "")
        )

    return clay.properties(source, "ring", _SIZES, origins_of)


def lines_of(specimen: Specimen, stage: Stage) -> list[Reading]:
    """A stage's readings, with the times at which the dials were only set anew."""
    resets = [each for each in specimen.resets if specimen.stage_at(each.at) is stage]
    return sorted([*stage.readings, *resets], key=lambda each: each.at)


def remark(source: ReportSource, reading: Reading) -> str | None:
    """What a reader needs, to get Δh from a dial that is no longer on the scale of n₀."""
    words, parts = source.words, []
    if reading.observed and any(reading.carried_mm):
        parts.append(words("journal.counted-as", dials=listed(reading.counted_mm)))
    if reading.reset_to_mm:
        parts.append(words("journal.reset-to", dials=listed(reading.reset_to_mm)))
    return "; ".join(parts) or None


def of_stage(source: ReportSource, specimen: Specimen, stage: Stage, name: str) -> Origins:
    def began_it(entry: Entry) -> bool:
        step = entry.step
        own = isinstance(step, SpecimenStep) and step.specimen in (None, specimen.number)
        return own and (step.name, entry.at) == (stage.step, stage.at)

    return source.origins_where(began_it, name)


def when(source: ReportSource, done: Stage | Reading, origins: Origins = ()) -> tuple[Cell, Cell]:
    return Cell(source.day(done.at)), source.cell(source.clock(done.at), origins)


def formula_note(source: ReportSource, specimen: Specimen) -> str:
    key = "journal.swell-formula" if specimen.upwards > 0 else "journal.swell-formula-reversed"
    return source.words(key, height=specimen.mount.height_mm)


def hours(stage: Stage, reading: Reading) -> Decimal:
    return round_to(Decimal(max((reading.at - stage.at) // timedelta(seconds=1), 0)) / 3600, "0.01")


def in_time(specimen: Specimen) -> list[Pair]:
    """δ from the moment of soaking, when it stands where the last dry reading left it."""
    *dry, wet = specimen.stages
    if not (specimen.soaked and wet.readings):
        return []
    before = [specimen.relative(stage, stage.readings[-1]) for stage in dry if stage.readings]
    read = [(hours(wet, each), specimen.relative(wet, each)) for each in wet.readings]
    return [(ZERO, before[-1] if before else ZERO), *read]


def time_graph(source: ReportSource, series: list[Series], mark: Mark | None) -> list[Section]:
    x, y = (Axis(source.figure_name(key), from_zero=True) for key in ("hours", "swell"))
    return plots.section(source.words("plot.swell-in-time"), x, y, series, mark)
