"""GOST 24143: the journal of Appendix 5 and the graph of Appendix 7."""

from collections.abc import Iterator

from ....domain.standards.gost_24143_80.shrinkage.results import SHRINKAGES
from ....domain.standards.gost_24143_80.shrinkage.specimen import Measurement, Specimen
from ....domain.standards.gost_24143_80.shrinkage.state import Shrinkage
from ....domain.standards.gost_24143_80.shrinkage.steps import DIRECTIONS
from ...report import plots, results, signatures
from ...report.journal import Journal
from ...report.model import Axis, Block, Line, Origins, Row, Section, Series, Table
from ...report.source import ReportSource
from ...report.tables import row, table
from . import clay
from .ags import SHRINKAGE

MAIN = (*SHRINKAGES, "shrinkage_limit")
MOISTURE_SCALES = plots.per_centimetre("0.05")  # Appendix 7
VOLUME_SCALES = plots.per_centimetre("2")
_TYPED_AS = {"gross_g": "mass_g", "height_cm": "height_mm", "diameter_cm": "diameter_mm"}


def _tables(source: ReportSource) -> Iterator[Section]:
    words = source.words
    state: Shrinkage = source.test.workflow.state
    specimen = state.specimen

    def origins_of(_: int, when: str, key: str) -> Origins:
        if specimen is None:
            return ()
        if key == "dry_mass_g" or (when, key) == ("after", "gross_g"):
            return _of_dry_mass(source, specimen)
        if key == "tare_g":
            return _origins(source, specimen.initial, "glass_g")
        measured = specimen.final if when == "after" else specimen.initial
        return _origins(source, measured, _TYPED_AS.get(key, ""))

    apparatus = [Line(source.field_name("specimen", "glass"), specimen.glass if specimen else None)]
    if state.paste_pct is not None:
        caption = source.field_name("paste", "moisture_pct")
        apparatus.append(
            source.line(caption, state.paste_pct, source.origins_of_step("paste", "moisture_pct"))
        )
    sizes = ("height_cm", "diameter_cm", "area_cm2", "volume_cm3")
    blocks: list[Block] = [
        clay.head(source, *apparatus),
        *clay.properties(source, "glass", sizes, origins_of),
    ]
    measured: list[Block] = [_measurements(source, each) for each in state.specimens]
    yield Section("journal", words("journal.shrinkage"), blocks, new_page=True)
    blocks = [*measured, signatures.of_journal(source)]
    yield Section("journal", None, blocks, landscape=bool(measured))


def _origins(source: ReportSource, measured: Measurement | None, name: str) -> Origins:
    return source.origins(measured.version if measured else None, name)


def _of_dry_mass(source: ReportSource, specimen: Specimen) -> Origins:
    found = (source.origins(each.version, "mass_g", "tare_g") for each in specimen.weighings)
    return [each for origins in found for each in origins]


def _measurements(source: ReportSource, specimen: Specimen) -> Table:
    head: list[Row] = [
        [
            *source.headings("date", "time", "soil-mass", "soil-moisture", rows=3),
            source.heading("volume-part", 6),
            source.heading("shrinkage", 3),
            source.heading("remark", rows=3),
        ],
        [
            source.heading("height", rows=2),
            source.heading("diameter", 4),
            *source.headings("volume", "by-height", "by-diameter", "by-volume", rows=2),
        ],
        row("d₁", "d₂", "d₃", source.heading("mean-diameter")),
    ]
    body = [_measurement(source, specimen, n, each) for n, each in enumerate(specimen.journal)]
    return table(
        source,
        "measurements",
        (5, 4, 5, 6, 5, 4, 4, 4, 5, 5, 5, 5, 5, 8),
        head,
        body,
        title=source.words("journal.measurements", number=specimen.number),
        notes=clay.struck_note(source, specimen.number, specimen.discarded_for),
    )


def _measurement(
    source: ReportSource, specimen: Specimen, place: int, measured: Measurement
) -> Row:
    """Sizes are typed in millimetres, and the form gives them in centimetres."""
    size, lost, dry = measured.size, specimen.discarded_for is not None, measured is specimen.final
    figures = {"moisture": specimen.moisture(measured), "volume_cm3": size.volume_cm3}
    figures |= dict(zip(SHRINKAGES, specimen.shrinkage(size), strict=True))
    if not lost:
        figures |= source.points[place] if place < len(source.points) else {}
        figures |= source.result if dry else {}
    across = _origins(source, measured, "diameter_mm")
    diameters = [source.cell(each.scaleb(-1), across) for each in size.diameters_mm]
    weighed = _of_dry_mass(source, specimen) if dry else _origins(source, measured, "mass_g")
    # A paper journal has no column for where the specimen dried, nor a time for its last size.
    remarks = [source.words(f"choice.{measured.stage.value}")] * (
        dry or not source.test.transcribed
    )
    timed = not source.test.transcribed or source.test.time_given(measured.version)
    remarks += [source.words("journal.cracked")] * measured.cracked
    return row(
        source.day(measured.at) if timed else None,
        source.cell(source.clock(measured.at), _origins(source, measured, "at")) if timed else None,
        source.cell(measured.mass_g, weighed),
        figures["moisture"],
        source.cell(size.height_mm.scaleb(-1), _origins(source, measured, "height_mm")),
        *diameters,
        *[None] * (DIRECTIONS - len(diameters)),
        size.diameter_mm.scaleb(-1),
        *(figures[key] for key in ("volume_cm3", *SHRINKAGES)),
        "; ".join(remarks),
        struck=lost,
    )


def _graphs(source: ReportSource) -> list[Section]:
    words, graph = source.words, source.graph
    x, y = (
        Axis(words("plot.moisture"), MOISTURE_SCALES, True),
        Axis(words("plot.volume"), VOLUME_SCALES),
    )
    points = Series(words("plot.measured"), plots.pairs(source, "moisture", "volume_cm3"), "joined")
    volume = graph.mark[1] if graph and graph.mark else None
    mark = plots.mark(source, source.result.get("shrinkage_limit"), volume, "shrinkage-limit")
    series = [*plots.lines(source), points, *plots.signs(source)]
    return plots.section(words("plot.shrinkage"), x, y, series, mark)


JOURNAL = Journal(MAIN, lambda source: results.plain(source, MAIN), _tables, _graphs, SHRINKAGE)
