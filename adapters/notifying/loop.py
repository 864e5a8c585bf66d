"""The timers and the deliveries of a server, in the background."""

import time
from collections.abc import Callable
from threading import Event, Thread
from typing import TYPE_CHECKING

from .watch import STOP_WAIT_S, Watch

if TYPE_CHECKING:
    from ..laboratory.notifying import Notifying


class TimerLoop:
    """`address` is the server's own. Messages link to it unless the laboratory has set another."""

    def __init__(
        self,
        lab: "Notifying",
        address: str | None = None,
        *,
        seconds: Callable[[], float] = time.monotonic,
    ) -> None:
        self._lab, self._address, self._seconds = lab, address, seconds
        self._running: tuple[Watch, Thread, Event] | None = None

    def start(self) -> None:
        if self._running is None:
            watch, stop = self._lab._server_watch(self._address, self._seconds), Event()
            thread = Thread(target=watch.run, args=[stop], name="soillab-timers", daemon=True)
            thread.start()
            self._running = watch, thread, stop

    def stop(self) -> None:
        """A message that is cut off here is claimed again by the next loop."""
        if self._running:
            (watch, thread, stop), self._running = self._running, None
            stop.set()
            watch.wake()
            thread.join(2 * STOP_WAIT_S)

    def stalled(self) -> bool:
        if (running := self._running) is None:
            return True
        watch, thread, _ = running
        return watch.stalled() or not thread.is_alive()
