"""Review, issue and reports."""

import sys
from typing import Annotated

from typer import Option

from ..arguments import Expected, Key, Reason, Test, Tests, whole
from ..terminal import Terminal
from ..views import review as view


def submit(
    terminal: Terminal, test: Test, key: Key = None, expect_version: Expected = None
) -> None:
    expected = whole("expect_version", expect_version)
    submitted = terminal.lab.submit(test, key=key, expect_version=expected)
    terminal.show(submitted | {"notices": terminal.lab.review(test)["notices"]}, view.standing)


def review(terminal: Terminal, test: Test) -> None:
    terminal.show(terminal.lab.review(test), view.dossier)


def return_(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    expected = whole("expect_version", expect_version)
    returned = terminal.lab.return_(test, reason=reason, key=key, expect_version=expected)
    terminal.show(returned, view.standing)


def approve(
    terminal: Terminal,
    test: Test,
    position: Annotated[str | None, Option("--position", metavar="TEXT")] = None,
    yes: Annotated[bool, Option("--yes")] = False,
    key: Key = None,
    expect_version: Expected = None,
) -> int:
    """What is approved is the version that was shown, and no later one."""
    lab, expected = terminal.lab, whole("expect_version", expect_version)
    dossier = lab.review(test)
    if dossier["may_approve"] and not terminal.options.json:
        terminal.show(dossier, view.dossier)
        if not yes and sys.stdin.isatty() and not _confirmed(terminal):
            terminal.screen.line(terminal.words("cli.not-approved"))
            return 2
    expected = dossier["version"] if expected is None else expected
    approved = lab.approve(test, position=position, key=key, expect_version=expected)
    terminal.show(dossier | approved if terminal.options.json else approved, view.standing)
    return 0


def amend(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    expected = whole("expect_version", expect_version)
    opened = terminal.lab.amend(test, reason=reason, key=key, expect_version=expected)
    terminal.show(opened, view.standing)


def report(
    terminal: Terminal,
    tests: Tests,
    output: Annotated[str, Option("-o", "--output", metavar="FILE")],
    audit: Annotated[bool, Option("--audit")] = False,
    number: Annotated[str | None, Option("--number", metavar="N")] = None,
) -> None:
    written = terminal.lab.write_report(*tests, file=output, audit=audit, number=number)
    terminal.show(written, view.written)


def _confirmed(terminal: Terminal) -> bool:
    from ..dialogue.questions import Keyword, Questions

    terminal.screen.gap()
    try:
        return Questions(terminal).confirm(terminal.words("cli.approve-it"))
    except (Keyword, EOFError):
        return False
