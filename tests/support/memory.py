"""A laboratory on ports that are held in memory, so that a rule's test touches no database."""

from collections import defaultdict
from contextlib import nullcontext
from types import SimpleNamespace

from soillab import Laboratory
from soillab.adapters import bootstrap
from soillab.adapters.i18n import Words
from soillab.domain.core.chain import ORIGIN, Link
from soillab.domain.core.objections import Refusal, refuse
from soillab.domain.notifications import PendingTimer
from soillab.projections.queries.lists import timer_view
from soillab.projections.refusals import worded
from soillab.workflows.engine.aggregate import SoilTest
from soillab.workflows.engine.commands import TypedStep
from soillab.workflows.engine.records import signature
from soillab.workflows.services.bench import record_steps
from support.bench import Bench, Running
from support.clock import Clock


class MemoryStore:
    """The repository, the event log and the worklist in one."""

    name, file, reading, writing = "memory", None, nullcontext, nullcontext

    def __init__(self):
        self.tests = self.events = self.worklist = self
        self.timers = SimpleNamespace(reminders=list)
        self.streams, self.loaded = defaultdict(list), {}

    def get(self, name):
        if name not in self.loaded:
            raise refuse("test.not-found", test=name)
        if self.loaded[name].has_unsaved_events:
            self.loaded[name] = SoilTest.replayed(None, self.streams[name])
        return self.loaded[name]

    def save(self, test):
        self.append(*test.collect_events())
        self.loaded[test.name] = test

    def append(self, *new):
        for event in new:
            self.streams[event.stream].append(event)

    def read(self, stream):
        return list(self.streams[stream])

    events_of = read

    def version(self, stream):
        return len(self.streams[stream])

    def links(self, stream):
        return [Link(e.version, e.topic, b"", ORIGIN, ORIGIN, ORIGIN) for e in self.read(stream)]

    def deliveries(self, test):
        return []

    def full_name(self, typed):
        return self.get(typed).name

    def next_name(self, year):
        return f"{year % 100}-{len(self.loaded) + 1:04}"

    def find(self, search, zone, skip=0):
        if search.review:
            return [test.name for test in self._all() if test.review.status == search.review]
        assert search.as_typed() == {"state": "open"}
        return [test.name for test in self._all() if test.open]

    def beginning_alike(self, alike):
        return [test.name for test in self._all() if signature(test.started) == alike]

    def earlier(self, thing, name):
        others = (test for test in self._all()[::-1] if test.name != name and not test.cancelled)
        return [
            (test.name, each.value)
            for test in others
            for entry in test.entries.values()
            for each in entry.step.constants(entry.instruments)
            if each.thing == thing
        ]

    def open_with_tin(self, label):
        return [test.name for test in self._all() if test.open]

    def calibrations(self, procedure, device):
        own = (t for t in self._all() if (t.method.name, t.start.sample) == (procedure, device))
        return [(t.name, t.entries[1].at, not t.open) for t in own if not t.cancelled]

    def close(self):
        self.loaded.clear()

    def _all(self):
        return [self.get(name) for name in self.loaded]


class MemoryLaboratory(Laboratory):
    def __init__(self, lang, tz, clock):
        archive = SimpleNamespace(daily_failure=None, outdated=lambda: None, known_damage=list)
        words = Words(lang)
        self._session = bootstrap.session_on(
            MemoryStore(), archive, "tech1", words, tz, clock, "python"
        )


class MemoryBench(Bench):
    def __init__(self, lang="en", tz="Europe/Moscow"):
        self.clock, self._rung = Clock(), set()
        self.lab = MemoryLaboratory(lang, tz, self.clock)

    def running(self, id):
        return QuietlyRunning(self, id)

    def rung(self, at=None):
        if at:
            self.clock.set(at)
        session = self.lab._session
        owed = [
            PendingTimer(timer.key(test.name), test.name, timer.step, timer.due, timer.text)
            for test in session.store._all()
            for timer in test.timers()
            if timer.due <= self.clock() and timer.key(test.name) not in self._rung
        ]
        self._rung |= {timer.key for timer in owed}
        return [timer_view(session, t) for t in sorted(owed, key=lambda t: (t.due, t.key))]


class QuietlyRunning(Running):
    """A step's answer is not worded, since a story asks for what it wants to see."""

    def record(self, step, fields, deviation):
        session = self.lab._session
        try:
            record_steps(session, self.id, [TypedStep(step, fields, None, deviation)])
        except Refusal as refusal:
            raise worded(refusal, session.words) from None

    @property
    def version(self):
        return self.lab._session.store.get(self.id).version
