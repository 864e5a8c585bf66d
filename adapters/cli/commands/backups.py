"""Backup and restore."""

from typing import Annotated

from typer import Argument, Option

from ....projections.models.laboratory import BackupView, CopyView, RestoreView
from ....projections.queries.archive import back_up_store
from ..terminal import Terminal

File = Annotated[str, Argument(metavar="FILE")]
Overwrite = Annotated[bool, Option("--overwrite")]


def backup(terminal: Terminal, file: File, overwrite: Overwrite = False) -> None:
    with terminal.progress("backup.working") as progress:
        made = back_up_store(terminal.session, file, overwrite, progress)
    terminal.show(made, _backed_up)


def restore(terminal: Terminal, file: File, overwrite: Overwrite = False) -> None:
    db, words = terminal.options.db, terminal.program.local_words(terminal.words.language)
    with terminal.progress("restore.working") as progress:
        done = terminal.program.restore(file, db, overwrite, words, progress)
    terminal.show(done, _restored)


def _backed_up(terminal: Terminal, made: BackupView) -> None:
    _copied(terminal, terminal.words("backup.done", events=made["events"]), made["file"], made)


def _restored(terminal: Terminal, done: RestoreView) -> None:
    _copied(terminal, terminal.words("restore.done", events=done["events"]), done["store"], done)
    if done["replaced"]:
        terminal.screen.line(terminal.words("restore.kept"))
        terminal.screen.unbroken(done["replaced"], indent=2)


def _copied(terminal: Terminal, outcome: str, place: str, document: CopyView) -> None:
    screen = terminal.screen
    screen.line((outcome, "green"))
    screen.unbroken(place, indent=2)
    screen.line(terminal.words("cli.seal"))
    screen.unbroken(document["seal"], indent=2)
