"""Work that is done again and again. APScheduler is only its clock."""

import time
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from queue import Empty, SimpleQueue
from threading import Event

STALLED_AFTER_S = 90.0
"""Longer than a wait for the store's lock."""


class Pulse:
    """`work` says how soon it is wanted again, if it knows. A failure is told once a spell."""

    def __init__(
        self,
        work: Callable[[], timedelta | None],
        every: timedelta,
        on_failure: Callable[[Exception], None],
        *,
        survives: type[Exception] = Exception,
        seconds: Callable[[], float] = time.monotonic,
    ) -> None:
        self._work, self._every, self._on_failure = work, every, on_failure
        self._survives, self._seconds = survives, seconds
        self._wakes: SimpleQueue[None] = SimpleQueue()
        self._passed_at, self._failing = seconds(), False

    def wake(self) -> None:
        self._wakes.put(None)

    def stalled(self) -> bool:
        return self._seconds() - self._passed_at > STALLED_AFTER_S

    def run(self, stop: Event) -> None:
        from apscheduler.executors.debug import DebugExecutor
        from apscheduler.schedulers.background import BackgroundScheduler

        scheduler = BackgroundScheduler(
            timezone=UTC,
            executors={"default": DebugExecutor()},  # A job only wakes us, so it needs no pool.
            job_defaults={"misfire_grace_time": None},
        )
        scheduler.start()
        try:
            while not stop.is_set():
                wait = self._pass()
                if wait is not None and wait < self._every:
                    at = datetime.now(UTC) + wait
                    scheduler.add_job(
                        self.wake, "date", run_date=at, id="due", replace_existing=True
                    )
                # The scheduler follows the wall clock, and would sleep on if that were set back.
                with suppress(Empty):
                    self._wakes.get(timeout=self._every.total_seconds())
                    while True:
                        self._wakes.get_nowait()
        finally:
            scheduler.shutdown(wait=False)

    def _pass(self) -> timedelta | None:
        try:
            wait = self._work()
        except self._survives as error:
            if not self._failing:
                self._on_failure(error)
            self._failing = True
            return None
        self._passed_at, self._failing = self._seconds(), False
        return wait
