"""Backup and restore."""

from typing import Annotated

from typer import Argument, Option

from ....projections.reader import Document
from ..terminal import Terminal

File = Annotated[str, Argument(metavar="FILE")]
Overwrite = Annotated[bool, Option("--overwrite")]


def backup(terminal: Terminal, file: File, overwrite: Overwrite = False) -> None:
    with terminal.progress("backup.working") as progress:
        made = terminal.lab.backup(file, overwrite=overwrite, progress=progress)
    terminal.show(made, _backed_up)


def restore(terminal: Terminal, file: File, overwrite: Overwrite = False) -> None:
    from ...laboratory import Laboratory

    db, lang = terminal.options.db, terminal.words.language
    with terminal.progress("restore.working") as progress:
        done = Laboratory.restore(file, db=db, overwrite=overwrite, lang=lang, progress=progress)
    terminal.show(done, _restored)


def _backed_up(terminal: Terminal, made: Document) -> None:
    _copied(terminal, terminal.words("backup.done", events=made["events"]), made["file"], made)


def _restored(terminal: Terminal, done: Document) -> None:
    _copied(terminal, terminal.words("restore.done", events=done["events"]), done["store"], done)
    if done["replaced"]:
        terminal.screen.line(terminal.words("restore.kept"))
        terminal.screen.unbroken(done["replaced"], indent=2)


def _copied(terminal: Terminal, outcome: str, place: str, document: Document) -> None:
    screen = terminal.screen
    screen.line((outcome, "green"))
    screen.unbroken(place, indent=2)
    screen.line(terminal.words("cli.seal"))
    screen.unbroken(document["seal"], indent=2)
