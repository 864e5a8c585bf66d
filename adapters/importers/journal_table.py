"""A compaction journal, a row a tin, as the lines of transcribed tests."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial

from ...domain.core.fields import folded
from ...domain.core.message import Message, say
from ...domain.core.numbers import read_number, read_whole, shown
from ...domain.core.objections import Refusal, located, refuse
from ...domain.soil.compaction.soils import is_bare
from ...domain.soil.compaction.steps import JournalHead, JournalPoint, JournalTin
from ...workflows.engine.commands import MOST_EVENTS
from ...workflows.engine.records import Line
from ...workflows.engine.registry import method_named, paper_journals
from .captions import JOURNAL_COLUMNS, JOURNAL_HEAD, OTHER, OTHER_LINES, Vocabulary
from .journal_head import check_oversize, check_sample, in_our_terms, method_of
from .journal_points import check_one_run, numbered
from .lines import given_cells, line_of
from .sheet import NOT_GIVEN, Cell, Layout, Sheet, Struck
from .tables.columns import Cells
from .tables.pieces import SAMPLE
from .tables.sheets import notices_of, on_sheet, tables_in
from .tables.table import Table

_POINT = tuple(JournalPoint.fields())
_TIN = tuple(JournalTin.fields())
_HEAD = tuple(JournalHead.fields())
_MOULD = ("mould_g", "volume_cm3")
_WEIGHED = ("mould_with_soil_g", "empty_g", "wet_g", "dry_g")


@dataclass
class _Point:
    line: int
    cells: Cells = field(default_factory=dict)
    tins: list[tuple[int, Cells]] = field(default_factory=list)


@dataclass
class _Journal:
    line: int
    cells: Cells = field(default_factory=dict)
    points: dict[int, _Point] = field(default_factory=dict)


def journal_layout() -> Layout:
    return _layout(tuple(paper_journals(timed=False)))


@cache
def _layout(names: tuple[str, ...]) -> Layout:
    methods = map(method_named, names)
    head = JOURNAL_HEAD | {
        n: c for each in paper_journals(timed=False).values() for n, c in each.captions.items()
    }
    start = dict.fromkeys(name for method in methods for name in method.start.fields())
    whole_test = ("method", *start, *_HEAD)
    mould = {name: JOURNAL_COLUMNS[name] for name in _MOULD}
    return Layout(
        columns=Vocabulary((*whole_test, *_POINT, *_TIN), head | JOURNAL_COLUMNS),
        captions=Vocabulary((*whole_test, *_MOULD), head | mould | {OTHER: OTHER_LINES}),
        required=_WEIGHED,
        group="sample",
        most_in_group=MOST_EVENTS,
        overlong="test.too-many-events",
        thousands=(*_MOULD, "mould_with_soil_g", "stated_soil_g", "total_g", "coarse_g"),
        order="point",
        of_a_tin=tuple(name for name in _TIN if name != "point"),
        common=("method", "mould_type", *_MOULD),
        own=(*_HEAD, "particle_density"),
    )


def read_journals(
    sheets: Iterable[Sheet], layout: Layout, file: str, overrides: Mapping[str, object]
) -> tuple[list[Line], list[Message]]:
    """A value from `overrides` outranks a column, and a column outranks a caption."""
    tables, others = tables_in(sheets, layout)
    given = given_cells(overrides, layout)
    lines, filled = list[Line](), list[Table]()
    for table in tables:
        with on_sheet(table.sheet.name):
            journals = _journals(table, given)
            unread = table.unread_by_line()
            for each in journals:
                lines += _lines(each, table, unread, given, file)
        if journals or any(each.sheet is table.sheet for each in filled):
            filled.append(table)
        elif table.sheet.name:
            others.append(table.sheet.name)
    if not lines:
        with on_sheet(tables[0].sheet.name):
            raise refuse("file.no-rows")
    return lines, notices_of(filled, others)


def _journals(table: Table, given: Cells) -> list[_Journal]:
    journals: dict[str, _Journal] = {}
    sample: str = ""
    number: int | None = None
    for line, row in numbered(table):
        cells = {name: cell for name, cell in row.items() if cell.text not in NOT_GIVEN}
        if "sample" in cells and folded(str(cells["sample"].text)) != sample:
            sample, number = folded(str(cells["sample"].text)), None
        if isinstance(cells.get("point", Cell("")).text, Struck):
            del cells["point"]
            number = None  # What stands under a struck number must not join the point above.
        if not cells.keys() - {"sample"}:
            continue
        with located(line=line, field="point", column=table.titles.get("point")):
            number = read_whole(cells["point"].text) if "point" in cells else number
            if number is None:
                raise refuse("input.missing", "point", names=("point",))
        journal = journals.setdefault(sample, _Journal(line))
        point = journal.points.setdefault(number, _Point(line))
        tin = {name: cells.pop(name) for name in _TIN if name in cells and name != "point"}
        if tin.keys() & set(_WEIGHED):
            point.tins.append((line, tin))
        for name, cell in cells.items():
            if name not in given:
                _keep(point.cells if name in _POINT else journal.cells, name, cell)
    for journal in journals.values():
        for number, point in list(journal.points.items()):
            if not point.tins and not point.cells.keys() & {"mould_with_soil_g", "squeezed"}:
                table.skipped.append(journal.points.pop(number).line)  # A line of a blank form.
    return [journal for journal in journals.values() if journal.points]


def _keep(kept: Cells, name: str, cell: Cell) -> None:
    first = kept.setdefault(name, cell)
    if not _same(first.text, cell.text):
        with located(line=cell.line, column=cell.column):
            here, there = shown(cell.text), shown(first.text)
            raise refuse("file.rows-disagree", name, here=here, there=there, line=first.line or 0)


def _same(one: object, other: object) -> bool:
    try:
        return folded(str(one)) == folded(str(other)) or read_number(one) == read_number(other)
    except Refusal:
        return False


def _beside(written: Cells, table: Table, given: Cells) -> Cells:
    """The dates of testing, and the soil's own name where its class is given from outside."""
    cells: Cells = {}
    if (days := table.days_of_testing) and "tested_on" not in written | given:
        cells = {"tested_on": Cell(min(days)), "tested_until": Cell(max(days))}
    name = written.get("soil", Cell("")).text
    if "soil" in given and isinstance(name, str) and 0 < len(name) <= 500 and not is_bare(name):
        cells["soil_name"] = written["soil"]
    return cells


