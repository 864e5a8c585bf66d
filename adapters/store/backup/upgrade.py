"""Bringing a store to this program's format, with a copy of it made first."""

from contextlib import suppress
from datetime import UTC
from pathlib import Path

from ....domain.core.message import Message, say
from ....domain.core.objections import Refusal, failure
from ....workflows.search import RECONSIDER, Search
from ..database import tables
from ..database.connection import Database
from ..database.shares import on_a_network_share
from ..read_models.projector import list_constants, mark_to_reconsider
from ..unit_of_work import SqlUnitOfWork

LATEST_TESTS = 100


def open_database(location: str) -> tuple[Database, list[Message]]:
    """Set up and up to date, with what its user should hear about this opening."""
    database, notices = Database(location), []
    try:
        revision = database.revision()
        database.prepare()
        if database.file and on_a_network_share(database.file):
            notices.append(say("store.on-a-share", store=database.name))
        if revision != tables.REVISION and (copy := _upgrade(database)):
            look_again(SqlUnitOfWork(database))
            notices.append(say("store.upgraded", store=database.name, copy=str(copy)))
    except BaseException:
        database.close()
        raise
    return database, notices


def look_again(store: SqlUnitOfWork) -> None:
    """After an upgrade: judges the reports in force, and learns the latest tests' tares."""
    names: list[str] = []
    with suppress(Refusal):  # A worklist that is lost is for `rebuild` to make again.
        names += store.worklist.find(Search(review=RECONSIDER), UTC)
        names += store.worklist.find(Search(limit=LATEST_TESTS), UTC)
    for name in dict.fromkeys(names):
        # A damaged test stays marked, and `verify` names it.
        with suppress(Refusal), store.database.writing() as connection:
            test = store.tests.get(name)
            mark_to_reconsider(test, connection)
            list_constants(test, connection, None)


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
        except Exception as error:
            copy.unlink()  # The store stays as it is, and each further try would add a copy.
            cause = str(error).partition("\n")[0][:300]
            raise failure("store.upgrade-failed", store=database.name, cause=cause) from error
    return copy
