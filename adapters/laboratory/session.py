"""The one place where the parts are put together, for one person and one store."""

import logging
import os
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from functools import wraps
from typing import Concatenate, ParamSpec, Self, TypeAlias, TypeVar

from ...domain.events import Channel
from ...domain.objections import Refused, located
from ...domain.times import Here, read_zone
from ...projections import status, worklist
from ...projections.reader import Document, plain
from ...workflows.act import KEY, Act, optional_text
from ...workflows.aggregate import SoilTest
from ...workflows.bench import Answer, Bench
from ...workflows.register import Register
from .. import environment
from ..refusal import Refusal, worded
from ..store.database import Database
from ..store.sql_store import SqlStore
from ..store.timer_table import PendingTimer, TimerTable
from ..watcher import LATE_RING
from ..wording import Words

P = ParamSpec("P")
R = TypeVar("R")
S = TypeVar("S", bound="Session")
Fields: TypeAlias = Mapping[str, object]
When: TypeAlias = datetime | str | None
File: TypeAlias = str | os.PathLike[str]


def refusing(
    method: Callable[Concatenate[S, P], R],
) -> Callable[Concatenate[S, P], R]:
    @wraps(method)
    def call(self: S, /, *args: P.args, **kwargs: P.kwargs) -> R:
        with worded(self._words):
            return method(self, *args, **kwargs)

    return call


def quiet(done: int, total: int) -> None:
    """The progress of a caller who does not ask for it."""


class Session:
    _channel: Channel = "python"
    _signed_in = False
    _reviews = True
    """Roles are known only where people sign in."""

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
        if self._store.database.upgraded:
            with worded(self._words):
                self._store.look_again()
        for notice in self._store.database.notices:
            self._warn(self._words.render(notice))

    def close(self) -> None:
        self._store.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @refusing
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
        key = optional_text("key", key, KEY)
        by, register = environment.user(self._by), self._register().lookup
        here, earlier = self._here(), self._store.earlier
        return Act(by, self._channel, here, at, key, None, self._signed_in, register, earlier)

    def _register(self) -> Register:
        return Register(self._store, self._words.zone)

    @refusing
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
        if answer.warning:
            self._warn(self._words.render(answer.warning.message))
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
