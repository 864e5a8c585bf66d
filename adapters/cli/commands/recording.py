"""What every command that adds to a test does afterwards."""

from collections.abc import Callable

from ....projections.queries.tests import status_after
from ....projections.session import Session
from ....projections.standing import findings
from ....workflows.services.changes import Outcome
from ..terminal import Terminal
from ..views import status


def record(terminal: Terminal, test: str, change: Callable[[Session], Outcome]) -> None:
    session = terminal.session
    if terminal.options.json:
        terminal.emit(status_after(session, change(session)))
    else:
        known = findings(session.store.tests.get(test), session.words)
        status.recorded(terminal, status_after(session, change(session)), known)
