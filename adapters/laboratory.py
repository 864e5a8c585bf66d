"""The Python API, and the one place where the parts are put together.

Each method does what the command of the same name does, and returns what it prints with --json.
"""

import logging
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from functools import wraps
from pathlib import Path
from threading import Event
from typing import Concatenate, ParamSpec, Self, TypeAlias, TypeVar

from ..domain.events import Channel
from ..domain.message import say
from ..domain.objections import Refused, located
from ..domain.times import Here, read_span, read_zone
from ..projections import history, status, worklist
from ..projections.reader import Document, plain
from ..workflows import commands, importing, records
from ..workflows.aggregate import SoilTest
from ..workflows.bench import Answer, Bench
from ..workflows.commands import Act
from ..workflows.importing import Progress
from . import environment
from .refusal import Refusal, worded
from .store.database import Database
from .store.sql_store import SqlStore
from .store.timer_table import PendingTimer, TimerTable
from .watcher import LATE_RING, Watcher
from .wording import Words

P = ParamSpec("P")
R = TypeVar("R")
Fields: TypeAlias = Mapping[str, object]
When: TypeAlias = datetime | str | None
File: TypeAlias = str | os.PathLike[str]


def _refusing(
    method: Callable[Concatenate["Laboratory", P], R],
) -> Callable[Concatenate["Laboratory", P], R]:
    @wraps(method)
    def call(self: "Laboratory", /, *args: P.args, **kwargs: P.kwargs) -> R:
        with worded(self._words):
            return method(self, *args, **kwargs)

    return call


def _quiet(done: int, total: int) -> None:
    """The progress of a caller who does not ask for it."""


