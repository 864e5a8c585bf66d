"""What every command that adds to a test does afterwards."""

from collections.abc import Callable

from ....projections.reader import Document
from ..terminal import Terminal
from ..views import status


def record(terminal: Terminal, test: str, change: Callable[[], Document]) -> None:
    if terminal.options.json:
        terminal.emit(change())
    else:
        known = terminal.lab.next(test)["findings"]
        status.recorded(terminal, change(), known)
