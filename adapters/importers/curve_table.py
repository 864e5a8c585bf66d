"""A table of moistures and dry densities, by test."""

from ...domain.core.message import Message
from ...domain.core.objections import Refusal, located, refuse
from ...domain.core.times import Here
from ...domain.soil.compaction.loose_points import LoosePoint
from ...workflows.ports import File, Upload
from .captions import CURVE_COLUMNS, Vocabulary
from .sheet import NOT_GIVEN, Layout, at
from .sources import opened, sheets_in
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


def read_points(
    source: File | Upload, encoding: str | None, here: Here
) -> tuple[list[tuple[str | None, list[LoosePoint]]], list[Message]]:
    file, data = opened(source)
    tests: list[tuple[str | None, list[LoosePoint]]] = []
    with located(file=file):
        tables, others = tables_in(sheets_in(data, encoding, LAYOUT), LAYOUT)
        for table in tables:
            unnamed = table.sheet if len(tables) > 1 else None
            with on_sheet(table.sheet):
                tests += [(name or unnamed, each) for name, each in _tests(table, here).items()]
    return tests, notices_of(tables, others)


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
        except Refusal as refusal:
            cell = cells.get(refusal.field or "", table.blank(refusal.field, line))
            raise at(refusal, cell.line, cell.column) from None
        tests.setdefault(name, []).append(point)
        if len(tests[name]) > MOST_POINTS:
            raise at(refuse("file.too-many-points", most=MOST_POINTS), line)
    return tests
