"""A test as it stands: what is next, what was found, and the result."""

from collections.abc import Sequence
from datetime import datetime

from ..domain.core.fields import Choice, Number, Several
from ..domain.core.forms import Field
from ..domain.core.message import say
from ..domain.core.objections import refuse
from ..workflows.engine.aggregate import SoilTest
from ..workflows.engine.prompts import Prompt
from ..workflows.engine.state_machine import FINISHED
from ..workflows.reconsider import unanswered
from . import standing
from .findings import doubts
from .models.tests import (
    Comparison,
    FieldView,
    Heading,
    PromptView,
    Result,
    ReviewView,
    Status,
    Summary,
)
from .plain import plain, revived
from .translator import Translator

_WORDED_FIELDS: dict[object, list[FieldView]] = {}


def heading(test: SoilTest) -> Heading:
    return {"id": test.name, "method": test.method.name, "sample": test.start.sample}


def summary(test: SoilTest, words: Translator, now: datetime) -> Summary:
    start = test.start.as_typed()
    return {
        "id": test.name,
        "method": test.method.name,
        "standard": words.render(say(f"source.{test.method.standard}")),
        "edition": test.method.edition.designation,
        "sample": start["sample"],
        "site": start.get("site"),
        "state": test.state,
        "version": test.version,
        "finished": test.state == FINISHED,
        "transcribed": test.transcribed,
        "started_at": plain(test.time_given(1), words.zone),
        "start": start,
        "review": review_view(test, words),
        "next": [prompt_view(test, prompt, words, now) for prompt in test.prompts(now)],
        "findings": standing.findings(test, words),
    }


def status(test: SoilTest, words: Translator, now: datetime) -> Status:
    method = test.method
    if test.state == FINISHED:
        figures = standing.figures(test)
    else:
        figures = {"points": plain(method.points(test.workflow.state), words.zone), "result": None}
    return {
        **summary(test, words, now),
        "points": figures["points"],
        "result": figures["result"],
        "read_off": standing.read_off(test, words),
        "reconsider": standing.reconsider(test, words),
        "unchecked": list(method.unchecked_in_a_journal) if test.transcribed else [],
    }


def with_graph(test: SoilTest, words: Translator, now: datetime) -> Result:
    figures = standing.figures(test)
    return {
        **status(test, words, now),
        "properties": figures["properties"],
        "provisional": figures["result"] if test.open else None,
        "graph": standing.graph(test, words),
    }


def cautions(test: SoilTest, words: Translator) -> list[str]:
    """For whoever builds on a test's result without the test before them."""
    found = standing.findings(test, words)
    holds = {
        "notice.has-deviations": any(each["deviation"] for each in found),
        "notice.has-doubts": bool(doubts(found)),
        "notice.to-reconsider": bool(unanswered(test)),
    }
    return [words.render(say(key, test=test.name)) for key, held in holds.items() if held]


def comparison(tests: Sequence[SoilTest], words: Translator) -> Comparison:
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
    notices = [words.render(say("notice.samples-differ", samples=samples))] * (len(samples) > 1)
    notices += (caution for test in tests for caution in cautions(test, words))
    results = [revived(standing.figures(test)["result"]) for test in tests]
    each = [
        {"id": test.name, "sample": test.start.sample, "result": result}
        for test, result in zip(tests, results, strict=True)
    ]
    figures = method.parallel(results)
    document: Comparison = plain({"tests": each, **figures, "notices": notices}, words.zone)
    return document


def field(described: Field, label: str, words: Translator) -> FieldView:
    kind = described.kind
    each = kind.each if isinstance(kind, Several) else kind
    document: FieldView = {
        "name": described.name,
        "label": label,
        "type": kind.name,
        "required": described.required,
        "unit": words.unit(each.unit) if isinstance(each, Number) else "",
    }
    if isinstance(kind, Several):
        document["count"] = [kind.fewest, kind.most]
    if isinstance(kind, Choice):
        document["choices"] = {o: words.render(say(f"choice.{o}")) for o in kind.options}
    return document


def form_field(name: str, label: str, type: str = "text", unit: str = "") -> FieldView:
    """An optional field that no step declares."""
    return {"name": name, "label": label, "type": type, "required": False, "unit": unit}


def review_view(test: SoilTest, words: Translator) -> ReviewView:
    review = test.review
    return {
        "status": review.status.value,
        "returned": {"by": back.by, "reason": back.reason} if (back := review.returned) else None,
        "reports": [
            {"number": each.number, "by": each.by, "at": plain(each.recorded_at, words.zone)}
            for each in review.issued
        ],
    }


def _fields(method: str, prompt: Prompt, words: Translator) -> list[FieldView]:
    """Worded once, since fifteen tins have the same fields. The caller gets copies."""
    asked = (*prompt.subject,), (*prompt.suggested,), prompt.ask, prompt.needed
    key = words.language, method, prompt.step, asked
    if key not in _WORDED_FIELDS:
        _WORDED_FIELDS[key] = [
            {
                **field(each, words.label(name, prompt.step.name, method), words),
                "ask": prompt.asks_for(name),
                "required": prompt.requires(name),
            }
            for name, each in prompt.step.fields().items()
        ]
    fields = [each.copy() for each in _WORDED_FIELDS[key]]
    for each in fields if prompt.counts else ():
        if count := prompt.counts.get(each["name"]):
            each["count"] = [count, count]
    return fields


def prompt_view(test: SoilTest, prompt: Prompt, words: Translator, now: datetime) -> PromptView:
    text = words.render(prompt.text)
    advised = prompt.advice(max(now, prompt.not_before or now)) if prompt.advice else None
    advice = words.render(advised) if advised else None
    subject = plain(prompt.subject, words.zone)
    view: PromptView = {
        "step": prompt.step.name,
        "prompt": f"{text} {advice}" if advice else text,
        "advice": advice,
        "clause": prompt.clause,
        "fields": _fields(test.method.name, prompt, words),
        "fills": {kind.value: list(names) for kind, names in prompt.step.fills.items()},
        "subject": subject,
        "suggested": subject | plain(prompt.suggested, words.zone),
        "not_before": plain(prompt.not_before, words.zone),
        "not_after": plain(prompt.not_after, words.zone),
        "urgency": prompt.urgency(now).value,
    }
    if prompt.batch:
        view["batch"] = [prompt_view(test, each, words, now) for each in prompt.batch]
    return view
