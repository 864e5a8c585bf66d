"""Settings, and the care of the store."""

from ...domain.forms import is_blank
from ...projections.reader import Document
from ...workflows.importing import Progress
from .session import Fields, Session, quiet, refusing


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

        return verify(self._store.database, seal, progress).document(self._words)

    @refusing
    def rebuild(self, *, progress: Progress = quiet) -> Document:
        from ..store.rebuilding import rebuild

        tests, events = rebuild(self._store, progress)
        return {"tests": tests, "events": events}
