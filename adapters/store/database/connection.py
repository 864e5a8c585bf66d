"""Opening the database, its transactions, and naming its failures."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import Lock, local
from typing import Any, Self

import sqlalchemy as sa

from ....domain.core.objections import Refusal, failure
from . import installation, tables
from .location import read_location
from .postgresql import PostgresqlServer
from .sqlite import SqliteFile

LOCK_WAIT_S = 60
_FAILURES = (sa.exc.SQLAlchemyError, sqlite3.Error, OSError)
_FORMAT = sa.text("SELECT version_num FROM alembic_version")


class _Current(local):
    """A thread's open transaction."""

    connection: sa.Connection | None = None
    loaded: dict[str, Any] | None = None


class Database:
    def __init__(self, location: str, *, create: bool = True) -> None:
        """The store is neither set up nor brought up to date: `open_database` does that."""
        self.url = read_location(location)
        self._backend = (
            SqliteFile(self.url, LOCK_WAIT_S, create=create)
            if self.url.drivername == "sqlite"
            else PostgresqlServer(self.url, LOCK_WAIT_S)
        )
        self.name, self.file = self._backend.name, self._backend.file
        """The name holds no password. A store on a server has no file."""
        self.engine, self._turn, self._current = self._backend.engine, Lock(), _Current()
        self.opened_as: str | None = None
        """The format that this program works with. Once it is set, each write checks it."""

    @property
    def loaded(self) -> dict[str, Any]:
        """An identity map that lasts as long as this thread's transaction."""
        return {} if self._current.loaded is None else self._current.loaded

    def close(self) -> None:
        self.engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def reading(self) -> AbstractContextManager[sa.Connection]:
        """One consistent view of the store. Inside a write, it is that write's."""
        return self._transaction(write=False)

    def writing(self) -> AbstractContextManager[sa.Connection]:
        """The write lock is taken first, so that what is read inside cannot go stale."""
        return self._transaction(write=True)

    @contextmanager
    def failures(self) -> Iterator[None]:
        """Names a failure inside as this store's, whatever transaction is open around it."""
        try:
            yield
        except _FAILURES as error:
            raise self._backend.explain(_root(error), committing=False) from error

    def revision(self) -> str | None:
        """The format of the store, or none for an empty database."""
        with self.reading() as connection:
            present = sa.inspect(connection).get_table_names()
            if not present:
                return None
            if not {"alembic_version", "events"} <= set(present):
                raise failure("store.not-ours", store=self.name)
            revision = str(connection.scalar(_FORMAT))
        if not re.fullmatch("[0-9]{4}", revision):
            raise failure("store.not-ours", store=self.name)
        if revision > tables.REVISION:
            raise failure("store.newer", store=self.name)
        return revision

    def outdated(self) -> Refusal | None:
        """Why this program may write no more: it or its store was upgraded while it ran."""
        if self.opened_as is None:
            return None
        if installation.was_replaced():
            return failure("store.program-replaced")
        with self.reading() as connection:
            same = connection.scalar(_FORMAT) == self.opened_as
        return None if same else failure("store.upgraded-meanwhile", store=self.name)

    def prepare(self) -> None:
        with self.failures():
            self._backend.prepare()

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[sa.Connection]:
        current, has_turn, committing = self._current, False, False
        try:
            if current.connection is not None:
                yield current.connection
                return
            # Threads queue here, where waiting holds no connection and needs no polling.
            if write and not (has_turn := self._turn.acquire(True, LOCK_WAIT_S)):
                raise failure("store.locked", store=self.name)
            with self.engine.connect() as connection:
                self._backend.begin(connection, write=write)
                current.connection, current.loaded = connection, {}
                try:
                    if write and (reason := self.outdated()):
                        raise reason
                    yield connection
                finally:
                    current.connection, current.loaded = None, None
                if committing := write:
                    connection.commit()
        except _FAILURES as error:
            raise self._backend.explain(_root(error), committing=committing) from error
        finally:
            if has_turn:
                self._turn.release()


def _root(error: BaseException) -> BaseException:
    while error.__cause__:
        error = error.__cause__
    return error
