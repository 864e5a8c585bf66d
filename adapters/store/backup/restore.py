"""Putting a backup in a store's place: all of it, or nothing."""

import shutil
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import sqlalchemy as sa

from ....domain.core.events import Restored
from ....domain.core.message import Message
from ....domain.core.objections import Refusal, failure, refuse
from ....domain.numbering import STORE
from ....workflows.engine.metadata import Metadata
from ....workflows.numbering import reserve
from ....workflows.ports import Progress
from ..audit.verify import verify_events
from ..database import tables
from ..database.connection import Database
from ..database.privacy import exposure, is_exposed
from ..database.schema import whole_schema
from ..database.sqlite import file_faults
from ..unit_of_work import SqlUnitOfWork
from .copy import keep_a_copy, replace_rows
from .create import is_part_of
from .files import draft_beside, flush, publish, set_aside
from .given_numbers import Given, given_by
from .unpack import Unpacked, unpack
from .upgrade import open_database

_UNUSABLE = ("store.corrupt", "store.not-ours", "store.newer")


@dataclass(frozen=True)
class Outcome:
    store: str
    backup: Unpacked
    event: Restored
    replaced: Path | None
    """Where the former contents are kept."""
    notices: list[Message]


def restore(
    file: Path, location: str, meta: Metadata, progress: Progress, *, overwrite: bool
) -> Outcome:
    """All the work on the backup is done in a draft, so the file itself stays as it is."""
    if not file.is_file():
        raise refuse("restore.no-file", file=str(file))
    with ExitStack() as stack:
        target = stack.enter_context(Database(location))
        if is_part_of(target, file):
            raise refuse("backup.own-store", file=str(file))
        beside = target.file.resolve() if target.file else Path(tempfile.gettempdir(), "soillab")
        draft = stack.enter_context(draft_beside(beside))
        backup = unpack(file, draft, meta, progress)
        # SQLite would delete the log of a missing file, and it may hold the last entries.
        log = set_aside(beside, "replaced") if target.file and not beside.exists() else None
        try:
            event, replaced = _fill(location, backup, meta, progress, overwrite)
        except Refusal as refusal:
            if not target.file or not beside.is_file() or refusal.code not in _UNUSABLE:
                raise
            if not overwrite:
                raise refuse("restore.unusable", store=target.name) from refusal
            event, replaced = _swap(backup, beside, meta)
    notices = exposure([file, *filter(None, [target.file])])
    return Outcome(target.name, backup, event, replaced or log, notices)


def _fill(
    location: str, backup: Unpacked, meta: Metadata, progress: Progress, overwrite: bool
) -> tuple[Restored, Path | None]:
    """One ordinary write, which a running server waits for and then sees."""
    with (
        open_database(location)[0] as database,
        Database(str(backup.draft)) as draft,
        draft.reading() as source,
        database.writing() as target,
    ):
        store = SqlUnitOfWork(database)
        if file_faults(target):
            raise failure("store.corrupt", store=store.name)
        in_use = _holds_anything(target)
        if in_use and not overwrite:
            raise refuse("restore.in-use", store=store.name)
        replaced = keep_a_copy(database, "replaced") if in_use else None
        given = given_by(store, backup.verdict)
        whole_schema().create_all(target)
        try:
            replace_rows(whole_schema().sorted_tables, draft, source, target)
        except (ValueError, TypeError, AttributeError) as error:  # Damage that fits no column.
            raise failure("restore.differs", store=store.name) from error
        written = verify_events(store, None, progress)
        named = all(problem in backup.verdict.problems for problem in written.problems)
        if not named or written.seal != backup.verdict.seal:
            raise failure("restore.differs", store=store.name)
        return _record(store, backup, given, meta), replaced


def _swap(backup: Unpacked, file: Path, meta: Metadata) -> tuple[Restored, Path | None]:
    """For a file that SQLite cannot write to. A running program moves to the new one."""
    with Database(str(file)) as old, Database(str(backup.draft)) as new:
        given = given_by(SqlUnitOfWork(old), backup.verdict)
        event = _record(SqlUnitOfWork(new), backup, given, meta)
    flush(backup.draft)
    if not is_exposed(file):
        shutil.copymode(file, backup.draft)
    kept = set_aside(file, "replaced")
    publish(backup.draft, file)
    return event, kept


def _record(store: SqlUnitOfWork, backup: Unpacked, replaced: Given, meta: Metadata) -> Restored:
    with store.writing():
        own = given_by(store, backup.verdict)
        event = Restored(
            **meta.stamp(STORE, store.events.version(STORE) + 1),
            seal=backup.verdict.seal,
            events=backup.verdict.events,
            made_at=backup.made_at,
            used=replaced.used.beyond(own.used),
            presumed_until=replaced.used.presumed_until,
            complete=replaced.complete,
        )
        reserve(store, event)
    return event


def _holds_anything(connection: sa.Connection) -> bool:
    present = sa.inspect(connection).get_table_names()
    return any(
        connection.scalar(sa.select(sa.exists().select_from(table)))
        for table in whole_schema().sorted_tables
        if table.name in present and table is not tables.head
    )
