"""A scratch laboratory of made-up tests.

A method's stories are `stories()` in the module here that is named as the method's own.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ...domain.core.message import Message
from ...domain.core.objections import refuse
from ...projections.queries.archive import verify_store
from ...projections.session import Session
from ...workflows.engine.commands import TypedStep
from ...workflows.engine.registry import MODULES
from ...workflows.ports import Progress
from ...workflows.services.bench import record_steps, set_reminder, start_test
from ...workflows.services.changes import Outcome
from ...workflows.services.corrections import add_note, correct_step
from ...workflows.services.review import submit_test
from . import order
from .furnishing import furnish
from .script import Action, Story


def place_for(db: str | None, own_store: str) -> str:
    if db and _place(db) == _place(own_store):
        raise refuse("demo.own-store", "db")
    return db or str(Path(tempfile.mkdtemp(prefix="soillab-demo-")) / "lab.db")


def fill(session: Session, progress: Progress) -> list[dict[str, str]]:
    """Replays every story so that it ends now. Returns the users."""
    if verify_store(session)["events"]:
        raise refuse("demo.not-empty", "db")
    present, names = session.clock().replace(second=0, microsecond=0), dict[Story, str]()

    def at_time(at: datetime, role: str) -> Session:
        return replace(session, clock=lambda: at, by=session.words(f"role.{role}"))

    with session.store.writing():
        users = furnish(at_time(present - order.OPENED, "administrator"))
        ordered = order.opened(at_time(present - order.OPENED, "technician"))
        told = (*stories(), *order.stories(ordered))
        actions = [(at, story, action) for story in told for at, action in story.ending_at(present)]
        actions.sort(key=lambda each: each[0])
        issued, before = present - order.ISSUED, actions[0][0]
        for done, (at, story, action) in enumerate(actions, start=1):
            if before < issued <= at:
                order.issue_a_part(
                    at_time(issued, "technician"), at_time(issued, "reviewer"), ordered
                )
            outcome = _enact(at_time(at, "technician"), names.get(story, story.method), action)
            names[story], before = outcome.test.name, at
            progress(done, len(actions))
    return users


def stories() -> Iterator[Story]:
    for module in dict.fromkeys(MODULES.values()):
        if module.startswith(".") and find_spec(module, __name__):
            yield from import_module(module, __name__).stories()


def _place(db: str) -> Path:
    return Path(db.removeprefix("sqlite:///")).expanduser().resolve()


def _enact(session: Session, name: str, action: Action) -> Outcome:
    """`name` is the test's or, before it starts, the method's."""
    fields: dict[str, Any] = {
        field: session.words.render(value) if isinstance(value, Message) else value
        for field, value in action.fields.items()
    }
    deviation = fields.pop("deviation", None)
    match action.step:
        case "start":
            return start_test(session, name, fields, deviation=deviation)
        case "correct":
            version, reason = fields.pop("version"), fields.pop("reason")
            return correct_step(session, name, version, fields, reason, deviation)
        case "note":
            return add_note(session, name, **fields)
        case "submit":
            return submit_test(session, name)
        case "remind":
            return set_reminder(session, name, **fields)
    return record_steps(session, name, [TypedStep(action.step, fields, None, deviation)])
