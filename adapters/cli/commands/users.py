"""Accounts, from the terminal. Whoever can open the store can do this: it is the way back in."""

import getpass
import sys
from typing import Annotated

from typer import Argument, Option

from ....domain.objections import refuse
from ....projections.reader import Document, plain
from ...accounts import Accounts
from ...accounts.credentials import LONGEST
from ...accounts.user import User
from ...wording.values import NOTHING
from ..terminal import Terminal

Name = Annotated[str, Argument(metavar="NAME")]


def list_(terminal: Terminal) -> None:
    terminal.show({"users": [user.as_json() for user in _accounts(terminal).users.all()]}, _users)


def add(
    terminal: Terminal,
    name: Name,
    role: Annotated[str, Option("--role", metavar="ROLE")] = "technician",
) -> None:
    users = _accounts(terminal).users
    _show(terminal, users.add(name, role, _new_password(terminal), terminal.lab._act()))


def password(terminal: Terminal, name: Name) -> None:
    accounts = _accounts(terminal)
    accounts.users.named(name)
    user = accounts.users.set_password(name, _new_password(terminal), terminal.lab._act())
    accounts.attempts.forgive_all()
    _show(terminal, user, terminal.words("account.password-set"))


def role(terminal: Terminal, name: Name, role: Annotated[str, Argument(metavar="ROLE")]) -> None:
    _show(terminal, _accounts(terminal).users.set_role(name, role, terminal.lab._act()))


def disable(terminal: Terminal, name: Name) -> None:
    _show(terminal, _accounts(terminal).users.set_disabled(name, True, terminal.lab._act()))


def enable(terminal: Terminal, name: Name) -> None:
    _show(terminal, _accounts(terminal).users.set_disabled(name, False, terminal.lab._act()))


def token(terminal: Terminal, name: Name, label: Annotated[str, Argument(metavar="LABEL")]) -> None:
    issued = _accounts(terminal).tokens.issue(name, label, terminal.lab._act())
    if not terminal.options.json:
        terminal.warn(terminal.words("account.token-once"))
    terminal.show(issued, lambda _, issued: print(issued["token"]))


def tokens(terminal: Terminal) -> None:
    found = _accounts(terminal).tokens.of(None)
    terminal.show({"tokens": plain(found, terminal.words.zone)}, _tokens)


def revoke(terminal: Terminal, token: Annotated[str, Argument(metavar="ID")]) -> None:
    _accounts(terminal).tokens.revoke(token, terminal.lab._act())
    tokens(terminal)


def _accounts(terminal: Terminal) -> Accounts:
    return Accounts(terminal.lab._store)


def _new_password(terminal: Terminal) -> str:
    """Never an argument, which others could read in the list of processes."""
    try:
        if not sys.stdin.isatty():
            return sys.stdin.readline(2 * LONGEST).removeprefix("\ufeff").rstrip("\r\n")
        first = getpass.getpass(terminal.words("account.new-password") + ": ")
        again = getpass.getpass(terminal.words("account.again") + ": ")
    except EOFError:
        raise refuse("input.blank", "password") from None
    except UnicodeError:
        raise refuse("input.broken-text", "password") from None
    if first != again:
        raise refuse("account.passwords-differ", "password")
    return first


def _show(terminal: Terminal, user: User, *notices: str) -> None:
    terminal.show({"users": [user.as_json()], "notices": list(notices)}, _users)


def _users(terminal: Terminal, found: Document) -> None:
    words = terminal.words
    if not found["users"]:
        terminal.screen.line(words("account.none"))
        return
    rows = [
        [u["name"], words(f"role.{u['role']}"), words("account.disabled") if u["disabled"] else ""]
        for u in found["users"]
    ]
    terminal.screen.table([words("account.name"), words("account.role"), ""], rows)


def _tokens(terminal: Terminal, found: Document) -> None:
    words = terminal.words
    rows = [
        [each["id"], each["user"], each["label"], (each["seen_at"] or NOTHING)[:10]]
        for each in found["tokens"]
    ]
    headings = (words(f"account.{name}") for name in ("name", "label", "last-used"))
    terminal.screen.table(["ID", *headings], rows)
