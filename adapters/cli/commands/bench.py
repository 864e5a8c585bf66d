"""Starting a test and taking its steps."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from typer import Argument

from ....domain.core.instrument import InstrumentKind
from ....domain.core.objections import Refusal, refuse
from ....projections.models.tests import MethodList
from ....projections.queries.equipment import last_used
from ....projections.queries.lists import get_worklist
from ....projections.queries.tests import get_status, status_after
from ....projections.reference import list_methods
from ....workflows.engine.commands import TypedStep
from ....workflows.services.bench import record_steps, start_test
from ..arguments import At, Deviation, Expected, Fields, Key, Test, assignments, guard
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
        done = start_test(terminal.session, method, typed, at=at, deviation=deviation, key=key)
    terminal.show(status_after(terminal.session, done), status.recorded)
    if not (terminal.options.json or done.test.started.instruments or done.repeated):
        _offer_equipment(terminal, done.test.name)


def _offer_equipment(terminal: Terminal, test: str) -> None:
    kinds = InstrumentKind.BALANCE, InstrumentKind.OVEN
    if refs := tuple(filter(None, (last_used(terminal.session, kind) for kind in kinds))):
        reason, named = terminal.words("cli.equipment-named"), {"equipment": ";".join(refs)}
        terminal.screen.gap()
        terminal.screen.line((terminal.words("cli.last-used", ids=refs), "yellow"))
        terminal.screen.command(
            terminal.command("correct", test, "1", "--reason", reason, fields=named)
        )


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
    steps, guarded = (
        [TypedStep(step, assignments(fields), at, deviation)],
        guard(key, expect_version),
    )
    with _naming_fields(terminal, step, test=test):
        record(terminal, test, lambda session: record_steps(session, test, steps, guarded))


def next_(terminal: Terminal, test: Annotated[str | None, Argument(metavar="TEST")] = None) -> None:
    if test is None:
        terminal.show(get_worklist(terminal.session), worklist.show)
    else:
        terminal.show(get_status(terminal.session, test), status.show)


def run(terminal: Terminal, test: Test) -> None:
    from ..dialogue.run import Dialogue

    Dialogue(terminal, test).run()


def methods(terminal: Terminal, method: Method = None) -> None:
    if method is None:
        terminal.show(list_methods(terminal.words), reference.overview)
    else:
        terminal.show(MethodList(methods=[terminal.method(method)]), reference.show)


@contextmanager
def _naming_fields(
    terminal: Terminal, step: str, *, method: str = "", test: str = ""
) -> Iterator[None]:
    """Whoever leaves out a field is told what fields there are."""
    try:
        yield
    except Refusal as refusal:
        if refusal.code == "input.missing":
            method = method or get_status(terminal.session, test)["method"]
            for line in reference.reminder(terminal, method, step):
                refusal.add_note(line)
        raise
