"""The parts of a report, in their order."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ...domain.events import Approved
from ...workflows.aggregate import SoilTest
from .. import standing
from ..status import with_graph
from . import head, kept, remarks, trail
from .issue import Issue, Vouchers
from .methods import journal_of
from .model import Block, Lines, Paragraph, Plot, Report, Section, TestReport
from .paper import NOTHING, Paper, Wording
from .summary import summary

_LETTERHEAD = ("lab_name", "lab_address", "lab_contacts", "lab_accreditation")


def compose(papers: Sequence[Paper], now: datetime, version: str, *, audit: bool) -> Report:
    words, several = papers[0].words, len(papers) > 1
    tests = [_test_report(paper, now, version, audit) for paper in papers]
    issued = [paper.issue.approval for paper in papers if paper.issue.approval]
    last = max(issued, key=lambda each: each.recorded_at) if len(issued) == len(papers) else None
    return Report(
        language=words.language,
        title=words("report.titles") if several else tests[0].title,
        made_at=papers[0].local(last.recorded_at if last else now),
        program=f"soillab {last.program if last else version}",
        tests=tests,
        summary=summary(papers) if several else None,
    )


def _test_report(paper: Paper, now: datetime, version: str, audit: bool) -> TestReport:
    words, issue, vouchers = paper.words, paper.issue, paper.vouchers
    approval, number = issue.approval, issue.number
    kind = "report.calibration-title" if paper.is_calibration else "report.title"
    title = words(kind, number=number)
    document = with_graph(paper.test, words, now)
    if approval is None:
        title = words("report.draft-title", title=title)
    version = approval.program if approval else version
    return TestReport(
        number=number,
        title=title,
        draft=approval is None,
        stamp=head.stamp(paper),
        laboratory=[text for name in _LETTERHEAD if (text := vouchers.laboratory.get(name))],
        logo=vouchers.logo,
        header=f"{title} · {paper.test.start.sample}",
        footer=words("report.footer", version=version, seal=vouchers.seal),
        seal=vouchers.seal,
        sections=_sections(paper, audit),
        document=document,
        test=paper.test,
        laboratory_name=vouchers.laboratory.get("lab_name"),
    )


def with_report(
    test: SoilTest, approval: Approved, hashes: Sequence[str], readers: Sequence[Wording]
) -> Approved:
    """The approval with all that its report says, in each language."""
    findings = {words.language: standing.findings(test, words) for words in readers}
    said = {"findings": findings, "graph": standing.graph(test, readers[0])}
    approval, approved = approval.model_copy(update=said), test.as_of(test.version)
    approved.apply(approval)
    issue = Issue(approved, approved, approval)
    vouchers = Vouchers(approval.laboratory, None, "", hashes)
    report = {words.language: body(Paper(issue, vouchers, words)) for words in readers}
    return approval.model_copy(update={"report": kept.packed(report)})


def body(paper: Paper) -> Sequence[Section]:
    """All but what changes after the issue: the report's standing, and the audit trail."""
    approval = paper.issue.approval
    if approval and approval.report:
        return kept.unpacked(approval.report, paper.words)
    journal = journal_of(paper.method.name)
    sections = [
        head.section(paper),
        *trail.amendment(paper),
        journal.results(paper),
        *remarks.findings(paper),
        remarks.equipment(paper),
        head.foot(paper),
        *journal.tables(paper),
        *trail.corrections_and_notes(paper),
        *journal.graphs(paper),
    ]
    if approval is None:
        return sections
    return [replace(each, blocks=list(map(_without_blanks, each.blocks))) for each in sections]


def plots(paper: Paper) -> list[Plot]:
    approval = paper.issue.approval
    issued = approval and approval.report
    sections = body(paper) if issued else journal_of(paper.method.name).graphs(paper)
    return [block for each in sections for block in each.blocks if isinstance(block, Plot)]


def _sections(paper: Paper, audit: bool) -> list[Section]:
    sections = [*body(paper), *([trail.audit(paper)] if audit else [])]
    warnings = [Paragraph(text, "warning") for text in head.warnings(paper)]
    sections[0] = replace(sections[0], blocks=[*warnings, *sections[0].blocks])
    end = Paragraph(paper.words("report.end", number=paper.issue.number), "closing")
    sections[-1] = replace(sections[-1], blocks=[*sections[-1].blocks, end])
    return sections


def _without_blanks(block: Block) -> Block:
    """An issued report has no line that could be filled in afterwards."""
    if not isinstance(block, Lines):
        return block
    return Lines([replace(e, value=NOTHING) if e.value is None else e for e in block.lines])
