"""A backup: one SQLite file, checked, and labelled with its seal and with any damage in it."""

from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from ....domain.core.objections import refuse
from ....workflows.ports import Progress
from ....workflows.ports.store import Backup
from ..audit.damage import note_damage
from ..audit.verify import verify_events
from ..database.connection import Database
from ..database.privacy import exposure
from ..database.tables import Moment, damage
from ..unit_of_work import SqlUnitOfWork
from .copy import copy_to_file
from .files import draft_beside, publish, set_aside, with_side_files, writing_to
from .superseding import holds_more

label = sa.Table(
    "backup",
    sa.MetaData(),
    sa.Column("seal", sa.Text, nullable=False),
    sa.Column("events", sa.Integer, nullable=False),
    sa.Column("made_at", Moment, nullable=False),
)


def back_up(
    database: Database, file: Path, now: datetime, progress: Progress, *, overwrite: bool = False
) -> Backup:
    with writing_to(file):
        if is_part_of(database, file):
            raise refuse("backup.own-store", file=str(file))
        _insist_free(file, overwrite)
    with draft_beside(file) as draft:
        copy_to_file(database, draft)
        with Database(str(draft)) as copy, copy.writing() as connection:
            verdict = verify_events(SqlUnitOfWork(copy), None, progress)
            damage.create(connection, checkfirst=True)
            note_damage(copy, verdict.problems, only=False)
            label.drop(connection, checkfirst=True)
            label.create(connection)
            row = {"seal": verdict.seal, "events": verdict.events, "made_at": now}
            connection.execute(label.insert(), row)
        note_damage(database, verdict.problems, only=False)
        _insist_free(file, overwrite)
        kept = set_aside(file, "kept") if holds_more(file, draft) else None
        publish(draft, file)
    return Backup(verdict, kept, exposure([file]))


def is_part_of(database: Database, file: Path) -> bool:
    own = with_side_files(database.file.resolve()) if database.file else []
    same = file.exists() and any(path.exists() and path.samefile(file) for path in own)
    return same or file.resolve() in own


def _insist_free(file: Path, overwrite: bool) -> None:
    if file.exists() and not file.is_file():
        raise refuse("backup.not-a-file", file=str(file))
    if file.exists() and not overwrite:
        raise refuse("backup.exists", file=str(file))
