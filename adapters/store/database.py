"""Opening the database, keeping its schema current, and naming its failures."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from eventsourcing.persistence import PersistenceError
from eventsourcing_sqlalchemy.datastore import SQLAlchemyDatastore
from sqlalchemy.orm import sessionmaker

from ...domain.objections import Refused, failure, refuse
from .tables import REVISION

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


class Database:
    def __init__(self, location: str) -> None:
        url = _url(location)
        self.name = str(url.database)
        with self._failures():
            Path(self.name).parent.mkdir(parents=True, exist_ok=True)
            self._engine = sa.create_engine(
                url, connect_args={"timeout": LOCK_WAIT_S, "isolation_level": None}
            )
            sa.event.listen(self._engine, "connect", _set_up_sqlite)
            self.datastore = SQLAlchemyDatastore(session_maker=sessionmaker(self._engine))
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
            raise failure(key, store=self.name, cause=str(cause)[:300]) from error

    def _bring_up_to_date(self) -> None:
        with self.reading() as connection:
            if self._revision(connection) == REVISION:
                return
        from alembic import command
        from alembic.config import Config

        config = Config()
        folder = str(Path(__file__).with_name("migrations"))
        config.set_main_option("script_location", folder.replace("%", "%%"))
        with self._failures(), self._engine.connect() as connection:
            _use_write_ahead_log(connection)
        # Under the write lock, the loser of two first starts finds the work done.
        with self.writing() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, REVISION)

    def _revision(self, connection: sa.Connection) -> str | None:
        tables = sa.inspect(connection).get_table_names()
        if not tables:
            return None
        if not {"alembic_version", "events"} <= set(tables):
            raise failure("store.not-ours", store=self.name)
        revision = str(connection.scalar(sa.text("SELECT version_num FROM alembic_version")))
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
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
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
            busy = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
            if not busy or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
