"""Starting a test and taking its steps."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from typer import Argument

from ....domain.objections import refuse
from ...refusal import Refusal
from ..arguments import At, Deviation, Expected, Fields, Key, Test, assignments, whole
from ..terminal import Terminal
from ..views import reference, status, worklist
from .recording import record

Method = Annotated[str | None, Argument(metavar="METHOD")]


def start(
    terminal: Terminal,
    method: Method = None,
    fields: Fields = None,
    at: At = None,
    deviation: Deviation = None,
    key: Key = None,
) -> None:
    if method is None or "=" in method:
        raise refuse("usage.which-method", "method", methods=reference.named(terminal))
    typed = assignments(fields)
    with _naming_fields(terminal, "start", method=method):
        test = terminal.lab.start(method, typed, at=at, deviation=deviation, key=key)
    terminal.show(test, status.recorded)


def do(
    terminal: Terminal,
    test: Test,
    step: Annotated[str, Argument(metavar="STEP")],
    fields: Fields = None,
    at: At = None,
    deviation: Deviation = None,
    key: Key = None,
    expect_version: Expected = None,
) -> None:
    typed, expected = assignments(fields), whole("expect_version", expect_version)
    with _naming_fields(terminal, step, test=test):
        record(
            terminal,
            test,
            lambda: terminal.lab.do(
                test, step, typed, at=at, deviation=deviation, key=key, expect_version=expected
            ),
        )


def next_(terminal: Terminal, test: Annotated[str | None, Argument(metavar="TEST")] = None) -> None:
    terminal.show(terminal.lab.next(test), worklist.show if test is None else status.show)


def run(terminal: Terminal, test: Test) -> None:
    from ..dialogue.sitting import Sitting

    Sitting(terminal, test).run()


def methods(terminal: Terminal, method: Method = None) -> None:
    if method is None:
        terminal.show(terminal.lab.methods(), reference.overview)
    else:
        terminal.show({"methods": [terminal.method(method)]}, reference.show)


@contextmanager
def _naming_fields(
    terminal: Terminal, step: str, *, method: str = "", test: str = ""
) -> Iterator[None]:
    """Whoever leaves out a field is told what fields there are."""
    try:
        yield
    except Refusal as refusal:
        if refusal.code == "input.missing":
            method = method or terminal.lab.next(test)["method"]
            for line in reference.reminder(terminal, method, step):
                refusal.add_note(line)
        raise
