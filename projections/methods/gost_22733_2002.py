"""GOST 22733: the journal of Appendix Б and the graph of Appendix В."""

from collections.abc import Iterator

from ...domain.soil.compaction.steps import AIR_DRY
from ...domain.standards.gost_22733_2002.state import StandardCompaction
from ..report import plots, results, signatures
from ..report.journal import Journal
from ..report.model import Block, Line, Lines, Section
from ..report.source import ReportSource
from ..report.tables import row, table
from . import compaction
from .compaction import PEAK, given
from .compaction_ags import compaction_groups
from .compaction_sources import Sources
from .compaction_table import air_dry_table, journal_table, portions_table

MOISTURE_SCALES = plots.per_centimetre("1")  # Appendix В
DENSITY_SCALES = plots.per_centimetre("0.02")


def _results(source: ReportSource) -> Section:
    blocks: list[Block] = [Lines(compaction.result_lines(source))]
    body = [
        row(source.figure_name(name), *(converted[key] for key in PEAK))
        for name in ("proctor_standard", "proctor_modified")
        if (converted := source.result.get(name))
    ]
    if body:
        head = [row(source.heading("for-reference"), *map(source.figure_name, PEAK))]
        blocks.append(table(source, "conversion", (5, 3, 2), head, body))
    return results.section(source, source.words("report.results"), blocks)


def _tables(source: ReportSource) -> Iterator[Section]:
    sources = Sources(source)
    lines = [
        *compaction.sample_lines(source),
        *_preparation(source, sources),
        *compaction.closing_lines(source, sources),
    ]
    blocks: list[Block] = [
        Lines(lines),
        journal_table(source, sources, "7.4"),
        *air_dry_table(source, sources),
        *portions_table(source, sources),
        signatures.of_journal(source),
    ]
    yield Section("journal", compaction.title(source), blocks, new_page=True)


def _preparation(source: ReportSource, sources: Sources) -> Iterator[Line]:
    state, words = sources.state, source.words
    assert isinstance(state, StandardCompaction)
    grains, sieved = state.coarse_grains, state.total_g is not None or bool(state.coarse_g)
    coarse_g = state.coarse_g if sieved else None
    share = source.result.get("coarse_pct", state.coarse[0] if state.coarse else None)
    yield given(source, "total_g", state.total_g, "sieve", "total_g")
    yield given(source, "coarse_g", coarse_g, "sieve", "on_20_g", "on_10_g", "on_5_g")
    moisture, density = (grains.moisture_pct, grains.density) if grains else (None, None)
    yield given(source, "coarse_moisture_pct", moisture, "coarse", "moisture_pct")
    yield given(source, "coarse_density", density, "coarse", "density")
    yield Line(words("journal.coarse_pct"), share if sieved else None)
    in_the_head = source.origins_of_step("journal-head", "air_dry_moisture_pct")
    origins = [*sources.of_given_moisture(AIR_DRY), *in_the_head]
    yield source.line(words("journal.air_dry_moisture_pct"), state.moisture(AIR_DRY), origins)
    masses = [portion.mass_g.scaleb(-3) for portion in state.portions if portion.fresh]
    listed = "; ".join(map(source.text, dict.fromkeys(masses))) or None
    yield Line(words("journal.portions-kg"), masses[0] if len(set(masses)) == 1 else listed)


def _graphs(source: ReportSource) -> list[Section]:
    return compaction.graph(source, source.words("plot.standard"), MOISTURE_SCALES, DENSITY_SCALES)


JOURNAL = Journal(
    compaction.MAIN,
    _results,
    _tables,
    _graphs,
    compaction_groups(
        "GOST22733",
        "Standard compaction to GOST 22733-2002",
        {"GOST22733": "Mould of GOST 22733-2002"},
    ),
)
