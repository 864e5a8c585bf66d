"""The steps that stand, folded into a method's state."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ...domain.core import past, reading
from ...domain.core.objections import Objection, Objections, Severity, invalid, unlikely, untimely
from ...domain.core.outcome import Figures, Graph
from ...domain.core.settings import Settings
from ...domain.core.steps import Entry, Finish, ReadOff, follows
from . import equipment
from .method import TRANSCRIBING, Method
from .prompts import Prompt, Timer
from .state_machine import FINISHED

MOST_SUSPECTS = 5


@dataclass(frozen=True)
class Finding:
    """An objection that stands in the journal. One about the test as a whole has no entry."""

    objection: Objection
    entry: Entry | None = None

    @property
    def deviation(self) -> str | None:
        broke_a_rule = self.objection.severity is Severity.BREACH
        return self.entry.deviation if self.entry and broke_a_rule else None

    @property
    def kind(self) -> str:
        severity = self.objection.severity
        return severity.value if severity in (Severity.BREACH, Severity.UNLIKELY) else "remark"

    @property
    def suspects(self) -> tuple[int, ...]:
        """A step's own entry is the likeliest, unless the rule gives it another place."""
        named = self.objection.suspects
        if self.entry and self.entry.version not in named:
            named = (self.entry.version, *named)
        return named[:MOST_SUSPECTS] if self.objection.severity is Severity.UNLIKELY else ()


class Workflow:
    def __init__(
        self, method: Method[Any], start: Entry, settings: Settings, *, transcribed: bool
    ) -> None:
        self.method = method
        as_a_table = transcribed and not method.journal_has_times
        self.phase = TRANSCRIBING if as_a_table else method.machine.initial
        self.state = method.begin(start.step, settings, start.at, transcribed)
        self._calendar = None if transcribed else settings.calendar
        self.read_off: dict[str, Entry] = {}
        """By key of the result, the latest entry that read it off the graph."""
        self.step_findings = [Finding(each, start) for each in self._judge_fields(start)]
        self._started_at = self._latest_at = start.at

    @property
    def allowed(self) -> Sequence[str]:
        """The graph may be read in any phase, once there is one."""
        steps = self.method.machine.steps_from(self.phase)
        return [*steps, ReadOff.name] if self.method.reading and self._has_graph else steps

    def allows(self, name: str) -> bool:
        return name in self.method.machine.steps_from(self.phase) or name in self.allowed

    @property
    def _has_graph(self) -> bool:
        return len({point.at[0] for point in self.method.plotted(self.state)}) > 1

    def judge(self, entry: Entry) -> list[Objection]:
        """Changes nothing. A method's rules see only steps whose own fields are possible."""
        name = entry.step.name
        if not self.allows(name):
            return [self.out_of_turn(name)]
        objections = self._judge_fields(entry)
        ends = isinstance(entry.step, Finish)
        objections += follows(entry.at, self._latest_at if ends else self._started_at)
        if name != ReadOff.name and not any(objection.forbids for objection in objections):
            objections += self.method.judge(self.state, entry)
        return objections

    def out_of_turn(self, name: str) -> Objection:
        if name == ReadOff.name:
            return untimely("test.no-graph")
        if self.phase == FINISHED:
            return invalid("test.finished")
        asked = tuple(dict.fromkeys(prompt.step.name for prompt in self.prompts()))
        return invalid("test.out-of-turn", step=name, asked=asked)

    def advance(self, entry: Entry, objections: Iterable[Objection]) -> None:
        """Never refuses: a stored step loads, whatever today's rules think of it."""
        self.step_findings += (Finding(objection, entry) for objection in objections)
        if isinstance(entry.step, ReadOff):
            self.read_off |= dict.fromkeys(entry.step.figures, entry)
            return
        self.method.apply(self.state, entry)
        self.phase = self.method.machine.after(self.phase, entry.step.name, self.state)
        self._latest_at = max(self._latest_at, entry.at)

    def findings(self) -> list[Finding]:
        lapsed, state = self.method.lapsed(self.state), self.state
        standing = [
            found
            for found in self.step_findings
            if not (
                found.entry
                and any(
                    (found.entry.version, which) in lapsed
                    for which in ("*", found.kind, found.objection.message.key)
                )
            )
        ]
        whole = (*self.method.review(state), *self.method.doubts(state), *self._misread())
        return standing + [Finding(each) for each in whole]

    def result(self) -> Figures | None:
        """With what was read off the graph, and then the program's own values as `computed`."""
        computed = self.method.result(self.state)
        if self.method.reading and (read := self._read):
            return {**(self.method.reading.result(self.state, read) or {}), "computed": computed}
        return computed

    def graph(self, findings: Iterable[Finding]) -> Graph | None:
        graph = self.method.graph(self.state)
        if graph is None:
            return None
        suspects = {version for found in findings for version in found.suspects}
        points = self.method.plotted(self.state)
        graph = replace(graph, doubted=[p.at for p in points if suspects & set(p.versions)])
        if self.method.reading and (read := self._read):
            mark = self.method.reading.mark(self.state, read)
            return replace(graph, mark=mark, computed=graph.mark)
        return graph

    @property
    def _read(self) -> dict[str, Decimal]:
        read = {key: getattr(entry.step, key) for key, entry in self.read_off.items()}
        return read if read and self._has_graph else {}

    def _misread(self) -> Objections:
        reading, read = self.method.reading, self._read
        if reading and read and (misfit := reading.misfit(self.state, read)):
            versions = sorted({entry.version for entry in self.read_off.values()}, reverse=True)
            yield Objection(Severity.UNLIKELY, misfit, suspects=tuple(versions))

    def prompts(self) -> list[Prompt]:
        return [] if self.phase == FINISHED else list(self.method.prompts(self.state, self.phase))

    def following(self, prompt: Prompt) -> Iterable[Prompt]:
        return self.method.following(self.state, prompt)

    def timers(self) -> list[Timer]:
        return [] if self.phase == FINISHED else list(self.method.timers(self.state))

    def _judge_fields(self, entry: Entry) -> list[Objection]:
        objections = [*entry.step.judge_values(), *entry.step.judge_alone()]
        if entry.past:
            objections += past.judge(entry.step.constants(entry.instruments), entry.past)
        if (tin := entry.step.occupies) and (other := entry.in_use.get(tin)):
            objections.append(unlikely("rule.tin-in-another-test", "tin", tin=tin, test=other))
        for key, each in entry.readings.items():
            name, step = key.partition("#")[0], entry.step
            objections += reading.judge(
                name, each, entry.at, gross=name in step.gross, fine=step.fine
            )
        if entry.instruments:
            day = self._calendar.day_of(entry.at) if self._calendar else None
            objections += equipment.judge(entry, day, self.method.edition.equipment_clause)
        return objections
