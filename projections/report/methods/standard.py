"""GOST 22733: the journal of Appendix Б and the graph of Appendix В."""

from collections.abc import Iterator

from ....domain.compaction.steps import AIR_DRY
from ....domain.standard.state import StandardCompaction
from .. import plots, results, signatures
from ..model import Block, Line, Lines, Section
from ..paper import Paper
from ..tables import row, table
from . import Journal, compaction
from .compaction import PEAK, given
from .compaction_sources import Sources
from .compaction_table import air_dry_table, journal_table, portions_table

MOISTURE_SCALES = plots.per_centimetre("1")  # Appendix В
DENSITY_SCALES = plots.per_centimetre("0.02")


def _results(paper: Paper) -> Section:
    blocks: list[Block] = [Lines(compaction.result_lines(paper))]
    body = [
        row(paper.figure_name(name), *(converted[key] for key in PEAK))
        for name in ("proctor_standard", "proctor_modified")
        if (converted := paper.result.get(name))
    ]
    if body:
        head = [row(paper.heading("for-reference"), *map(paper.figure_name, PEAK))]
        blocks.append(table(paper, "conversion", (5, 3, 2), head, body))
    return results.section(paper, paper.words("report.results"), blocks)


def _tables(paper: Paper) -> Iterator[Section]:
    words, sources = paper.words, Sources(paper)
    lines = [
        *compaction.sample_lines(paper),
        *_preparation(paper, sources),
        *compaction.closing_lines(paper, sources),
    ]
    blocks: list[Block] = [
        Lines(lines),
        journal_table(paper, sources, "7.4"),
        *air_dry_table(paper, sources),
        *portions_table(paper, sources),
        signatures.of_journal(paper),
    ]
    yield Section("journal", words("journal.standard"), blocks, new_page=True)


def _preparation(paper: Paper, sources: Sources) -> Iterator[Line]:
    state, words = sources.state, paper.words
    assert isinstance(state, StandardCompaction)
    grains, sieved = state.coarse_grains, state.total_g is not None or bool(state.coarse_g)
    coarse_g = state.coarse_g if sieved else None
    share = paper.result.get("coarse_pct", state.coarse[0] if state.coarse else None)
    yield given(paper, "total_g", state.total_g, "sieve", "total_g")
    yield given(paper, "coarse_g", coarse_g, "sieve", "on_20_g", "on_10_g", "on_5_g")
    moisture, density = (grains.moisture_pct, grains.density) if grains else (None, None)
    yield given(paper, "coarse_moisture_pct", moisture, "coarse", "moisture_pct")
    yield given(paper, "coarse_density", density, "coarse", "density")
    yield Line(words("journal.coarse_pct"), share if sieved else None)
    mended = paper.mended(sources.given.get(AIR_DRY), "moisture_pct")
    mended = mended or paper.mended_step("journal-head", "air_dry_moisture_pct")
    yield Line(words("journal.air_dry_moisture_pct"), state.moisture(AIR_DRY), mended)
    masses = [portion.mass_g.scaleb(-3) for portion in state.portions if portion.fresh]
    listed = "; ".join(map(paper.text, dict.fromkeys(masses))) or None
    yield Line(words("journal.portions-kg"), masses[0] if len(set(masses)) == 1 else listed)


def _graphs(paper: Paper) -> list[Section]:
    return compaction.graph(paper, paper.words("plot.standard"), MOISTURE_SCALES, DENSITY_SCALES)


JOURNAL = Journal(compaction.MAIN, _results, _tables, _graphs)
