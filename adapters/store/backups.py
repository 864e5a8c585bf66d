"""The daily backup of a running server."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import Event, Thread
from typing import TYPE_CHECKING

from ...domain.message import Param, say
from ...domain.numbers import shown
from ...domain.objections import Refused, refuse
from ..refusal import worded
from .backing_up import back_up
from .backup_files import DRAFT, backup_folder, prefix, writing_to

if TYPE_CHECKING:
    from ..laboratory.session import Session

KEPT = 14
LOOK_EVERY_S = 600
_ANY_DAY = "????-??-??"


class _Stopped(Exception):
    pass


class DailyBackup:
    """The folder is the only record of what was done, so processes and restarts agree."""

    def __init__(self, lab: "Session") -> None:
        self._lab, self._database = lab, lab._store.database
        self.folder, self._prefix = backup_folder(self._database), prefix(self._database)
        with worded(lab._words):
            self._kept = _number_kept()
        self._stop = Event()
        self._thread = Thread(target=self._run, name="daily backup", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join()

    def make_if_due(self) -> Path | None:
        """Never raises: a failure is logged, shown in the worklist, and tried again later."""
        problem: Param
        try:
            with writing_to(self.folder):
                made = self._make()
        except _Stopped:
            return None
        except Refused as refused:
            problem = refused.objections[0].message
        except Exception as error:
            problem = f"{type(error).__name__}: {error}"
        else:
            self._database.backup_failure = None
            return made
        failure = say("backup.daily-failed", problem=problem)
        if failure != self._database.backup_failure:
            self._lab._warn(self._lab._words.render(failure))
        self._database.backup_failure = failure
        return None

    def _run(self) -> None:
        while not self._stop.is_set():
            self.make_if_due()
            self._stop.wait(LOOK_EVERY_S)

    def _make(self) -> Path | None:
        here = self._lab._here()
        file = self.folder / self._name(here.today.isoformat())
        if file.exists():
            return None
        self.folder.mkdir(0o700, parents=True, exist_ok=True)
        with _alone(self.folder / f".{self._prefix}.lock") as alone:
            if not alone or file.exists():
                return None
            for abandoned in self.folder.glob(f".{self._name(_ANY_DAY)}.*{DRAFT}*"):
                abandoned.unlink()
            back_up(self._database, file, here.now, self._unless_stopped)
            # Today's is spared even if the clock has gone back and it sorts first.
            others = sorted(set(self.folder.glob(self._name(_ANY_DAY))) - {file}, reverse=True)
            for old in others[self._kept - 1 :]:
                with suppress(OSError):
                    old.unlink()
        return file

    def _name(self, day: str) -> str:
        return f"{self._prefix}-daily-{day}.db"

    def _unless_stopped(self, done: int, total: int) -> None:
        if self._stop.is_set():
            raise _Stopped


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
