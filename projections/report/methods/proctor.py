"""GOST R 70456: the conclusion of section 11, table А.1, a journal and the graph of 10.3."""

from collections.abc import Iterator

from ....domain.proctor import formulas
from ....domain.proctor.grading import MM_16, MM_31_5, MM_45, MM_63, WHOLE
from ....domain.proctor.state import Proctor
from ....domain.proctor.steps import Trim
from .. import results, signatures
from ..model import Block, Cell, Line, Lines, Row, Section, Table
from ..paper import NOTHING, Paper
from ..tables import row, table
from . import Journal, compaction
from .compaction import given
from .compaction_sources import Sources
from .compaction_table import journal_table, portions_table

SIEVES_MM = (MM_63, MM_45, MM_31_5, MM_16)


def _conclusion(paper: Paper) -> Section:
    words = paper.words
    lines = [
        Line(words("journal.designation"), paper.standard),
        Line(words("report.tested-on"), paper.period),
        Line(words("journal.tested-by"), paper.vouchers.laboratory.get("lab_name")),
        Line(paper.figure_name("mould_type"), paper.figure(paper.result.get("mould_type"))),
        *compaction.result_lines(paper),
    ]
    return results.section(paper, words("journal.conclusion"), [Lines(lines)])


def _tables(paper: Paper) -> Iterator[Section]:
    words, sources = paper.words, Sources(paper)
    state = sources.state
    assert isinstance(state, Proctor)
    lines = [
        Line(words("journal.method"), paper.method_name),
        *compaction.sample_lines(paper),
        *_preparation(paper, state),
        *compaction.closing_lines(paper, sources),
    ]
    blocks: list[Block] = [
        Lines(lines),
        journal_table(paper, sources, "10.1"),
        *_grading(paper, state),
        *portions_table(paper, sources),
        *_fillings(paper, state),
        signatures.of_journal(paper),
    ]
    yield Section("journal", words("journal.proctor"), blocks, new_page=True)


def _preparation(paper: Paper, state: Proctor) -> Iterator[Line]:
    if state.start.binder:
        yield paper.start_line("binder")
    known = state.graded or state.start.mould_type or state.mould or state.points
    yield Line(paper.words("journal.mould_type"), state.mould_type.letter if known else None)
    if sieved := state.sieved:
        yield given(paper, "total_g", sieved.total_g, "sieve", "total_g")
        yield given(paper, "coarse_g", sieved.retained_g, "sieve", "retained_g")
        yield given(paper, "coarse_density", state.coarse_density, "coarse", "density")
        if state.oversize_pct != state.coarse_pct:
            yield Line(paper.words("journal.oversize-ignored"), state.oversize_pct)
    share = paper.result.get("coarse_pct", state.coarse_pct if state.sieved else None)
    yield Line(paper.words("journal.coarse_pct"), share)


def _grading(paper: Paper, state: Proctor) -> Iterator[Table]:
    """A grading that was given as passes has no 45 mm sieve."""
    words, grade, grading = paper.words, state.graded, state.grading
    if grade is None or grading is None:
        return
    used, notes = grading.passing, []
    head: list[Row] = [
        [
            paper.heading("parameter", rows=2),
            paper.heading("sieve", 4),
            paper.heading("under-16", rows=2),
        ],
        row(*SIEVES_MM),
    ]
    names = {sieve: str(sieve).replace(".", "_") for sieve in SIEVES_MM}
    passes = (
        Cell(used.get(sieve, NOTHING), corrected=paper.mended_step("grade", f"passing_{name}_pct"))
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
        masses = (Cell(getattr(grade, f), corrected=paper.mended_step("grade", f)) for f in fields)
        body.insert(0, row(words("journal.residue"), *masses, NOTHING))
        notes.append(words("journal.graded-mass", mass=grade.total_g))
    else:
        notes.append(words("journal.graded-elsewhere"))
    title = words("journal.grading")
    yield table(paper, "grading", (5, 2, 2, 2, 2, 4), head, body, title=title, notes=notes)


def _fillings(paper: Paper, state: Proctor) -> Iterator[Table]:
    body = []
    for filling in state.fillings:
        layers, excess = filling.layers, filling.excess_mm
        mended = [paper.mended_in(layers, name) for name in ("mass_g", "blows")]
        blows = (layer.blows or state.mould_type.blows for layer in layers)
        body.append(
            row(
                filling.point.number,
                Cell("; ".join(paper.text(layer.mass_g) for layer in layers), corrected=mended[0]),
                Cell("; ".join(map(str, blows)), corrected=mended[1]),
                Cell(
                    "; ".join(map(paper.text, excess)) or None,
                    corrected=_trim_mended(paper, excess),
                ),
                formulas.mean_excess(excess) if excess else None,
                struck=filling.point.discarded,
            )
        )
    if body:
        head = [paper.headings("test-no", "layers", "blows", "excess", "mean-excess")]
        title = paper.words("journal.fillings")
        yield table(paper, "layers", (3, 8, 6, 5, 3), head, body, title=title)


def _trim_mended(paper: Paper, excess_mm: object) -> bool:
    return paper.mended_where(
        lambda entry: isinstance(entry.step, Trim) and entry.step.excess_mm is excess_mm,
        "excess_mm",
    )


JOURNAL = Journal(
    compaction.MAIN,
    _conclusion,
    _tables,
    lambda paper: compaction.graph(paper, paper.words("plot.proctor")),
)