class Laboratory:
    """A laboratory's store, as one person sees it. An argument outranks its SOILLAB_ variable."""

    _channel: Channel = "python"

    def __init__(
        self,
        db: File | None = None,
        *,
        by: str | None = None,
        lang: str | None = None,
        tz: str | None = None,
        clock: Callable[[], datetime] = environment.system_clock,
    ) -> None:
        with worded(Words("en")):
            self._words = Words(environment.language(lang))
        self._by, self._clock, self._tz = by, clock, environment.given(tz, "SOILLAB_TZ")
        with worded(self._words):
            with located(field="tz"):
                read_zone(self._tz or "+00:00")
            self._store = SqlStore(Database(environment.store_location(db)))
        self._bench, self._timers = Bench(self._store), TimerTable(self._store)
        self._adopt_zone()

    def close(self) -> None:
        self._store.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    # The technician

    @_refusing
    def start(
        self,
        method: str,
        fields: Fields,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
    ) -> Document:
        def act_now() -> Act:
            return self._act(at, key)

        return self._answer(self._bench.start(method, fields, self._zone_name, act_now, deviation))

    def do(
        self,
        test: str,
        step: str,
        fields: Fields | None = None,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            commands.record(soil_test, step, fields or {}, act, deviation)

        return self._change(test, command, key, expect_version, at)

    @_refusing
    def next(self, test: str | None = None) -> Document:
        """One test or, without one, the worklist."""
        if test is not None:
            return self._status(self._store.load(test))
        found = self._summaries(worklist.Search(state=worklist.OPEN))
        reminders = [self._timer(timer) for timer in self._timers.reminders()]
        return found | {"tests": worklist.by_urgency(found["tests"]), "reminders": reminders}

    def remind(
        self, test: str, text: str, *, after: timedelta | str, key: str | None = None
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            with located(field="in"):
                commands.remind(soil_test, act, act.moment() + read_span(after), text)

        return self._change(test, command, key, None)

    @_refusing
    def watch(
        self, ring: Callable[[Document], None], *, once: bool = False, stop: Event | None = None
    ) -> None:
        """Calls `ring` for each timer as it falls due, until `stop` is set."""
        watcher = Watcher(
            self._timers,
            lambda: Act(environment.user(self._by), "timer", self._here()),
            lambda timer: ring(self._timer(timer)),
        )
        if once:
            watcher.ring_due()
        else:
            watcher.run(stop or Event(), lambda e: self._warn(Refusal(e, self._words).message))

    # Mending

    def correct(
        self,
        test: str,
        version: int | Sequence[int],
        fields: Fields,
        *,
        reason: str,
        deviation: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            versions = [version] if isinstance(version, int) else version
            commands.correct(soil_test, versions, fields, act, reason, deviation)

        return self._change(test, command, key, expect_version)

    def undo(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, act: commands.undo(t, act, reason), key, expect_version)

    def cancel(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, a: commands.cancel(t, a, reason), key, expect_version)

    def reopen(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, a: commands.reopen(t, a, reason), key, expect_version)

    def note(
        self, test: str, text: str, *, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, act: commands.note(t, act, text), key, expect_version)

    # Reading

    @_refusing
    def result(self, test: str, *, as_of: int | When = None) -> Document:
        soil_test, here = self._store.load(test), self._here()
        if as_of is None:
            return status.with_graph(soil_test, self._words, here.now)
        past, then = history.as_of(soil_test, as_of, here)
        return status.with_graph(past, self._words, then)

    @_refusing
    def history(self, test: str) -> Document:
        with self._store.database.reading():
            soil_test = self._store.load(test)
            hashes, rung = (
                self._store.hashes(soil_test.name),
                self._store.deliveries(soil_test.name),
            )
        return history.history(soil_test, hashes, rung, self._words)

    @_refusing
    def replay(self, test: str) -> Document:
        soil_test = self._store.load(test)
        return history.replay(soil_test, self._store.hashes(soil_test.name), self._words)

    @_refusing
    def list(
        self,
        *,
        sample: str | None = None,
        site: str | None = None,
        method: str | None = None,
        state: str | None = None,
        since: str | None = None,
        until: str | None = None,
        limit: int | None = None,
    ) -> Document:
        typed = {"sample": sample, "site": site, "method": method, "state": state}
        dated = {**typed, "since": since, "until": until, "limit": limit}
        return self._summaries(worklist.read_search(dated, self._here()))

    @_refusing
    def compare(self, *tests: str) -> Document:
        return status.comparison([self._store.load(test) for test in tests], self._words)

    # In and out

    @_refusing
    def import_files(
        self,
        *files: File,
        fields: Fields | None = None,
        encoding: str | None = None,
        progress: Progress = _quiet,
    ) -> Document:
        from .files.sources import read_source

        sources = [read_source(Path(file), encoding, fields or {}) for file in files]
        settings = self._bench.settings()
        imported = importing.import_files(
            self._store,
            [lines for lines, _ in sources],
            settings.changed({"zone": settings.zone or self._zone_name}),
            Act(environment.user(self._by), "import", self._here()),
            zone_is_set=bool(settings.zone or self._tz),
            progress=progress,
        )
        notices = [notice for _, found in sources for notice in found]
        notices += [
            say("notice.resembles", test=each.test.name, other=each.resembles)
            for each in imported
            if each.resembles
        ]
        return {
            "tests": [self._status(each.test) | {"imported": each.outcome} for each in imported],
            "notices": [self._words.render(notice) for notice in notices],
        }

    def export(self, *tests: str) -> Iterator[Document]:
        """The lines of a record."""
        with worded(self._words):
            for name in [self._store.load(test).name for test in tests]:
                for event in self._store.load(name).events:
                    yield records.line_of(event, self._words.zone)

    @_refusing
    def curve(
        self,
        file: File,
        *,
        peak: str = "curve",
        encoding: str | None = None,
        progress: Progress = _quiet,
    ) -> Document:
        from .files.curve_table import curves

        return curves(Path(file), encoding, peak, self._words, self._here(), progress)

    # Care of the store

    @_refusing
    def settings(self, changes: Fields | None = None) -> Document:
        if changes:
            self._bench.change_settings(changes, self._act())
            self._adopt_zone()
        return {"settings": self._bench.settings().model_dump(mode="json")}

    @_refusing
    def verify(self, *, seal: str | None = None, progress: Progress = _quiet) -> Document:
        from .store.verifying import verify

        return verify(self._store.database, seal, progress).document(self._words)

    @_refusing
    def rebuild(self, *, progress: Progress = _quiet) -> Document:
        from .store.rebuilding import rebuild

        tests, events = rebuild(self._store, progress)
        return {"tests": tests, "events": events}

    # The parts

    @_refusing
    def _adopt_zone(self) -> None:
        try:
            own = None if self._tz else self._bench.settings().zone
        except Refused:
            own = None  # Damaged settings must not keep `verify` from naming the damage.
        self._zone_name = self._tz or own or environment.system_zone()
        self._words.zone = read_zone(self._zone_name)

    def _here(self) -> Here:
        return Here(self._words.zone, self._clock().astimezone(UTC))

    def _act(self, at: When = None, key: str | None = None) -> Act:
        key = commands.optional_text("key", key, commands.KEY)
        return Act(environment.user(self._by), self._channel, self._here(), at, key)

    @_refusing
    def _change(
        self,
        test: str,
        command: Callable[[SoilTest, Act], None],
        key: str | None,
        expect_version: int | None,
        at: When = None,
    ) -> Document:
        answer = self._bench.change(test, command, lambda: self._act(at, key), expect_version)
        return self._answer(answer)

    def _answer(self, answer: Answer) -> Document:
        last = answer.test.events[-1]
        if answer.repeated:
            self._warn(self._words("notice.repeated", key=last.key or "", version=last.version))
        return status.status(answer.test, self._words, last.recorded_at)

    def _status(self, test: SoilTest) -> Document:
        return status.status(test, self._words, self._here().now)

    def _summaries(self, search: worklist.Search) -> Document:
        """One damaged test does not hide the others."""
        tests, damaged, now = [], [], self._here().now
        with self._store.database.reading():
            for name in self._store.find(search, self._words.zone):
                try:
                    tests.append(status.summary(self._store.load(name), self._words, now))
                except Refused as refused:
                    damaged.append(Refusal(refused, self._words).message)
        return {"tests": tests, "notices": damaged}

    def _timer(self, timer: PendingTimer) -> Document:
        return {
            "test": timer.test,
            "step": timer.step,
            "due": plain(timer.due, self._words.zone),
            "key": timer.key,
            "message": self._words.render(timer.text),
            "late": self._here().now - timer.due > LATE_RING,
        }

    def _warn(self, text: str) -> None:
        logging.getLogger("soillab").warning("%s", text)
