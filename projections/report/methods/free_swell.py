"""GOST 24143: the journal of Appendix 3, and swell against time."""

from collections.abc import Iterator
from decimal import Decimal

from ....domain.swell.specimen import Specimen
from .. import plots, results, signatures
from ..model import Block, Cell, Section, Series, Table
from ..paper import Paper
from ..tables import row, table
from . import Journal, clay, swell

MAIN = ("free_swell", "final_moisture")


def _tables(paper: Paper) -> Iterator[Section]:
    words = paper.words
    blocks: list[Block] = [
        clay.head(paper, swell.device_line(paper, words("journal.swell-device"))),
        *swell.properties(paper),
        *(_readings(paper, each) for each in swell.state_of(paper).specimens),
        signatures.of_journal(paper),
    ]
    yield Section("journal", words("journal.free-swell"), blocks, new_page=True)


def _readings(paper: Paper, specimen: Specimen) -> Table:
    """The form has a column a reading, and room for nine. Here each has a row."""
    words, mount, lost = paper.words, specimen.mount, specimen.discarded is not None
    blank, body = [None] * 3, []
    for stage in specimen.stages:
        began = swell.when(paper, stage, swell.stage_mended(paper, specimen, stage, "at"))
        wet = stage.step == "soak"
        if wet:
            mended = swell.stage_mended(paper, specimen, stage, "correction_mm")
            m = Cell(stage.correction_mm, corrected=mended)
            body.append(row(*began, None, None, m, None, None, words("journal.soak"), struck=lost))
        else:
            dials = _dials(paper, mount.dial_mm, paper.mended_in([mount], "dial_mm"))
            body.append(
                row(*began, None, dials, *blank, words("journal.specimen-set"), struck=lost)
            )
        body += (
            row(
                *swell.when(paper, reading, False),
                *[None] * 5,
                swell.remark(paper, reading),
                struck=lost,
            )
            if not reading.observed
            else row(
                *swell.when(paper, reading, swell.reading_mended(paper, reading, "at")),
                swell.hours(stage, reading) if wet else None,
                _dials(paper, reading.dial_mm, swell.reading_mended(paper, reading, "dial_mm")),
                stage.correction_mm,
                specimen.deformation_mm(stage, reading),
                specimen.relative(stage, reading),
                swell.remark(paper, reading),
                struck=lost,
            )
            for reading in swell.lines_of(specimen, stage)
        )
    keys = ("date", "time", "hours", "dial", "filters", "deformation", "swell", "remark")
    notes = clay.struck_note(paper, specimen.number, specimen.discarded)
    return table(
        paper,
        "readings",
        (4, 3, 4, 4, 4, 4, 4, 6),
        [paper.headings(*keys)],
        body,
        title=words("journal.free-readings", number=specimen.number),
        notes=[*notes, swell.formula_note(paper, specimen)],
    )


def _dials(paper: Paper, dials: tuple[Decimal, ...], mended: bool) -> Cell:
    return Cell("; ".join(map(paper.text, dials)) if len(dials) > 1 else dials[0], corrected=mended)


def _graphs(paper: Paper) -> list[Section]:
    course = next(filter(None, map(swell.in_time, swell.state_of(paper).kept)), None)
    if course is None:
        return []
    mark = plots.mark(paper, course[-1][0], paper.result.get("free_swell"), "free-swell")
    return swell.time_graph(paper, [Series(None, course, "joined")], mark)


JOURNAL = Journal(MAIN, lambda paper: results.plain(paper, MAIN), _tables, _graphs)
