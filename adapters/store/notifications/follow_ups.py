"""The tests that are watched for a step that stays undone."""

from collections.abc import Collection
from datetime import UTC, datetime

import sqlalchemy as sa

from ....domain.notifications import HEAD
from ..database.connection import Database
from ..database.notify_tables import channels, follow_ups
from ..database.tables import tests

_NOW = sa.bindparam("now", type_=follow_ups.c.check_at.type)
_HEAD_LISTENS = sa.exists().where(channels.c.audience == HEAD)
_NEXT = sa.select(follow_ups).where(follow_ups.c.check_at <= _NOW, _HEAD_LISTENS).limit(1)
_AT_ONCE = datetime(2000, 1, 1, tzinfo=UTC)
"""A time that is past however the clock is set."""


class FollowUpTable:
    def __init__(self, database: Database) -> None:
        self._database = database

    def follow(self, names: Collection[str]) -> None:
        among = follow_ups.c.test.in_(names)
        with self._database.writing() as connection:
            known = set(connection.scalars(sa.select(follow_ups.c.test).where(among)))
            connection.execute(follow_ups.update().where(among).values(check_at=_AT_ONCE))
            if rows := [{"test": n, "check_at": _AT_ONCE} for n in names if n not in known]:
                connection.execute(follow_ups.insert(), rows)

    def look_again(self) -> None:
        with self._database.writing() as connection:
            connection.execute(follow_ups.update().values(check_at=_AT_ONCE))

    def prune(self) -> None:
        closed = sa.exists().where(tests.c.id == follow_ups.c.test, ~tests.c.open)
        with self._database.writing() as connection:
            connection.execute(follow_ups.delete().where(closed))

    def due(self, now: datetime) -> tuple[str, datetime | None] | None:
        with self._database.reading() as connection:
            row = connection.execute(_NEXT, {"now": now}).first()
        return (row.test, row.told_at) if row else None

    def checked(self, name: str, again_at: datetime | None, told_at: datetime | None) -> None:
        update = follow_ups.update().where(follow_ups.c.test == name)
        with self._database.writing() as connection:
            connection.execute(update.values(check_at=again_at, told_at=told_at))
