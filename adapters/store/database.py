"""Opening the database, keeping its schema current, and naming its failures."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from threading import Lock
from typing import Any

import sqlalchemy as sa
from eventsourcing.persistence import PersistenceError
from eventsourcing_sqlalchemy.datastore import SQLAlchemyDatastore, Transaction, transactions
from sqlalchemy.orm import Session, sessionmaker

from ...domain.objections import Refused, failure, refuse
from .tables import DERIVED, REVISION

LOCK_WAIT_S = 60
_SQLITE_FAILURES = {
    sqlite3.SQLITE_BUSY: "store.locked",
    sqlite3.SQLITE_LOCKED: "store.locked",
    sqlite3.SQLITE_FULL: "store.full",
    sqlite3.SQLITE_READONLY: "store.read-only",
    sqlite3.SQLITE_CANTOPEN: "store.cannot-open",
    sqlite3.SQLITE_NOTADB: "store.not-ours",
    sqlite3.SQLITE_CORRUPT: "store.corrupt",
}
_DERIVED_TABLE_LOST = tuple(f"no such table: {table.name}" for table in DERIVED)
_MIGRATING = Lock()
"""Alembic keeps its context in a module, so one thread migrates at a time."""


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
    def __init__(self, location: str) -> None:
        url = _url(location)
        self.name = str(url.database)
        try:
            Path(self.name).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise failure("store.cannot-open", store=self.name) from error
        with self._failures():
            self._engine = sa.create_engine(
                url, connect_args={"timeout": LOCK_WAIT_S, "isolation_level": None}
            )
            sa.event.listen(self._engine, "connect", _set_up_sqlite)
            self.datastore = _Datastore(session_maker=sessionmaker(self._engine))
        try:
            self._bring_up_to_date()
        except Refused:
            self.close()
            raise

    def close(self) -> None:
        self._engine.dispose()

    def reading(self) -> AbstractContextManager[sa.Connection]:
        """One consistent view of the store. Inside a write, it is that write's."""
        return self._transaction(write=False)

    def writing(self) -> AbstractContextManager[sa.Connection]:
        """The write lock is taken first, so that what is read inside cannot go stale."""
        return self._transaction(write=True)

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[sa.Connection]:
        with self._failures():
            transaction = self.datastore.transaction(commit=write)
            with transaction as session:
                connection = session.connection()
                if transaction.nested_level == 1:
                    connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
                yield connection

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except (sa.exc.SQLAlchemyError, PersistenceError, sqlite3.Error, OSError) as error:
            cause: BaseException = error
            while cause.__cause__:
                cause = cause.__cause__
            code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
            key = _SQLITE_FAILURES.get(code, "store.failed")
            if str(cause) in _DERIVED_TABLE_LOST:
                key = "store.needs-rebuild"
            raise failure(key, store=self.name, cause=str(cause)[:300]) from error

    def _bring_up_to_date(self) -> None:
        with self.reading() as connection:
            revision = self._revision(connection)
        with self._failures(), self._engine.connect() as connection:
            _use_write_ahead_log(connection)
        if revision == REVISION:
            return
        from alembic import command
        from alembic.config import Config

        config = Config()
        folder = str(Path(__file__).with_name("migrations"))
        config.set_main_option("script_location", folder.replace("%", "%%"))
        # Under the write lock, the loser of two first starts finds the work done.
        with _MIGRATING, self.writing() as connection:
            self._revision(connection)
            config.attributes["connection"] = connection
            command.upgrade(config, REVISION)

    def _revision(self, connection: sa.Connection) -> str | None:
        tables = sa.inspect(connection).get_table_names()
        if not tables:
            return None
        if not {"alembic_version", "events"} <= set(tables):
            raise failure("store.not-ours", store=self.name)
        revision = str(connection.scalar(sa.text("SELECT version_num FROM alembic_version")))
        if not re.fullmatch("[0-9]{4}", revision):
            raise failure("store.not-ours", store=self.name)
        if revision > REVISION:
            raise failure("store.newer", store=self.name)
        return revision


def _url(location: str) -> sa.URL:
    if "://" not in location:
        return sa.URL.create("sqlite", database=str(Path(location).expanduser().absolute()))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        raise refuse("store.bad-location") from None
    in_a_file = url.database not in (None, "", ":memory:") and not url.host
    if url.drivername not in ("sqlite", "sqlite+pysqlite") or not in_a_file:
        raise refuse("store.bad-location")
    return url


def _set_up_sqlite(connection: sqlite3.Connection, _: Any) -> None:
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("PRAGMA fullfsync=ON")  # On macOS a plain fsync stops at the drive's cache.
    connection.execute("PRAGMA foreign_keys=ON")


def _use_write_ahead_log(connection: sa.Connection) -> None:
    """The mode is kept in the file. Changing it does not wait for a lock, so the wait is here."""
    deadline = time.monotonic() + LOCK_WAIT_S
    while True:
        try:
            connection.exec_driver_sql("PRAGMA journal_mode=WAL")
            return
        except sa.exc.OperationalError as error:
            code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_READONLY:
                return  # A read-only copy can still be read.
            if code != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
