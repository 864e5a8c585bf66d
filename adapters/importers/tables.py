"""The tables of a file: one on each sheet that has one."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice

from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal, invalid, refuse
from .header import HEADER_WITHIN_ROWS, find_header, missing_from
from .sheet import Layout, Sheet
from .table import Table, find_table

MOST_SHEETS_NAMED = 10


def name_the_sheet(refusal: Refusal, sheet: str | None) -> None:
    if sheet is not None:
        refusal.objections = (*refusal.objections, invalid("file.on-sheet", sheet=sheet))


@contextmanager
def on_sheet(sheet: str | None) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        name_the_sheet(refusal, sheet)
        raise


def tables_in(sheets: Iterable[Sheet], layout: Layout) -> tuple[list[Table], list[str]]:
    """Also the names of the other sheets. One that lacks a single column of many is refused."""
    tables, others, faults = [], [], []
    for sheet in sheets:
        with on_sheet(sheet.name):
            top = list(islice(sheet.rows, HEADER_WITHIN_ROWS))
            header = find_header(top, layout)
            missing = len(missing_from(header, layout))
            try:
                tables.append(find_table(chain(top, sheet.rows), header, layout, sheet.name))
            except Refusal as refusal:
                blank = refusal.objections[0].message.key == "file.no-rows"
                if not blank and missing <= (len(layout.required) > 2):
                    raise
                faults.append((missing, not top, refusal, sheet.name))
                others += [sheet.name] if sheet.name else []
    if tables:
        return tables, others
    if not faults or all(empty for _, empty, _, _ in faults):
        raise refuse("file.empty")
    *_, nearest, name = min(faults, key=lambda fault: fault[:2])
    name_the_sheet(nearest, name)
    raise nearest


def notices_of(tables: Iterable[Table], others: list[str]) -> list[Message]:
    notices = [
        say("notice.on-sheet", sheet=table.sheet, notice=notice) if table.sheet else notice
        for table in tables
        for notice in table.notices()
    ]
    named = (*others[:MOST_SHEETS_NAMED], *["…"] * (len(others) > MOST_SHEETS_NAMED))
    return [*notices, say("notice.sheets-unused", sheets=named)] if others else notices
