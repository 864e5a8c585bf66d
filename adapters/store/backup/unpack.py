"""Checking a backup in a draft, and bringing the draft up to date."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import Refusal, failure, refuse
from ....workflows.engine.metadata import Metadata
from ....workflows.ports import Progress
from ....workflows.settings import settings_of
from ..audit.damage import note_damage, noted_damage
from ..audit.rebuild import rebuild
from ..audit.side_tables import is_legible, mend_side_tables
from ..audit.verify import verify_events
from ..database import tables
from ..database.connection import Database
from ..migrations.runner import migrate
from ..unit_of_work import SqlUnitOfWork
from .copy import copy_to_file
from .create import label


@dataclass(frozen=True)
class Unpacked:
    draft: Path
    verdict: Verdict
    """Its problems are those that the backup was made with, and that no rebuild can mend."""
    made_at: datetime | None
    zone: str | None
    """The laboratory's, as the backup has it."""


def unpack(file: Path, draft: Path, meta: Metadata, progress: Progress) -> Unpacked:
    """Damage that the backup does not name itself was done to it afterwards, and is refused."""
    not_a_backup = refuse("restore.not-a-backup", file=str(file))
    try:
        with Database(str(file)) as backup:
            if backup.revision() is None:
                raise not_a_backup
            copy_to_file(backup, draft)
    except Refusal as refusal:
        if refusal.code in ("store.corrupt", "store.not-ours"):
            raise not_a_backup from refusal
        raise
    with Database(str(draft)) as copy, copy.writing() as connection:
        if copy.revision() != tables.REVISION:
            migrate(connection, tables.REVISION)
        labelled = sa.inspect(connection).has_table(label.name)
        mend_side_tables(connection)
        if labelled and not is_legible(label, connection):
            raise not_a_backup
        found = connection.execute(label.select()).first() if labelled else None
        label.drop(connection, checkfirst=True)
        named, store = noted_damage(copy), SqlUnitOfWork(copy)
        if found and not named and not re.fullmatch("[0-9a-f]{64}", str(found.seal)):
            raise not_a_backup
        verdict = verify_events(store, None, progress)
        if found and found.seal != verdict.seal:
            verdict.add("seal", seal=str(found.seal))
        for problem in (each for each in verdict.damage if each.message not in named):
            raise failure("restore.damaged", file=str(file), problem=problem.message)
        _, verdict = rebuild(store, meta, progress)
        note_damage(copy, verdict.problems, only=True)
        zone = None
        with suppress(Refusal):
            zone = settings_of(store).zone
    return Unpacked(draft, verdict, found.made_at if found else None, zone)
