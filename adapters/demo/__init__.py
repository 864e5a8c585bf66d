"""A scratch laboratory of made-up tests.

A method's stories are `stories()` in the module here that is named as the method's own.
"""

import tempfile
from collections.abc import Iterator
from datetime import datetime
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ...domain.message import Message
from ...domain.objections import refuse
from ...projections.reader import Document
from ...workflows.bench import Answer
from ...workflows.importing import Progress
from ...workflows.methods import MODULES
from .. import environment
from ..laboratory import Laboratory
from ..wording import Words
from .furnishing import furnish
from .script import Deed, Story


class _Stage(Laboratory):
    def _answer(self, answer: Answer) -> Document:
        """Nobody reads the prompts here, and wording them is most of a step's time."""
        return {"id": answer.test.name}


def build(
    db: str | None, words: Words, tz: str | None, now: datetime, progress: Progress
) -> tuple[str, list[Document]]:
    """Replays every story so that it ends now. Returns where the store is, and its users."""
    if db and _place(db) == _place(environment.store_location(None)):
        raise refuse("demo.own-store", "db")
    db = db or str(Path(tempfile.mkdtemp(prefix="soillab-demo-")) / "lab.db")
    present = now.replace(second=0, microsecond=0)
    deeds = [(at, story, deed) for story in stories() for at, deed in story.ending_at(present)]
    deeds.sort(key=lambda each: each[0])
    clock, names = [deeds[0][0]], dict[Story, str]()
    by = words("role.administrator")
    with _Stage(db, by=by, lang=words.language, tz=tz, clock=lambda: clock[0]) as lab:
        if lab.verify()["events"]:
            raise refuse("demo.not-empty", "db")
        with lab._store.writing():
            users = furnish(lab)
            lab._by = words("role.technician")
            for done, (at, story, deed) in enumerate(deeds, start=1):
                clock[0] = at
                names[story] = _enact(lab, names.get(story, story.method), deed, words)
                progress(done, len(deeds))
    return db, users


def stories() -> Iterator[Story]:
    for module in dict.fromkeys(MODULES.values()):
        if find_spec(f".{module}", __name__):
            yield from import_module(f".{module}", __name__).stories()


def _place(db: str) -> Path:
    return Path(db.removeprefix("sqlite:///")).expanduser().resolve()


def _enact(lab: Laboratory, name: str, deed: Deed, words: Words) -> str:
    """`name` is the test's or, before it starts, the method's. Returns the test's."""
    fields: dict[str, Any] = {
        field: words.render(value) if isinstance(value, Message) else value
        for field, value in deed.fields.items()
    }
    deviation = fields.pop("deviation", None)
    match deed.step:
        case "start":
            return str(lab.start(name, fields, deviation=deviation)["id"])
        case "correct":
            version, reason = fields.pop("version"), fields.pop("reason")
            lab.correct(name, version, fields, reason=reason, deviation=deviation)
        case "note":
            lab.note(name, **fields)
        case "submit":
            lab.submit(name)
        case "remind":
            lab.remind(name, **fields)
        case _:
            lab.do(name, deed.step, fields, deviation=deviation)
    return name
