"""Workbooks are read in a process of their own, which is kept for the next file.

A damaged file that passes the limits may still crash or stall a library. That must end the reader,
and never the server.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress

from ....domain.core.objections import Refusal, refuse
from ..sheet import Row, Sheet

MOST_SECONDS = 60
MOST_MEGABYTES = 1024

Sheets = list[tuple[str, list[Row], list[tuple[int, str]] | None]]
"""Each with its name, and the notes on its cells: None if only its values could be read."""

_lock = threading.Lock()
_readers: dict[int, "subprocess.Popen[bytes]"] = {}
"""By the process that started it: a fork must not share its parent's."""


def read_workbook(data: bytes) -> Callable[[], Iterator[Sheet]]:
    """Its sheets, as often as they are asked for."""
    with _lock:
        answer = _ask(data)
    if isinstance(answer, Refusal):
        raise answer
    return lambda: (
        Sheet(name, iter(rows), notes is None, comments=notes or ()) for name, rows, notes in answer
    )


def _ask(data: bytes) -> Sheets | Refusal:
    reader = _reader()
    assert reader.stdin and reader.stdout
    timer = threading.Timer(MOST_SECONDS, reader.kill)
    timer.daemon = True
    timer.start()
    try:
        pickle.dump(data, reader.stdin)
        reader.stdin.flush()
        answer: Sheets | Refusal = pickle.load(reader.stdout)
    except BaseException as error:
        _end()
        if not isinstance(error, EOFError | OSError | pickle.UnpicklingError):
            raise
        return too_heavy()
    finally:
        timer.cancel()
    return answer


def too_heavy() -> Refusal:
    return refuse("file.workbook-too-heavy", seconds=MOST_SECONDS, megabytes=MOST_MEGABYTES)


def _reader() -> "subprocess.Popen[bytes]":
    if (reader := _readers.get(os.getpid())) is None or reader.poll() is not None:
        _end()
        reader = _readers[os.getpid()] = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    return reader


@atexit.register
def _end() -> None:
    if reader := _readers.pop(os.getpid(), None):
        with suppress(OSError), reader:
            reader.kill()
