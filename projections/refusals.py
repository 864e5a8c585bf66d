"""A refusal as a person reads it: worded, with its place."""

from ..domain.core.message import say
from ..domain.core.objections import Refusal
from .translator import Translator


def worded(refusal: Refusal, words: Translator) -> Refusal:
    """The same refusal, with its `message` filled in."""
    sentences = []
    for objection in refusal.objections:
        text = words.render(objection.message)
        field = objection.field or refusal.field
        if field and objection.message.key.startswith(("input.", "value.")):
            text = text if objection.message.key == "input.missing" else f"{field}: {text}"
        if objection.clause and refusal.standard:
            source = words.cite(refusal.standard, objection.clause)
            text = words("source.cited", text=text, source=source)
        sentences.append(text)
    place = [refusal.file] if refusal.file else []
    if refusal.label:
        place.append(refusal.label)
    elif refusal.line and not refusal.code.startswith("round."):
        place.append(words.render(say("file.line", line=refusal.line)))
    if refusal.column:
        place.append(words.render(say("file.column", column=refusal.column)))
    refusal.message = (", ".join(place) + ": " if place else "") + " ".join(sentences)
    return refusal
