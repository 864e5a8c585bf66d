"""A table of moistures and dry densities, and the peak of each test in it."""

from ...domain.compaction.loose_points import LoosePoint, peak_of
from ...domain.compaction.steps import PEAK
from ...domain.objections import Refused, located, refuse
from ...domain.times import Here
from ...projections.findings import finding
from ...projections.reader import Document, Reader, plain
from ...workflows.course import Finding
from ...workflows.importing import Progress
from .captions import CURVE_COLUMNS, Vocabulary
from .sheet import NOT_GIVEN, Layout, at
from .sources import Source, opened, sheets_in
from .table import Table
from .tables import notices_of, on_sheet, tables_in

MOST_POINTS = 1000
LAYOUT = Layout(
    columns=Vocabulary((), CURVE_COLUMNS),
    captions=Vocabulary((), {name: CURVE_COLUMNS[name] for name in ("test", "particle_density")}),
    required=("moisture_pct", "dry_density"),
    group="test",
    most_in_group=MOST_POINTS,
    overlong="file.too-many-points",
)


def curves(
    source: Source,
    encoding: str | None,
    peak_by: str,
    reader: Reader,
    here: Here,
    progress: Progress,
) -> Document:
    with located(field="peak"):
        by_curve = PEAK.read(peak_by, here) == "curve"
    file, data = opened(source)
    tests: list[tuple[str | None, list[LoosePoint]]] = []
    with located(file=file):
        tables, others = tables_in(sheets_in(data, encoding, LAYOUT), LAYOUT)
        for table in tables:
            unnamed = table.sheet if len(tables) > 1 else None
            with on_sheet(table.sheet):
                tests += [(name or unnamed, each) for name, each in _tests(table, here).items()]
    documents = []
    for name, points in tests:
        peak, objections = peak_of(points, by_curve=by_curve)
        documents.append(
            {
                "test": name,
                "max_dry_density": plain(peak.density, reader.zone),
                "optimum_moisture_pct": plain(peak.moisture_pct, reader.zone),
                "findings": [finding(Finding(each), reader) for each in objections],
            }
        )
        progress(len(documents), len(tests))
    return {"tests": documents, "notices": list(map(reader.render, notices_of(tables, others)))}


def _tests(table: Table, here: Here) -> dict[str | None, list[LoosePoint]]:
    tests: dict[str | None, list[LoosePoint]] = {}
    common, struck = dict(table.captions), set(table.struck)
    name = str(common.pop("test").text) if "test" in common else None
    for line, row in table.rows:
        cells = common | {field: cell for field, cell in row.items() if cell.text not in NOT_GIVEN}
        name = str(cells.pop("test").text) if "test" in cells else name
        if line in struck and not row.keys() & set(LAYOUT.required):
            continue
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
