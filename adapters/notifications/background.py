"""One process's background work: timers, gauges, deliveries and, in a server, the daily backup."""

import time
from collections.abc import Callable
from datetime import timedelta
from threading import Event, Thread

from ...domain.notifications import PendingTimer
from ...projections.session import Session
from ...workflows.services.gauges import LOOKS, GaugeWatch
from ...workflows.services.timers import POLL, Ringer
from .dispatcher import ROUND, Dispatcher
from .jobs import Job, Scheduler

STOP_WAIT_S = 5.0
BACKUP_LOOKS = timedelta(minutes=10)


def gauge_watch(session: Session) -> GaugeWatch:
    return GaugeWatch(session, session.warn, session.words("gauge.unattended"))


class Watch:
    """A server has no `ring`. Messages link to its `address`, unless another has been set."""

    def __init__(
        self,
        session: Session,
        ring: Callable[[PendingTimer], None] | None = None,
        *,
        address: str | None = None,
        stop: Event | None = None,
        backs_up: bool = False,
        seconds: Callable[[], float] = time.monotonic,
    ) -> None:
        self._session, self._address, self._stop = session, address, stop or Event()
        self._ringer, self._dispatcher = Ringer(session, ring), Dispatcher(session)
        jobs = [
            Job("timers", self._ring, POLL, in_callers_thread=ring is not None),
            Job("deliveries", self._dispatcher.round, ROUND),
            Job("gauges", gauge_watch(session).record_due, LOOKS, vital=False),
        ]
        if backs_up:
            backup = session.archive.daily_job(lambda: session.here, session.warn, self._stop)
            jobs.append(Job("daily backup", backup, BACKUP_LOOKS, vital=False))
        self._scheduler = Scheduler(jobs, self._dispatcher.tell_failure, seconds)
        self._thread = Thread(target=self.run, name="soillab-watch", daemon=True)

    def run(self) -> None:
        """A message that is cut off at the end is claimed again by the next watch."""
        try:
            self._scheduler.run(self._stop)
        finally:
            self._scheduler.join(STOP_WAIT_S)
            self._dispatcher.close()

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()
        self._thread.join()

    def stalled(self) -> bool:
        return self._scheduler.stalled() or not self._thread.is_alive()

    def _ring(self) -> timedelta | None:
        if self._address:
            self._session.store.channels.serve_at(self._address.rstrip("/"))
            self._address = None
        marked, wait = self._ringer.marked, self._ringer.ring_due()
        if self._ringer.marked != marked:
            self._scheduler.soon("deliveries")
        self._ringer.echo()
        return wait
