"""Prompts gathered into rows, so that fifteen tins of one test are one thing to do."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from urllib.parse import urlencode

from ....domain.core.objections import Refusal
from ....projections.models.laboratory import TimerView
from ....projections.models.tests import PromptView, Summary
from ....projections.plain import plain
from ....projections.translator import Translator
from ....projections.worklist import prompt_place
from ....workflows.engine.aggregate import SoilTest
from ....workflows.engine.registry import method_named
from ...i18n.values import singly
from ..visit import Visit

STILL_NEWS = timedelta(hours=8)
"""How long after its time a reminder is shown, and a timer may still chime."""


@dataclass(frozen=True)
class Task:
    test: Summary
    prompts: Sequence[PromptView]
    """Of one step, and equally urgent."""
    later: int = 0
    """How many less urgent prompts the step has."""

    @property
    def lead(self) -> PromptView:
        return self.prompts[0]

    @property
    def href(self) -> str:
        query = urlencode({"step": self.lead["step"], **self.lead["subject"]})
        return f"/tests/{self.test['id']}?{query}"

    @property
    def station(self) -> str | None:
        return method_named(self.test["method"]).step_named[self.lead["step"]].station

    @property
    def round_href(self) -> str | None:
        return self.station and f"/{self.station}"


def tasks_of(test: Summary, prompts: Iterable[PromptView] | None = None) -> list[Task]:
    """One for each step, the most urgent first."""
    steps: dict[str, list[PromptView]] = {}
    for prompt in sorted(singly(test["next"]) if prompts is None else prompts, key=prompt_place):
        steps.setdefault(prompt["step"], []).append(prompt)
    tasks = []
    for group in steps.values():
        first = [prompt for prompt in group if prompt["urgency"] == group[0]["urgency"]]
        tasks.append(Task(test, first, len(group) - len(first)))
    return tasks


def timers_of(test: SoilTest, words: Translator, now: datetime) -> list[TimerView]:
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


def rung_reminders(visit: Visit, but: Collection[str]) -> list[TimerView]:
    """Those of finished tests are in neither the worklist nor the timers."""
    store, found = visit.session.store, list[TimerView]()
    for name in store.events.lately_rung():
        # A damaged test must not take the day's work off the wall.
        with suppress(Refusal):
            if name not in but and any(e.step == "remind" for e in store.events.deliveries(name)):
                found += timers_of(store.tests.get(name), visit.words, visit.session.here.now)
    return [timer for timer in found if timer["step"] == "remind"]
