"""The head and the foot of a report: what ISO/IEC 17025, 7.8.2 asks beside the results."""

from collections.abc import Iterator

from ...domain import events
from .model import Block, Line, Lines, Paragraph, Section
from .paper import Paper
from .signatures import signatures

_ALWAYS = ("customer", "sample", "description", "sampled_on")
_FIRST = (
    "customer",
    "site",
    "structure_name",
    "sample",
    "soil_name",
    "soil",
    "description",
    "location",
)
_ELSEWHERE = (
    "depth_m",
    "depth_to_m",
    "sampled_on",
    "tested_on",
    "tested_until",
    "peak",
    "equipment",
)


def warnings(paper: Paper) -> Iterator[str]:
    """What a reader must know before trusting a figure."""
    words, issue, test = paper.words, paper.issue, paper.test
    if issue.current.cancelled:
        cancelled = [e for e in issue.current.events if isinstance(e, events.Cancelled)][-1]
        day = paper.day(cancelled.recorded_at)
        yield words("report.is-cancelled", day=day, by=cancelled.by, reason=cancelled.reason)
    if issue.approval is None:
        yield words("report.is-draft")
        if test.open:
            yield words("report.is-running")
        return
    if issue.later:
        day = paper.day(issue.later.recorded_at)
        yield words("report.is-superseded", number=issue.later.number, day=day)
    elif amended := issue.current.review.amended:
        yield words("report.is-being-amended", day=paper.day(amended.recorded_at))


def stamp(paper: Paper) -> str | None:
    if paper.issue.current.cancelled:
        return paper.words("report.stamp-cancelled")
    if paper.issue.approval is None:
        return paper.words("report.stamp-draft")
    return paper.words("report.stamp-superseded") if paper.issue.later else None


def section(paper: Paper) -> Section:
    return Section("head", None, [Lines([*_sample(paper), *_test(paper)])])


def _sample(paper: Paper) -> Iterator[Line]:
    words, start = paper.words, paper.test.start
    if paper.is_calibration:
        yield paper.start_line("sample", words("report.device"))
        return
    given = {name for name, value in start.as_typed().items() if value not in (None, False)}
    for name in dict.fromkeys((*_FIRST, *start.fields())):
        if name not in _ELSEWHERE and (name in given or name in _ALWAYS):
            yield _said(paper, paper.start_line(name, words.first(f"caption.start/{name}")))
        if name == "location" and given & {"depth_m", "depth_to_m"}:
            yield paper.depth_line(paper.field_name("start", "depth_m"))
    yield _said(paper, paper.start_line("sampled_on"))


def _said(paper: Paper, line: Line) -> Line:
    value = paper.words("report.not-given") if line.value is None else line.value
    return Line(line.caption, value)


def _test(paper: Paper) -> Iterator[Line]:
    words, test, approval = paper.words, paper.test, paper.issue.approval
    received = next((e for e in test.entries.values() if e.step.name == "receive"), None)
    if test.transcribed:
        yield Line(words("report.typed-in-on"), paper.day(test.started.recorded_at))
    elif received:
        yield Line(words("report.received-on"), paper.day(received.at))
    elif not paper.is_calibration:
        yield Line(words("report.registered-on"), paper.day(test.entries[1].at))
    yield Line(words("report.tested-on"), paper.period)
    title = words.first(f"title.{paper.method.standard}")
    standard = f"{paper.standard} {title}" if title else paper.standard
    yield Line(words("report.method"), f"{paper.method_name}; {standard}")
    if approval:
        yield Line(words("report.issued-on"), paper.day(approval.recorded_at))


def foot(paper: Paper) -> Section:
    words, approval = paper.words, paper.issue.approval
    scope = "report.this-device-only" if paper.is_calibration else "report.this-sample-only"
    blocks: list[Block] = [
        Paragraph(f"{words(scope)} {words('report.whole-only')}", "small"),
        signatures(paper, words("report.approver")),
    ]
    if approval and approval.own_work:
        blocks.append(Paragraph(words("report.own-work"), "small"))
    return Section("signatures", None, blocks)
