"""Accounts, from the terminal. Whoever can open the store can do this: it is the way back in."""

import getpass
import sys
from collections.abc import Mapping
from typing import Annotated, Any

from typer import Argument, Option

from ....domain.accounts import LONGEST_PASSWORD, User
from ....domain.core.objections import refuse
from ....projections.queries.laboratory import list_tokens, user_view
from ....workflows.ports.accounts import Accounts
from ...i18n.values import NOTHING
from ..terminal import Terminal

Name = Annotated[str, Argument(metavar="NAME")]


def list_(terminal: Terminal) -> None:
    terminal.show({"users": [user_view(user) for user in _accounts(terminal).users.all()]}, _users)


def add(
    terminal: Terminal,
    name: Name,
    role: Annotated[str, Option("--role", metavar="ROLE")] = "technician",
) -> None:
    users = _accounts(terminal).users
    _show(terminal, users.add(name, role, _new_password(terminal), terminal.session.metadata()))


def password(terminal: Terminal, name: Name) -> None:
    accounts = _accounts(terminal)
    accounts.users.named(name)
    user = accounts.users.set_password(name, _new_password(terminal), terminal.session.metadata())
    accounts.attempts.forgive_all()
    _show(terminal, user, terminal.words("account.password-set"))


def role(terminal: Terminal, name: Name, role: Annotated[str, Argument(metavar="ROLE")]) -> None:
    _show(terminal, _accounts(terminal).users.set_role(name, role, terminal.session.metadata()))


def disable(terminal: Terminal, name: Name) -> None:
    _show(terminal, _accounts(terminal).users.set_disabled(name, True, terminal.session.metadata()))


def enable(terminal: Terminal, name: Name) -> None:
    _show(
        terminal, _accounts(terminal).users.set_disabled(name, False, terminal.session.metadata())
    )


def token(terminal: Terminal, name: Name, label: Annotated[str, Argument(metavar="LABEL")]) -> None:
    made, secret = _accounts(terminal).tokens.issue(name, label, terminal.session.metadata())
    if not terminal.options.json:
        terminal.warn(terminal.words("account.token-once"))
    issued = {"id": made.id, "user": made.user, "label": made.label, "token": secret}
    terminal.show(issued, lambda _, issued: print(secret))


def tokens(terminal: Terminal) -> None:
    terminal.show({"tokens": list_tokens(terminal.session)}, _tokens)


def revoke(terminal: Terminal, token: Annotated[str, Argument(metavar="ID")]) -> None:
    _accounts(terminal).tokens.revoke(token, terminal.session.metadata())
    tokens(terminal)


def _accounts(terminal: Terminal) -> Accounts:
    return terminal.session.store.accounts


def _new_password(terminal: Terminal) -> str:
    """Never an argument, which others could read in the list of processes."""
    try:
        if not sys.stdin.isatty():
            return sys.stdin.readline(2 * LONGEST_PASSWORD).removeprefix("\ufeff").rstrip("\r\n")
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
    terminal.show({"users": [user_view(user)], "notices": list(notices)}, _users)


def _users(terminal: Terminal, found: Mapping[str, Any]) -> None:
    words = terminal.words
    if not found["users"]:
        terminal.screen.line(words("account.none"))
        return
    rows = [
        [u["name"], words(f"role.{u['role']}"), words("account.disabled") if u["disabled"] else ""]
        for u in found["users"]
    ]
    terminal.screen.table([words("account.name"), words("account.role"), ""], rows)


def _tokens(terminal: Terminal, found: Mapping[str, Any]) -> None:
    words = terminal.words
    rows = [
        [each["id"], each["user"], each["label"], (each["seen_at"] or NOTHING)[:10]]
        for each in found["tokens"]
    ]
    headings = (words(f"account.{name}") for name in ("name", "label", "last-used"))
    terminal.screen.table(["ID", *headings], rows)
