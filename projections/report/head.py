"""The head and the foot of a report: what ISO/IEC 17025, 7.8.2 asks beside the results."""

from collections.abc import Iterator

from ...domain.core import events
from ..names import origins
from .model import Block, Line, Lines, Paragraph, Section
from .signatures import signatures
from .source import ReportSource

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


def warnings(source: ReportSource) -> Iterator[str]:
    """What a reader must know before trusting a figure."""
    words, issue, test = source.words, source.issue, source.test
    if issue.current.cancelled:
        cancelled = [e for e in issue.current.events if isinstance(e, events.Cancelled)][-1]
        day = source.day(cancelled.recorded_at)
        yield words("report.is-cancelled", day=day, by=cancelled.by, reason=cancelled.reason)
    if issue.approval is None:
        yield words("report.is-draft")
        if test.open:
            yield words("report.is-running")
        return
    if issue.later:
        day = source.day(issue.later.recorded_at)
        yield words("report.is-superseded", number=issue.later.number, day=day)
    elif amended := issue.current.review.amended:
        yield words("report.is-being-amended", day=source.day(amended.recorded_at))


def stamp(source: ReportSource) -> str | None:
    if source.issue.current.cancelled:
        return source.words("report.stamp-cancelled")
    if source.issue.approval is None:
        return source.words("report.stamp-draft")
    return source.words("report.stamp-superseded") if source.issue.later else None


def section(source: ReportSource) -> Section:
    return Section("head", None, [Lines([*_sample(source), *_test(source)])])


def _sample(source: ReportSource) -> Iterator[Line]:
    words, start = source.words, source.test.start
    if source.is_calibration:
        yield source.start_line("sample", words("report.device"))
        return
    given = {name for name, value in start.as_typed().items() if value not in (None, False)}
    for name in dict.fromkeys((*_FIRST, *start.fields())):
        if name not in _ELSEWHERE and (name in given or name in _ALWAYS):
            yield _said(source, source.start_line(name, words.first(f"caption.start/{name}")))
        if name == "location" and given & {"depth_m", "depth_to_m"}:
            yield source.depth_line(source.field_name("start", "depth_m"))
    yield _said(source, source.start_line("sampled_on"))


def _said(source: ReportSource, line: Line) -> Line:
    value = source.words("report.not-given") if line.value is None else line.value
    return Line(line.caption, value)


def _test(source: ReportSource) -> Iterator[Line]:
    words, test, approval = source.words, source.test, source.issue.approval
    received = next((e for e in test.entries.values() if e.step.name == "receive"), None)
    if test.transcribed:
        yield Line(words("report.typed-in-on"), source.day(test.started.recorded_at))
    elif received:
        yield Line(words("report.received-on"), source.day(received.at))
    elif not source.is_calibration:
        yield Line(words("report.registered-on"), source.day(test.entries[1].at))
    yield Line(words("report.tested-on"), source.period)
    title = words.first(f"title.{source.method.standard}")
    standard = f"{source.standard} {title}" if title else source.standard
    yield Line(words("report.method"), f"{source.method_name}; {standard}")
    if approval:
        yield Line(words("report.issued-on"), source.day(approval.recorded_at))


def foot(source: ReportSource) -> Section:
    words, approval = source.words, source.issue.approval
    scope = "report.this-device-only" if source.is_calibration else "report.this-sample-only"
    blocks: list[Block] = [
        Paragraph(f"{words(scope)} {words('report.whole-only')}", "small"),
        signatures(source, words("report.approver")),
    ]
    if not source.issue.of_the_first_release:
        names = ". ".join(each.removesuffix(".") for each in origins(source.test.events, words))
        blocks.append(Paragraph(words("report.origins", names=names), "small"))
    if approval and approval.own_work:
        blocks.append(Paragraph(words("report.own-work"), "small"))
    return Section("signatures", None, blocks)
