"""A test as it stands: what is next, what was found, and the result."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import datetime

from ..domain.fields import Choice, Number, Several
from ..domain.forms import Field
from ..domain.message import say
from ..domain.objections import Objection, Severity, refuse
from ..domain.review import ReviewStatus
from ..workflows.aggregate import SoilTest
from ..workflows.chart import FINISHED
from ..workflows.course import Finding
from ..workflows.prompts import Prompt
from .reader import Document, Reader, plain

_FINDING_KINDS: Mapping[Severity, str] = {Severity.BREACH: "breach", Severity.UNLIKELY: "unlikely"}
_WORDED_FIELDS: dict[object, list[Document]] = {}


def heading(test: SoilTest) -> Document:
    return {"id": test.name, "method": test.method.name, "sample": test.start.sample}


def summary(test: SoilTest, reader: Reader, now: datetime) -> Document:
    start = test.start.as_typed()
    return {
        "id": test.name,
        "method": test.method.name,
        "standard": reader.render(say(f"source.{test.method.standard}")),
        "sample": start["sample"],
        "site": start.get("site"),
        "state": test.state,
        "version": test.version,
        "finished": test.state == FINISHED,
        "transcribed": test.transcribed,
        "started_at": None if test.transcribed else plain(test.entries[1].at, reader.zone),
        "start": start,
        "review": _review(test, reader),
        "next": [_prompt(test, prompt, reader, now) for prompt in test.prompts(now)],
        "findings": [finding(each, reader, test.method.name) for each in test.course.findings()],
    }


def status(test: SoilTest, reader: Reader, now: datetime) -> Document:
    """`result` is null until the test is finished, so that nobody signs a figure that may move."""
    method, state = test.method, test.course.state
    if test.review.status is ReviewStatus.APPROVED:
        issued = test.review.issued[-1].results
        points, result = issued["points"], issued["result"]
    else:
        points, result = method.points(state), None
        if test.state == FINISHED:
            result = method.result(state)
    return summary(test, reader, now) | {
        "points": plain(points, reader.zone),
        "result": plain(result, reader.zone),
        "unchecked": list(method.unchecked_in_a_journal) if test.transcribed else [],
    }


def with_graph(test: SoilTest, reader: Reader, now: datetime) -> Document:
    method, state = test.method, test.course.state
    graph = method.graph(state)
    return status(test, reader, now) | {
        "properties": plain(method.properties(state), reader.zone) if method.properties else [],
        "provisional": plain(method.result(state), reader.zone) if test.open else None,
        "graph": graph and plain(asdict(graph), reader.zone),
    }


def comparison(tests: Sequence[SoilTest], reader: Reader) -> Document:
    if len({test.name for test in tests}) < max(len(tests), 2):
        raise refuse("test.compare-two")
    method = tests[0].method
    for test in tests:
        if test.method is not method or method.parallel is None:
            raise refuse("test.compare-method", test=test.name)
        if test.state != FINISHED:
            raise refuse("test.not-finished", test=test.name)
    assert method.parallel
    samples = tuple(dict.fromkeys(test.start.sample for test in tests))
    notices = [reader.render(say("notice.samples-differ", samples=samples))] * (len(samples) > 1)
    each = [
        {"id": test.name, "sample": test.start.sample, "result": method.result(test.course.state)}
        for test in tests
    ]
    figures = method.parallel([test.course.state for test in tests])
    document: Document = plain({"tests": each, **figures, "notices": notices}, reader.zone)
    return document


def finding(found: Finding, reader: Reader, method: str | None = None) -> Document:
    objection, entry = found.objection, found.entry
    step = entry.step.name if entry else None
    return {
        "clause": objection.clause,
        "message": objection_text(objection, reader, step, method),
        "deviation": found.deviation,
        "kind": _FINDING_KINDS.get(objection.severity, "remark"),
        "code": objection.message.key,
        "version": entry.version if entry else None,
        "step": step,
        "field": objection.field,
    }


def objection_text(
    objection: Objection, reader: Reader, step: str | None = None, method: str | None = None
) -> str:
    """A message about a bare value is headed by its field; a rule's message names its own."""
    if objection.field and objection.message.key.startswith("value."):
        label = reader.label(objection.field, step, method)
        return reader.render(say("value.headed", label=label, problem=objection.message))
    return reader.render(objection.message)


def field(described: Field, label: str, reader: Reader) -> Document:
    kind = described.kind
    each = kind.each if isinstance(kind, Several) else kind
    document: Document = {
        "name": described.name,
        "label": label,
        "type": kind.name,
        "required": described.required,
        "unit": reader.render(say(f"unit.{each.unit}")) if isinstance(each, Number) else "",
    }
    if isinstance(kind, Several):
        document["count"] = [kind.fewest, kind.most]
    if isinstance(kind, Choice):
        document["choices"] = {o: reader.render(say(f"choice.{o}")) for o in kind.options}
    return document


def _review(test: SoilTest, reader: Reader) -> Document:
    review = test.review
    return {
        "status": review.status.value,
        "returned": review.returned
        and {"by": review.returned.by, "reason": review.returned.reason},
        "reports": [
            {"number": each.number, "by": each.by, "at": plain(each.recorded_at, reader.zone)}
            for each in review.issued
        ],
    }


def _fields(method: str, prompt: Prompt, reader: Reader) -> list[Document]:
    """Worded once, since fifteen tins have the same fields. The caller gets copies."""
    asked = (*prompt.subject,), (*prompt.suggested,), prompt.ask, prompt.needed
    key = reader.language, method, prompt.step, asked
    if key not in _WORDED_FIELDS:
        _WORDED_FIELDS[key] = [
            field(each, reader.label(name, prompt.step.name, method), reader)
            | {"ask": prompt.asks_for(name), "required": prompt.requires(name)}
            for name, each in prompt.step.fields().items()
        ]
    return [each.copy() for each in _WORDED_FIELDS[key]]


def _prompt(test: SoilTest, prompt: Prompt, reader: Reader, now: datetime) -> Document:
    text = reader.render(prompt.text)
    advised = prompt.advice(max(now, prompt.not_before or now)) if prompt.advice else None
    advice = reader.render(advised) if advised else None
    subject = plain(prompt.subject, reader.zone)
    batch = [_prompt(test, each, reader, now) for each in prompt.batch]
    return ({"batch": batch} if batch else {}) | {
        "step": prompt.step.name,
        "prompt": f"{text} {advice}" if advice else text,
        "advice": advice,
        "clause": prompt.clause,
        "fields": _fields(test.method.name, prompt, reader),
        "fills": {kind.value: list(names) for kind, names in prompt.step.fills.items()},
        "subject": subject,
        "suggested": subject | plain(prompt.suggested, reader.zone),
        "not_before": plain(prompt.not_before, reader.zone),
        "not_after": plain(prompt.not_after, reader.zone),
        "urgency": prompt.urgency(now).value,
    }
