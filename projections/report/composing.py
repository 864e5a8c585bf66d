"""The parts of a report, in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Literal

from ...domain.core.events import Approved
from ...workflows.engine.aggregate import SoilTest
from ...workflows.orders.parallels import Parallels
from ...workflows.ports import Progress, quiet
from .. import standing
from ..parallels import view as parallel_view
from ..status import with_graph
from ..translator import Translator
from . import head, kept, remarks, summary, trail
from .issue import Issue, Provenance
from .journal import journal_of
from .model import Block, Lines, Paragraph, Report, Section, TestReport
from .on_demand import OnDemand
from .source import NOTHING, ReportSource

LETTERHEAD = ("lab_name", "lab_address", "lab_contacts", "lab_accreditation")


def compose(
    sources: Sequence[ReportSource],
    now: datetime,
    version: str,
    *,
    audit: bool,
    progress: Progress = quiet,
) -> Report:
    """A test's report is composed when the writer comes to it, and `progress` is told then."""

    def test_report(index: int) -> TestReport:
        progress(index, len(sources))
        return _test_report(sources[index], now, version, audit)

    listed = [summary.listed(source) for source in sources]
    words, several, tests = sources[0].words, len(sources) > 1, OnDemand(len(sources), test_report)
    issued = [each.issued for each in listed if each.issued]
    made_at, program = (
        max(issued) if len(issued) == len(listed) else (sources[0].local(now), version)
    )
    return Report(
        language=words.language,
        title=words("report.titles") if several else tests[0].title,
        made_at=made_at,
        program=f"soillab {program}",
        tests=tests,
        summary=summary.of(listed, sources[0]) if several else None,
        stamp=next((each.stamp for each in listed if not each.issued), None),
    )


def _test_report(source: ReportSource, now: datetime, version: str, audit: bool) -> TestReport:
    words, issue, provenance = source.words, source.issue, source.provenance
    approval, number = issue.approval, issue.number
    kind = "report.calibration-title" if source.is_calibration else "report.title"
    title = words(kind, number=number)
    document = with_graph(source.test, words, now)
    if approval is None:
        title = words("report.draft-title", title=title)
    version = approval.program if approval else version
    return TestReport(
        number=number,
        title=title,
        draft=approval is None,
        stamp=head.stamp(source),
        laboratory=[text for name in LETTERHEAD if (text := provenance.laboratory.get(name))],
        logo=provenance.logo,
        header=f"{title} · {source.test.start.sample}",
        footer=words("report.footer", version=version, seal=provenance.seal),
        seal=provenance.seal,
        sections=_sections(source, audit),
        document=document,
        test=source.test,
        laboratory_name=provenance.laboratory.get("lab_name"),
    )


def with_report(
    test: SoilTest,
    approval: Approved,
    hashes: Sequence[str],
    parallels: Parallels | None,
    translators: Sequence[Translator],
) -> Approved:
    """The approval with all that its report says, in each language."""
    findings = {words.language: standing.findings(test, words) for words in translators}
    said = {"findings": findings, "graph": standing.graph(test, translators[0])}
    approval, approved = approval.model_copy(update=said), test.as_of(test.version)
    approved.apply(approval)
    issue = Issue(approved, approved, approval)
    provenance = Provenance(approval.laboratory, None, "", hashes, parallels)
    report = {words.language: body(ReportSource(issue, provenance, words)) for words in translators}
    return approval.model_copy(update={"report": kept.packed(report)})


def body(source: ReportSource) -> Sequence[Section]:
    """All but what changes after the issue: the report's standing, and the audit trail."""
    approval = source.issue.approval
    if approval and approval.report:
        return kept.unpacked(approval.report, source.words)
    journal = journal_of(source.method.name)
    sections = [
        head.section(source),
        *trail.amendment(source),
        journal.results(source),
        *_parallels(source),
        *remarks.findings(source),
        remarks.equipment(source),
        head.foot(source),
        *journal.tables(source),
        *trail.corrections_and_notes(source),
        *journal.graphs(source),
    ]
    if approval is None:
        return sections
    return [replace(each, blocks=list(map(_without_blanks, each.blocks))) for each in sections]


def _parallels(source: ReportSource) -> Iterator[Section]:
    words, found = source.words, source.provenance.parallels
    if found and (said := parallel_view(found, words, source.test.name))["message"]:
        style: Literal["warning", "plain"] = "warning" if said["agree"] is False else "plain"
        yield Section("results", words("parallel.title"), [Paragraph(said["message"], style)])


def parts(source: ReportSource, kind: Literal["journal", "graph"]) -> list[Block]:
    """For a page: as issued, or as the test stands."""
    approval, journal = source.issue.approval, journal_of(source.method.name)
    composed = journal.tables if kind == "journal" else journal.graphs
    sections = body(source) if approval and approval.report else composed(source)
    return [block for each in sections if each.kind == kind for block in each.blocks]


def _sections(source: ReportSource, audit: bool) -> list[Section]:
    sections = [*body(source), *([trail.audit(source)] if audit else [])]
    warnings = [Paragraph(text, "warning") for text in head.warnings(source)]
    sections[0] = replace(sections[0], blocks=[*warnings, *sections[0].blocks])
    end = Paragraph(source.words("report.end", number=source.issue.number), "closing")
    sections[-1] = replace(sections[-1], blocks=[*sections[-1].blocks, end])
    return sections


def _without_blanks(block: Block) -> Block:
    """An issued report has no line that could be filled in afterwards."""
    if not isinstance(block, Lines):
        return block
    return Lines([replace(e, value=NOTHING) if e.value is None else e for e in block.lines])
