"""Backup and restore, and the numbers that a restore must not give again."""

import sys
from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from ....domain.core.objections import Refusal, refuse
from ....projections.models.laboratory import BackupView, CopyView, RestoreView
from ....projections.queries.archive import back_up_store
from ....projections.queries.restores import get_store_history
from ....projections.refusals import worded
from ....workflows.services.numbers import declare_numbers
from ..terminal import Terminal
from ..views import store

File = Annotated[str, Argument(metavar="FILE")]
Overwrite = Annotated[bool, Option("--overwrite")]


def backup(terminal: Terminal, file: File, overwrite: Overwrite = False) -> None:
    terminal.creates_store = False
    with terminal.progress("backup.working") as progress:
        made = back_up_store(terminal.session, file, overwrite, progress)
    terminal.show(made, _backed_up)


def restore(terminal: Terminal, file: File, overwrite: Overwrite = False) -> None:
    given, words = terminal.options, terminal.program.local_words(terminal.words.language)
    with terminal.progress("restore.working") as progress:
        done = terminal.program.restore(
            file, given.db, overwrite, given.by, words, terminal.clock(), "terminal", progress
        )
    terminal.show(done, _restored)
    if done["numbers_asked"] and _someone_is_there() and not given.json:
        _ask_for_numbers(terminal)


def numbers(
    terminal: Terminal,
    used: Annotated[list[str] | None, Argument(metavar="NUMBER…")] = None,
    none: Annotated[bool, Option("--none")] = False,
) -> None:
    terminal.creates_store = False
    if used and none:
        raise refuse("numbers.both")
    doubled = declare_numbers(terminal.session, used or []) if used or none else []
    terminal.show(get_store_history(terminal.session, doubled), store.restores)


def _someone_is_there() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def _ask_for_numbers(terminal: Terminal) -> None:
    """The restore is done by now, so the head may look the numbers up and answer later."""
    from ..dialogue.questions import Keyword, Questions

    questions = Questions(terminal)
    terminal.screen.gap()
    with suppress(Keyword, EOFError):
        while answer := questions.ask(terminal.words("numbers.question")).strip():
            try:
                return numbers(terminal, *((None, True) if answer == "-" else ([answer], False)))
            except Refusal as refusal:
                questions.complain(worded(refusal, terminal.words).message)


def _backed_up(terminal: Terminal, made: BackupView) -> None:
    _copied(terminal, terminal.words("backup.done", events=made["events"]), made["file"], made)


def _restored(terminal: Terminal, done: RestoreView) -> None:
    _copied(terminal, terminal.words("restore.done", events=done["events"]), done["store"], done)
    if done["replaced"]:
        terminal.screen.line(terminal.words("restore.kept"))
        terminal.screen.unbroken(done["replaced"], indent=2)
    if done["numbers_used"]:
        terminal.screen.line(terminal.words("custody.used", numbers=tuple(done["numbers_used"])))


def _copied(terminal: Terminal, outcome: str, place: str, document: CopyView) -> None:
    screen = terminal.screen
    screen.line((outcome, "yellow" if document["problems"] else "green"))
    screen.unbroken(place, indent=2)
    screen.line(terminal.words("cli.seal"))
    screen.unbroken(document["seal"], indent=2)
