"""GOST R 70456: the conclusion of section 11, table А.1, a journal and the graph of 10.3."""

from collections.abc import Iterator

from ...domain.standards.gost_r_70456_2022 import formulas
from ...domain.standards.gost_r_70456_2022.grading import MM_16, MM_31_5, MM_45, MM_63, WHOLE
from ...domain.standards.gost_r_70456_2022.state import Proctor
from ...domain.standards.gost_r_70456_2022.steps import Trim
from ..report import results, signatures
from ..report.journal import Journal
from ..report.model import Block, Line, Lines, Origins, Row, Section, Table
from ..report.source import NOTHING, ReportSource
from ..report.tables import row, table
from . import compaction
from .compaction import given
from .compaction_ags import compaction_groups
from .compaction_sources import Sources
from .compaction_table import journal_table, portions_table

SIEVES_MM = (MM_63, MM_45, MM_31_5, MM_16)


def _conclusion(source: ReportSource) -> Section:
    words = source.words
    lines = [
        Line(words("journal.designation"), source.standard),
        Line(words("report.tested-on"), source.period),
        Line(words("journal.tested-by"), source.provenance.laboratory.get("lab_name")),
        Line(source.figure_name("mould_type"), source.figure(source.result.get("mould_type"))),
        *compaction.result_lines(source),
    ]
    return results.section(source, words("journal.conclusion"), [Lines(lines)])


def _tables(source: ReportSource) -> Iterator[Section]:
    words, sources = source.words, Sources(source)
    state = sources.state
    assert isinstance(state, Proctor)
    lines = [
        Line(words("journal.method"), source.method_name),
        *compaction.sample_lines(source),
        *_preparation(source, state),
        *compaction.closing_lines(source, sources),
    ]
    blocks: list[Block] = [
        Lines(lines),
        journal_table(source, sources, "10.1"),
        *_grading(source, state),
        *portions_table(source, sources),
        *_fillings(source, state),
        signatures.of_journal(source),
    ]
    yield Section("journal", compaction.title(source), blocks, new_page=True)


def _preparation(source: ReportSource, state: Proctor) -> Iterator[Line]:
    if state.start.binder:
        yield source.start_line("binder")
    known = state.graded or state.start.mould_type or state.mould or state.points
    yield Line(source.words("journal.mould_type"), state.mould_type.letter if known else None)
    if sieved := state.sieved:
        yield given(source, "total_g", sieved.total_g, "sieve", "total_g")
        yield given(source, "coarse_g", sieved.retained_g, "sieve", "retained_g")
        yield given(source, "coarse_density", state.coarse_density, "coarse", "density")
        if state.oversize_pct != state.coarse_pct:
            yield Line(source.words("journal.oversize-ignored"), state.oversize_pct)
    share = source.result.get("coarse_pct", state.coarse_pct if state.sieved else None)
    yield Line(source.words("journal.coarse_pct"), share)


def _grading(source: ReportSource, state: Proctor) -> Iterator[Table]:
    """A grading that was given as passes has no 45 mm sieve."""
    words, grade, grading = source.words, state.graded, state.grading
    if grade is None or grading is None:
        return
    used, notes = grading.passing, []
    head: list[Row] = [
        [
            source.heading("parameter", rows=2),
            source.heading("sieve", 4),
            source.heading("under-16", rows=2),
        ],
        row(*SIEVES_MM),
    ]
    names = {sieve: str(sieve).replace(".", "_") for sieve in SIEVES_MM}
    passes = (
        source.cell(used.get(sieve, NOTHING), source.origins_in([grade], f"passing_{name}_pct"))
        for sieve, name in names.items()
    )
    body = [
        row(
            words("journal.partial"),
            *(grading.partial.get(s, NOTHING) for s in SIEVES_MM),
            used[MM_16],
        ),
        row(
            words("journal.full"),
            *(grading.over(s) if s in used else NOTHING for s in SIEVES_MM),
            WHOLE,
        ),
        row(words("journal.passing"), *passes, NOTHING),
    ]
    if grade.total_g:
        fields = [f"on_{name}_g" for name in names.values()]
        masses = (source.cell(getattr(grade, f), source.origins_in([grade], f)) for f in fields)
        body.insert(0, row(words("journal.residue"), *masses, NOTHING))
        notes.append(words("journal.graded-mass", mass=grade.total_g))
    else:
        notes.append(words("journal.graded-elsewhere"))
    title = words("journal.grading")
    yield table(source, "grading", (5, 2, 2, 2, 2, 4), head, body, title=title, notes=notes)


def _fillings(source: ReportSource, state: Proctor) -> Iterator[Table]:
    body = []
    for filling in state.fillings:
        layers, excess = filling.layers, filling.excess_mm
        masses = "; ".join(source.text(layer.mass_g) for layer in layers)
        blows = (layer.blows or state.mould_type.blows for layer in layers)
        body.append(
            row(
                filling.point.number,
                source.cell(masses, source.origins_in(layers, "mass_g")),
                source.cell("; ".join(map(str, blows)), source.origins_in(layers, "blows")),
                source.cell("; ".join(map(source.text, excess)) or None, _trimmed(source, excess)),
                formulas.mean_excess(excess) if excess else None,
                struck=filling.point.discarded,
            )
        )
    if body:
        head = [source.headings("test-no", "layers", "blows", "excess", "mean-excess")]
        title = source.words("journal.fillings")
        yield table(source, "layers", (3, 8, 6, 5, 3), head, body, title=title)


def _trimmed(source: ReportSource, excess_mm: object) -> Origins:
    return source.origins_where(
        lambda entry: isinstance(entry.step, Trim) and entry.step.excess_mm is excess_mm,
        "excess_mm",
    )


JOURNAL = Journal(
    compaction.MAIN,
    _conclusion,
    _tables,
    lambda source: compaction.graph(source, source.words("plot.proctor")),
    compaction_groups(
        "GOST70456",
        "Modified Proctor to GOST R 70456-2022",
        {f"GOST70456{letter}": f"Mould {letter} of GOST R 70456-2022" for letter in "ABC"},
    ),
)
