"""One test as the bench shows it, now or at an earlier version."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cached_property
from typing import Any

from markupsafe import Markup

from ....domain.core import events
from ....domain.core.objections import Refusal
from ....domain.core.steps import Step
from ....projections import reference, status
from ....projections.models.tests import FieldView, PromptView, Result, Summary
from ....projections.models.values import Values
from ....projections.plain import plain
from ....projections.queries.reports import graphs_of, journal_blocks
from ....projections.report.journal import journal_of
from ....projections.session import Session
from ....workflows.engine.aggregate import SoilTest
from ....workflows.engine.method import TRANSCRIBING
from ....workflows.engine.registry import CALIBRATIONS
from ....workflows.engine.state_machine import FINISHED, StateMachine
from ....workflows.orders.book import orders_of
from ...i18n.values import singly
from ..visit import Visit
from .bench_journal import Journal
from .showing import Show

GRAPH_PX = (360, 330)


class Sheet:
    def __init__(self, session: Session, test: SoilTest, now: datetime) -> None:
        self._session, self.test, self.words = session, test, session.words
        self.show = Show(session.words, now)
        self.id, self.method, self.version = test.name, test.method.name, test.version
        self.address = f"/tests/{test.name}"

    @cached_property
    def document(self) -> Result:
        return status.with_graph(self.test, self.words, self.show.now)

    @cached_property
    def summary(self) -> Summary:
        """All that a form needs: no curve is fitted while the write lock is held."""
        return status.summary(self.test, self.words, self.show.now)

    @property
    def prompts(self) -> list[PromptView]:
        return list(singly(self.summary["next"]))

    @cached_property
    def order(self) -> str | None:
        with suppress(Refusal):  # Damage to an order must not stop the bench.
            return next(reversed(orders_of(self._session.store.events, self.id)), None)
        return None

    @property
    def has_readings(self) -> bool:
        return any(entry.readings for entry in self.test.entries.values())

    @cached_property
    def is_current(self) -> bool:
        return self._session.store.events.version(self.id) == self.version

    @property
    def workable(self) -> bool:
        return not (self.test.cancelled or self.test.review.locked)

    @property
    def is_calibration(self) -> bool:
        return self.method in CALIBRATIONS

    @property
    def allowed(self) -> Sequence[str]:
        """The steps that may come next, asked for or not."""
        return self.test.workflow.allowed if self.workable else ()

    @property
    def reads(self) -> dict[str, str | None]:
        """The fields that a tap on the graph fills, by its axes."""
        reading = self.test.method.reading
        return dict(zip("xy", reading.axes, strict=True)) if reading else {}

    @property
    def unprompted(self) -> list[str]:
        asked = {prompt["step"] for prompt in self.prompts}
        return [step for step in self.allowed if step not in asked]

    @property
    def live_steps(self) -> list[str]:
        """All that may be taken at the bench, in the order of the method's moves."""
        moves = self.test.method.machine.transitions
        return list(
            dict.fromkeys(s for m in moves if set(m.sources) - {TRANSCRIBING} for s in m.steps)
        )

    def following(self, lead: PromptView) -> list[PromptView]:
        workflow = self.test.workflow
        for prompt in workflow.prompts():
            if (prompt.step.name, prompt.subject) == (lead["step"], lead["subject"]):
                later = workflow.following(prompt)
                return [status.prompt_view(self.test, e, self.words, self.show.now) for e in later]
        return []

    @property
    def has_pieces(self) -> bool:
        return any(self.test.method.pieces(self.test.workflow.state))

    def subject(self, version: int) -> Values:
        """Which tin or specimen an entry is of."""
        given = entry.step.as_typed() if (entry := self.test.entries.get(version)) else {}
        return {name: given[name] for name in ("tin", "specimen") if given.get(name)}

    def keyed(self, prefix: str) -> list[int]:
        """The versions whose keys begin so."""
        return [event.version for event in self.test.events if (event.key or "").startswith(prefix)]

    def model(self, step: str) -> type[Step]:
        return self.test.method.start if step == "start" else self.test.method.step_named[step]

    def fields(self, step: str) -> list[FieldView]:
        method = self.test.method
        model = method.start if step == "start" else method.step_named.get(step)
        return reference.fields(model, self.words, step, self.method) if model else []

    @cached_property
    def phases(self) -> Sequence[str]:
        """Empty while the test is off the method's main way."""
        machine = self.test.method.machine
        way = max(_ways(machine, [machine.initial]), key=len, default=[])
        return way if self.test.state in way else []

    @cached_property
    def entries(self) -> list[Values]:
        """The steps that stand, as corrected, and the notes. The newest is first."""
        mended = {
            (version, name)
            for event in self.test.events
            if isinstance(event, events.Corrected)
            for version in event.targets
            for name in event.fields
        }
        fields = {step: self.fields(step) for step in ("start", *self.test.method.step_named)}
        found = []
        for event in reversed(self.test.events):
            line: Values = {
                "version": event.version,
                "by": event.by,
                "text": None,
                "together": False,
            }
            if entry := self.test.entries.get(event.version):
                given = entry.step.as_typed()
                line["values"] = [
                    (field, given[field["name"]], (event.version, field["name"]) in mended)
                    for field in fields[entry.step.name]
                    if given.get(field["name"]) is not None
                ]
                at = plain(self.test.time_given(entry.version), self.words.zone)
                line |= {"step": entry.step.name, "together": entry.together}
                found.append(line | {"at": at, "why": entry.deviation})
            elif isinstance(event, events.Noted):
                at = plain(event.at, self.words.zone)
                note = {"step": "note", "at": at, "values": [], "why": None, "text": event.text}
                found.append(line | note)
        return found

    def entry(self, version: int) -> Values | None:
        return next((entry for entry in self.entries if entry["version"] == version), None)

    @property
    def main_figures(self) -> Sequence[str]:
        return journal_of(self.method).main

    @cached_property
    def journal(self) -> Journal:
        blocks = journal_blocks(self._session, self.test)
        return Journal(self.test, blocks, self.document["findings"], self.words)

    @cached_property
    def graphs(self) -> list[tuple[str, Markup]]:
        """The report's own plots, each with its title. The writer escapes what it is given."""
        return [
            (title, Markup(svg)) for title, svg in graphs_of(self._session, self.test, GRAPH_PX)
        ]


def sheet_of(visit: Visit, test: str) -> Sheet:
    return Sheet(visit.session, visit.session.store.tests.get(test), visit.session.here.now)


def _ways(machine: StateMachine[Any], way: list[str]) -> Iterator[list[str]]:
    """Each way to the end that passes no phase twice, in the order of the method's own moves."""
    if way[-1] == FINISHED:
        yield way
    onward = (move.to for move in machine.transitions if way[-1] in move.sources)
    for phase in dict.fromkeys(onward):
        if phase and phase not in way:
            yield from _ways(machine, [*way, phase])
