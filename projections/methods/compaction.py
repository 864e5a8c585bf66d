"""What the reports of both compaction methods share.

The captions of a journal are among those that the reader of typed journals knows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from ..report import plots, results
from ..report.model import Axis, Line, Section
from ..report.source import ReportSource
from .compaction_sources import Sources

PEAK = ("max_dry_density", "optimum_moisture_pct")
CORRECTED_PEAK = ("corrected_max_dry_density", "corrected_optimum_moisture_pct")
MAIN = (*PEAK, *CORRECTED_PEAK)


def result_lines(source: ReportSource) -> list[Line]:
    """With no coarse particles, the corrected figures would only repeat the plain ones."""
    result = source.result
    coarse = ("coarse_pct", *CORRECTED_PEAK) if result.get("coarse_pct") else ()
    keys = (*PEAK, *coarse, "basis", "zero_air_voids")
    return list(results.lines(source, {key: result.get(key) for key in keys}, MAIN))


def sample_lines(source: ReportSource) -> Iterator[Line]:
    def line(name: str) -> Line:
        return source.start_line(name, source.words(f"journal.{name}"))

    yield from map(line, ("sample", "site", "location"))
    yield source.depth_line(source.words("journal.depth_m"))
    yield line("layer_thickness_m")
    soil, readable = (
        line("soil"),
        source.words.first(f"journal.soil/{source.test.start.as_typed()['soil']}"),
    )
    yield replace(soil, value=readable or soil.value)
    if source.test.start.as_typed().get("soil_name"):
        yield line("soil_name")
    yield line("sampled_on")
    if source.test.start.particle_density:
        yield line("particle_density")


def title(source: ReportSource) -> str:
    """The one by which the importer knows the journal again."""
    assert source.method.paper_journal
    return source.words(source.method.paper_journal.title)


def given(source: ReportSource, key: str, value: Decimal | None, step: str, *names: str) -> Line:
    """A line that was typed in a step or, under the name `key`, in a journal's head."""
    origins = [*source.origins_of_step(step, *names), *source.origins_of_step("journal-head", key)]
    caption = source.words.first(f"journal.{source.method.standard}/{key}", f"journal.{key}")
    return source.line(caption or key, value, origins)


def closing_lines(source: ReportSource, sources: Sources) -> Iterator[Line]:
    words, points = source.words, sources.points
    volumes = {point.mould.volume_cm3 for point in points}
    if len(volumes) < 2:
        origins = [each for point in points for each in sources.of_mould(point, "volume_cm3")]
        yield source.line(words("journal.volume_cm3"), next(iter(volumes), None), origins)
    if sources.state.start.peak == "point":
        yield replace(source.start_line("peak"), value=words("journal.by-point"))
    for key in MAIN:
        caption = words.first(f"journal.{source.method.standard}/{key}", f"journal.{key}")
        yield Line(caption or key, source.figure(source.final_result.get(key)), strong=True)
    for key, day in zip(("journal.began", "journal.ended"), source.days, strict=True):
        yield Line(words(key), day)


def graph(
    source: ReportSource,
    title: str,
    x_scales: Sequence[Decimal] = (),
    y_scales: Sequence[Decimal] = (),
) -> list[Section]:
    words, result = source.words, source.result
    x = Axis(words("plot.moisture-pct"), x_scales)
    y = Axis(words(f"plot.{source.method.standard}/dry-density"), y_scales)
    points = plots.measured(source, plots.pairs(source, "moisture_pct", "dry_density"))
    peak = plots.mark(source, result.get(PEAK[1]), result.get(PEAK[0]), "peak")
    return plots.section(title, x, y, [*plots.lines(source), points, *plots.signs(source)], peak)
