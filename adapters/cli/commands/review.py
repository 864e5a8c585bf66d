"""Review, issue and reports."""

import sys
from collections.abc import Callable
from typing import Annotated, cast

from typer import Option

from ....projections.models.orders import OrderView
from ....projections.models.tests import Status
from ....projections.queries import desk
from ....projections.queries.orders import get_order, order_after, order_among
from ....projections.queries.tests import get_dossier, status_after
from ....workflows.services.changes import Guard
from ....workflows.services.order_review import approve_order
from ....workflows.services.review import approve_test, approve_tests
from ..arguments import Expected, Key, More, Reason, Test, Tests, guard
from ..terminal import Terminal
from ..views import orders
from ..views import review as view

Prepared = tuple[bool, Callable[[], desk.Reviewed]]
"""Whether what was shown can be approved, and the act of approving it."""


def submit(
    terminal: Terminal,
    test: Test,
    more: More = None,
    key: Key = None,
    expect_version: Expected = None,
) -> None:
    tests = [test, *(more or ())]
    submitted = desk.submit(terminal.session, tests, guard(key, expect_version))
    if "method" in submitted:
        notices = get_dossier(terminal.session, tests[0])["notices"]
        submitted = cast(Status, {**submitted, "notices": notices})
    _show(terminal, submitted)


def review(terminal: Terminal, test: Test) -> None:
    if order_among(terminal.session, [test]):
        terminal.show(get_order(terminal.session, test), orders.show)
    else:
        terminal.show(get_dossier(terminal.session, test), view.dossier)


def return_(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    _show(terminal, desk.give_back(terminal.session, test, reason, guard(key, expect_version)))


def approve(
    terminal: Terminal,
    test: Test,
    more: More = None,
    position: Annotated[str | None, Option("--position", metavar="TEXT")] = None,
    yes: Annotated[bool, Option("--yes")] = False,
    key: Key = None,
    expect_version: Expected = None,
) -> int:
    """What is approved is the version that was shown, and no later one."""
    tests = [test, *(more or ())]
    of_an_order, one = order_among(terminal.session, tests), len(tests) == 1
    prepare = _of_an_order if of_an_order else _of_a_test if one else _of_several
    possible, approve_it = prepare(terminal, tests, position, guard(key, expect_version))
    asks = possible and not (yes or terminal.options.json) and sys.stdin.isatty()
    if asks and not _confirmed(terminal):
        terminal.screen.line(terminal.words("cli.not-approved"))
        return 2
    _show(terminal, approve_it())
    return 0


def _of_a_test(
    terminal: Terminal, tests: list[str], position: str | None, given: Guard
) -> Prepared:
    session, dossier = terminal.session, get_dossier(terminal.session, tests[0])
    if dossier["may_approve"] and not terminal.options.json:
        terminal.show(dossier, view.dossier)
    seen = dossier["version"] if given.expect_version is None else given.expect_version

    def approve_it() -> Status:
        approved = status_after(
            session, approve_test(session, tests[0], position, Guard(given.key, seen))
        )
        return cast(Status, {**dossier, **approved}) if terminal.options.json else approved

    return dossier["may_approve"], approve_it


def _of_several(
    terminal: Terminal, tests: list[str], position: str | None, given: Guard
) -> Prepared:
    session, key = terminal.session, desk.key_alone(given)
    dossiers = [get_dossier(session, test) for test in tests]
    possible = all(each["may_approve"] and not each["to_open"] for each in dossiers)
    for each in dossiers if possible and not terminal.options.json else ():
        terminal.show(each, view.in_brief)
    shown = {each["id"]: each["version"] for each in dossiers}
    return possible, lambda: desk.statuses(session, approve_tests(session, shown, position, key))


def _of_an_order(
    terminal: Terminal, names: list[str], position: str | None, given: Guard
) -> Prepared:
    session, order = terminal.session, get_order(terminal.session, names[0])
    if order["may_approve"] and not terminal.options.json:
        terminal.show(order, orders.show)
    seen = order["fingerprint"]
    return order["may_approve"], lambda: order_after(
        session, approve_order(session, names[0], position, given, seen)
    )


def amend(
    terminal: Terminal, test: Test, reason: Reason, key: Key = None, expect_version: Expected = None
) -> None:
    _show(terminal, desk.amend(terminal.session, test, reason, guard(key, expect_version)))


def _show(terminal: Terminal, done: desk.Reviewed) -> None:
    if "samples" in done:
        terminal.show(cast(OrderView, done), orders.standing)
    elif "method" in done:
        terminal.show(cast(Status, done), view.standing)
    else:
        terminal.show(done, view.several)


def report(
    terminal: Terminal,
    tests: Tests,
    output: Annotated[str, Option("-o", "--output", metavar="FILE")],
    audit: Annotated[bool, Option("--audit")] = False,
    number: Annotated[str | None, Option("--number", metavar="N")] = None,
    annexes: Annotated[bool, Option("--annexes")] = False,
) -> None:
    from ....projections.queries.reports import write_report

    with terminal.progress("report.working") as progress:
        written = write_report(terminal.session, tests, output, audit, number, progress, annexes)
    terminal.show(written, view.written)


def _confirmed(terminal: Terminal) -> bool:
    from ..dialogue.questions import Keyword, Questions

    terminal.screen.gap()
    try:
        return Questions(terminal).confirm(terminal.words("cli.approve-it"))
    except (Keyword, EOFError):
        return False
