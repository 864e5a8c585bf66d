"""Prompts gathered into rows, so that fifteen tins of one test are one thing to do."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from urllib.parse import urlencode

from ....projections.reader import Document, plain
from ....projections.worklist import prompt_place
from ....workflows.aggregate import SoilTest
from ...wording import Words
from ...wording.values import singly

STILL_NEWS = timedelta(hours=8)
"""How long after its time a reminder is shown, and a timer may still chime."""


@dataclass(frozen=True)
class Task:
    test: Document
    prompts: Sequence[Document]
    """Of one step, and equally urgent."""
    later: int = 0
    """How many less urgent prompts the step has."""

    @property
    def lead(self) -> Document:
        return self.prompts[0]

    @property
    def href(self) -> str:
        query = urlencode({"step": self.lead["step"], **self.lead["subject"]})
        return f"/tests/{self.test['id']}?{query}"


def tasks_of(test: Document, prompts: Iterable[Document] | None = None) -> list[Task]:
    """One for each step, the most urgent first."""
    steps: dict[str, list[Document]] = {}
    for prompt in sorted(singly(test["next"]) if prompts is None else prompts, key=prompt_place):
        steps.setdefault(prompt["step"], []).append(prompt)
    tasks = []
    for group in steps.values():
        first = [prompt for prompt in group if prompt["urgency"] == group[0]["urgency"]]
        tasks.append(Task(test, first, len(group) - len(first)))
    return tasks


def timers_of(test: SoilTest, words: Words, now: datetime) -> list[Document]:
    """Whether or not they have been rung elsewhere, since each browser chimes for itself."""
    return [
        {
            "test": test.name,
            "step": timer.step,
            "due": plain(timer.due, words.zone),
            "key": timer.key(test.name),
            "message": words.render(timer.text),
        }
        for timer in test.timers()
        if now - timer.due < STILL_NEWS
    ]
