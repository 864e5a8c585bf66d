"""Care of the store."""

from typing import Annotated

from typer import Argument, Option

from ....projections.queries.archive import rebuild_store, verify_store
from ....projections.queries.laboratory import get_settings
from ....workflows.services.settings import change_settings
from ..arguments import assignments
from ..terminal import Terminal
from ..views import store


def settings(
    terminal: Terminal, changes: Annotated[list[str] | None, Argument(metavar="NAME=VALUE…")] = None
) -> None:
    change_settings(terminal.session, assignments(changes))
    terminal.show(get_settings(terminal.session), store.settings)


def verify(
    terminal: Terminal,
    file: Annotated[str | None, Argument(metavar="FILE")] = None,
    seal: Annotated[str | None, Option("--seal", metavar="HASH")] = None,
) -> int:
    terminal.creates_store = False
    if file is None:
        with terminal.progress("cli.verifying") as progress:
            verdict = verify_store(terminal.session, seal=seal, progress=progress)
    else:
        words = terminal.program.local_words(terminal.words.language)
        verdict = terminal.program.verify_history(file, seal, words)
    terminal.show(verdict, store.verdict)
    return 0 if verdict["ok"] else 1


def rebuild(terminal: Terminal) -> None:
    terminal.creates_store = False
    with terminal.progress("cli.rebuilding") as progress:
        counts = rebuild_store(terminal.session, progress=progress)
    terminal.show(counts, store.rebuilt)
