"""Simulated balances and gauges, on a pseudo-terminal or on loopback."""

import os
import select
import socket
import time
from contextlib import suppress
from threading import Thread

import pytest

from soillab.adapters.instruments import exchange


class Simulated:
    """Answers each request with `answer`, and sends `stale` as soon as it is connected."""

    def __init__(self, answer=b"", stale=b"", wire="socket", port=0):
        self.answer, self.stale, self.requests = answer, stale, []
        self._running, self._peer, self._listener = True, None, None
        if wire == "pty":
            tty = pytest.importorskip("tty", reason="pseudo-terminals are POSIX's")
            self._peer, self._far_end = os.openpty()
            tty.setraw(self._far_end)
            self.port = os.ttyname(self._far_end)
            self.send(stale)
        else:
            self._listener = socket.create_server(("127.0.0.1", port))
            self.number = self._listener.getsockname()[1]
            self.port = f"socket://127.0.0.1:{self.number}"
        self._thread = Thread(target=self._serve, daemon=True)
        self._thread.start()

    def send(self, data):
        with suppress(OSError):
            self._peer.sendall(data) if self._listener else os.write(self._peer, data)

    def unplug(self):
        if self._running:
            self._running = False
            self._thread.join()
            for each in filter(None, (self._peer, self._listener or self._far_end)):
                os.close(each) if isinstance(each, int) else each.close()

    def press_print(self, data, listeners=1):
        """Once so many people are listening, and the line has settled."""
        desk = exchange._DESKS[self.port]
        until(
            lambda: (
                sum(at > time.monotonic() + 2 for at in list(desk.listeners.values())) >= listeners
            )
        )
        time.sleep(exchange.SETTLES_S + 0.2)
        self.send(data)

    def _serve(self):
        while self._running:
            for ready in select.select(
                list(filter(None, (self._listener, self._peer))), [], [], 0.02
            )[0]:
                if ready is self._listener:
                    self._accept()
                elif ready is self._peer:
                    self._hear()

    def _accept(self):
        if self._peer:
            self._peer.close()
        self._peer = self._listener.accept()[0]
        self.send(self.stale)

    def _hear(self):
        request = b""
        with suppress(OSError):
            request = self._peer.recv(100) if self._listener else os.read(self._peer, 100)
        if request:
            self.requests.append(request)
            self.send(self.answer(request) if callable(self.answer) else self.answer)
        elif self._listener:
            self._peer = self._peer.close()


def until(holds):
    limit = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < limit
        time.sleep(0.01)


def grams(value):
    return f"S S {value:>10} g\r\n".encode()


def millimetres(value):
    return f"01A{float(value):+09.3f}\r".encode()
