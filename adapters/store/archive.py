"""Work on the whole store. Its modules are loaded when they are first needed."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from pathlib import Path
from threading import Event

from ...domain.core.chain import Verdict
from ...domain.core.message import Message
from ...domain.core.times import Here
from ...workflows.engine.metadata import Metadata
from ...workflows.ports import Progress
from ...workflows.ports.store import Backup
from .audit.damage import known_damage, note_damage
from .database.privacy import exposure
from .unit_of_work import SqlUnitOfWork


class SqlArchive:
    def __init__(self, store: SqlUnitOfWork) -> None:
        self._store, self.database = store, store.database
        self.outdated = self.database.outdated
        self.daily_failure: Message | None = None
        """Why this process could not make today's backup, until there is one."""

    def known_damage(self) -> Sequence[Message]:
        return known_damage(self.database)

    def exposure(self) -> Sequence[Message]:
        from .backup.files import backup_folder, prefix

        backups = backup_folder(self.database).glob(f"{prefix(self.database)}-*.db")
        return exposure([*filter(None, [self.database.file]), *sorted(backups)])

    def verify(self, seal: str | None, progress: Progress) -> Verdict:
        from .audit.verify import verify

        verdict = verify(self._store, seal, progress)
        # A seal that does not hold may only be mistyped.
        note_damage(self.database, (p for p in verdict.problems if p.kind != "seal"), only=True)
        return verdict

    def rebuild(self, meta: Metadata, progress: Progress) -> tuple[int, Verdict]:
        from .audit.rebuild import rebuild

        tests, left = rebuild(self._store, meta, progress)
        note_damage(self.database, left.problems, only=True)
        return tests, left

    def back_up(self, file: Path, now: datetime, progress: Progress, *, overwrite: bool) -> Backup:
        from .backup.create import back_up

        return back_up(self.database, file, now, progress, overwrite=overwrite)

    def daily_backups(self) -> tuple[Path, Sequence[date]]:
        from .backup.daily import days_kept

        return days_kept(self.database)

    def daily_job(
        self, now: Callable[[], Here], warn: Callable[[Message], None], stop: Event
    ) -> Callable[[], object]:
        from .backup.daily import DailyBackup

        def tell(failure: Message | None) -> None:
            if failure and failure != self.daily_failure:
                warn(failure)
            self.daily_failure = failure

        return DailyBackup(self.database, now, tell, stop).make_if_due
