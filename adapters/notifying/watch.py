"""One process's watch: the timers on one pulse, and the deliveries on another."""

import time
from collections.abc import Callable
from datetime import timedelta
from threading import Event, Thread

from ...domain.objections import Refused
from ..watcher import POLL, Watcher
from .courier import ROUND, Courier
from .pulse import Pulse

STOP_WAIT_S = 5.0


class Watch:
    """`survives` is what the timers go on after. A caller's own bell may end a watch by raising."""

    def __init__(
        self,
        watcher: Watcher,
        courier: Courier,
        on_failure: Callable[[Exception], None],
        *,
        survives: type[Exception] = Refused,
        seconds: Callable[[], float] = time.monotonic,
        prepare: Callable[[], None] | None = None,
    ) -> None:
        self._watcher, self._courier, self._prepare = watcher, courier, prepare
        self._timers = Pulse(self._ring, POLL, on_failure, survives=survives, seconds=seconds)
        self._deliveries = Pulse(courier.round, ROUND, on_failure, seconds=seconds)
        self._ended = Event()
        self._delivering = Thread(
            target=self._deliveries.run, args=[self._ended], name="soillab-outbox", daemon=True
        )

    def once(self) -> None:
        self._watcher.ring_due()
        self._courier.deliver_all()

    def run(self, stop: Event) -> None:
        """Rings in the calling thread."""
        self._delivering.start()
        try:
            self._timers.run(stop)
        finally:
            self._ended.set()
            self._deliveries.wake()
            self._delivering.join(STOP_WAIT_S)
            self._courier.close()

    def wake(self) -> None:
        self._timers.wake()

    def stalled(self) -> bool:
        died = self._delivering.ident is not None and not self._delivering.is_alive()
        return died or self._timers.stalled() or self._deliveries.stalled()

    def _ring(self) -> timedelta | None:
        if self._prepare:
            self._prepare()
            self._prepare = None
        marked = self._watcher.marked
        wait = self._watcher.ring_due()
        if self._watcher.marked != marked:
            self._deliveries.wake()
        self._watcher.echo()
        return wait
