"""The parts of a report, in their order."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ..status import with_graph
from . import head, remarks, trail
from .methods import journal_of
from .model import Block, Lines, Paragraph, Report, Section, TestReport
from .paper import NOTHING, Paper
from .summary import summary

_LETTERHEAD = ("lab_name", "lab_address", "lab_contacts", "lab_accreditation")


def compose(papers: Sequence[Paper], now: datetime, version: str, *, audit: bool) -> Report:
    words, several = papers[0].words, len(papers) > 1
    tests = [_test_report(paper, now, version, audit) for paper in papers]
    issued = [paper.issue.approval.recorded_at for paper in papers if paper.issue.approval]
    return Report(
        language=words.language,
        title=words("report.titles") if several else tests[0].title,
        made_at=papers[0].local(max(issued) if len(issued) == len(papers) else now),
        program=f"soillab {version}",
        tests=tests,
        summary=summary(papers) if several else None,
    )


def _test_report(paper: Paper, now: datetime, version: str, audit: bool) -> TestReport:
    words, issue, vouchers = paper.words, paper.issue, paper.vouchers
    approval, number = issue.approval, issue.number
    kind = "report.calibration-title" if paper.is_calibration else "report.title"
    title = words(kind, number=number)
    document = with_graph(paper.test, words, now)
    if approval:
        document["properties"] = approval.results.get("properties", [])
    else:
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


def _sections(paper: Paper, audit: bool) -> list[Section]:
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
        *([trail.audit(paper)] if audit else []),
    ]
    end = Paragraph(paper.words("report.end", number=paper.issue.number), "closing")
    sections[-1] = replace(sections[-1], blocks=[*sections[-1].blocks, end])
    if paper.issue.approval is None:
        return sections
    return [replace(each, blocks=list(map(_without_blanks, each.blocks))) for each in sections]


def _without_blanks(block: Block) -> Block:
    """An issued report has no line that could be filled in afterwards."""
    if not isinstance(block, Lines):
        return block
    return Lines([replace(e, value=NOTHING) if e.value is None else e for e in block.lines])
