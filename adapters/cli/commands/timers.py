"""Setting and ringing timers."""

from contextlib import suppress
from typing import Annotated

from typer import Option

from ....projections.reader import Document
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
    record(terminal, test, lambda: terminal.lab.remind(test, " ".join(text), after=after, key=key))


def watch(terminal: Terminal, once: Annotated[bool, Option("--once")] = False) -> None:
    lab, rung = terminal.lab, False

    def ring(timer: Document) -> None:
        nonlocal rung
        rung = True
        terminal.show(timer, worklist.ring)

    # Standard output holds a line a timer and nothing else.
    speaks = not terminal.options.json and terminal.screen.live
    if speaks and not once:
        terminal.warn(terminal.words("cli.watching"), "dim")
    with suppress(KeyboardInterrupt):
        lab.watch(ring, once=once)
    if speaks and once and not rung:
        terminal.warn(terminal.words("cli.nothing-rings"), "")
