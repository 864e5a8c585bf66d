"""Table Б.1 of GOST 22733. GOST R 70456 has no form of its own, and borrows it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...domain.soil.compaction.parts import Point, Tin
from ...domain.soil.compaction.steps import AIR_DRY
from ..report.model import Cell, Row, Table
from ..report.source import ReportSource
from ..report.tables import row, table
from .compaction_sources import Sources

_TIN_COLUMNS = ("empty-tin", "wet-tin", "dry-tin")


def journal_table(source: ReportSource, sources: Sources, density_clause: str) -> Table:
    """Adds a column for the mould's capacity if it varies, and one for any squeezing."""
    words, points = source.words, sources.points
    added = ["capacity"] * (len({point.mould.volume_cm3 for point in points}) > 1)
    added += ["squeezed"] * any(point.squeezed for point in points)
    wet = words("column.wet-density", clause=density_clause)
    dry = words("column.dry-density", clause=sources.state.clauses.dry_density)
    head: list[Row] = [
        [
            source.heading("test-no", rows=3),
            source.heading("density-part", 4),
            source.heading("moisture-part", 6),
            Cell(dry, rows=3),
            *source.headings(*added, rows=3),
        ],
        [
            source.heading("mass", 3),
            Cell(wet, rows=2),
            source.heading("tin-no", rows=2),
            source.heading("mass", 3),
            source.heading("moisture-w", 2),
        ],
        source.headings("mould", "full-mould", "soil", *_TIN_COLUMNS, "tin-moisture", "mean"),
        row(*range(1, 13 + len(added))),
    ]
    body = [cells for point in points for cells in _point(source, sources, point, added)]
    widths = [9, 9, 12, 12, 11, 11, 11, 11, 11, 11, 9, 11, *[10] * len(added)]
    notes = [note for point in points for note in _notes(source, sources, point)]
    return table(source, "journal", widths, head, body, notes=notes)


def _point(
    source: ReportSource, sources: Sources, point: Point, added: Sequence[str]
) -> Iterator[Row]:
    state, mould, lost = sources.state, point.mould, point.discarded
    figures = {"wet_density": state.wet_density(point)}
    if not lost:
        figures |= next((p for p in source.points if p["point"] == point.number), {})
    first, *later = [_tin(sources, tin) for tin in sources.tins_of(point)] or [row(*[None] * 5)]
    more = {
        "capacity": source.cell(mould.volume_cm3, sources.of_mould(point, "volume_cm3")),
        "squeezed": Cell(source.figure(point.squeezed)),
    }
    left = row(
        point.number,
        source.cell(mould.mass_g, sources.of_mould(point, "mass_g", "mould_g")),
        sources.cell(point.mass_g, point, "mass_g", "mould_with_soil_g"),
        None if point.mass_g is None else point.mass_g - mould.mass_g,
        figures["wet_density"],
        struck=lost,
        rows=1 + len(later),
    )
    right = row(
        source.cell(figures.get("moisture_pct"), sources.of_given_moisture(point.number)),
        Cell(figures.get("dry_density"), strong=True),
        *(more[name] for name in added),
        struck=lost,
        rows=1 + len(later),
    )
    yield left + first + right
    yield from later


def _tin(sources: Sources, tin: Tin) -> list[Cell]:
    dry_g = tin.drying.dry_g
    dry = sources.cell(dry_g and tin.empty_g + dry_g, tin, "dry_g")
    return row(
        sources.cell(tin.label or None, tin, "tin", "point"),
        sources.cell(tin.empty_g, tin, "empty_g"),
        sources.cell(tin.empty_g + tin.drying.wet_g, tin, "wet_g"),
        dry if dry_g else replace(dry, corrected=False),
        tin.moisture_pct,
        struck=tin.discarded or tin.point in sources.state.given_moistures,
    )


def _notes(source: ReportSource, sources: Sources, point: Point) -> Iterator[str]:
    words, number = source.words, point.number
    if point.discarded:
        yield words("journal.point-struck", point=number, reason=sources.why(point))
        return
    if point.squeezed and point.out_of_mould and point.mass_g is None:
        yield words("journal.no-density", point=number)
    if number in sources.given:
        yield words("journal.moisture-given", point=number)
    yield from _tin_notes(source, sources, sources.tins_of(point))


def _tin_notes(source: ReportSource, sources: Sources, tins: Sequence[Tin]) -> Iterator[str]:
    for tin in tins:
        if tin.discarded or tin.point in sources.state.given_moistures:
            yield source.words("journal.tin-struck", tin=tin.label, reason=sources.why(tin))


def air_dry_table(source: ReportSource, sources: Sources) -> Iterator[Table]:
    if tins := [tin for tin in sources.state.tins if tin.point == AIR_DRY]:
        head: list[Row] = [
            [
                source.heading("tin-no", rows=2),
                source.heading("mass", 3),
                source.heading("moisture-w", rows=2),
            ],
            source.headings(*_TIN_COLUMNS),
        ]
        body, notes = [_tin(sources, tin) for tin in tins], _tin_notes(source, sources, tins)
        title = source.words("journal.air-dry")
        yield table(source, "air-dry", [1] * 5, head, body, title=title, notes=notes)


def portions_table(source: ReportSource, sources: Sources) -> Iterator[Table]:
    words, state, body, notes = source.words, sources.state, [], []
    for portion in state.portions:
        point = state.points.get(portion.number)
        compacted = source.local(point.compacted_at) if point and point.compacted_at else None
        unused = point is None and not source.test.open
        typed = {
            "portion_g": portion.mass_g,
            "target_pct": portion.target_pct,
            "water_g": portion.water_g,
        }
        body.append(
            row(
                portion.number,
                sources.cell(source.local(portion.at), portion, "at"),
                *(sources.cell(value, portion, n) for n, value in typed.items()),
                words("journal.unused") if unused else compacted,
                struck=portion.discarded,
            )
        )
        if portion.discarded:
            why = sources.why(portion)
            notes.append(words("journal.portion-struck", portion=portion.number, reason=why))
    if any(entry.together and entry.step.name == "layer" for entry in source.test.entries.values()):
        notes.append(words("journal.entered-together"))
    if body:
        amounts = row(*(source.field_name("wet", name) for name in typed))
        head = [[*source.headings("portion-no", "wetted"), *amounts, source.heading("compacted")]]
        title = words("journal.portions")
        yield table(source, "portions", (2, 4, 3, 3, 3, 4), head, body, title=title, notes=notes)
