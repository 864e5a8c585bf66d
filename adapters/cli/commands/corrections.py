"""Mending a test. Nothing is edited: each of these adds an event."""

import re
from typing import Annotated

from typer import Argument

from ....domain.core.numbers import shown
from ....domain.core.objections import refuse
from ....workflows.services.corrections import (
    add_note,
    cancel_test,
    correct_step,
    reopen_test,
    undo_step,
)
from ..arguments import Deviation, Expected, Fields, Key, Prose, Reason, Test, assignments, guard
from ..terminal import Terminal
from .recording import record


def correct(
    terminal: Terminal,
    test: Test,
    version: Annotated[str, Argument(metavar="VERSION")],
    fields: Fields = None,
    *,
    reason: Reason,
    deviation: Deviation = None,
    key: Key = None,
    expect_version: Expected = None,
) -> None:
    # PowerShell hands 5,7 over as "5 7".
    if not re.fullmatch("[0-9]{1,9}([,; ]+[0-9]{1,9})*", version.strip()):
        raise refuse("usage.not-versions", "version", typed=shown(version))
    versions = [int(each) for each in re.findall("[0-9]+", version)]
    typed, guarded = assignments(fields), guard(key, expect_version)
    record(
        terminal, test, lambda s: correct_step(s, test, versions, typed, reason, deviation, guarded)
    )


def undo(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    record(terminal, test, lambda s: undo_step(s, test, reason, guard(key, expect_version)))


def cancel(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    record(terminal, test, lambda s: cancel_test(s, test, reason, guard(key, expect_version)))


def reopen(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    record(terminal, test, lambda s: reopen_test(s, test, reason, guard(key, expect_version)))


def note(
    terminal: Terminal, test: Test, text: Prose, key: Key = None, expect_version: Expected = None
) -> None:
    record(terminal, test, lambda s: add_note(s, test, " ".join(text), guard(key, expect_version)))
