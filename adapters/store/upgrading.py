"""Bringing a store to this program's format, with a copy of it made first."""

from pathlib import Path

from ...domain.objections import Refused, failure
from . import tables
from .copying import keep_a_copy
from .database import Database
from .migrating import migrate


def upgrade(database: Database) -> Path | None:
    """Returns the copy. Under the write lock, the loser of two starts finds the work done."""
    with database.writing() as connection:
        revision = database.revision()
        if revision == tables.REVISION:
            return None
        if revision is None:
            migrate(connection, tables.REVISION)
            return None
        try:
            copy = keep_a_copy(database, f"format-{revision}")
        except Refused as refused:
            problem = refused.objections[0].message
            raise failure("store.no-copy", store=database.name, problem=problem) from refused
        try:
            migrate(connection, tables.REVISION)
        except Exception as error:
            copy.unlink()  # The store stays as it is, and each further try would add a copy.
            cause = str(error).partition("\n")[0][:300]
            raise failure("store.upgrade-failed", store=database.name, cause=cause) from error
    return copy
