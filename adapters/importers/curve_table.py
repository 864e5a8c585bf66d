"""A table of moistures and dry densities, by test."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import combinations, groupby, pairwise

from ...domain.core.message import Message, say
from ...domain.core.numbers import read_number
from ...domain.core.objections import Refusal, located, refuse
from ...domain.core.times import Here
from ...domain.soil.compaction.loose_points import LoosePoint
from ...domain.soil.compaction.shape import HUMP
from ...workflows.ports import File, Upload
from .captions import CURVE_COLUMNS, OTHER, OTHER_LINES, Vocabulary
from .curve_rows import drop_point_numbers, results_in
from .sheet import NOT_GIVEN, Layout, PerCent, at
from .sources import opened, sheets_in
from .tables.sheets import notices_of, on_sheet, tables_in
from .tables.table import Table
from .tables.units import in_our_unit

MOST_POINTS = 1000
_FEWEST = 3
"""Of a run of points that looks like a test of its own."""
_LINES = {name: CURVE_COLUMNS[name] for name in ("test", "particle_density")}
LAYOUT = Layout(
    columns=Vocabulary((), CURVE_COLUMNS),
    captions=Vocabulary(_LINES, _LINES | {OTHER: OTHER_LINES}),
    required=("moisture_pct", "dry_density"),
    group="test",
    most_in_group=MOST_POINTS,
    overlong="file.too-many-points",
    own=("particle_density",),
)

_Points = dict[int, LoosePoint]
"""By the index of the row."""


def read_points(
    source: File | Upload, encoding: str | None, here: Here
) -> tuple[list[tuple[str | None, list[LoosePoint]]], list[Message]]:
    file, data = opened(source)
    tests: list[tuple[str | None, list[LoosePoint]]] = []
    with located(file=file):
        tables, others = tables_in(sheets_in(data, encoding, LAYOUT), LAYOUT)
        for table in tables:
            unnamed = table.sheet.name if len(tables) > 1 else None
            with on_sheet(table.sheet.name):
                _from_fractions(table)
                drop_point_numbers(table)
                for name, points in _tests(table, here).items():
                    for part, own in _parts(points, table):
                        called = ", ".join(filter(None, (name, part))) or unnamed
                        tests.append((called, list(own.values())))
    return tests, notices_of(tables, others)


def _from_fractions(table: Table) -> None:
    """No soil is compacted at under 1 % throughout."""
    rows = [cells for _, cells in table.rows if "moisture_pct" in cells]
    with suppress(Refusal):
        texts = [cells["moisture_pct"].text for cells in rows]
        if texts and all(read_number(t) < 1 and not isinstance(t, PerCent) for t in texts):
            table.remark(say("notice.read-as-fractions", column=table.titles["moisture_pct"]))
            for cells in rows:
                cells["moisture_pct"] = in_our_unit("moisture_pct", cells["moisture_pct"], 2)


def _tests(table: Table, here: Here) -> dict[str | None, _Points]:
    tests: dict[str | None, _Points] = {}
    common = dict(table.captions)
    name = str(common.pop("test").text) if "test" in common else None
    results = results_in(table)
    for index, (line, row) in enumerate(table.rows):
        if index in results:
            continue
        cells = common | {field: cell for field, cell in row.items() if cell.text not in NOT_GIVEN}
        name = str(cells.pop("test").text) if "test" in cells else name
        if table.struck and not row.keys() & set(LAYOUT.required):
            continue
        try:
            point = LoosePoint.read({field: cell.text for field, cell in cells.items()}, here)
            point.insist()
        except Refusal as refusal:
            cell = cells.get(refusal.field or "", table.blank(refusal.field, line))
            raise at(refusal, cell.line, cell.column) from None
        tests.setdefault(name, {})[index] = point
        if len(tests[name]) > MOST_POINTS:
            raise at(refuse("file.too-many-points", most=MOST_POINTS), line)
    for points in tests.values():
        moistures = [point.moisture_pct for point in points.values()]
        if len(moistures) >= _FEWEST and max(moistures) < 1:
            line = table.line_at(min(points))
            raise at(refuse("file.mixed-fractions"), line, table.titles["moisture_pct"])
    return tests


def _parts(points: _Points, table: Table) -> Iterator[tuple[str | None, _Points]]:
    """Tests under one name are told apart by another column, and are never pooled."""
    found = [(title, _by(cells, points)) for title, cells in table.unused.items()]
    fitting = [(title, parts) for title, parts in found if _are_tests(list(parts.values()))]
    if fitting:
        title, parts = max(fitting, key=lambda each: len(each[1]))
        table.remark(say("notice.told-apart", column=title))
        table.dividing.add(title)
        for name, own in parts.items():
            yield from ((", ".join(filter(None, (name, n))), p) for n, p in _parts(own, table))
    elif second := _second_test(points, table):
        raise at(refuse("file.points-begin-again"), table.line_at(min(second)))
    else:
        yield None, points


def _second_test(points: _Points, table: Table) -> _Points | None:
    runs = _runs(points)
    if _are_tests(runs) or _are_tests([run for run in runs if len(run) > _FEWEST]):
        return runs[1]
    # Parted by an empty line, or one from dry to wet and the next back.
    lines = {index: table.line_at(index) - n for n, index in enumerate(points)}
    blocks = [dict(own) for _, own in groupby(points.items(), lambda each: lines[each[0]])]
    wettest = max(points, key=lambda index: points[index].moisture_pct)
    sides = [dict(own) for _, own in groupby(points.items(), lambda each: each[0] > wettest)]
    for parts in (blocks, sides):
        if _are_tests(parts) and all(map(_has_peak, parts)) and _has_dip(points):
            return parts[1]
    return None


def _has_dip(points: _Points) -> bool:
    densities = [p.dry_density for p in sorted(points.values(), key=lambda p: p.moisture_pct)]
    depths = (
        min(max(densities[:n]), max(densities[n + 1 :])) - densities[n]
        for n in range(1, len(densities) - 1)
    )
    return max(depths) > HUMP


def _by(cells: dict[int, str], points: _Points) -> dict[str, _Points]:
    """An empty cell repeats the one above."""
    parts: dict[str, _Points] = {}
    name = None
    for index, point in points.items():
        if (name := cells.get(index, name)) is None:
            return {}
        parts.setdefault(str(name), {})[index] = point
    return parts


def _are_tests(parts: Sequence[_Points]) -> bool:
    """Parts of one test follow each other. Tests cover the same moistures, or each has a peak."""
    if len(parts) < 2 or any(len(part) < _FEWEST for part in parts):
        return False
    spans = [_span(part) for part in parts[:50]]
    overlap = any(a[0] < b[1] and b[0] < a[1] for a, b in combinations(spans, 2))
    return overlap or all(map(_has_peak, parts))


def _span(points: _Points) -> tuple[Decimal, Decimal]:
    moistures = [point.moisture_pct for point in points.values()]
    return min(moistures), max(moistures)


def _has_peak(points: _Points) -> bool:
    densities = [p.dry_density for p in sorted(points.values(), key=lambda p: p.moisture_pct)]
    return max(densities) > max(densities[0], densities[-1])


def _runs(points: _Points) -> list[_Points]:
    """A run ends where the moisture turns back."""
    rows = list(points.items())
    steps = [b.moisture_pct - a.moisture_pct for (_, a), (_, b) in pairwise(rows)]
    rising = sum(step > 0 for step in steps) >= sum(step < 0 for step in steps)
    runs = [dict(rows[:1])]
    for (index, point), step in zip(rows[1:], steps, strict=True):
        if (step < 0) if rising else (step > 0):
            runs.append({})
        runs[-1][index] = point
    return runs
