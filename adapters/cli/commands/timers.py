"""Setting and ringing timers."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, current_thread, main_thread
from typing import Annotated

from typer import Option

from ....projections.models.laboratory import TimerView
from ....projections.queries.lists import watch_timers
from ....workflows.services.bench import set_reminder
from ....workflows.services.changes import Guard
from ..arguments import Key, Prose, Test
from ..terminal import Terminal
from ..views import worklist
from .recording import record


def remind(
    terminal: Terminal,
    test: Test,
    text: Prose,
    after: Annotated[str, Option("--in", metavar="SPAN")],
    key: Key = None,
) -> None:
    record(terminal, test, lambda s: set_reminder(s, test, " ".join(text), after, Guard(key)))


def watch(terminal: Terminal, once: Annotated[bool, Option("--once")] = False) -> None:
    session, rung = terminal.session, False

    def ring(timer: TimerView) -> None:
        nonlocal rung
        rung = True
        terminal.show(timer, worklist.ring)

    # Standard output holds a line a timer and nothing else.
    speaks = not terminal.options.json and terminal.screen.live
    if speaks and not once:
        terminal.warn(terminal.words("cli.watching"), "dim")
    with suppress(KeyboardInterrupt), _until_ctrl_c() as stop:
        watch_timers(session, ring, None if once else stop)
    if speaks and once and not rung:
        terminal.warn(terminal.words("cli.nothing-rings"), "")


@contextmanager
def _until_ctrl_c() -> Iterator[Event]:
    """An interrupt inside a transaction may surface as a failure of the store, which a watch
    outlives. So it also sets the event."""
    stop, usual = Event(), signal.getsignal(signal.SIGINT)

    def interrupt(number: int, frame: object) -> None:
        stop.set()
        raise KeyboardInterrupt

    if heard := usual is signal.default_int_handler and current_thread() is main_thread():
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        if heard:
            signal.signal(signal.SIGINT, usual)
