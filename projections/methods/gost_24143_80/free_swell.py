"""GOST 24143: the journal of Appendix 3, and swell against time."""

from collections.abc import Iterator
from decimal import Decimal

from ....domain.standards.gost_24143_80.swell.specimen import Specimen
from ...report import plots, results, signatures
from ...report.journal import Journal
from ...report.model import Block, Cell, Origins, Section, Series, Table
from ...report.source import ReportSource
from ...report.tables import row, table
from . import clay, swell
from .ags import FREE_SWELL

MAIN = ("free_swell", "final_moisture")


def _tables(source: ReportSource) -> Iterator[Section]:
    words = source.words
    blocks: list[Block] = [
        clay.head(source, swell.device_line(source, words("journal.swell-device"))),
        *swell.properties(source),
        *(_readings(source, each) for each in swell.state_of(source).specimens),
        signatures.of_journal(source),
    ]
    yield Section("journal", words("journal.free-swell"), blocks, new_page=True)


def _readings(source: ReportSource, specimen: Specimen) -> Table:
    """The form has a column a reading, and room for nine. Here each has a row."""
    words, mount, lost = source.words, specimen.mount, specimen.discarded is not None
    blank, body = [None] * 3, []
    for stage in specimen.stages:
        began = swell.when(source, stage, swell.of_stage(source, specimen, stage, "at"))
        wet = stage.step == "soak"
        if wet:
            m = source.cell(
                stage.correction_mm, swell.of_stage(source, specimen, stage, "correction_mm")
            )
            body.append(row(*began, None, None, m, None, None, words("journal.soak"), struck=lost))
        else:
            dials = _dials(source, mount.dial_mm, source.origins_in([mount], "dial_mm"))
            body.append(
                row(*began, None, dials, *blank, words("journal.specimen-set"), struck=lost)
            )
        body += (
            row(
                *swell.when(source, reading),
                *[None] * 5,
                swell.remark(source, reading),
                struck=lost,
            )
            if not reading.observed
            else row(
                *swell.when(source, reading, source.origins(reading.version, "at")),
                swell.hours(stage, reading) if wet else None,
                _dials(source, reading.dial_mm, source.origins(reading.version, "dial_mm")),
                stage.correction_mm,
                specimen.deformation_mm(stage, reading),
                specimen.relative(stage, reading),
                swell.remark(source, reading),
                struck=lost,
            )
            for reading in swell.lines_of(specimen, stage)
        )
    keys = ("date", "time", "hours", "dial", "filters", "deformation", "swell", "remark")
    notes = clay.struck_note(source, specimen.number, specimen.discarded)
    return table(
        source,
        "readings",
        (4, 3, 4, 4, 4, 4, 4, 6),
        [source.headings(*keys)],
        body,
        title=words("journal.free-readings", number=specimen.number),
        notes=[*notes, swell.formula_note(source, specimen)],
    )


def _dials(source: ReportSource, dials: tuple[Decimal, ...], origins: Origins) -> Cell:
    return source.cell("; ".join(map(source.text, dials)) if len(dials) > 1 else dials[0], origins)


def _graphs(source: ReportSource) -> list[Section]:
    workflow = next(filter(None, map(swell.in_time, swell.state_of(source).kept)), None)
    if workflow is None:
        return []
    mark = plots.mark(source, workflow[-1][0], source.result.get("free_swell"), "free-swell")
    return swell.time_graph(source, [Series(None, workflow, "joined")], mark)


JOURNAL = Journal(MAIN, lambda source: results.plain(source, MAIN), _tables, _graphs, FREE_SWELL)
