"""The entry point: one command line in, one exit code out."""

import io
import logging
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime

from ...domain.objections import failure
from .. import environment
from ..refusal import Refusal, worded
from . import command_line, registry
from .terminal import Terminal

EXIT_CODES = {"failed": 1, "invalid": 2, "out-of-standard": 3, "conflict": 4}
INTERRUPTED, PIPE_CLOSED = 130, 141


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    code = execute(sys.argv[1:])
    try:
        sys.stdout.flush()
    except (OSError, AttributeError):
        # Python flushes again as it exits, and would print that failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.exit(code)


def execute(argv: Sequence[str], clock: Callable[[], datetime] = environment.system_clock) -> int:
    terminal = Terminal(clock)
    try:
        with _warnings_shown(terminal):
            return _dispatch(terminal, argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return PIPE_CLOSED
    except Refusal as caught:
        refusal = caught
    except OSError as error:
        refusal = Refusal(failure("cli.outside-failed", cause=str(error)), terminal.words)
    except Exception as error:
        if os.environ.get("SOILLAB_DEBUG"):
            raise
        cause = f"{type(error).__name__}: {error}"
        refusal = Refusal(failure("cli.own-fault", cause=cause), terminal.words)
    finally:
        terminal.close()
    with suppress(OSError):
        terminal.refuse(refusal)
    return EXIT_CODES[refusal.kind]


def _dispatch(terminal: Terminal, argv: Sequence[str]) -> int:
    with worded(terminal.words):
        terminal.adopt(command_line.glance(argv))
    with worded(terminal.words):
        name, rest = command_line.split(argv)
        if name is None or command_line.asks_for(rest, "--help", "-h"):
            from .views import manual

            if command_line.asks_for(rest, "--version"):
                manual.version(terminal)
            else:
                manual.show(terminal, name)
            return 0
        options, values = command_line.parse(name, rest)
        terminal.adopt(options)
        return registry.command_named(name)(terminal, **values) or 0


@contextmanager
def _warnings_shown(terminal: Terminal) -> Iterator[None]:
    class Shown(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            terminal.warn(record.getMessage())

    logger, handler = logging.getLogger("soillab"), Shown(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
