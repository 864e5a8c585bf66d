"""The steps that stand, folded into a method's state."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..domain.objections import Objection, Severity, invalid
from ..domain.settings import Settings
from ..domain.steps import Entry, Finish, follows
from . import equipping
from .chart import FINISHED
from .method import EQUIPMENT_CLAUSES, TRANSCRIBING, Method
from .prompts import Prompt, Timer


@dataclass(frozen=True)
class Finding:
    """An objection that stands in the journal. One about the test as a whole has no entry."""

    objection: Objection
    entry: Entry | None = None

    @property
    def deviation(self) -> str | None:
        broke_a_rule = self.objection.severity is Severity.BREACH
        return self.entry.deviation if self.entry and broke_a_rule else None


class Course:
    def __init__(
        self, method: Method[Any], start: Entry, settings: Settings, *, transcribed: bool
    ) -> None:
        self.method = method
        self.phase = TRANSCRIBING if transcribed else method.chart.initial
        self.state = method.begin(start.step, settings, start.at, transcribed)
        self._calendar = None if transcribed else settings.calendar
        self.step_findings = [Finding(each, start) for each in self._judge_fields(start)]
        self._started_at = self._latest_at = start.at

    def judge(self, entry: Entry) -> list[Objection]:
        """Changes nothing. A method's rules see only steps whose own fields are possible."""
        name = entry.step.name
        if name not in self.method.chart.steps_from(self.phase):
            return [self.out_of_turn(name)]
        objections = self._judge_fields(entry)
        ends = isinstance(entry.step, Finish)
        objections += follows(entry.at, self._latest_at if ends else self._started_at)
        if not any(objection.forbids for objection in objections):
            objections += self.method.judge(self.state, entry)
        return objections

    def out_of_turn(self, name: str) -> Objection:
        if self.phase == FINISHED:
            return invalid("test.finished")
        asked = tuple(dict.fromkeys(prompt.step.name for prompt in self.prompts()))
        return invalid("test.out-of-turn", step=name, asked=asked)

    def advance(self, entry: Entry, objections: Iterable[Objection]) -> None:
        """Never refuses: a stored step loads, whatever today's rules think of it."""
        self.step_findings += (Finding(objection, entry) for objection in objections)
        self.method.apply(self.state, entry)
        self.phase = self.method.chart.after(self.phase, entry.step.name, self.state)
        self._latest_at = max(self._latest_at, entry.at)

    def findings(self) -> list[Finding]:
        return self.step_findings + [Finding(found) for found in self.method.review(self.state)]

    def prompts(self) -> list[Prompt]:
        return [] if self.phase == FINISHED else list(self.method.prompts(self.state, self.phase))

    def timers(self) -> list[Timer]:
        return [] if self.phase == FINISHED else list(self.method.timers(self.state))

    def _judge_fields(self, entry: Entry) -> list[Objection]:
        objections = [*entry.step.judge_values(), *entry.step.judge_alone()]
        if entry.instruments:
            day = self._calendar.day_of(entry.at) if self._calendar else None
            objections += equipping.judge(entry, day, EQUIPMENT_CLAUSES[self.method.standard])
        return objections
