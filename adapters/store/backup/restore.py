"""Putting a backup in a store's place: all of it, or nothing."""

import re
import shutil
import tempfile
from collections import deque
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import Refusal, failure, refuse
from ....workflows.ports import Progress
from ..audit.rebuild import rebuild
from ..audit.verify import verify
from ..database import tables
from ..database.connection import Database
from ..database.schema import whole_schema
from ..database.sqlite import file_faults
from ..migrations.runner import migrate
from ..unit_of_work import SqlUnitOfWork
from .copy import copy_to_file, keep_a_copy, replace_rows
from .create import is_part_of, label
from .files import draft_beside, flush, publish, unused_name, with_side_files
from .upgrade import look_again, open_database

_UNUSABLE = ("store.corrupt", "store.not-ours", "store.newer")


@dataclass(frozen=True)
class Restored:
    store: str
    verdict: Verdict
    made_at: datetime | None
    replaced: Path | None
    """Where the former contents are kept."""


def restore(file: Path, location: str, progress: Progress, *, overwrite: bool) -> Restored:
    """All the work on the backup is done in a draft, so the file itself stays as it is."""
    if not file.is_file():
        raise refuse("restore.no-file", file=str(file))
    with ExitStack() as stack:
        target = stack.enter_context(Database(location))
        if is_part_of(target, file):
            raise refuse("backup.own-store", file=str(file))
        beside = target.file.resolve() if target.file else Path(tempfile.gettempdir(), "soillab")
        draft = stack.enter_context(draft_beside(beside))
        verdict, made_at = _unpack(file, draft, progress)
        # SQLite would delete the log of a missing file, and it may hold the last entries.
        replaced = _set_aside(beside) if target.file and not beside.exists() else None
        try:
            replaced = _fill(location, draft, verdict, progress, overwrite) or replaced
        except Refusal as refusal:
            if not target.file or not beside.is_file() or _key(refusal) not in _UNUSABLE:
                raise
            if not overwrite:
                raise refuse("restore.unusable", store=target.name) from refusal
            replaced = _swap(draft, beside)
    return Restored(target.name, verdict, made_at, replaced)


def _unpack(file: Path, draft: Path, progress: Progress) -> tuple[Verdict, datetime | None]:
    not_a_backup = refuse("restore.not-a-backup", file=str(file))
    try:
        with Database(str(file)) as backup:
            if backup.revision() is None:
                raise not_a_backup
            copy_to_file(backup, draft)
    except Refusal as refusal:
        if _key(refusal) in ("store.corrupt", "store.not-ours"):
            raise not_a_backup from refusal
        raise
    with Database(str(draft)) as copy, copy.writing() as connection:
        if older := copy.revision() != tables.REVISION:
            migrate(connection, tables.REVISION)
        labelled = sa.inspect(connection).has_table(label.name)
        kept = set(whole_schema().sorted_tables) - {tables.events, *tables.DERIVED}
        if not _legible([*kept, label] if labelled else kept, connection):
            raise not_a_backup
        found = connection.execute(label.select()).first() if labelled else None
        if found and not re.fullmatch("[0-9a-f]{64}", str(found.seal)):
            raise not_a_backup
        label.drop(connection, checkfirst=True)
        verdict = verify(copy, found.seal if found else None, progress)
        if verdict.damage:
            raise failure("restore.damaged", file=str(file), problem=verdict.damage[0].message)
        if verdict.problems or not _legible(tables.DERIVED, connection):
            rebuild(SqlUnitOfWork(copy), progress)
        elif older:
            look_again(SqlUnitOfWork(copy))
    return verdict, found.made_at if found else None


def _legible(these: Iterable[sa.Table], connection: sa.Connection) -> bool:
    """SQLite lets any value into any column."""
    try:
        for table in these:
            with connection.execute(table.select()) as rows:
                deque(rows, maxlen=0)
    except (ValueError, TypeError):
        return False
    return True


def _fill(
    location: str, draft: Path, verdict: Verdict, progress: Progress, overwrite: bool
) -> Path | None:
    """One ordinary write, which a running server waits for and then sees."""
    with (
        open_database(location)[0] as store,
        Database(str(draft)) as backup,
        backup.reading() as source,
        store.writing() as target,
    ):
        if file_faults(target):
            raise failure("store.corrupt", store=store.name)
        in_use = _holds_anything(target)
        if in_use and not overwrite:
            raise refuse("restore.in-use", store=store.name)
        replaced = keep_a_copy(store, "replaced") if in_use else None
        whole_schema().create_all(target)
        replace_rows(whole_schema().sorted_tables, backup, source, target)
        written = verify(store, None, progress)
        if written.problems or written.seal != verdict.seal:
            raise failure("restore.differs", store=store.name)
    return replaced


def _holds_anything(connection: sa.Connection) -> bool:
    present = sa.inspect(connection).get_table_names()
    return any(
        connection.scalar(sa.select(sa.exists().select_from(table)))
        for table in whole_schema().sorted_tables
        if table.name in present and table is not tables.head
    )


def _swap(draft: Path, file: Path) -> Path | None:
    """For a file that SQLite cannot write to. A running program moves to the new one."""
    flush(draft)
    shutil.copymode(file, draft)
    kept = _set_aside(file)
    publish(draft, file)
    return kept


def _set_aside(file: Path) -> Path | None:
    """The database goes first: Windows does not move an open one, and then nothing has changed."""
    kept = unused_name(file.parent, f"{file.stem}-replaced")
    pairs = zip(with_side_files(file), with_side_files(kept), strict=True)
    try:
        moved = [old.rename(new) for old, new in pairs if old.exists()]
    except PermissionError as error:
        raise failure("restore.held-open", store=str(file)) from error
    return moved[0] if moved else None


def _key(refusal: Refusal) -> str:
    return refusal.objections[0].message.key
