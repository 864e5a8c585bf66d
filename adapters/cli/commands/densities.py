"""Field densities."""

from typing import Annotated

from typer import Argument

from ....projections.queries.orders import get_densities
from ....workflows.services.densities import record_density, withdraw_density
from ..arguments import Fields, Key, Reason, Test, assignments, whole
from ..terminal import Terminal
from ..views import orders as view


def list_(terminal: Terminal, test: Test) -> None:
    terminal.show(get_densities(terminal.session, test), view.densities)


def add(terminal: Terminal, test: Test, fields: Fields = None, key: Key = None) -> None:
    record_density(terminal.session, test, assignments(fields), key)
    list_(terminal, test)


def withdraw(
    terminal: Terminal, test: Test, entry: Annotated[str, Argument(metavar="N")], reason: Reason
) -> None:
    withdraw_density(terminal.session, test, whole("version", entry) or 0, reason)
    list_(terminal, test)
