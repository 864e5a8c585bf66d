"""Opening the database, its transactions, and naming its failures."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import Lock
from typing import Self

import sqlalchemy as sa
from eventsourcing.persistence import PersistenceError
from eventsourcing_sqlalchemy.datastore import SQLAlchemyDatastore, Transaction, transactions
from sqlalchemy.orm import Session, sessionmaker

from ...domain.message import Message, say
from ...domain.objections import failure
from . import tables
from .location import read_location
from .postgresql import PostgresqlServer
from .shares import on_a_network_share
from .sqlite_file import SqliteFile

LOCK_WAIT_S = 60
_FAILURES = (sa.exc.SQLAlchemyError, PersistenceError, sqlite3.Error, OSError)


class _Datastore(SQLAlchemyDatastore):
    def transaction(self, commit: bool) -> Transaction:
        """The library would join an open transaction even if it is another store's."""
        current = transactions.get(None)
        if current is None or current.session.get_bind() is self.engine:
            return super().transaction(commit)
        own = Transaction(Session(self.engine), commit, None)
        own.token = transactions.set(own)
        return own


class Database:
    def __init__(self, location: str, *, as_it_is: bool = False) -> None:
        """`as_it_is` is for copies: the file is neither set up nor brought up to date."""
        self.url = read_location(location)
        kind = SqliteFile if self.url.drivername == "sqlite" else PostgresqlServer
        self._backend: SqliteFile | PostgresqlServer = kind(self.url, LOCK_WAIT_S)
        self.name, self.file = self._backend.name, self._backend.file
        """The name holds no password. A store on a server has no file."""
        self.notices: list[Message] = []
        self.upgraded = False
        """What the user should hear about this opening."""
        self.backup_failure: Message | None = None
        """Why this process could not make today's backup, until there is one."""
        self._engine, self._turn = self._backend.engine, Lock()
        self.datastore = _Datastore(session_maker=sessionmaker(self._engine))
        try:
            if not as_it_is:
                self._open()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._engine.dispose()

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
            revision = str(connection.scalar(sa.text("SELECT version_num FROM alembic_version")))
        if not re.fullmatch("[0-9]{4}", revision):
            raise failure("store.not-ours", store=self.name)
        if revision > tables.REVISION:
            raise failure("store.newer", store=self.name)
        return revision

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[sa.Connection]:
        has_turn = committing = False
        try:
            transaction = self.datastore.transaction(commit=write)
            with transaction as session:
                outermost = transaction.nested_level == 1
                # Threads queue here, where waiting holds no connection and needs no polling.
                if write and outermost and not (has_turn := self._turn.acquire(True, LOCK_WAIT_S)):
                    raise failure("store.locked", store=self.name)
                connection = session.connection()
                if outermost:
                    self._backend.begin(connection, write=write)
                yield connection
                committing = write and outermost
        except _FAILURES as error:
            raise self._backend.explain(_root(error), committing=committing) from error
        finally:
            if has_turn:
                self._turn.release()

    def _open(self) -> None:
        revision = self.revision()
        with self.failures():
            self._backend.prepare()
        if self.file and on_a_network_share(self.file):
            self.notices.append(say("store.on-a-share", store=self.name))
        if revision != tables.REVISION:
            from .upgrading import upgrade

            if copy := upgrade(self):
                self.upgraded = True
                self.notices.append(say("store.upgraded", store=self.name, copy=str(copy)))


def _root(error: BaseException) -> BaseException:
    while error.__cause__:
        error = error.__cause__
    return error
