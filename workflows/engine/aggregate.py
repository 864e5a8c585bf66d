"""A soil test: its events, and what they add up to. Applying an event never refuses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from uuid import UUID

from ...domain.core import events
from ...domain.core.events import Event
from ...domain.core.message import Message, say
from ...domain.core.objections import Objection, doubt, failure
from ...domain.core.outcome import Graph
from ...domain.core.reading import still_read
from ...domain.core.review import Review
from ...domain.core.settings import DAYS_OFF, Settings
from ...domain.core.steps import Entry, Finish, Start, Step
from . import outranking
from .equipment import Lookup, filled
from .method import Method
from .prompts import Prompt, Timer, Urgency, gathered
from .registry import method_named
from .state_machine import CANCELLED, FINISHED
from .workflow import Finding, Workflow

AT_ONCE = timedelta(minutes=1)


@dataclass(frozen=True)
class Snapshot:
    """Enough of a test to tell later what a change has brought."""

    version: int
    entries: Mapping[int, Entry]
    messages: list[Message]


class SoilTest:
    """An aggregate by the protocols of eventsourcing: `replayed` is its projector function."""

    def __init__(self, started: events.Started, method: Method[Any] | None = None) -> None:
        """`method` stands in for today's rules of the one that the test names."""
        self.started = started
        self.method: Method[Any] = method or method_named(started.method)
        self.settings = Settings.model_validate(started.settings)
        self.events: list[Event] = [started]
        self.cancelled = False
        self.review = Review()
        self.has_named_instruments = bool(started.instruments)
        self.entries = {1: self.entry_of(started)}
        """The steps that stand, by the version at which each was recorded."""
        self._workflow: Workflow | None = None
        self._saved = 0

    @classmethod
    def replayed(cls, test: "SoilTest | None", stored: Iterable[Any]) -> "SoilTest | None":
        """Brings a test, or none yet, up to the last of these events."""
        for event in stored:
            if test is None and isinstance(event, events.Started):
                test = cls(event)
            elif test is not None and event.version == test.version + 1:
                test.apply(event)
            else:
                raise failure("store.test-damaged", test=event.stream)
            test._saved = event.version
        if test:
            test.workflow  # noqa: B018 - folded here, so that damage is named by whoever loads
        return test

    @classmethod
    def named(cls, name: str, rehearsed: Iterable[Event]) -> "SoilTest":
        """A new test, from events that were decided before it had an id."""
        test = cls.replayed(None, (e.model_copy(update={"stream": name}) for e in rehearsed))
        assert test
        test._saved = 0
        return test

    @property
    def name(self) -> str:
        """The id that is written on a lid, such as 26-0042."""
        return self.started.stream

    @property
    def id(self) -> UUID:
        return self.started.originator_id

    @property
    def version(self) -> int:
        return len(self.events)

    @property
    def start(self) -> Start:
        step = self.entries[1].step
        assert isinstance(step, Start)
        return step

    @property
    def transcribed(self) -> bool:
        return not self.timed or bool(self.started.transcribed)

    @property
    def timed(self) -> bool:
        """Its steps have times, or some of them: a paper journal gives only the readings'."""
        return self.started.at is not None

    def time_given(self, version: int) -> datetime | None:
        """An entry's time, unless it only stands in for one that the paper does not give."""
        entry = self.entries.get(version)
        return entry.at if entry and self.timed and self.events[version - 1].at else None

    @property
    def state(self) -> str:
        return CANCELLED if self.cancelled else self.workflow.phase

    @property
    def open(self) -> bool:
        return self.state not in (FINISHED, CANCELLED)

    @property
    def workflow(self) -> Workflow:
        if self._workflow is None:
            start, *later = self.entries.values()
            workflow = self.begin_workflow(start)
            for entry in later:
                workflow.advance(entry, workflow.judge(entry))
            self._workflow = workflow
        return self._workflow

    def refold(self, entries: Mapping[int, Entry]) -> None:
        """With these entries in the place of its own, and with no judging."""
        self.entries = dict(entries)
        start, *later = entries.values()
        self._workflow = self.begin_workflow(start)
        for entry in later:
            self._workflow.advance(entry, ())

    def begin_workflow(self, start: Entry) -> Workflow:
        return Workflow(self.method, start, self.settings, transcribed=self.transcribed)

    @property
    def finishing(self) -> int | None:
        """The version of the step that finished it."""
        return next(
            (v for v, entry in self.entries.items() if isinstance(entry.step, Finish)), None
        )

    def findings(self) -> list[Finding]:
        imported = outranking.findings(self.events, self.entries, self.settings)
        return self.workflow.findings() + self._outdated_readings() + imported

    def snapshot(self) -> Snapshot:
        return Snapshot(
            self.version, dict(self.entries), [f.objection.message for f in self.findings()]
        )

    def raised_since(self, before: Snapshot) -> list[Finding]:
        """The findings upon the entries that were made or corrected since."""
        touched = {v for v, entry in self.entries.items() if entry != before.entries.get(v)}
        return [
            found
            for found in self.findings()
            if (found.entry and found.entry.version > before.version)
            or (found.objection.message not in before.messages and touched & set(found.suspects))
        ]

    def graph(self) -> Graph | None:
        return self.workflow.graph(self.findings())

    def _outdated_readings(self) -> list[Finding]:
        """What was read off a graph whose points have moved since."""
        found = []
        for version in sorted({entry.version for entry in self.workflow.read_off.values()}):
            corrections = (e for e in self.events if isinstance(e, events.Corrected))
            read = max([version, *(e.version for e in corrections if version in e.targets)])
            moving = (events.StepRecorded, events.Corrected, events.Withdrawn, events.Reopened)
            if any(isinstance(event, moving) for event in self.events[read:]):
                then, now = (
                    [point.at for point in self.method.plotted(test.workflow.state)]
                    for test in (self.as_of(read), self)
                )
                if then != now:
                    found.append(Finding(doubt(None, "doubt.read-off-outdated", [version])))
        return found

    def prompts(self, now: datetime) -> list[Prompt]:
        """What can be done now, in the method's own order; then what waits; then the optional."""

        def place(prompt: Prompt) -> tuple[bool, datetime]:
            waits = prompt.urgency(now) is Urgency.WAITING
            return prompt.optional, prompt.not_before if waits and prompt.not_before else now

        return [] if self.cancelled else gathered(sorted(self.workflow.prompts(), key=place), now)

    def timers(self) -> list[Timer]:
        if self.cancelled:
            return []
        reminders = [
            Timer("remind", f"version-{e.version}", e.due, say("timer.reminder", text=e.text))
            for e in self.events
            # One that was past when its record was imported has rung where it was set.
            if isinstance(e, events.ReminderSet)
            and not (e.channel == "import" and e.due < e.recorded_at)
        ]
        return self.workflow.timers() + reminders

    def apply(self, event: Event, judged: Iterable[Objection] | None = None) -> None:
        """`judged` spares a second judging of a step that has just been decided."""
        self.events.append(event)
        match event:
            case events.StepRecorded():
                entry = self.entries[event.version] = self.entry_of(event)
                self.has_named_instruments |= bool(event.instruments)
                if workflow := self._workflow:
                    workflow.advance(entry, workflow.judge(entry) if judged is None else judged)
            case events.Corrected():
                self.entries, self._workflow = self.corrected_by(event), None
                self.has_named_instruments |= bool(event.instruments)
            case events.Withdrawn():
                del self.entries[event.target]
                self._workflow = None
            case events.Cancelled():
                self.cancelled = True
            case events.Reopened() if self.cancelled:
                self.cancelled = False
            case events.Reopened():
                del self.entries[self.finishing or next(reversed(self.entries))]
                self._workflow = None
            case events.DaysOffChanged():
                days = event.model_dump(include=set(DAYS_OFF))
                self.settings, self._workflow = self.settings.changed(days), None
            case _:
                self.review.apply(event)

    def entry_of(self, event: events.Started | events.StepRecorded) -> Entry:
        model: type[Step] = self.method.start
        if isinstance(event, events.StepRecorded):
            model = self.method.step_named[event.step]
        instruments = event.instruments or ()
        step, at = filled(model, event.fields, instruments), self._time_of(event)
        known = event.version, step, at, event.deviation, instruments, event.fields
        clocked = event.recorded_at - at < AT_ONCE
        if isinstance(event, events.Started):
            return Entry(*known, clocked=clocked)
        readings = {} if event.channel == "import" else event.readings or {}
        how = bool(event.together), event.in_use or {}, readings, event.channel == "instrument"
        return Entry(*known, event.past or {}, clocked, *how)

    def corrected_by(self, event: events.Corrected) -> dict[int, Entry]:
        entries = dict(self.entries)
        for version in event.targets:
            entry = entries[version]
            typed = {**entry.typed, **event.fields}
            instruments = entry.instruments if event.instruments is None else event.instruments
            readings = still_read(entry.readings, typed)
            read = {each.ref for each in readings.values()}
            read -= {each.ref for each in instruments}
            instruments += tuple(each for each in entry.instruments if each.ref in read)
            entries[version] = Entry(
                version,
                filled(type(entry.step), typed, instruments),
                event.moved_to or entry.at,
                event.deviation or entry.deviation,
                instruments,
                typed,
                entry.past,
                entry.clocked and not event.moved_to,
                entry.together and not event.moved_to,
                {**entry.in_use, **(event.in_use or {})},
                readings,
                entry.unattended,
            )
        return entries

    def as_of(self, version: int, method: Method[Any] | None = None) -> "SoilTest":
        test = SoilTest(self.started, method or self.method)
        for event in self.events[1:version]:
            test.apply(event)
        return test

    def hold_against(self, own: Settings, register: Lookup) -> None:
        """Adds to the last event, not yet saved, what it has outranked in this laboratory."""
        last = self.events[-1]
        if found := outranking.outranked_by(last, self.entries, self.settings, own, register):
            self.events[-1] = last = last.model_copy(update={"outranked": found})
            self.started = last if isinstance(last, events.Started) else self.started

    @property
    def has_unsaved_events(self) -> bool:
        return self._saved < self.version

    def collect_events(self) -> list[Event]:
        unsaved, self._saved = self.events[self._saved :], self.version
        return unsaved

    def _time_of(self, event: Event) -> datetime:
        """A transcribed step with no time takes that of the one before it, and the last step the
        latest. In a journal with no times at all they share one."""
        if not self.timed:
            return self.started.recorded_at
        if event.at:
            return event.at
        times = [entry.at for version, entry in self.entries.items() if version < event.version]
        return max(times) if getattr(event, "step", None) == Finish.name else times[-1]
