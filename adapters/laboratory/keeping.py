"""Settings, and the care of the store."""

from ...projections.reader import Document
from ...workflows.importing import Progress
from .session import Fields, Session, quiet, refusing


class Keeping(Session):
    @refusing
    def settings(self, changes: Fields | None = None) -> Document:
        if changes:
            self._bench.change_settings(changes, self._act())
            self._adopt_zone()
        return {"settings": self._bench.settings().model_dump(mode="json")}

    @refusing
    def verify(self, *, seal: str | None = None, progress: Progress = quiet) -> Document:
        from ..store.verifying import verify

        return verify(self._store.database, seal, progress).document(self._words)

    @refusing
    def rebuild(self, *, progress: Progress = quiet) -> Document:
        from ..store.rebuilding import rebuild

        tests, events = rebuild(self._store, progress)
        return {"tests": tests, "events": events}
