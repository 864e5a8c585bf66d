"""A finding as people read it."""

from ..domain.message import say
from ..domain.objections import Objection
from ..workflows.course import Finding
from .reader import Document, Reader


def finding(found: Finding, reader: Reader, method: str | None = None) -> Document:
    """`fact` is what a report prints, `advice` is for the bench, and `message` is both."""
    objection, entry = found.objection, found.entry
    step, message = entry.step.name if entry else None, objection.message
    likely = [reader.render(objection.likely)] if objection.likely else []
    return {
        "clause": objection.clause,
        "message": " ".join(
            [_headed(reader.render(message), objection, reader, step, method), *likely]
        ),
        "fact": _headed(reader.fact(message), objection, reader, step, method),
        "advice": " ".join(filter(None, (reader.advice(message), *likely))) or None,
        "deviation": found.deviation,
        "kind": found.kind,
        "code": message.key,
        "version": entry.version if entry else None,
        "step": step,
        "field": objection.field,
        "suspects": list(found.suspects),
    }


def doubts(findings: list[Document]) -> list[Document]:
    return [each for each in findings if each["kind"] == "unlikely"]


def _headed(
    text: str, objection: Objection, reader: Reader, step: str | None, method: str | None
) -> str:
    """A message about a bare value is headed by its field; a rule's message names its own."""
    if objection.field and objection.message.key.startswith("value."):
        label = reader.label(objection.field, step, method)
        return reader.render(say("value.headed", label=label, problem=text))
    return text
