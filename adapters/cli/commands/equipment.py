"""The equipment register."""

from typing import Annotated

from typer import Argument, Option

from ....domain.numbers import read_whole
from ....domain.objections import located
from ..arguments import At, Fields, Reason, assignments
from ..terminal import Terminal
from ..views import equipment, status

Id = Annotated[str, Argument(metavar="ID")]


def list_(
    terminal: Terminal, kind: Annotated[str | None, Option("--kind", metavar="KIND")] = None
) -> None:
    terminal.show(terminal.lab.equipment(kind=kind), equipment.register)


def show(terminal: Terminal, id: Id) -> None:
    terminal.show(terminal.lab.equipment(id), equipment.card)


def add(
    terminal: Terminal,
    id: Id,
    kind: Annotated[str, Argument(metavar="KIND")],
    fields: Fields = None,
) -> None:
    terminal.show(terminal.lab.add_equipment(id, kind, assignments(fields)), equipment.card)


def set_(
    terminal: Terminal,
    id: Id,
    fields: Fields = None,
    reason: Annotated[str | None, Option("--reason", metavar="REASON")] = None,
) -> None:
    changed = terminal.lab.change_equipment(id, assignments(fields), reason=reason)
    terminal.show(changed, equipment.card)


def withdraw(
    terminal: Terminal, id: Id, entry: Annotated[str, Argument(metavar="VERSION")], reason: Reason
) -> None:
    with located(field="version"):
        version = read_whole(entry)
    terminal.show(terminal.lab.withdraw_equipment_entry(id, version, reason=reason), equipment.card)


def calibrate(terminal: Terminal, id: Id, at: At = None) -> None:
    terminal.show(terminal.lab.calibrate(id, at=at), status.show)


def affected(
    terminal: Terminal,
    id: Id,
    since: Annotated[str | None, Option("--since", metavar="TIME")] = None,
    until: Annotated[str | None, Option("--until", metavar="TIME")] = None,
) -> None:
    terminal.show(terminal.lab.affected(id, since=since, until=until), equipment.affected)
