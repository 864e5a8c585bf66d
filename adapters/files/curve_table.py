"""A table of moistures and dry densities, and the peak of each test in it."""

from pathlib import Path

from ...domain.compaction.loose_points import LoosePoint, peak_of
from ...domain.compaction.steps import PEAK
from ...domain.objections import Refused, located
from ...domain.times import Here
from ...projections import status
from ...projections.reader import Document, Reader, plain
from ...workflows.course import Finding
from ...workflows.importing import Progress
from .captions import CURVE_COLUMNS, Vocabulary
from .decoding import decode, read_bytes
from .table import Cell, Layout, Table, read_table

_NEEDED = ("moisture_pct", "dry_density")
LAYOUT = Layout(
    columns=Vocabulary((), CURVE_COLUMNS),
    captions=Vocabulary((), {"particle_density": CURVE_COLUMNS["particle_density"]}),
    required=_NEEDED,
    measured=_NEEDED,
)


def curves(
    path: Path, encoding: str | None, peak_by: str, reader: Reader, here: Here, progress: Progress
) -> Document:
    with located(field="peak"):
        by_curve = PEAK.read(peak_by, here) == "curve"
    with located(file=path.name):
        table = read_table(decode(read_bytes(path), encoding), LAYOUT)
        tests = _tests(table, here)
    documents = []
    for name, points in tests.items():
        peak, objections = peak_of(points, by_curve=by_curve)
        documents.append(
            {
                "test": name,
                "max_dry_density": plain(peak.density, reader.zone),
                "optimum_moisture_pct": plain(peak.moisture_pct, reader.zone),
                "findings": [status.finding(Finding(each), reader) for each in objections],
            }
        )
        progress(len(documents), len(tests))
    return {"tests": documents, "notices": [reader.render(notice) for notice in table.notices]}


def _tests(table: Table, here: Here) -> dict[str | None, list[LoosePoint]]:
    tests: dict[str | None, list[LoosePoint]] = {}
    name = None
    for line, row in table.rows:
        cells = table.captions | row
        name = str(cells.pop("test").text) if "test" in cells else name
        try:
            point = LoosePoint.read({field: cell.text for field, cell in cells.items()}, here)
            point.insist()
        except Refused as refused:
            cell = cells.get(refused.field or "", Cell("", line))
            refused.line, refused.column = cell.line, cell.column
            raise
        tests.setdefault(name, []).append(point)
    return tests
