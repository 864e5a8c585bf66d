"""Records and tables, in and out."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from ...domain.message import say
from ...domain.objections import failure, refuse
from ...projections.reader import Document
from ...workflows import importing, records
from ...workflows.importing import Progress
from ..refusal import worded
from .reporting import ReportFile
from .session import Fields, File, Session, quiet, refusing

Upload: TypeAlias = tuple[str, bytes]
"""The name and the content of a file that is in memory."""


class Exchanging(Session):
    @refusing
    def import_files(
        self,
        *files: File | Upload,
        fields: Fields | None = None,
        encoding: str | None = None,
        progress: Progress = quiet,
    ) -> Document:
        from ..files.sources import read_source

        sources = [read_source(file, encoding, fields or {}) for file in files]
        settings = self._bench.settings()
        imported = importing.import_files(
            self._store,
            [lines for lines, _ in sources],
            settings.changed({"zone": settings.zone or self._zone_name}),
            replace(self._act(), channel="import"),
            zone_is_set=bool(settings.zone or self._tz),
            progress=progress,
        )
        notices = [notice for _, found in sources for notice in found]
        notices += [
            say("notice.resembles", test=each.test.name, other=each.resembles)
            for each in imported
            if each.resembles
        ]
        return {
            "tests": [self._status(each.test) | {"imported": each.outcome} for each in imported],
            "notices": [self._words.render(notice) for notice in notices],
        }

    def export(self, *tests: str) -> Iterator[Document]:
        """The lines of a record."""
        with worded(self._words):
            for name in [self._store.stored_name(test) for test in tests]:
                for event in self._store.events_of(name):
                    yield records.line_of(event, self._words.zone)

    @refusing
    def template(
        self, method: str = "standard-compaction", *, file: File | None = None
    ) -> ReportFile:
        """A blank journal. With `file` it is also saved, but never over an existing file."""
        from ..reports import MEDIA_TYPES
        from ..reports.sheets.blank import blank_journal

        data = blank_journal(method, self._words, self._here().now)
        if file is not None:
            _create(Path(file).expanduser(), data)
        return ReportFile(data, MEDIA_TYPES["xlsx"], f"{method}.xlsx", [], [])

    @refusing
    def curve(
        self,
        file: File | Upload,
        *,
        peak: str = "curve",
        encoding: str | None = None,
        progress: Progress = quiet,
    ) -> Document:
        from ..files.curve_table import curves

        return curves(file, encoding, peak, self._words, self._here(), progress)


def _create(path: Path, workbook: bytes) -> None:
    if path.suffix.lower() != ".xlsx":
        raise refuse("sheets.template-name", "file")
    try:
        with path.open("xb") as file:
            file.write(workbook)
    except FileExistsError:
        raise refuse("sheets.template-exists", "file", file=str(path)) from None
    except (OSError, ValueError) as error:
        raise failure("report.cannot-write", file=str(path)) from error
