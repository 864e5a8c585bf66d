"""Care of the store."""

from typing import Annotated

from typer import Argument, Option

from ..arguments import assignments
from ..terminal import Terminal
from ..views import store


def settings(
    terminal: Terminal, changes: Annotated[list[str] | None, Argument(metavar="NAME=VALUE…")] = None
) -> None:
    terminal.show(terminal.lab.settings(assignments(changes)), store.settings)


def verify(
    terminal: Terminal,
    file: Annotated[str | None, Argument(metavar="FILE")] = None,
    seal: Annotated[str | None, Option("--seal", metavar="HASH")] = None,
) -> int:
    if file is None:
        with terminal.progress("cli.verifying") as progress:
            verdict = terminal.lab.verify(seal=seal, progress=progress)
    else:
        from ...laboratory import Laboratory

        verdict = Laboratory.verify_history(file, seal=seal, lang=terminal.words.language)
    terminal.show(verdict, store.verdict)
    return 0 if verdict["ok"] else 1


def rebuild(terminal: Terminal) -> None:
    with terminal.progress("cli.rebuilding") as progress:
        counts = terminal.lab.rebuild(progress=progress)
    terminal.show(counts, store.rebuilt)
