"""Browsers that are signed in, and who has used each."""

from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from ....domain.accounts import DEVICE_MEMORY, LONGEST_SESSION, Role, User, new_secret
from ....domain.core.objections import Refusal
from ..database.account_tables import devices, sessions, users
from ..database.connection import Database
from .credentials import digest

IDLE = timedelta(hours=12)
SEEN_EVERY = timedelta(minutes=5)
"""Use is noted no more often, since noting it takes the write lock."""


class Sessions:
    def __init__(self, database: Database) -> None:
        self._database = database

    def open(self, user: User, device: str, now: datetime) -> str:
        secret, known = new_secret(), {"digest": digest(device), "owner": user.key}
        with self._database.writing() as connection:
            connection.execute(sessions.delete().where(~_alive(now)))
            connection.execute(devices.delete().where(devices.c.seen_at < now - DEVICE_MEMORY))
            connection.execute(devices.delete().filter_by(**known))
            connection.execute(devices.insert().values(**known, seen_at=now))
            times = {"opened_at": now, "seen_at": now}
            connection.execute(
                sessions.insert().values(digest=digest(secret), owner=user.key, **times)
            )
        return secret

    def user_of(self, secret: str, now: datetime) -> User | None:
        this = sessions.c.digest == digest(secret)
        query = sa.select(users, sessions.c.seen_at).where(sessions.c.owner == users.c["key"])
        with self._database.reading() as connection:
            row = connection.execute(query.where(this, _alive(now), ~users.c.disabled)).first()
        if row and now - row.seen_at > SEEN_EVERY:
            note_use(self._database, sessions.update().where(this).values(seen_at=now))
        return user_in(row) if row else None

    def close(self, secret: str) -> None:
        with self._database.writing() as connection:
            connection.execute(sessions.delete().where(sessions.c.digest == digest(secret)))

    def users_at(self, device: str, now: datetime) -> list[User]:
        """The latest first."""
        query = users.select().where(
            devices.c.owner == users.c["key"],
            devices.c.digest == digest(device),
            devices.c.seen_at >= now - DEVICE_MEMORY,
        )
        with self._database.reading() as connection:
            return list(map(user_in, connection.execute(query.order_by(devices.c.seen_at.desc()))))

    def forget(self, device: str) -> None:
        with self._database.writing() as connection:
            connection.execute(devices.delete().where(devices.c.digest == digest(device)))


def user_in(row: sa.Row[Any]) -> User:
    return User(row.key, row.name, Role(row.role), row.language, row.disabled)


def note_use(database: Database, update: sa.Update) -> None:
    """A store that cannot be written can still be read."""
    with suppress(Refusal), database.writing() as connection:
        connection.execute(update)


def _alive(now: datetime) -> sa.ColumnElement[bool]:
    return (sessions.c.seen_at > now - IDLE) & (sessions.c.opened_at > now - LONGEST_SESSION)
