"""A backup: one SQLite file that has passed `verify`, labelled with its seal."""

from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import failure, refuse
from ....workflows.ports import Progress
from ..audit.verify import verify
from ..database.connection import Database
from ..database.tables import Moment
from .copy import copy_to_file
from .files import draft_beside, publish, with_side_files, writing_to

label = sa.Table(
    "backup",
    sa.MetaData(),
    sa.Column("seal", sa.Text, nullable=False),
    sa.Column("events", sa.Integer, nullable=False),
    sa.Column("made_at", Moment, nullable=False),
)


def back_up(
    database: Database, file: Path, now: datetime, progress: Progress, *, overwrite: bool = False
) -> Verdict:
    with writing_to(file):
        if is_part_of(database, file):
            raise refuse("backup.own-store", file=str(file))
        _insist_free(file, overwrite)
    with draft_beside(file) as draft:
        copy_to_file(database, draft)
        with Database(str(draft)) as copy, copy.writing() as connection:
            verdict = verify(copy, None, progress)
            if verdict.damage:
                raise failure("backup.store-damaged", problem=verdict.damage[0].message)
            label.drop(connection, checkfirst=True)
            label.create(connection)
            row = {"seal": verdict.seal, "events": verdict.events, "made_at": now}
            connection.execute(label.insert(), row)
        _insist_free(file, overwrite)
        publish(draft, file)
    return verdict


def is_part_of(database: Database, file: Path) -> bool:
    own = with_side_files(database.file.resolve()) if database.file else []
    same = file.exists() and any(path.exists() and path.samefile(file) for path in own)
    return same or file.resolve() in own


def _insist_free(file: Path, overwrite: bool) -> None:
    if file.exists() and not file.is_file():
        raise refuse("backup.not-a-file", file=str(file))
    if file.exists() and not overwrite:
        raise refuse("backup.exists", file=str(file))
