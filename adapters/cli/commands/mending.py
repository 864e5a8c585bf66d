"""Mending a test. Nothing is edited: each of these adds an event."""

import re
from collections.abc import Callable
from functools import partial
from typing import Annotated

from typer import Argument

from ....domain.numbers import shown
from ....domain.objections import refuse
from ....projections.reader import Document
from ..arguments import Deviation, Expected, Fields, Key, Prose, Reason, Test, assignments, whole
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
    typed = assignments(fields)
    change = partial(
        terminal.lab.correct, version=versions, fields=typed, reason=reason, deviation=deviation
    )
    _mend(terminal, change, test, key, expect_version)


def undo(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    _mend(terminal, partial(terminal.lab.undo, reason=reason), test, key, expect_version)


def cancel(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    _mend(terminal, partial(terminal.lab.cancel, reason=reason), test, key, expect_version)


def reopen(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    _mend(terminal, partial(terminal.lab.reopen, reason=reason), test, key, expect_version)


def note(
    terminal: Terminal, test: Test, text: Prose, key: Key = None, expect_version: Expected = None
) -> None:
    _mend(terminal, partial(terminal.lab.note, text=" ".join(text)), test, key, expect_version)


def _mend(
    terminal: Terminal,
    change: Callable[..., Document],
    test: str,
    key: str | None,
    expect_version: str | None,
) -> None:
    expected = whole("expect_version", expect_version)
    record(terminal, test, lambda: change(test, key=key, expect_version=expected))
