"""The equipment register."""

from typing import Annotated

from typer import Argument, Option

from ....domain.core.numbers import read_whole
from ....domain.core.objections import located
from ....projections.queries.equipment import get_added, get_card, list_affected, list_instruments
from ....projections.queries.instruments import get_reading, survey
from ....projections.queries.tests import status_after
from ....workflows.services.equipment import (
    add_instrument,
    change_instrument,
    start_calibration,
    withdraw_entry,
)
from ..arguments import At, Fields, Reason, assignments
from ..terminal import Terminal
from ..views import equipment, status

Id = Annotated[str, Argument(metavar="ID")]


def list_(
    terminal: Terminal, kind: Annotated[str | None, Option("--kind", metavar="KIND")] = None
) -> None:
    terminal.show(list_instruments(terminal.session, kind=kind), equipment.register)


def show(terminal: Terminal, id: Id) -> None:
    terminal.show(get_card(terminal.session, id), equipment.card)


def add(
    terminal: Terminal,
    id: Id,
    kind: Annotated[str, Argument(metavar="KIND")],
    fields: Fields = None,
) -> None:
    added = add_instrument(terminal.session, id, kind, assignments(fields))
    terminal.show(get_added(terminal.session, added), equipment.added)


def set_(
    terminal: Terminal,
    id: Id,
    fields: Fields = None,
    reason: Annotated[str | None, Option("--reason", metavar="REASON")] = None,
) -> None:
    change_instrument(terminal.session, id, assignments(fields), reason)
    show(terminal, id)


def withdraw(
    terminal: Terminal, id: Id, entry: Annotated[str, Argument(metavar="VERSION")], reason: Reason
) -> None:
    with located(field="version"):
        version = read_whole(entry)
    withdraw_entry(terminal.session, id, version, reason)
    show(terminal, id)


def read(terminal: Terminal, id: Id) -> None:
    terminal.show(get_reading(terminal.session, id), equipment.reading)


def ports(terminal: Terminal, port: Annotated[str | None, Argument(metavar="PORT")] = None) -> None:
    terminal.show(survey(terminal.session, {"port": port}), equipment.ports)


def calibrate(terminal: Terminal, id: Id, at: At = None) -> None:
    terminal.show(
        status_after(terminal.session, start_calibration(terminal.session, id, at)), status.show
    )


def affected(
    terminal: Terminal,
    id: Id,
    since: Annotated[str | None, Option("--since", metavar="TIME")] = None,
    until: Annotated[str | None, Option("--until", metavar="TIME")] = None,
) -> None:
    terminal.show(list_affected(terminal.session, id, since=since, until=until), equipment.affected)
