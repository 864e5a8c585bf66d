"""What is peculiar to a store in a SQLite file."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from ....domain.core.objections import Refusal, failure
from .privacy import PRIVATE_FILE, PRIVATE_FOLDER
from .tables import DERIVED, damage

SIDE_FILES = ("-wal", "-shm", "-journal")
"""SQLite pairs these with a database by name alone, even if they were left by another."""
LONGEST_LOG = 4 * 2**20
"""Bytes of the write-ahead log, past which it is moved into the file."""
_FAILURES = {
    sqlite3.SQLITE_BUSY: "store.locked",
    sqlite3.SQLITE_LOCKED: "store.locked",
    sqlite3.SQLITE_FULL: "store.full",
    sqlite3.SQLITE_IOERR_WRITE: "store.full",
    sqlite3.SQLITE_IOERR_SHMSIZE: "store.full",
    sqlite3.SQLITE_READONLY: "store.read-only",
    sqlite3.SQLITE_CANTOPEN: "store.cannot-open",
    sqlite3.SQLITE_NOTADB: "store.not-ours",
    sqlite3.SQLITE_CORRUPT: "store.corrupt",
}
_DERIVED_TABLE_LOST = tuple(f"no such table: {table.name}" for table in (*DERIVED, damage))


class SqliteFile:
    def __init__(self, url: sa.URL, lock_wait_s: float, *, create: bool) -> None:
        self.name, self._lock_wait_s = str(url.database), lock_wait_s
        self.file, self._opened = Path(self.name), False
        try:
            if not create and not self.file.exists():
                raise failure("store.missing", store=self.name)
            self.file.parent.mkdir(PRIVATE_FOLDER, parents=True, exist_ok=True)
            self._log = Path(f"{self.file.resolve()}-wal")
        except OSError as error:
            raise failure("store.cannot-open", store=self.name) from error
        self.engine = sa.create_engine(
            url,
            connect_args={"timeout": lock_wait_s, "isolation_level": None},
            max_overflow=-1,
            hide_parameters=True,
        )
        sa.event.listen(self.engine, "do_connect", self._before_connecting)
        sa.event.listen(self.engine, "connect", self._set_up)
        sa.event.listen(self.engine, "checkout", self._follow_the_path)

    def begin(self, connection: sa.Connection, *, write: bool) -> None:
        if write and self._log_is_long():
            self._checkpoint(connection)
        connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")

    def prepare(self) -> None:
        """The mode is kept in the file. Changing it does not wait for a lock, so we do."""
        deadline = time.monotonic() + self._lock_wait_s
        with self.engine.connect() as connection:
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

    def explain(self, error: BaseException, *, committing: bool) -> Refusal:
        code = getattr(error, "sqlite_errorcode", 0)
        key = _FAILURES.get(code) or _FAILURES.get(code & 0xFF, "store.failed")
        if str(error) in _DERIVED_TABLE_LOST:
            key = "store.needs-rebuild"
        elif committing and key == "store.failed":
            key = "store.unconfirmed"  # After a failed sync, the entry may yet be in the log.
        return failure(key, store=self.name, cause=str(error)[:300])

    def _log_is_long(self) -> bool:
        try:
            return self._log.stat().st_size > LONGEST_LOG
        except OSError:
            return False

    def _checkpoint(self, writer: sa.Connection) -> None:
        """Only ever under the write lock, which SQLite's own checkpoints do not take.

        Up to 3.51.2, a commit that resets the log just as a checkpoint begins can lose later
        commits (sqlite.org/wal.html#walresetbug).
        """
        writer.exec_driver_sql("BEGIN IMMEDIATE")
        with suppress(sa.exc.OperationalError), self.engine.connect() as other:
            other.exec_driver_sql("PRAGMA wal_checkpoint(PASSIVE)").all()
        writer.exec_driver_sql("ROLLBACK")

    def _set_up(self, connection: sqlite3.Connection, record: Any) -> None:
        record.info["file"] = self._identity()
        connection.execute("PRAGMA synchronous=FULL")
        connection.execute("PRAGMA fullfsync=ON")  # On macOS, fsync stops at the drive's cache.
        connection.execute("PRAGMA foreign_keys=ON")
        connection.execute("PRAGMA wal_autocheckpoint=0")
        connection.execute(f"PRAGMA journal_size_limit={LONGEST_LOG}")
        self._opened = True

    def _follow_the_path(self, connection: sqlite3.Connection, record: Any, _: Any) -> None:
        """Entries must not go on into a file that has been removed or replaced."""
        if record.info["file"] != self._identity():
            raise sa.exc.InvalidatePoolError

    def _before_connecting(self, *_: Any) -> None:
        """SQLite would put an empty file in the place of a lost one, for anyone to read."""
        if self._opened:
            self._identity()
            return
        with suppress(OSError):  # It is there already, or connecting will name the fault.
            self.file.resolve().touch(PRIVATE_FILE, exist_ok=False)

    def _identity(self) -> int:
        """Windows lets nobody replace an open file, and its file numbers are not always stable."""
        try:
            return self.file.stat().st_ino if os.name == "posix" else 0
        except FileNotFoundError:
            raise failure("store.gone", store=self.name) from None


def file_faults(connection: sa.Connection) -> list[str]:
    """What SQLite finds wrong with its pages and indexes. A server looks after its files itself."""
    if connection.dialect.name != "sqlite":
        return []
    lines = connection.exec_driver_sql("PRAGMA integrity_check(5)").scalars()
    return [line for line in lines if line != "ok"]


@contextmanager
def any_bytes_as_text(connection: sa.Connection) -> Iterator[None]:
    """A column that is no longer UTF-8 is damage to name, and no reason to stop."""
    if connection.dialect.name != "sqlite":
        yield
        return
    driver: Any = connection.connection.driver_connection
    before, driver.text_factory = driver.text_factory, lambda data: data.decode("utf-8", "replace")
    try:
        yield
    finally:
        driver.text_factory = before
