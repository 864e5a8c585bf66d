"""Backup and restore."""

from pathlib import Path

from ...domain.times import read_zone
from ...projections.reader import Document, plain
from ...workflows.importing import Progress
from .. import environment
from ..refusal import worded
from ..wording import Words
from .session import File, Session, quiet, refusing


class Safeguarding(Session):
    @refusing
    def backup(
        self, file: File, *, overwrite: bool = False, progress: Progress = quiet
    ) -> Document:
        from ..store.backing_up import back_up

        path, now = Path(file).expanduser().absolute(), self._here().now
        verdict = back_up(self._store.database, path, now, progress, overwrite=overwrite)
        return {
            "file": str(path),
            "made_at": plain(now.replace(microsecond=0), self._words.zone),
            "events": verdict.events,
            "seal": verdict.seal,
            "notices": [self._words.render(problem.message) for problem in verdict.problems[:1]],
        }

    @staticmethod
    def restore(
        file: File,
        *,
        db: File | None,
        overwrite: bool = False,
        lang: str | None = None,
        progress: Progress = quiet,
    ) -> Document:
        """Needs no open store, since `db` may be damaged or missing. None is the default store."""
        from ..store.restoring import restore

        with worded(Words("en")):
            words = Words(environment.language(lang), read_zone(environment.system_zone()))
        path, location = Path(file).expanduser().absolute(), environment.store_location(db)
        with worded(words):
            done = restore(path, location, progress, overwrite=overwrite)
        return {
            "file": str(path),
            "made_at": done.made_at and plain(done.made_at.replace(microsecond=0), words.zone),
            "events": done.verdict.events,
            "seal": done.verdict.seal,
            "store": done.store,
            "replaced": done.replaced and str(done.replaced),
        }
