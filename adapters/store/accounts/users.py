"""The list of users, and the changes to it."""

from typing import Any

import sqlalchemy as sa

from ....domain.accounts import Role, User, read_name
from ....domain.core import events
from ....domain.core.fields import Choice, folded
from ....domain.core.numbers import shown
from ....domain.core.objections import located, refuse
from ....workflows.engine.metadata import Metadata
from ..database.account_tables import devices, links, sessions, tokens, users
from ..events.log import SqlEventLog
from . import credentials
from .sessions import user_in

STREAM = "accounts"


class Users:
    def __init__(self, events: SqlEventLog) -> None:
        self._events, self._database = events, events.database

    def all(self) -> list[User]:
        with self._database.reading() as connection:
            found = map(user_in, connection.execute(users.select()))
            return sorted(found, key=lambda user: (user.disabled, user.key))

    def administrators(self) -> list[User]:
        return [u for u in self.all() if u.role is Role.ADMINISTRATOR and not u.disabled]

    def named(self, name: str) -> User:
        if not (row := self._row(name)):
            raise refuse("account.not-found", "name", name=shown(name))
        return user_in(row)

    def with_password(self, name: str, password: str) -> User | None:
        row = self._row(name)
        fits = credentials.password_fits(password, row.password_hash if row else None)
        return user_in(row) if row and fits and not row.disabled else None

    def add(self, name: str, role: str, password: str, meta: Metadata) -> User:
        name, role = read_name(name), _read_role(role, meta)
        hashed = credentials.hash_password(password, name)
        with self._database.writing() as connection:
            if row := self._row(name):
                raise refuse("account.name-taken", "name", name=row.name)
            new = {"key": folded(name), "name": name, "role": role, "password_hash": hashed}
            connection.execute(users.insert().values(**new, disabled=False))
            self.record(
                events.UserAdded, meta, user=name, role=role, fingerprint=credentials.digest(hashed)
            )
            return self.named(name)

    def set_role(self, name: str, role: str, meta: Metadata) -> User:
        return self._change(name, meta, role=_read_role(role, meta))

    def set_disabled(self, name: str, disabled: bool, meta: Metadata) -> User:
        return self._change(name, meta, disabled=disabled)

    def set_password(self, name: str, password: str, meta: Metadata) -> User:
        """Whatever the old password opened is closed."""
        user = self.named(name)
        hashed = credentials.hash_password(password, user.name)
        with self._database.writing():
            self._update(user, password_hash=hashed)
            self.record(
                events.PasswordChanged, meta, user=user.name, fingerprint=credentials.digest(hashed)
            )
            self._shut_out(user, meta)
        return user

    def set_language(self, user: User, language: str | None) -> None:
        self._update(user, language=language)

    def record(self, kind: type[events.Event], meta: Metadata, **fields: Any) -> None:
        with self._database.writing():
            self._events.append(
                kind(**meta.stamp(STREAM, self._events.version(STREAM) + 1), **fields)
            )

    def _change(self, name: str, meta: Metadata, **change: object) -> User:
        with self._database.writing():
            user = self.named(name)
            if all(getattr(user, field) == value for field, value in change.items()):
                return user
            if self.administrators() == [user]:
                raise refuse("account.last-administrator", name=user.name)
            self._update(user, **change)
            self.record(events.UserChanged, meta, user=user.name, **change)
            if change.get("disabled"):
                self._shut_out(user, meta)
            return self.named(name)

    def _shut_out(self, user: User, meta: Metadata) -> None:
        with self._database.writing() as connection:
            held = sa.select(tokens.c.id).where(tokens.c.owner == user.key)
            for token in connection.scalars(held).all():
                self.record(events.TokenRevoked, meta, user=user.name, token=token)
            for table in (sessions, tokens, links, devices):
                connection.execute(table.delete().where(table.c.owner == user.key))

    def _update(self, user: User, **values: object) -> None:
        with self._database.writing() as connection:
            connection.execute(users.update().where(users.c["key"] == user.key).values(**values))

    def _row(self, name: str) -> sa.Row[Any] | None:
        if not (key := folded(name)).isprintable():
            return None
        with self._database.reading() as connection:
            return connection.execute(users.select().where(users.c["key"] == key)).first()


def _read_role(typed: str, meta: Metadata) -> str:
    with located(field="role"):
        return Choice(tuple(role.value for role in Role)).read(typed, meta.here)