def _lines(
    journal: _Journal, table: Table, unread: Mapping[int, list[str]], given: Cells, file: str
) -> Iterator[Line]:
    line = partial(line_of, table, file)
    written = table.captions | journal.cells
    whole = _beside(written, table, given) | written | given
    whole = in_our_terms({name: cell for name, cell in whole.items() if cell.text not in NOT_GIVEN})
    if "method" not in whole:
        lines = sorted({point.line for point in journal.points.values()})
        beside = " ".join(text for number in lines for text in unread.get(number, ()))
        whole["method"] = Cell(method_of(table, beside, list(paper_journals(timed=False))))
    check_oversize(whole, table)
    head = {name: whole.pop(name) for name in _HEAD if name in whole}
    mould = {name: whole.pop(name) for name in _MOULD if name in whole}
    if "sample" not in whole and (named := SAMPLE.fullmatch(table.sheet.name or "")):
        whole["sample"] = Cell(named[1])
        table.remark(say("notice.sample-from-sheet"))
    for name in ("sample", "soil"):
        if name not in whole and f"{name}_name" not in whole:
            with located(line=journal.line):
                raise refuse("file.needs-set", name, name=name)
    check_sample(whole["sample"], table)
    check_one_run([point.tins[0] for point in journal.points.values() if point.tins], table)
    yield line("start", journal.line, whole, transcribed=True)
    if head:
        yield line("journal-head", journal.line, head)
    for number, point in journal.points.items():
        # One mould often has a single cell, merged down the whole column.
        mould |= {name: point.cells[name] for name in _MOULD if name in point.cells}
        for name in sorted(set(_MOULD) - mould.keys()):
            with located(line=point.line):
                raise refuse("file.needs-set", name, name=name)
        yield line("journal-point", point.line, point.cells | mould, point=number)
        for tin_line, tin in point.tins:
            if _same((tare := tin.get("empty_g", Cell(""))).text, 0):
                table.remark(say("notice.no-tare", column=tare.column))
            yield line("journal-tin", tin_line, tin, point=number)
        if not point.tins and (mean := point.cells.get("stated_moisture_pct")):
            table.remarks.append(say("notice.moisture-as-stated", line=point.line))
            yield line("moisture", point.line, {"moisture_pct": mean}, point=number)
    # What keeps a journal from being finished is a point with no moisture.
    without_tins = (
        point.line
        for point in journal.points.values()
        if not point.tins and "stated_moisture_pct" not in point.cells
    )
    yield line("finish", next(without_tins, journal.line), {})
