"""GOST 24143: the journal of Appendix 5 and the graph of Appendix 7."""

from collections.abc import Iterator

from ....domain.shrinkage.results import SHRINKAGES
from ....domain.shrinkage.specimen import Measurement, Specimen
from ....domain.shrinkage.state import Shrinkage
from ....domain.shrinkage.steps import DIRECTIONS
from .. import plots, results, signatures
from ..model import Axis, Block, Cell, Line, Row, Section, Series, Table
from ..paper import Paper
from ..tables import row, table
from . import Journal, clay

MAIN = (*SHRINKAGES, "shrinkage_limit")
MOISTURE_SCALES = plots.per_centimetre("0.05")  # Appendix 7
VOLUME_SCALES = plots.per_centimetre("2")
_TYPED_AS = {"gross_g": "mass_g", "height_cm": "height_mm", "diameter_cm": "diameter_mm"}


def _tables(paper: Paper) -> Iterator[Section]:
    words = paper.words
    state: Shrinkage = paper.test.course.state
    specimen = state.specimen

    def mended(_: int, when: str, key: str) -> bool:
        if specimen is None:
            return False
        if key == "dry_mass_g" or (when, key) == ("after", "gross_g"):
            return _dry_mass_mended(paper, specimen)
        if key == "tare_g":
            return _mended(paper, specimen.initial, "glass_g")
        measured = specimen.final if when == "after" else specimen.initial
        return _mended(paper, measured, _TYPED_AS.get(key, ""))

    apparatus = [Line(paper.field_name("specimen", "glass"), specimen.glass if specimen else None)]
    if state.paste_pct is not None:
        caption = paper.field_name("paste", "moisture_pct")
        apparatus.append(Line(caption, state.paste_pct, paper.mended_step("paste", "moisture_pct")))
    sizes = ("height_cm", "diameter_cm", "area_cm2", "volume_cm3")
    blocks: list[Block] = [
        clay.head(paper, *apparatus),
        *clay.properties(paper, "glass", sizes, mended),
    ]
    measured: list[Block] = [_measurements(paper, each) for each in state.specimens]
    yield Section("journal", words("journal.shrinkage"), blocks, new_page=True)
    blocks = [*measured, signatures.of_journal(paper)]
    yield Section("journal", None, blocks, landscape=bool(measured))


def _mended(paper: Paper, measured: Measurement | None, name: str) -> bool:
    return paper.mended(paper.test.entries[measured.version] if measured else None, name)


def _dry_mass_mended(paper: Paper, specimen: Specimen) -> bool:
    entries = (paper.test.entries[each.version] for each in specimen.weighings)
    return any(paper.mended(entry, "mass_g", "tare_g") for entry in entries)


def _measurements(paper: Paper, specimen: Specimen) -> Table:
    head: list[Row] = [
        [
            *paper.headings("date", "time", "soil-mass", "soil-moisture", rows=3),
            paper.heading("volume-part", 6),
            paper.heading("shrinkage", 3),
            paper.heading("remark", rows=3),
        ],
        [
            paper.heading("height", rows=2),
            paper.heading("diameter", 4),
            *paper.headings("volume", "by-height", "by-diameter", "by-volume", rows=2),
        ],
        row("d₁", "d₂", "d₃", paper.heading("mean-diameter")),
    ]
    body = [_measurement(paper, specimen, n, each) for n, each in enumerate(specimen.journal)]
    return table(
        paper,
        "measurements",
        (5, 4, 5, 6, 5, 4, 4, 4, 5, 5, 5, 5, 5, 8),
        head,
        body,
        title=paper.words("journal.measurements", number=specimen.number),
        notes=clay.struck_note(paper, specimen.number, specimen.discarded_for),
    )


def _measurement(paper: Paper, specimen: Specimen, place: int, measured: Measurement) -> Row:
    """Sizes are typed in millimetres, and the form gives them in centimetres."""
    size, lost, dry = measured.size, specimen.discarded_for is not None, measured is specimen.final
    figures = {"moisture": specimen.moisture(measured), "volume_cm3": size.volume_cm3}
    figures |= dict(zip(SHRINKAGES, specimen.shrinkage(size), strict=True))
    if not lost:
        figures |= paper.points[place] if place < len(paper.points) else {}
        figures |= paper.result if dry else {}
    mended = _mended(paper, measured, "diameter_mm")
    diameters = [Cell(each.scaleb(-1), corrected=mended) for each in size.diameters_mm]
    weighed = _dry_mass_mended(paper, specimen) if dry else _mended(paper, measured, "mass_g")
    remarks = [paper.words(f"choice.{measured.stage.value}")]
    remarks += [paper.words("journal.cracked")] * measured.cracked
    return row(
        paper.day(measured.at),
        Cell(paper.clock(measured.at), corrected=_mended(paper, measured, "at")),
        Cell(measured.mass_g, corrected=weighed),
        figures["moisture"],
        Cell(size.height_mm.scaleb(-1), corrected=_mended(paper, measured, "height_mm")),
        *diameters,
        *[None] * (DIRECTIONS - len(diameters)),
        size.diameter_mm.scaleb(-1),
        *(figures[key] for key in ("volume_cm3", *SHRINKAGES)),
        "; ".join(remarks),
        struck=lost,
    )


def _graphs(paper: Paper) -> list[Section]:
    words, graph = paper.words, paper.graph
    x, y = (
        Axis(words("plot.moisture"), MOISTURE_SCALES, True),
        Axis(words("plot.volume"), VOLUME_SCALES),
    )
    points = Series(words("plot.measured"), plots.pairs(paper, "moisture", "volume_cm3"), "joined")
    volume = graph.mark[1] if graph and graph.mark else None
    mark = plots.mark(paper, paper.result.get("shrinkage_limit"), volume, "shrinkage-limit")
    series = [*plots.lines(paper), points, *plots.signs(paper)]
    return plots.section(words("plot.shrinkage"), x, y, series, mark)


JOURNAL = Journal(MAIN, lambda paper: results.plain(paper, MAIN), _tables, _graphs)
