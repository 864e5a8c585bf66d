"""What the reports of both compaction methods share.

The captions of a journal are among those that the reader of typed journals knows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from .. import plots, results
from ..model import Axis, Line, Section
from ..paper import Paper
from .compaction_sources import Sources

PEAK = ("max_dry_density", "optimum_moisture_pct")
CORRECTED_PEAK = ("corrected_max_dry_density", "corrected_optimum_moisture_pct")
MAIN = (*PEAK, *CORRECTED_PEAK)


def result_lines(paper: Paper) -> list[Line]:
    """With no coarse particles, the corrected figures would only repeat the plain ones."""
    result = paper.result
    coarse = ("coarse_pct", *CORRECTED_PEAK) if result.get("coarse_pct") else ()
    keys = (*PEAK, *coarse, "basis", "zero_air_voids")
    return list(results.lines(paper, {key: result.get(key) for key in keys}, MAIN))


def sample_lines(paper: Paper) -> Iterator[Line]:
    def line(name: str) -> Line:
        return paper.start_line(name, paper.words(f"journal.{name}"))

    yield from map(line, ("sample", "site", "location"))
    yield paper.depth_line(paper.words("journal.depth_m"))
    yield line("layer_thickness_m")
    soil, readable = (
        line("soil"),
        paper.words.first(f"journal.soil/{paper.test.start.as_typed()['soil']}"),
    )
    yield replace(soil, value=readable or soil.value)
    if paper.test.start.as_typed().get("soil_name"):
        yield line("soil_name")
    yield line("sampled_on")
    if paper.test.start.particle_density:
        yield line("particle_density")


def given(paper: Paper, key: str, value: Decimal | None, step: str, *names: str) -> Line:
    """A line that was typed in a step or, under the name `key`, in a journal's head."""
    mended = paper.mended_step(step, *names) or paper.mended_step("journal-head", key)
    caption = paper.words.first(f"journal.{paper.method.standard}/{key}", f"journal.{key}")
    return Line(caption or key, value, corrected=mended)


def closing_lines(paper: Paper, sources: Sources) -> Iterator[Line]:
    words, points = paper.words, sources.points
    volumes = {point.mould.volume_cm3 for point in points}
    if len(volumes) < 2:
        mended = any(sources.mould_mended(point, "volume_cm3") for point in points)
        yield Line(words("journal.volume_cm3"), next(iter(volumes), None), mended)
    if sources.state.start.peak == "point":
        yield replace(paper.start_line("peak"), value=words("journal.by-point"))
    for key in MAIN:
        caption = words.first(f"journal.{paper.method.standard}/{key}", f"journal.{key}")
        yield Line(caption or key, paper.figure(paper.final_result.get(key)), strong=True)
    for key, day in zip(("journal.began", "journal.ended"), paper.days, strict=True):
        yield Line(words(key), day)


def graph(
    paper: Paper, title: str, x_scales: Sequence[Decimal] = (), y_scales: Sequence[Decimal] = ()
) -> list[Section]:
    words, result = paper.words, paper.result
    x = Axis(words("plot.moisture-pct"), x_scales)
    y = Axis(words(f"plot.{paper.method.standard}/dry-density"), y_scales)
    points = plots.measured(paper, plots.pairs(paper, "moisture_pct", "dry_density"))
    peak = plots.mark(paper, result.get(PEAK[1]), result.get(PEAK[0]), "peak")
    return plots.section(title, x, y, [*plots.lines(paper), points, *plots.signs(paper)], peak)
