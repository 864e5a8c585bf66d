"""Review, issue and reports."""

import sys
from typing import Annotated, cast

from typer import Option

from ....projections.models.tests import Status
from ....projections.queries.tests import amendment_after, get_dossier, status_after
from ....workflows.services.changes import Guard
from ....workflows.services.review import amend_test, approve_test, return_test, submit_test
from ..arguments import Expected, Key, Reason, Test, Tests, guard, whole
from ..terminal import Terminal
from ..views import review as view


def submit(
    terminal: Terminal, test: Test, key: Key = None, expect_version: Expected = None
) -> None:
    session = terminal.session
    submitted = status_after(session, submit_test(session, test, guard(key, expect_version)))
    notices = get_dossier(session, test)["notices"]
    terminal.show(cast(Status, {**submitted, "notices": notices}), view.standing)


def review(terminal: Terminal, test: Test) -> None:
    terminal.show(get_dossier(terminal.session, test), view.dossier)


def return_(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    returned = return_test(terminal.session, test, reason, guard(key, expect_version))
    terminal.show(status_after(terminal.session, returned), view.standing)


def approve(
    terminal: Terminal,
    test: Test,
    position: Annotated[str | None, Option("--position", metavar="TEXT")] = None,
    yes: Annotated[bool, Option("--yes")] = False,
    key: Key = None,
    expect_version: Expected = None,
) -> int:
    """What is approved is the version that was shown, and no later one."""
    session, expected = terminal.session, whole("expect_version", expect_version)
    dossier = get_dossier(session, test)
    if dossier["may_approve"] and not terminal.options.json:
        terminal.show(dossier, view.dossier)
        if not yes and sys.stdin.isatty() and not _confirmed(terminal):
            terminal.screen.line(terminal.words("cli.not-approved"))
            return 2
    expected = dossier["version"] if expected is None else expected
    approved = status_after(session, approve_test(session, test, position, Guard(key, expected)))
    terminal.show(
        cast(Status, {**dossier, **approved}) if terminal.options.json else approved, view.standing
    )
    return 0


def amend(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    opened = amend_test(terminal.session, test, reason, guard(key, expect_version))
    terminal.show(amendment_after(terminal.session, opened), view.standing)


def report(
    terminal: Terminal,
    tests: Tests,
    output: Annotated[str, Option("-o", "--output", metavar="FILE")],
    audit: Annotated[bool, Option("--audit")] = False,
    number: Annotated[str | None, Option("--number", metavar="N")] = None,
) -> None:
    from ....projections.queries.reports import write_report

    with terminal.progress("report.working") as progress:
        written = write_report(terminal.session, tests, output, audit, number, progress)
    terminal.show(written, view.written)


def _confirmed(terminal: Terminal) -> bool:
    from ..dialogue.questions import Keyword, Questions

    terminal.screen.gap()
    try:
        return Questions(terminal).confirm(terminal.words("cli.approve-it"))
    except (Keyword, EOFError):
        return False
