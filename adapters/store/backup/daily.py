"""The daily backup of a running server."""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import date
from itertools import pairwise
from pathlib import Path
from threading import Event

from ....domain.core.message import Message, Param, say
from ....domain.core.numbers import shown
from ....domain.core.objections import Refusal, refuse
from ....domain.core.times import Here
from ..database.connection import Database
from ..database.privacy import PRIVATE_FOLDER
from .create import back_up
from .files import DRAFT, backup_folder, prefix, set_aside, writing_to
from .superseding import holds_more

KEPT = 14
_ANY_DAY = "????-??-??"


class _Stopped(Exception):
    pass


class DailyBackup:
    """The folder is the only record of what was done, so processes and restarts agree."""

    def __init__(
        self,
        database: Database,
        now: Callable[[], Here],
        tell: Callable[[Message | None], None],
        stop: Event,
    ) -> None:
        """`tell` hears of each failure, and of none after a success."""
        self._database, self._now, self._tell, self._stop = database, now, tell, stop
        self.folder, self._prefix, self._kept = (
            backup_folder(database),
            prefix(database),
            _number_kept(),
        )

    def make_if_due(self) -> Path | None:
        """Never raises: a failure is logged, shown in the worklist, and tried again later."""
        problem: Param
        try:
            with writing_to(self.folder):
                made = self._make()
        except _Stopped:
            return None
        except Refusal as refusal:
            problem = refusal.objections[0].message
        except Exception as error:
            problem = f"{type(error).__name__}: {error}"
        else:
            self._tell(None)
            return made
        self._tell(say("backup.daily-failed", problem=problem))
        return None

    def _make(self) -> Path | None:
        here = self._now()
        file = self.folder / self._name(here.today.isoformat())
        if file.exists():
            return None
        self.folder.mkdir(PRIVATE_FOLDER, parents=True, exist_ok=True)
        with _alone(self.folder / f".{self._prefix}.lock") as alone:
            if not alone or file.exists():
                return None
            for abandoned in self.folder.glob(f".{self._name(_ANY_DAY)}.*{DRAFT}*"):
                abandoned.unlink()
            back_up(self._database, file, here.now, self._unless_stopped)
            # Today's is spared even if the clock has gone back and it sorts first.
            others = sorted(set(self.folder.glob(self._name(_ANY_DAY))) - {file}, reverse=True)
            # From the oldest, so that each is held against the one that followed it.
            for newer, old in reversed(list(pairwise([file, *others]))[self._kept - 1 :]):
                with suppress(OSError, Refusal):
                    if holds_more(old, newer):
                        set_aside(old, "kept")
                    else:
                        old.unlink()
        return file

    def _name(self, day: str) -> str:
        return f"{self._prefix}-daily-{day}.db"

    def _unless_stopped(self, done: int, total: int) -> None:
        if self._stop.is_set():
            raise _Stopped


def days_kept(database: Database) -> tuple[Path, list[date]]:
    folder = backup_folder(database)
    files = folder.glob(f"{prefix(database)}-daily-{_ANY_DAY}.db")
    return folder, sorted(date.fromisoformat(file.stem[-len(_ANY_DAY) :]) for file in files)


def _number_kept() -> int:
    typed = os.environ.get("SOILLAB_BACKUPS_KEPT", "").strip() or str(KEPT)
    if not (typed.isdecimal() and len(typed) <= 4 and int(typed) >= 1):
        raise refuse("backup.bad-count", typed=shown(typed))
    return int(typed)


@contextmanager
def _alone(lock: Path) -> Iterator[bool]:
    """SQLite's lock works on every system, and dies with its process."""
    with closing(sqlite3.connect(lock, timeout=0)) as connection:
        try:
            connection.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
        yield connection.in_transaction
