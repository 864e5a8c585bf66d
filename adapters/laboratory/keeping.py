"""Settings, and the care of the store."""

from pathlib import Path

from ...domain.forms import is_blank
from ...domain.times import read_zone
from ...projections import standing
from ...projections.reader import Document
from ...workflows.importing import Progress
from .. import environment
from ..refusal import worded
from ..wording import Words
from .session import Fields, File, Session, quiet, refusing


class Keeping(Session):
    @refusing
    def settings(self, changes: Fields | None = None) -> Document:
        """An empty value restores the default. `logo` takes a file's path or its bytes."""
        if changes:
            from ..files.logo import read_logo

            typed = dict(changes)
            png = None if is_blank(logo := typed.pop("logo", None)) else read_logo(logo)
            with self._store.writing():
                self._bench.change_settings(typed, self._act())
                if "logo" in changes:
                    self._bench.change_logo(png, self._act())
            self._adopt_zone()
        forms = self._bench.settings(), self._bench.details()
        values = {name: v for form in forms for name, v in form.model_dump(mode="json").items()}
        return {"settings": values | {"logo": self._bench.logo() is not None}}

    @refusing
    def verify(self, *, seal: str | None = None, progress: Progress = quiet) -> Document:
        from ..store.verifying import verify

        verdict = verify(self._store.database, seal, progress).document(self._words)
        issued = self._store.issued() if verdict["ok"] else ()
        reconsider = []
        for done, name in enumerate(issued, start=1):
            reconsider += standing.reconsider(self._store.load(name), self._words)
            progress(done, len(issued))
        return verdict | {"reconsider": reconsider}

    @refusing
    def export_history(self, test: str) -> Document:
        """What `verify_history` checks, once it is saved as JSON."""
        from ..store.history_file import HistoryFile

        with self._store.database.reading():
            name = self._store.load(test).name
            links = self._store.links(name)
        return HistoryFile.model_validate({"test": name, "events": links}).model_dump()

    @staticmethod
    def verify_history(file: File, *, seal: str | None = None, lang: str | None = None) -> Document:
        """Opens no store."""
        from ..store.history_file import check

        with worded(Words("en")):
            words = Words(environment.language(lang), read_zone(environment.system_zone()))
        with worded(words):
            return check(Path(file), seal, words)

    @refusing
    def rebuild(self, *, progress: Progress = quiet) -> Document:
        from ..store.rebuilding import rebuild

        tests, events = rebuild(self._store, progress)
        return {"tests": tests, "events": events}
