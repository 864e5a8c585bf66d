"""Ringing timers. APScheduler is only the clock: the timers themselves are rows in the store."""

from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from queue import Empty, SimpleQueue
from threading import Event

from ..domain.objections import Refused
from ..workflows.commands import Act
from .store.timer_table import PendingTimer, TimerTable

POLL = timedelta(seconds=0.5)
"""How soon a timer that another process has set is seen."""
LATE_RING = timedelta(minutes=1)
"""A timer that rings later than this was missed, and says so."""


class Watcher:
    def __init__(
        self, table: TimerTable, act_now: Callable[[], Act], ring: Callable[[PendingTimer], None]
    ) -> None:
        self._table, self._act_now, self._ring = table, act_now, ring

    def ring_due(self) -> int:
        """Claims, rings, then marks: a crash between them rings twice, never not at all."""
        count = 0
        while self._wait() == timedelta(0) and (claimed := self._table.claim(self._now)):
            rung: list[PendingTimer] = []
            try:
                for timer in claimed:
                    self._ring(timer)
                    rung.append(timer)
            finally:
                self._table.mark_rung(rung, self._act_now())
                self._table.release(claimed[len(rung) :])
            count += len(rung)
        return count

    def run(self, stop: Event, on_failure: Callable[[Refused], None]) -> None:
        """Rings in the calling thread until told to stop. A store that fails is tried again."""
        from apscheduler.schedulers.background import BackgroundScheduler

        wakes: SimpleQueue[None] = SimpleQueue()
        scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None})
        scheduler.add_job(wakes.put, "interval", [None], seconds=POLL.total_seconds())
        scheduler.start()
        failing = False
        try:
            while not stop.is_set():
                try:
                    self.ring_due()
                    wait, failing = self._wait(), False
                    if wait is not None and wait < POLL:
                        soon = datetime.now(UTC) + wait
                        scheduler.add_job(wakes.put, "date", [None], run_date=soon)
                except Refused as refused:
                    if not failing:
                        on_failure(refused)
                    failing = True
                # The scheduler follows the wall clock, and would sleep on if that were set back.
                with suppress(Empty):
                    wakes.get(timeout=4 * POLL.total_seconds())
        finally:
            scheduler.shutdown(wait=False)

    def _now(self) -> datetime:
        return self._act_now().here.now

    def _wait(self) -> timedelta | None:
        now = self._now()
        due = self._table.next_due(now)
        return None if due is None else max(due - now, timedelta(0))
