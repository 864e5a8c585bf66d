"""A finding as people read it."""

from ..domain.core.message import say
from ..domain.core.objections import Objection
from ..workflows.engine.workflow import Finding
from .models.tests import FindingView
from .translator import Translator


def finding(found: Finding, words: Translator, method: str | None = None) -> FindingView:
    objection, entry = found.objection, found.entry
    step, message = entry.step.name if entry else None, objection.message
    likely = [words.render(objection.likely)] if objection.likely else []
    return {
        "clause": objection.clause,
        "message": " ".join(
            [_headed(words.render(message), objection, words, step, method), *likely]
        ),
        "fact": _headed(words.fact(message), objection, words, step, method),
        "advice": " ".join(filter(None, (words.advice(message), *likely))) or None,
        "deviation": found.deviation,
        "kind": found.kind,
        "code": message.key,
        "version": entry.version if entry else None,
        "step": step,
        "field": objection.field,
        "suspects": list(found.suspects),
    }


def doubts(findings: list[FindingView]) -> list[FindingView]:
    return [each for each in findings if each["kind"] == "unlikely"]


def _headed(
    text: str, objection: Objection, words: Translator, step: str | None, method: str | None
) -> str:
    """A message about a bare value is headed by its field; a rule's message names its own."""
    if objection.field and objection.message.key.startswith("value."):
        label = words.label(objection.field, step, method)
        return words.render(say("value.headed", label=label, problem=text))
    return text
