"""GOST 24143: the journal of Appendix 4 and the graph of Appendix 6."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ....domain.arithmetic import from_float, round_to
from ....domain.curves import averaged
from ....domain.swell.pressure import Trend, trusted
from ....domain.swell.specimen import ZERO, Specimen, Stage, mean_dial
from .. import plots, results, signatures
from ..model import Axis, Block, Cell, Row, Section, Series, Table
from ..paper import NOTHING, Paper
from ..tables import of_figures, row, table
from . import Journal, clay, swell

MAIN = ("swelling_pressure_mpa",)
PRESSURE_SCALES = plots.per_centimetre("0.025", "0.05")  # Appendix 6
SWELL_SCALES = plots.per_centimetre("0.01", "0.02")
FEWEST_TO_SMOOTH = 4


def _results(paper: Paper) -> Section:
    return results.plain(paper, MAIN, *([of_figures(paper, paper.points)] if paper.points else []))


def _tables(paper: Paper) -> Iterator[Section]:
    words, specimens = paper.words, swell.state_of(paper).specimens
    blocks: list[Block] = [
        clay.head(paper, swell.device_line(paper, words("journal.oedometer"))),
        *swell.properties(paper),
        *(_readings(paper, each) for each in sorted(specimens, key=lambda each: each.number)),
        _working(paper),
        signatures.of_journal(paper),
    ]
    yield Section("journal", words("journal.swell-under-load"), blocks, new_page=True)


def _readings(paper: Paper, specimen: Specimen) -> Table:
    words = paper.words
    head: list[Row] = [
        [
            *paper.headings("date", "time", "weight", "pressure", rows=2),
            paper.heading("dials", 3),
            *paper.headings("deformation", "correction", "swell", "remark", rows=2),
        ],
        row("n₁", "n₂", "(n₁ + n₂)/2"),
    ]
    body = [
        row(*cells, struck=specimen.discarded is not None)
        for stage in specimen.stages
        for cells in _stage(paper, specimen, stage)
    ]
    title = words("journal.loaded-readings", number=specimen.number)
    if device := swell.device(specimen):
        title = f"{title} ({device})"
    notes = clay.struck_note(paper, specimen.number, specimen.discarded)
    notes.append(swell.formula_note(paper, specimen))
    widths = (10, 7, 9, 10, 7, 7, 9, 12, 12, 10, 13)
    return table(paper, "readings", widths, head, body, title=title, notes=notes)


def _stage(paper: Paper, specimen: Specimen, stage: Stage) -> Iterator[Row]:
    def typed(name: str) -> Cell:
        mended = swell.stage_mended(paper, specimen, stage, name)
        return Cell(getattr(stage, name), corrected=mended)

    mount, mounting = specimen.mount, stage is specimen.stages[0]
    first = _dials(mount.dial_mm, paper.mended_in([mount], "dial_mm"))
    yield row(
        *swell.when(paper, stage, swell.stage_mended(paper, specimen, stage, "at")),
        typed("weight_kg"),
        typed("pressure_mpa"),
        *(first if mounting else [None] * 3),
        None,
        typed("correction_mm"),
        None,
        paper.words("journal.specimen-set" if mounting else f"journal.{stage.step}"),
    )
    for reading in swell.lines_of(specimen, stage):
        if not reading.observed:
            yield row(*swell.when(paper, reading, False), *[None] * 8, swell.remark(paper, reading))
            continue
        yield row(
            *swell.when(paper, reading, swell.reading_mended(paper, reading, "at")),
            stage.weight_kg,
            stage.pressure_mpa,
            *_dials(reading.dial_mm, swell.reading_mended(paper, reading, "dial_mm")),
            specimen.deformation_mm(stage, reading),
            stage.correction_mm,
            specimen.relative(stage, reading),
            swell.remark(paper, reading),
        )


def _dials(dials: Sequence[Decimal], mended: bool) -> Row:
    read = [Cell(dial, corrected=mended) for dial in dials]
    return row(*read, *[None] * (2 - len(dials)), mean_dial(dials))


def _by_curve(paper: Paper) -> dict[Decimal, Decimal]:
    """δ on a smooth curve, against which each twin's own can be judged. It takes four twins."""
    knots = averaged(plots.pairs(paper, "pressure_mpa", "swell"))
    if paper.issue.of_the_first_release:
        return {pressure: round_to(swell, "0.001") for pressure, swell in knots}
    if len(kept := trusted(tuple(knots))) < FEWEST_TO_SMOOTH:
        return {}
    trend = Trend.of(kept)
    return {p: round_to(from_float(trend.at(p)), "0.001") for p, _ in knots}


def _working(paper: Paper) -> Table:
    words, curve = paper.words, _by_curve(paper)
    specimens = {each.number: each for each in swell.state_of(paper).kept}
    voids = {p["specimen"]: p["void_ratio"] for p in paper.properties if p["when"] == "after"}
    points = [p for p in paper.points if p["swell"] is not None and p["pressure_mpa"] is not None]
    soaking = [] if paper.issue.of_the_first_release else ["soaking_swell"]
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
            Cell(paper.figure(paper.final_result.get(MAIN[0])), rows=len(body), strong=True)
        )
    keys = ("specimen", "pressure", "deformation", "by-curve", "swell-ratio", *soaking)
    head = [paper.headings(*keys, "voids", "swelling-pressure")]
    notes = [words("journal.extrapolated")] if paper.final_result.get("extrapolated") else []
    if soaking:
        notes += [words("journal.smoothed" if curve else "journal.too-few-to-smooth")]
        notes += [words("journal.two-swells")]
    widths, title = (2, *[3] * (len(keys) + 1)), words("journal.working")
    return table(paper, "working", widths, head, body, title=title, notes=notes)


def _graphs(paper: Paper) -> list[Section]:
    words = paper.words
    x = Axis(words("plot.pressure"), PRESSURE_SCALES, from_zero=True)
    y = Axis(paper.figure_name("swell"), SWELL_SCALES, from_zero=True)
    points = plots.measured(paper, plots.pairs(paper, "pressure_mpa", "swell"))
    mark = plots.mark(paper, paper.result.get(MAIN[0]), ZERO, "swelling-pressure")
    courses = [
        Series(
            words("plot.twin", number=each.number, pressure=each.pressure_mpa or ZERO),
            course,
            "joined",
        )
        for each in swell.state_of(paper).kept
        if (course := swell.in_time(each))
    ]
    return [
        *plots.section(
            words("plot.swell"), x, y, [*plots.lines(paper), points, *plots.signs(paper)], mark
        ),
        *swell.time_graph(paper, courses, None),
    ]


JOURNAL = Journal(MAIN, _results, _tables, _graphs)
