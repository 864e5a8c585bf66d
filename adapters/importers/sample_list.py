"""A list of samples: a row each, under a header that names what the columns hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from ...domain.core.fields import NO, YES, folded
from ...domain.core.message import Message, say
from ...domain.core.numbers import shown
from ...domain.core.objections import located, refuse
from ...domain.orders.order import MOST_SAMPLES
from ...workflows.orders.samples import METHODS, method_said, sample_fields
from ...workflows.ports import File, Upload
from ...workflows.ports.files import SampleRow
from .captions import JOURNAL_HEAD, Vocabulary
from .sheet import NOT_GIVEN, Cell, Covered, Layout, Row, Sheet, Struck, at, check_stored
from .sources import opened, sheets_in
from .tables.body import too_wide
from .tables.header import HEADER_WITHIN_ROWS
from .tables.sheets import on_sheet
from .tables.table import MOST_ROWS_NAMED, is_aside, numbers_the_columns
from .tables.units import in_our_unit, power_in
from .tables.walk import MOST_OTHER_ROWS

TICKS = YES | {"x", "х", "v", "✓", "✔", "×", "*"}
_COLUMNS = {
    "depth_to_m": r"глубина.* до\b|depth to",
    **{name: each for name, each in JOURNAL_HEAD.items() if name in sample_fields()},
    "sample": rf"{JOURNAL_HEAD['sample']}|(шифр|код) (пробы|образца)|sample (no|number|id)$",
    "depth_m": r"глубина|depth",
    "liquid_limit_pct": r"(влажность )?(на )?границ\w+ текучести|w ?l\b|liquid limit",
    "plastic_limit_pct": r"(влажность )?(на )?границ\w+ раскатывания|w ?p\b|plastic limit",
    "structure": r"сложение|structure of the soil",
    "grading": r"гран\w* ?состав",
    METHODS: r"(вид\w* )?испытани[йя]$|метод(ы| испытани\w+)?$|method$|tests( wanted)?$",
}
_VOCABULARY = Vocabulary((*sample_fields(), METHODS), _COLUMNS)
LAYOUT = Layout(_VOCABULARY, _VOCABULARY, ("sample",), "sample", 1, "order.too-many-samples")


@dataclass
class _Header:
    row: Row
    names: dict[int, str] = field(default_factory=dict)
    ticked: dict[int, str] = field(default_factory=dict)
    """Columns that are headed by a method."""


def read_samples(
    source: File | Upload, encoding: str | None
) -> tuple[list[SampleRow], list[Message]]:
    file, data = opened(source)
    rows, notices = list[SampleRow](), list[Message]()
    with located(file=file):
        for sheet in sheets_in(data, encoding, LAYOUT):
            with on_sheet(sheet.name):
                found = list(islice(_samples(sheet, file, notices), MOST_SAMPLES + 1))
            notices += (
                [say("notice.sheets-unused", sheets=(sheet.name,))]
                if sheet.name and not found
                else []
            )
            if len(rows := rows + found) > MOST_SAMPLES:
                raise refuse("order.too-many-samples", most=MOST_SAMPLES)
        if not rows:
            raise refuse("order.no-list")
    return rows, notices


def _samples(sheet: Sheet, file: str, notices: list[Message]) -> Iterator[SampleRow]:
    top = list(islice(sheet.rows, HEADER_WITHIN_ROWS))
    headers = [each for each in map(_as_header, top) if "sample" in each.names.values()]
    if not headers:
        return
    header = max(headers, key=lambda each: len(each.names) + len(each.ticked))
    _check(header, notices)
    skipped = [row.number for row in top if row.number < header.row.number]
    above: dict[int, str] = {}
    for row in chain((each for each in top if each.number > header.row.number), sheet.rows):
        if row.cells == header.row.cells or (
            not above and numbers_the_columns(row, len(header.row.cells)) and len(row.cells) > 2
        ):
            continue
        cells = {
            c: above.get(c, "") if isinstance(each, Covered) and not each.across else each
            for c, each in enumerate(row.cells)
        }
        if typed := _typed(row, cells, header):
            above = cells
            yield SampleRow(typed, row.number, file)
        elif len(skipped := [*skipped, row.number]) > MOST_OTHER_ROWS:
            raise at(refuse("file.too-many-other-rows", most=MOST_OTHER_ROWS), row.number)
    notices += (say("order.row-skipped", line=line) for line in skipped[:MOST_ROWS_NAMED])


def _as_header(row: Row) -> _Header:
    header = _Header(row)
    for column, caption in enumerate(row.cells):
        if method := method_said(caption):
            header.ticked[column] = method
        elif name := _VOCABULARY.name_of(caption):
            header.names[column] = name
    return header


def _check(header: _Header, notices: list[Message]) -> None:
    line, titles, seen = header.row.number, header.row.cells, dict[str, str]()
    for column, name in header.names.items():
        title = shown(titles[column])
        if name in seen:
            raise at(refuse("file.column-twice", name, name=name, other=seen[name]), line, title)
        seen[name] = title
    used = header.names.keys() | header.ticked.keys()
    if unused := tuple(shown(t) for column, t in enumerate(titles) if t and column not in used):
        notices.append(say("notice.columns-unused", columns=unused))


def _is_prose(row: Row) -> bool:
    """Alone on its line, as «Составил Иванов» is, and unlike «П-7»."""
    text, *more = filter(None, row.cells)
    return not more and (len(text.split()) > 2 or not re.search("[0-9]", text))


def _typed(row: Row, cells: dict[int, str], header: _Header) -> dict[str, object] | None:
    """None for a total, a signature, a comment or a sample that is struck out."""
    titles: Sequence[str] = header.row.cells
    given = {name: (c, cells[c]) for c, name in header.names.items() if cells.get(c)}
    if is_aside(row) or not given or isinstance(given.get("sample", (0, ""))[1], Struck):
        return None
    if "sample" not in given and len(given) < 2:
        return None
    if given.keys() == {"sample"} and titles[1:] and _is_prose(row):
        return None
    if row.hidden:
        raise at(refuse("file.hidden-row"), row.number)
    if row.filled[-1] >= len(titles):
        raise too_wide(row, len(titles), ",")
    typed: dict[str, object] = {}
    for name, (column, text) in given.items():
        check_stored(name, cell := Cell(text, row.number, shown(titles[column])))
        if text not in NOT_GIVEN and not isinstance(text, Struck):
            with located(line=cell.line, column=cell.column):
                typed[name] = str(in_our_unit(name, cell, power_in(name, titles[column])).text)
    wanted = [str(typed.get(METHODS, ""))]
    for column, method in header.ticked.items():
        mark = "" if isinstance(cells.get(column), Struck) else folded(cells.get(column, ""))
        if mark and mark not in TICKS | NO | set(NOT_GIVEN):
            raise at(
                refuse("input.not-yes-or-no", METHODS, typed=shown(mark)),
                row.number,
                shown(titles[column]),
            )
        wanted += [method] * (mark in TICKS)
    return typed | {METHODS: ";".join(filter(None, wanted))}
