"""Orders and their samples."""

from typing import Annotated

from typer import Argument, Option

from ....domain.core.objections import refuse
from ....projections.queries.orders import find_orders, get_order, order_after, order_with_file
from ....projections.queries.week import get_week
from ....workflows.ports.files import SampleRow
from ....workflows.services import orders
from ....workflows.services.changes import Guard
from ..arguments import Encoding, Fields, Key, More, Reason, Test, Tests, assignments
from ..terminal import Terminal
from ..views import orders as view

Order = Annotated[str, Argument(metavar="ORDER")]
Sample = Annotated[str, Argument(metavar="SAMPLE")]


def list_(
    terminal: Terminal,
    customer: Annotated[str | None, Option("--customer", metavar="TEXT")] = None,
    site: Annotated[str | None, Option("--site", metavar="TEXT")] = None,
    open: Annotated[bool, Option("--open")] = False,
) -> None:
    typed = {"customer": customer, "site": site, "open": open}
    terminal.show(find_orders(terminal.session, typed), view.listing)


def new(terminal: Terminal, fields: Fields = None, key: Key = None) -> None:
    _after(terminal, orders.open_order(terminal.session, assignments(fields), key=key))


def show(
    terminal: Terminal, order: Order, audit: Annotated[bool, Option("--audit")] = False
) -> None:
    terminal.show(get_order(terminal.session, order), view.with_history if audit else view.show)


def add(
    terminal: Terminal,
    order: Order,
    given: Annotated[list[str], Argument(metavar="FILE|FIELD=VALUE…")],
    encoding: Encoding = None,
    key: Key = None,
) -> None:
    session, guard = terminal.session, Guard(key)
    if all("=" in word for word in given):
        _after(terminal, orders.add_samples(session, order, [SampleRow(assignments(given))], guard))
    elif len(given) == 1:
        terminal.show(order_with_file(session, order, given[0], encoding, guard), view.show)
    else:
        raise refuse("order.file-or-fields")


def set_(terminal: Terminal, order: Order, fields: Fields = None) -> None:
    _after(terminal, orders.change_order(terminal.session, order, assignments(fields)))


def sample(terminal: Terminal, order: Order, name: Sample, fields: Fields = None) -> None:
    _after(terminal, orders.change_sample(terminal.session, order, name, assignments(fields)))


def remove(terminal: Terminal, order: Order, name: Sample, reason: Reason) -> None:
    _after(terminal, orders.remove_sample(terminal.session, order, name, reason))


def attach(
    terminal: Terminal,
    order: Order,
    tests: Tests,
    sample: Annotated[str | None, Option("--sample", metavar="SAMPLE")] = None,
) -> None:
    _after(terminal, orders.attach_tests(terminal.session, order, tests, sample))


def detach(terminal: Terminal, order: Order, test: Test, reason: Reason) -> None:
    _after(terminal, orders.detach_test(terminal.session, order, test, reason))


def apply(
    terminal: Terminal,
    order: Order,
    tests: More = None,
) -> None:
    reason = terminal.words("order.applied")
    _after(terminal, orders.apply_samples(terminal.session, order, tests or (), reason))


def week(terminal: Terminal) -> None:
    terminal.show(get_week(terminal.session), view.week)


def _after(terminal: Terminal, change: orders.Change) -> None:
    terminal.show(order_after(terminal.session, change), view.show)
