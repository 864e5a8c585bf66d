"""The tables of a file, sheet by sheet."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain

from ....domain.core.message import Message, first_few, say
from ....domain.core.objections import Refusal, invalid, refuse
from ..sheet import Layout, Row, Sheet
from .arrangement import arranged
from .table import Table
from .walk import Walk

MOST_SHEETS_NAMED = 10
_OUR_REPORT = re.compile(r"(Протокол испытаний|Test report) \D{,5}\d\d-\d{4}")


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
        if first := next(sheet.rows, None):
            rows: Iterator[Row] = chain([first], sheet.rows)
            if _OUR_REPORT.match(first.text(0)):
                rows = (replace(row, ours=True) for row in rows)
            walk = Walk(whole := replace(sheet, rows=rows), layout)
            try:
                with on_sheet(sheet.name):
                    for strip in arranged(whole, layout):
                        walk.down(strip)
                    if not walk.tables:
                        raise refuse("file.no-rows")
                tables += walk.tables
                continue
            except Refusal as refusal:
                message = refusal.objections[0].message
                names = message.params["names"] if message.key == "file.no-header" else ()
                missing = names if isinstance(names, tuple) else ()
                # Tins alone are another test's moistures.
                nearly = len(missing) == 1 < len(layout.required) - 1
                if message.key != "file.no-rows" and not missing:
                    raise
                if nearly and (missing[0] != layout.required[0] or walk.met_order):
                    raise
                faults.append((len(missing), refusal))
        others += [sheet.name] if sheet.name else []
    if tables:
        return tables, others
    raise min(faults, key=lambda fault: fault[0])[1] if faults else refuse("file.empty")


def notices_of(tables: Iterable[Table], others: list[str]) -> list[Message]:
    said = (
        say("notice.on-sheet", sheet=table.sheet.name, notice=notice)
        if table.sheet.name
        else notice
        for table in tables
        for notice in table.notices()
    )
    notices = list({repr(notice): notice for notice in said}.values())
    named = first_few(others, MOST_SHEETS_NAMED)
    return [*notices, say("notice.sheets-unused", sheets=named)] if others else notices
