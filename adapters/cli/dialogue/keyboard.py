"""Lines from standard input. A thread reads them, since Windows cannot poll a console."""

import locale
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread

LONGEST_LINE = 100_000


class Keyboard:
    def __init__(self) -> None:
        self.live = sys.stdin is not None and sys.stdin.isatty()
        self._lines: SimpleQueue[str] = SimpleQueue()
        self._asked = False

    def poll(self, seconds: float) -> str | None:
        """A line, or None if none came in time. One that comes later is kept for the next call."""
        if not self._asked:
            self._asked = True
            Thread(target=lambda: self._lines.put(_next_line()), daemon=True).start()
        with suppress(Empty):
            line = self._lines.get(timeout=seconds)
            self._asked = False
            if not line:
                raise EOFError
            return line.strip()
        return None

    def read(self) -> str:
        # On Windows, Ctrl-C does not break a wait that has no timeout.
        while (line := self.poll(0.2)) is None:
            pass
        return line


def _next_line() -> str:
    """Unbuffered, since Python aborts if it exits while a thread holds the buffer's lock."""
    try:
        raw = getattr(getattr(sys.stdin, "buffer", None), "raw", None)
        if raw is None:
            return str(sys.stdin.readline(LONGEST_LINE))
        line: bytes = raw.readline(LONGEST_LINE)
    except (OSError, ValueError, AttributeError):
        return ""
    try:
        return line.decode("utf-8-sig")
    except UnicodeDecodeError:
        return line.decode(locale.getencoding(), "surrogateescape")
