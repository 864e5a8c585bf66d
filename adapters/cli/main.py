"""The entry point: one command line in, one exit code out."""

import io
import logging
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime

from ...domain.core.objections import Refusal, failure
from . import command_line
from .program import Program
from .terminal import Terminal

EXIT_CODES = {"failed": 1, "invalid": 2, "out-of-standard": 3, "conflict": 4}
INTERRUPTED, PIPE_CLOSED = 130, 141


def run(program: Program) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    code = execute(program, sys.argv[1:], program.system_clock)
    try:
        sys.stdout.flush()
    except (OSError, AttributeError):
        # Python flushes again as it exits, and would print that failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.exit(code)


def execute(program: Program, argv: Sequence[str], clock: Callable[[], datetime]) -> int:
    terminal = Terminal(program, clock)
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
        refusal = failure("cli.outside-failed", cause=str(error))
    except Exception as error:
        if os.environ.get("SOILLAB_DEBUG"):
            raise
        cause = f"{type(error).__name__}: {error}"
        refusal = failure("cli.own-fault", cause=cause)
    finally:
        terminal.close()
    with suppress(OSError):
        terminal.refuse(refusal)
    return EXIT_CODES[refusal.kind]


def _dispatch(terminal: Terminal, argv: Sequence[str]) -> int:
    terminal.adopt(command_line.glance(argv))
    name, rest = command_line.split(argv)
    if name and not command_line.asks_for(rest, "--help", "-h"):
        return command_line.invoke(name, rest, terminal, terminal.adopt)
    from .views import manual

    if command_line.asks_for(rest, "--version"):
        manual.version(terminal)
    else:
        manual.show(terminal, name)
    return 0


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
