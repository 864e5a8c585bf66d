"""An open port, with a thread that cuts what arrives into frames."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Condition, Lock, Thread
from time import monotonic

import serial

from ...domain.readings.connection import MASSA_K, Connection
from ...domain.readings.framing import Frame, Framer
from .devices import opened

IDLE_S = 2.0
"""A port that nobody has wanted for so long is closed, so that another program can have it."""
KEPT = 200


class Wire:
    def __init__(self, connection: Connection) -> None:
        self.port = str(connection.port)
        self.kind = connection.settings, connection.protocol == MASSA_K
        self.changed, self.frames = Condition(), deque[Frame](maxlen=KEPT)
        self.fault: str | None = None
        self.opened_at: float | None = None
        self.heard_at = self.used_at = monotonic()
        self.users, self.closing = 0, False
        self.strays = b""
        """The first bytes that came, for when none of them ends a line."""
        self._line: serial.Serial | None = None
        self.thread = Thread(target=self._run, name="soillab-wire", daemon=True)

    def send(self, data: bytes) -> None:
        try:
            if self._line and data:
                self._line.write(data)
        except OSError as error:
            self.fault = str(error)

    def since(self, moment: float) -> list[Frame]:
        return [each for each in self.frames if each.began > moment]

    def _run(self) -> None:
        framer = Framer(binary=self.kind[1])
        try:
            self._line = opened(self.port, self.kind[0])
            self.opened_at = monotonic()
            while not self._is_over():
                data = self._line.read(min(max(self._line.in_waiting, 1), 4096))
                with self.changed:
                    if data:
                        self.heard_at, self.strays = monotonic(), (self.strays + data)[:60]
                        self.frames.extend(framer.feed(data, self.heard_at))
                    self.changed.notify_all()
        except Exception as error:  # pyserial lets through those of sockets, termios and its own.
            self.fault = str(error) or type(error).__name__
        finally:
            self.closing = True
            with self.changed:
                self.changed.notify_all()
            with suppress(OSError):
                if self._line:
                    self._line.close()

    def _is_over(self) -> bool:
        with _LOCK:
            idle = not self.users and monotonic() - self.used_at > IDLE_S
            self.closing |= idle or self.fault is not None
            return self.closing


_LOCK, _WIRES = Lock(), dict[str, Wire]()


@contextmanager
def wire_of(connection: Connection) -> Iterator[Wire]:
    """One that has failed, or has other settings, is opened anew."""
    fresh = Wire(connection)
    while True:
        with _LOCK:
            wire = _WIRES.get(fresh.port)
            if wire is None or not wire.thread.is_alive():
                wire = _WIRES[fresh.port] = fresh
                wire.thread.start()
            if wire is fresh or (wire.kind == fresh.kind and not wire.closing):
                wire.users += 1
                break
            wire.closing = True
        wire.thread.join()
    try:
        yield wire
    finally:
        with _LOCK:
            wire.users, wire.used_at = wire.users - 1, monotonic()
