"""Holding users, tokens and channels against the events that made them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import sqlalchemy as sa

from ....domain.core import events
from ....domain.core.chain import Verdict
from ....domain.core.fields import folded
from ....domain.core.objections import Refusal
from ..accounts import users as accounts
from ..accounts.credentials import digest
from ..database.account_tables import tokens, users
from ..database.notify_tables import channels
from ..database.schema import misshapen
from ..notifications import channels as notifications
from ..read_models.projector import Row
from ..unit_of_work import SqlUnitOfWork
from .rows import holds


@dataclass
class _Expected:
    """What the history says of a table, by each row's key."""

    kind: str
    key: sa.Column[str]
    secret: sa.Column[str]
    rows: dict[str, Row] = field(default_factory=dict)
    fingerprints: dict[str, str | None] = field(default_factory=dict)


def check_accounts(store: SqlUnitOfWork, verdict: Verdict) -> None:
    with store.reading() as connection:
        for expected in _expected(store):
            table = expected.key.table
            if misshapen(connection, [table]):
                verdict.add("derived", tables=(table.name,))
                continue
            held = _secrets(connection, expected)
            for key in {**expected.rows, **held}:
                row, known = expected.rows.get(key), expected.fingerprints.get(key)
                name = row.get("name", key) if row else str(key)
                if not (row and holds(connection, table, row)):
                    verdict.add(expected.kind, name=name)
                elif known and known != digest(str(held[key])):
                    verdict.add("password" if table is users else "secret", name=name)


def mend_accounts(store: SqlUnitOfWork) -> None:
    """No event holds a secret, so a row that was lost comes back without one."""
    with store.writing() as connection:
        for expected in _expected(store):
            table = expected.key.table
            table.create(connection, checkfirst=True)
            connection.execute(table.delete().where(expected.key.not_in(expected.rows)))
            held = _secrets(connection, expected)
            for key, row in expected.rows.items():
                if key in held:
                    connection.execute(table.update().where(expected.key == key).values(row))
                else:
                    connection.execute(table.insert().values(row | {expected.secret.name: ""}))


def _secrets(connection: sa.Connection, expected: _Expected) -> dict[str, str]:
    return dict(connection.execute(sa.select(expected.key, expected.secret)).tuples().all())


def _expected(store: SqlUnitOfWork) -> Iterator[_Expected]:
    """A damaged stream says nothing. The chain's own check names it."""
    with suppress(Refusal, KeyError):
        yield from _accounts(store)
    with suppress(Refusal, KeyError):
        yield _channels(store)


def _accounts(store: SqlUnitOfWork) -> tuple[_Expected, _Expected]:
    people = _Expected("account", users.c["key"], users.c.password_hash)
    issued = _Expected("token", tokens.c.id, tokens.c.digest)
    for event in store.events.read(accounts.STREAM):
        key = folded(getattr(event, "user", ""))
        match event:
            case events.UserAdded():
                row = {"key": key, "name": event.user, "role": event.role, "disabled": False}
                people.rows[key], people.fingerprints[key] = row, event.fingerprint
            case events.UserChanged():
                people.rows[key] |= event.model_dump(
                    include={"role", "disabled"}, exclude_none=True
                )
            case events.PasswordChanged():
                people.fingerprints[key] = event.fingerprint
            case events.TokenIssued():
                row = {"id": event.token, "owner": key, "label": event.label}
                issued.rows[event.token] = row | {"issued_at": event.recorded_at}
                issued.fingerprints[event.token] = event.fingerprint
            case events.TokenRevoked():
                issued.rows.pop(event.token, None)
    return people, issued


def _channels(store: SqlUnitOfWork) -> _Expected:
    expected = _Expected("channel", channels.c.name, channels.c.url)
    for event in store.events.read(notifications.STREAM):
        if isinstance(event, events.ChannelAdded):
            public = {"name", "description", "language", "audience"}
            expected.rows[event.name] = event.model_dump(include=public)
        elif isinstance(event, events.ChannelRemoved):
            expected.rows.pop(event.name, None)
    return expected
