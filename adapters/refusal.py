"""A refusal as a caller gets it: worded, with its place."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..domain.message import say
from ..domain.objections import Refused
from .wording import Words


class Refusal(Exception):
    """Nothing was stored. `kind` is failed, invalid, out-of-standard or conflict."""

    def __init__(self, refused: Refused, words: Words) -> None:
        self.kind: str = refused.kind
        self.message: str = _worded(refused, words)
        self.clause: str | None = refused.objections[0].clause
        self.field: str | None = refused.field
        self.line: int | None = refused.line
        self.file: str | None = refused.file
        # What follows a slash in a key chooses between wordings of one refusal.
        self.code: str = refused.objections[0].message.key.partition("/")[0]
        super().__init__(self.message)

    def as_json(self) -> dict[str, object]:
        names = ("kind", "message", "clause", "field", "line", "file", "code")
        return {name: getattr(self, name) for name in names}


@contextmanager
def worded(words: Words) -> Iterator[None]:
    try:
        yield
    except Refused as refused:
        raise Refusal(refused, words) from refused.__cause__


def _worded(refused: Refused, words: Words) -> str:
    sentences = []
    for objection in refused.objections:
        text = words.render(objection.message)
        field = objection.field or refused.field
        if field and objection.message.key.startswith(("input.", "value.")):
            text = text if objection.message.key == "input.missing" else f"{field}: {text}"
        if objection.clause and refused.standard:
            source = words.cite(refused.standard, objection.clause)
            text = words("source.cited", text=text, source=source)
        sentences.append(text)
    place = [refused.file] if refused.file else []
    if refused.line:
        place.append(words.render(say("file.line", line=refused.line)))
    if refused.column:
        place.append(words.render(say("file.column", column=refused.column)))
    return (", ".join(place) + ": " if place else "") + " ".join(sentences)
