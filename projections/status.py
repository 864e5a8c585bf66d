"""A test as it stands: what is next, what was found, and the result."""

from collections.abc import Sequence
from datetime import datetime

from ..domain.fields import Choice, Number, Several
from ..domain.forms import Field
from ..domain.message import say
from ..domain.objections import refuse
from ..workflows.aggregate import SoilTest
from ..workflows.chart import FINISHED
from ..workflows.prompts import Prompt
from ..workflows.reconsidering import unanswered
from . import standing
from .findings import doubts
from .reader import Document, Reader, plain, revived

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
        "findings": standing.findings(test, reader),
    }


def status(test: SoilTest, reader: Reader, now: datetime) -> Document:
    """`result` is null until the test is finished, so that nobody signs a figure that may move."""
    method = test.method
    if test.state == FINISHED:
        figures = standing.figures(test)
    else:
        figures = {"points": plain(method.points(test.course.state), reader.zone), "result": None}
    return summary(test, reader, now) | {
        "points": figures["points"],
        "result": figures["result"],
        "read_off": standing.read_off(test, reader),
        "reconsider": standing.reconsider(test, reader),
        "unchecked": list(method.unchecked_in_a_journal) if test.transcribed else [],
    }


def with_graph(test: SoilTest, reader: Reader, now: datetime) -> Document:
    figures = standing.figures(test)
    return status(test, reader, now) | {
        "properties": figures["properties"],
        "provisional": figures["result"] if test.open else None,
        "graph": standing.graph(test, reader),
    }


def cautions(test: SoilTest, reader: Reader) -> list[str]:
    """For whoever builds on a test's result without the test before them."""
    found = standing.findings(test, reader)
    holds = {
        "notice.has-deviations": any(each["deviation"] for each in found),
        "notice.has-doubts": bool(doubts(found)),
        "notice.to-reconsider": bool(unanswered(test)),
    }
    return [reader.render(say(key, test=test.name)) for key, held in holds.items() if held]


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
    notices += (caution for test in tests for caution in cautions(test, reader))
    results = [revived(standing.figures(test)["result"]) for test in tests]
    each = [
        {"id": test.name, "sample": test.start.sample, "result": result}
        for test, result in zip(tests, results, strict=True)
    ]
    figures = method.parallel(results)
    document: Document = plain({"tests": each, **figures, "notices": notices}, reader.zone)
    return document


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
