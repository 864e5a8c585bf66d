"""GOST 24143: the journal of Appendix 4 and the graph of Appendix 6."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ....domain.core.arithmetic import from_float, round_to
from ....domain.core.curves import averaged
from ....domain.standards.gost_24143_80.swell.pressure import Trend, trusted
from ....domain.standards.gost_24143_80.swell.specimen import ZERO, Specimen, Stage, mean_dial
from ...report import plots, results, signatures
from ...report.journal import Journal
from ...report.model import Axis, Block, Cell, Origins, Row, Section, Series, Table
from ...report.source import NOTHING, ReportSource
from ...report.tables import of_figures, row, table
from . import clay, swell
from .ags import SWELL_UNDER_LOAD

MAIN = ("swelling_pressure_mpa",)
PRESSURE_SCALES = plots.per_centimetre("0.025", "0.05")  # Appendix 6
SWELL_SCALES = plots.per_centimetre("0.01", "0.02")
FEWEST_TO_SMOOTH = 4


def _results(source: ReportSource) -> Section:
    return results.plain(
        source, MAIN, *([of_figures(source, source.points)] if source.points else [])
    )


def _tables(source: ReportSource) -> Iterator[Section]:
    words, specimens = source.words, swell.state_of(source).specimens
    blocks: list[Block] = [
        clay.head(source, swell.device_line(source, words("journal.oedometer"))),
        *swell.properties(source),
        *(_readings(source, each) for each in sorted(specimens, key=lambda each: each.number)),
        _working(source),
        signatures.of_journal(source),
    ]
    yield Section("journal", words("journal.swell-under-load"), blocks, new_page=True)


def _readings(source: ReportSource, specimen: Specimen) -> Table:
    words = source.words
    head: list[Row] = [
        [
            *source.headings("date", "time", "weight", "pressure", rows=2),
            source.heading("dials", 3),
            *source.headings("deformation", "correction", "swell", "remark", rows=2),
        ],
        row("n₁", "n₂", "(n₁ + n₂)/2"),
    ]
    body = [
        row(*cells, struck=specimen.discarded is not None)
        for stage in specimen.stages
        for cells in _stage(source, specimen, stage)
    ]
    title = words("journal.loaded-readings", number=specimen.number)
    if device := swell.device(specimen):
        title = f"{title} ({device})"
    notes = clay.struck_note(source, specimen.number, specimen.discarded)
    notes.append(swell.formula_note(source, specimen))
    widths = (10, 7, 9, 10, 7, 7, 9, 12, 12, 10, 13)
    return table(source, "readings", widths, head, body, title=title, notes=notes)


def _stage(source: ReportSource, specimen: Specimen, stage: Stage) -> Iterator[Row]:
    def typed(name: str) -> Cell:
        return source.cell(getattr(stage, name), swell.of_stage(source, specimen, stage, name))

    mount, mounting = specimen.mount, stage is specimen.stages[0]
    first = _dials(source, mount.dial_mm, source.origins_in([mount], "dial_mm"))
    yield row(
        *swell.when(source, stage, swell.of_stage(source, specimen, stage, "at")),
        typed("weight_kg"),
        typed("pressure_mpa"),
        *(first if mounting else [None] * 3),
        None,
        typed("correction_mm"),
        None,
        source.words("journal.specimen-set" if mounting else f"journal.{stage.step}"),
    )
    for reading in swell.lines_of(specimen, stage):
        if not reading.observed:
            yield row(*swell.when(source, reading), *[None] * 8, swell.remark(source, reading))
            continue
        yield row(
            *swell.when(source, reading, source.origins(reading.version, "at")),
            stage.weight_kg,
            stage.pressure_mpa,
            *_dials(source, reading.dial_mm, source.origins(reading.version, "dial_mm")),
            specimen.deformation_mm(stage, reading),
            stage.correction_mm,
            specimen.relative(stage, reading),
            swell.remark(source, reading),
        )


def _dials(source: ReportSource, dials: Sequence[Decimal], origins: Origins) -> Row:
    read = [source.cell(dial, origins) for dial in dials]
    return row(*read, *[None] * (2 - len(dials)), mean_dial(dials))


def _by_curve(source: ReportSource) -> dict[Decimal, Decimal]:
    """δ on a smooth curve, against which each twin's own can be judged. It takes four twins."""
    knots = averaged(plots.pairs(source, "pressure_mpa", "swell"))
    if source.issue.of_the_first_release:
        return {pressure: round_to(swell, "0.001") for pressure, swell in knots}
    if len(kept := trusted(tuple(knots))) < FEWEST_TO_SMOOTH:
        return {}
    trend = Trend.of(kept)
    return {p: round_to(from_float(trend.at(p)), "0.001") for p, _ in knots}


def _working(source: ReportSource) -> Table:
    words, curve = source.words, _by_curve(source)
    specimens = {each.number: each for each in swell.state_of(source).kept}
    voids = {p["specimen"]: p["void_ratio"] for p in source.properties if p["when"] == "after"}
    points = [p for p in source.points if p["swell"] is not None and p["pressure_mpa"] is not None]
    soaking = [] if source.issue.of_the_first_release else ["soaking_swell"]
    body = [
        row(
            point["specimen"],
            point["pressure_mpa"],
            specimens[point["specimen"]].final_deformation_mm,
            curve.get(point["pressure_mpa"], NOTHING),
            point["swell"],
            *(point[key] for key in soaking),
            voids.get(point["specimen"]),
        )
        for point in sorted(points, key=lambda point: point["pressure_mpa"])
    ]
    if body:
        body[0].append(
            Cell(source.figure(source.final_result.get(MAIN[0])), rows=len(body), strong=True)
        )
    keys = ("specimen", "pressure", "deformation", "by-curve", "swell-ratio", *soaking)
    head = [source.headings(*keys, "voids", "swelling-pressure")]
    notes = [words("journal.extrapolated")] if source.final_result.get("extrapolated") else []
    if soaking:
        notes += [words("journal.smoothed" if curve else "journal.too-few-to-smooth")]
        notes += [words("journal.two-swells")]
    widths, title = (2, *[3] * (len(keys) + 1)), words("journal.working")
    return table(source, "working", widths, head, body, title=title, notes=notes)


def _graphs(source: ReportSource) -> list[Section]:
    words = source.words
    x = Axis(words("plot.pressure"), PRESSURE_SCALES, from_zero=True)
    y = Axis(source.figure_name("swell"), SWELL_SCALES, from_zero=True)
    points = plots.measured(source, plots.pairs(source, "pressure_mpa", "swell"))
    mark = plots.mark(source, source.result.get(MAIN[0]), ZERO, "swelling-pressure")
    courses = [
        Series(
            words("plot.twin", number=each.number, pressure=each.pressure_mpa or ZERO),
            workflow,
            "joined",
        )
        for each in swell.state_of(source).kept
        if (workflow := swell.in_time(each))
    ]
    return [
        *plots.section(
            words("plot.swell"), x, y, [*plots.lines(source), points, *plots.signs(source)], mark
        ),
        *swell.time_graph(source, courses, None),
    ]


JOURNAL = Journal(MAIN, _results, _tables, _graphs, SWELL_UNDER_LOAD)
