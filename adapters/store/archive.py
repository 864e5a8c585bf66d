"""Work on the whole store. Its modules are loaded when they are first needed."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from pathlib import Path
from threading import Event

from ...domain.core.chain import Verdict
from ...domain.core.message import Message
from ...domain.core.times import Here
from ...workflows.ports import Progress
from .unit_of_work import SqlUnitOfWork


class SqlArchive:
    def __init__(self, store: SqlUnitOfWork) -> None:
        self._store, self.database = store, store.database
        self.daily_failure: Message | None = None
        """Why this process could not make today's backup, until there is one."""

    def verify(self, seal: str | None, progress: Progress) -> Verdict:
        from .audit.verify import verify

        return verify(self.database, seal, progress)

    def rebuild(self, progress: Progress) -> tuple[int, int]:
        from .audit.rebuild import rebuild

        return rebuild(self._store, progress)

    def back_up(self, file: Path, now: datetime, progress: Progress, *, overwrite: bool) -> Verdict:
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
