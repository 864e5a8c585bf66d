"""Bringing a store to this program's format, with a copy of it made first."""

from pathlib import Path

import sqlalchemy as sa

from ....domain.core.message import Message, say
from ....domain.core.objections import Refusal, failure
from ..database import tables
from ..database.connection import Database
from ..database.privacy import exposure
from ..database.schema import misshapen
from ..database.shares import on_a_network_share
from ..unit_of_work import SqlUnitOfWork


def open_database(location: str, *, create: bool = True) -> tuple[Database, list[Message]]:
    """Set up and up to date, with what its user should hear about this opening."""
    database, notices = Database(location, create=create), []
    try:
        revision = database.revision()
        if revision is None and not create:
            raise failure("store.missing", store=database.name)
        database.prepare()
        if database.file and on_a_network_share(database.file):
            notices.append(say("store.on-a-share", store=database.name))
        if revision != tables.REVISION and (copy := _upgrade(database)):
            notices.append(say("store.upgraded", store=database.name, copy=str(copy)))
    except BaseException:
        database.close()
        raise
    database.opened_as = tables.REVISION
    return database, notices + exposure(filter(None, [database.file]))


def _upgrade(database: Database) -> Path | None:
    """Returns the copy. Under the write lock, the loser of two starts finds the work done."""
    from ..migrations.runner import migrate
    from .copy import keep_a_copy

    with database.writing() as connection:
        revision = database.revision()
        if revision == tables.REVISION:
            return None
        if revision is None:
            migrate(connection, tables.REVISION)
            return None
        try:
            copy = keep_a_copy(database, f"format-{revision}")
        except Refusal as refusal:
            problem = refusal.objections[0].message
            raise failure("store.no-copy", store=database.name, problem=problem) from refusal
        try:
            migrate(connection, tables.REVISION)
            _derive_by_todays_rules(database, connection)
        except Exception as error:
            copy.unlink()  # The store stays as it is, and each further try would add a copy.
            cause = str(error).partition("\n")[0][:300]
            raise failure("store.upgrade-failed", store=database.name, cause=cause) from error
    return copy


def _derive_by_todays_rules(database: Database, connection: sa.Connection) -> None:
    """Lost tables and tests with lost events are left for `verify` to name."""
    from ..audit.rebuild import derive_again
    from ..audit.witnesses import listed_in_full

    if not misshapen(connection, tables.DERIVED):
        derive_again(SqlUnitOfWork(database), listed_in_full(connection))
