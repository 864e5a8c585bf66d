"""The timers and the deliveries of a server, in threads of their own."""

import time
from collections.abc import Callable
from threading import Event, Thread
from typing import TYPE_CHECKING

from .pulse import Pulse

if TYPE_CHECKING:
    from ..laboratory.notifying import Notifying

STOP_WAIT_S = 5.0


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
        self._stop = Event()
        self._running: list[tuple[Pulse, Thread]] = []

    def start(self) -> None:
        if self._running:
            return
        self._stop = Event()
        for pulse in self._lab._serving_pulses(self._address, self._seconds):
            thread = Thread(target=pulse.run, args=[self._stop], name="soillab-timers", daemon=True)
            thread.start()
            self._running.append((pulse, thread))

    def stop(self) -> None:
        """What is cut off here is claimed again by the next loop."""
        self._stop.set()
        for pulse, thread in self._running:
            pulse.wake()
            thread.join(STOP_WAIT_S)
        self._running = []

    def stalled(self) -> bool:
        running = self._running
        return not running or any(p.stalled() or not thread.is_alive() for p, thread in running)
