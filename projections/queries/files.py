"""Records and tables, in and out."""

from collections.abc import Iterator, Sequence

from ...domain.core.objections import located
from ...domain.core.times import Here
from ...workflows.engine.aggregate import SoilTest
from ...workflows.engine.records import line_of
from ...workflows.engine.workflow import Finding
from ...workflows.ports import File, Progress, Upload, quiet
from ...workflows.ports.files import Importers
from ...workflows.services.importing import Done, Imported, Tried
from ..findings import finding
from ..models.tests import ImportReport, PeakList, PeakView, TriedFile
from ..models.values import Values
from ..plain import plain
from ..refusals import worded
from ..session import Session
from ..status import status
from ..translator import Translator


def import_report(session: Session, done: Done) -> ImportReport:
    words, now = session.words, session.here.now
    tests = ((imported_test(session, each), each.outcome) for each in done.imported)
    report: ImportReport = {
        "tests": [{**status(test, words, now), "imported": outcome} for test, outcome in tests],
        "notices": list(map(words.render, done.notices)),
    }
    return {**report, "files": tried_files(words, done.files)} if done.files else report


def imported_test(session: Session, imported: Imported) -> SoilTest:
    if imported.unstored is None:
        return session.store.tests.get(imported.test)
    return SoilTest.named(imported.test, imported.unstored.unpacked()[0])


def tried_files(words: Translator, files: Sequence[Tried]) -> list[TriedFile]:
    def why(each: Tried) -> str | None:
        if each.refusal is None:
            return None
        message, file = worded(each.refusal, words).message, each.refusal.file or ""
        return message.removeprefix(file).lstrip(",: ") if file else message

    return [
        TriedFile(file=each.name, tests=each.tests, notices=len(each.notices), refusal=why(each))
        for each in files
    ]


def export_tests(session: Session, tests: Sequence[str]) -> Iterator[Values]:
    """The lines of a record."""
    for name in list(map(session.store.worklist.full_name, tests)):
        for event in session.store.tests.events_of(name):
            yield line_of(event, session.zone)


def find_peaks(
    importers: Importers,
    words: Translator,
    here: Here,
    source: File | Upload,
    peak: str,
    encoding: str | None = None,
    progress: Progress = quiet,
) -> PeakList:
    """Needs no store."""
    from ...domain.soil.compaction.loose_points import peak_of
    from ...domain.soil.compaction.steps import PEAK

    with located(field="peak"):
        by_curve = PEAK.read(peak, here) == "curve"
    (tests, notices), peaks = importers.read_points(source, encoding, here), list[PeakView]()
    for name, points in tests:
        top, objections = peak_of(points, by_curve=by_curve)
        density, moisture = plain((top.density, top.moisture_pct), words.zone)
        found = [finding(Finding(each), words) for each in objections]
        peaks.append(
            PeakView(
                test=name, max_dry_density=density, optimum_moisture_pct=moisture, findings=found
            )
        )
        progress(len(peaks), len(tests))
    return {"tests": peaks, "notices": list(map(words.render, notices))}
