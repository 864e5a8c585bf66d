"""Copying every table of a store, as of one moment and in flat memory."""

import sqlite3
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from ..database.connection import LOCK_WAIT_S, Database
from ..database.privacy import PRIVATE_FOLDER
from ..database.sqlite import any_bytes_as_text
from .files import backup_folder, draft_beside, prefix, publish, unused_name, writing_to

BATCH = 1000


def keep_a_copy(database: Database, occasion: str) -> Path:
    """Unchecked, since a damaged store is worth keeping too."""
    folder = backup_folder(database)
    with writing_to(folder):
        folder.mkdir(PRIVATE_FOLDER, parents=True, exist_ok=True)
        file = unused_name(folder, f"{prefix(database)}-{occasion}")
    with draft_beside(file) as draft:
        copy_to_file(database, draft)
        publish(draft, file)
    return file


def copy_to_file(database: Database, empty: Path) -> None:
    """The copy has the store's own format, which may be older than the program's."""
    if database.file:
        _vacuum_into(database, empty)
        return
    from ..migrations.runner import migrate

    with database.reading() as source, Database(str(empty)) as copy:
        revision, found = str(database.revision()), sa.MetaData()
        sa.event.listen(found, "column_reflect", _in_general_terms)
        found.reflect(source)
        with copy.writing() as target:
            migrate(target, revision)
            ours = sa.inspect(target).get_table_names()
            replace_rows(
                [t for t in found.sorted_tables if t.name in ours], database, source, target
            )


def replace_rows(
    tables: Sequence[sa.Table], database: Database, source: sa.Connection, target: sa.Connection
) -> None:
    """Deleting, unlike dropping or truncating, leaves a PostgreSQL reader its snapshot."""
    for table in reversed(tables):
        target.execute(table.delete())
    for table in tables:
        copied = (
            _as_stored(table) if source.dialect.name == target.dialect.name == "sqlite" else table
        )
        with closing(_batches(copied, database, source)) as batches:
            for rows in batches:
                target.execute(copied.insert(), rows)
        counted = table.autoincrement_column
        if counted is not None and target.dialect.name == "postgresql":
            sequence = sa.func.pg_get_serial_sequence(table.name, counted.name)
            following = sa.func.coalesce(sa.func.max(counted), 0) + 1
            target.execute(sa.select(sa.func.setval(sequence, following, False)))


def _as_stored(table: sa.Table) -> sa.TableClause:
    """With no types, a damaged value is copied as it is."""
    return sa.table(table.name, *(sa.column(column.name) for column in table.c))


def _batches(
    table: sa.TableClause, database: Database, source: sa.Connection
) -> Generator[list[dict[str, Any]], None, None]:
    # An event that was edited as text in SQLite is bytes all the same.
    columns = (
        sa.cast(c, sa.LargeBinary).label(c.name) if isinstance(c.type, sa.LargeBinary) else c
        for c in table.c
    )
    query = sa.select(*columns).order_by(*table.primary_key).execution_options(yield_per=BATCH)
    with database.failures(), any_bytes_as_text(source), source.execute(query) as result:
        for rows in result.mappings().partitions():
            yield [dict(row) for row in rows]


def _in_general_terms(inspector: Any, table: sa.Table, column: Any) -> None:
    with suppress(NotImplementedError):
        column["type"] = column["type"].as_generic()


def _vacuum_into(database: Database, empty: Path) -> None:
    """On a connection of its own, so that the caller may hold the write lock meanwhile."""
    with database.reading():  # Refuses a file that is gone, which connecting would make anew.
        pass
    with closing(sqlite3.connect(database.name, timeout=LOCK_WAIT_S)) as source:
        try:
            source.execute("VACUUM INTO ?", (str(empty),))
        except sqlite3.OperationalError:
            raise  # The writing failed, which the caller names.
        except sqlite3.DatabaseError:
            with database.failures():
                raise
