"""The list of users, and the changes to it."""

from typing import Any
from unicodedata import category

import sqlalchemy as sa

from ...domain import events
from ...domain.fields import LABEL, Choice, folded
from ...domain.numbers import shown
from ...domain.objections import located, refuse
from ...workflows.act import Act, required_text
from ..store.account_tables import devices, links, sessions, tokens, users
from ..store.sql_store import SqlStore
from . import credentials
from .user import Role, User

STREAM = "accounts"


class Users:
    def __init__(self, store: SqlStore) -> None:
        self._store, self._database = store, store.database

    def all(self) -> list[User]:
        with self._database.reading() as connection:
            found = map(User.of, connection.execute(users.select()))
            return sorted(found, key=lambda user: (user.disabled, user.key))

    def administrators(self) -> list[User]:
        return [u for u in self.all() if u.role is Role.ADMINISTRATOR and not u.disabled]

    def named(self, name: str) -> User:
        if not (row := self._row(name)):
            raise refuse("account.not-found", "name", name=shown(name))
        return User.of(row)

    def with_password(self, name: str, password: str) -> User | None:
        row = self._row(name)
        fits = credentials.password_fits(password, row.password_hash if row else None)
        return User.of(row) if row and fits and not row.disabled else None

    def add(self, name: str, role: str, password: str, act: Act) -> User:
        name, role = read_name(name), _read_role(role, act)
        hashed = credentials.hash_password(password, name)
        with self._database.writing() as connection:
            if row := self._row(name):
                raise refuse("account.name-taken", "name", name=row.name)
            new = {"key": folded(name), "name": name, "role": role, "password_hash": hashed}
            connection.execute(users.insert().values(**new, disabled=False))
            self.record(events.UserAdded, act, user=name, role=role)
            return self.named(name)

    def set_role(self, name: str, role: str, act: Act) -> User:
        return self._change(name, act, role=_read_role(role, act))

    def set_disabled(self, name: str, disabled: bool, act: Act) -> User:
        return self._change(name, act, disabled=disabled)

    def set_password(self, name: str, password: str, act: Act) -> User:
        """Whatever the old password opened is closed."""
        user = self.named(name)
        hashed = credentials.hash_password(password, user.name)
        with self._database.writing():
            self._update(user, password_hash=hashed)
            self.record(events.PasswordChanged, act, user=user.name)
            self._shut_out(user, act)
        return user

    def set_language(self, user: User, language: str | None) -> None:
        self._update(user, language=language)

    def record(self, kind: type[events.Event], act: Act, **fields: Any) -> None:
        with self._database.writing():
            version = len(self._store.hashes(STREAM)) + 1
            self._store.append(kind(**act.stamp(STREAM, version), **fields))

    def _change(self, name: str, act: Act, **change: object) -> User:
        with self._database.writing():
            user = self.named(name)
            if all(getattr(user, field) == value for field, value in change.items()):
                return user
            if self.administrators() == [user]:
                raise refuse("account.last-administrator", name=user.name)
            self._update(user, **change)
            self.record(events.UserChanged, act, user=user.name, **change)
            if change.get("disabled"):
                self._shut_out(user, act)
            return self.named(name)

    def _shut_out(self, user: User, act: Act) -> None:
        with self._database.writing() as connection:
            held = sa.select(tokens.c.id).where(tokens.c.owner == user.key)
            for token in connection.scalars(held).all():
                self.record(events.TokenRevoked, act, user=user.name, token=token)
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


def read_name(typed: str) -> str:
    """A name signs reports, so it must not hide anything."""
    name = " ".join(required_text("name", typed, LABEL).split())
    if any(category(character).startswith("C") for character in name):
        raise refuse("input.broken-text", "name")
    return name


def _read_role(typed: str, act: Act) -> str:
    with located(field="role"):
        return Choice(tuple(role.value for role in Role)).read(typed, act.here)
