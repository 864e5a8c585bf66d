"""A table of moistures and dry densities, and the peak of each test in it."""

from pathlib import Path

from ...domain.compaction.loose_points import LoosePoint, peak_of
from ...domain.compaction.steps import PEAK
from ...domain.objections import Refused, located, refuse
from ...domain.times import Here
from ...projections import status
from ...projections.reader import Document, Reader, plain
from ...workflows.course import Finding
from ...workflows.importing import Progress
from .captions import CURVE_COLUMNS, Vocabulary
from .decoding import decode, read_bytes
from .delimited import delimited_rows
from .sheet import NOT_GIVEN, Layout, at
from .table import Table, find_table

MOST_POINTS = 1000
LAYOUT = Layout(
    columns=Vocabulary((), CURVE_COLUMNS),
    captions=Vocabulary((), {name: CURVE_COLUMNS[name] for name in ("test", "particle_density")}),
    required=("moisture_pct", "dry_density"),
    group="test",
)


def curves(
    path: Path, encoding: str | None, peak_by: str, reader: Reader, here: Here, progress: Progress
) -> Document:
    with located(field="peak"):
        by_curve = PEAK.read(peak_by, here) == "curve"
    with located(file=path.name):
        table = find_table(delimited_rows(decode(read_bytes(path), encoding), LAYOUT), LAYOUT)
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
    return {"tests": documents, "notices": [reader.render(notice) for notice in table.notices()]}


def _tests(table: Table, here: Here) -> dict[str | None, list[LoosePoint]]:
    tests: dict[str | None, list[LoosePoint]] = {}
    common = dict(table.captions)
    name = str(common.pop("test").text) if "test" in common else None
    for line, row in table.rows:
        cells = common | {field: cell for field, cell in row.items() if cell.text not in NOT_GIVEN}
        name = str(cells.pop("test").text) if "test" in cells else name
        try:
            point = LoosePoint.read({field: cell.text for field, cell in cells.items()}, here)
            point.insist()
        except Refused as refused:
            cell = cells.get(refused.field or "", table.blank(refused.field, line))
            raise at(refused, cell.line, cell.column) from None
        tests.setdefault(name, []).append(point)
        if len(tests[name]) > MOST_POINTS:
            raise at(refuse("file.too-many-points", most=MOST_POINTS), line)
    return tests
