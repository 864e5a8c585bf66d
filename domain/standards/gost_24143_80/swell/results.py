"""The points, results, graphs and physical properties of a swelling test."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import chain
from typing import Literal

from ....core import working
from ....core.arithmetic import round_to
from ....core.curves import averaged
from ....core.message import Message, say
from ....core.outcome import Figures, Graph, Pair, Plotted
from ..clay.properties import row
from .pressure import MonotoneCurve, SwellingPressure, swelling_pressure, swells, trusted
from .specimen import ZERO, Specimen
from .state import Swelling
from .steps import Drain, Mount

READS_WITHIN = Decimal("0.3")
"""Of the computed pressure: about as far as two hands would continue one curve apart."""


def points(test: Swelling) -> list[Figures]:
    return [
        {
            "specimen": each.number,
            **({"pressure_mpa": each.pressure_mpa} if test.under_load else {}),
            "swell": each.swell,
            **({"soaking_swell": each.soaking_swell} if test.under_load else {}),
            "initial_moisture": each.initial_moisture,
            "final_moisture": each.final_moisture,
        }
        for each in test.kept
    ]


def properties(test: Swelling) -> list[Figures]:
    return [
        row(
            test.start,
            each.number,
            when,
            gross_g=weighed.mass_g if weighed else None,
            tare_g=each.mount.ring_g,
            height_mm=weighed.height_mm if weighed else None,
            diameter_mm=each.mount.diameter_mm,
            dry_g=each.dry_g,
            ring_height_mm=each.mount.ring_height_mm,
        )
        for each in test.kept
        for when, weighed in _weighings(each).items()
    ]


def _weighings(specimen: Specimen) -> dict[Literal["before", "after"], Mount | Drain | None]:
    return {"before": specimen.mount, "after": specimen.drain}


def free_result(test: Swelling) -> Figures | None:
    soaked = next((each for each in test.kept if each.soaked), None)
    return {"free_swell": soaked.swell, "final_moisture": soaked.final_moisture} if soaked else None


def free_graph(test: Swelling) -> Graph | None:
    specimen = next((each for each in test.kept if each.swell is not None), None)
    if specimen is None:
        return None
    stage = specimen.stage
    read = [(_hours(each.at - stage.at), specimen.relative(stage, each)) for each in stage.readings]
    return Graph("hours", "swell", read, {"swell-in-time": [(ZERO, ZERO), *read]}, read[-1])


def _hours(span: timedelta) -> Decimal:
    return round_to(Decimal(max(span // timedelta(seconds=1), 0)) / 3600, "0.01")


def measured(test: Swelling) -> list[Pair]:
    """(p, δ) of each twin that has been read under water."""
    pairs = ((each.pressure_mpa, each.swell) for each in test.kept)
    return [(p, swell) for p, swell in pairs if p is not None and swell is not None]


def loaded_result(test: Swelling) -> Figures | None:
    if not any(each.soaked for each in test.kept):
        return None
    pairs = measured(test)
    pressure = swelling_pressure(averaged(working.untraced(pairs)))
    mpa, extrapolated = (pressure.mpa, pressure.extrapolated) if pressure else (None, False)
    rule = "extension" if extrapolated else "crossing"
    return {
        "swelling_pressure_mpa": working.found("swelling_pressure_mpa", mpa, rule, chain(*pairs)),
        "extrapolated": extrapolated,
    }


def loaded_graph(test: Swelling) -> Graph | None:
    """Appendix 6."""
    knots = averaged(measured(test))
    if len(knots) < 2:
        return None
    return graph_of(test, trusted(tuple(knots)), swelling_pressure(knots))


def graph_of(test: Swelling, knots: Sequence[Pair], found: SwellingPressure | None) -> Graph:
    lines = {"swell-curve": MonotoneCurve(knots).trace()}
    mark = (found.mpa, ZERO) if found else None
    if found and found.extrapolated:
        lines["swell-extension"] = list(found.extension)
    return Graph("pressure_mpa", "swell", measured(test), lines, mark)


def plotted(test: Swelling) -> list[Plotted]:
    return [
        Plotted((each.pressure_mpa, each.swell), each.versions)
        for each in test.kept
        if each.pressure_mpa is not None and each.swell is not None
    ]


def read_mark(test: Swelling, read: Mapping[str, Decimal]) -> Pair:
    return round_to(read["swelling_pressure_mpa"], "0.001"), ZERO


def read_result(test: Swelling, read: Mapping[str, Decimal]) -> Figures:
    pressure, _ = read_mark(test, read)
    beyond = all(pressure > p for p, _ in measured(test))
    return {"swelling_pressure_mpa": pressure, "extrapolated": beyond}


def misread(test: Swelling, read: Mapping[str, Decimal]) -> Message | None:
    """The twins under lighter loads must have swelled, and those under heavier ones not."""
    (pressure, _), knots = read_mark(test, read), trusted(tuple(averaged(measured(test))))
    found = swelling_pressure(knots)
    sides = all(swell >= 0 if p < pressure else swell <= 0 for p, swell in knots if p != pressure)
    near = found is None or abs(pressure - found.mpa) <= READS_WITHIN * found.mpa
    if sides and near and swells(knots) and (found or pressure <= 2 * knots[-1][0]):
        return None
    return say("doubt.pressure-misread", pressure=pressure)
