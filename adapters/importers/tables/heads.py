"""Which test the lines between two tables belong to, and what a test takes from the one before."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....domain.core.fields import folded
from ....domain.core.message import say
from ..sheet import Layout, Sheet
from .captioned import Aside
from .table import Table

_TITLE = re.compile(
    r"журнал (?!проверил)|протокол|испытание|определение|(по )?гост|.*(journal|test)\b"
)


def parted(lines: list[Aside], above: Table, layout: Layout) -> tuple[list[Aside], list[Aside]]:
    """The lines that end the test above, and those that begin the next."""

    def begins(aside: Aside) -> bool:
        names = {name for name, _ in aside.captions}
        return bool(aside.subtitle or names & {layout.group, *above.mentioned})

    cut = next((index for index, aside in enumerate(lines) if begins(aside)), None)
    if cut is None:
        own = (index for index, aside in enumerate(lines) if aside.values and not _ends(aside))
        cut = next(own, len(lines))
        return lines[:cut], lines[cut:]
    # A head begins after a blank line, or after what usually ends a test.
    while (
        cut and lines[cut].row.number <= lines[cut - 1].row.number + 1 and not _ends(lines[cut - 1])
    ):
        cut -= 1
    while cut and _is_title(lines[cut - 1]):
        cut -= 1
    return lines[:cut], lines[cut:]


def _ends(aside: Aside) -> bool:
    return bool(aside.days) or any(name.startswith("stated_") for name, _ in aside.captions)


def _is_title(aside: Aside) -> bool:
    alone = len(aside.rest) == 1 and not aside.captions
    return alone and bool(_TITLE.match(folded(str(aside.rest[0].text))))


def begin_table(
    sheet: Sheet,
    head: list[Aside],
    first_head: list[Aside],
    before: Sequence[Table],
    layout: Layout,
) -> Table:
    table = Table(sheet)
    take_head(table, head, layout)
    if before:
        _inherit(table, head, first_head, before[-1], layout)
    return table


def take_head(table: Table, head: Sequence[Aside], layout: Layout) -> None:
    lone = {(p.line, p.offset): p.field for p in layout.pointers if p.kind == "cell" and p.field}
    named = {name for aside in head for name, _ in aside.values}
    taught = {folded(p.caption) for p in layout.pointers if p.kind == "line"}
    for aside in head:
        for cell in list(aside.rest):
            if (name := lone.get((cell.line or 0, cell.index or 0))) and name not in named:
                aside.rest.remove(cell)
                aside.values.append((name, replace(cell, column="")))
                table.remark(say("notice.saved-layout"))
        if any(folded(cell.column) in taught for _, cell in aside.values):
            table.remark(say("notice.saved-layout"))
        table.take(aside, above=True)


def _inherit(
    table: Table, head: Sequence[Aside], first_head: Sequence[Aside], before: Table, layout: Layout
) -> None:
    """Lines above the first test's name are the whole sheet's, unless each test repeats them."""
    mentioned = {name for aside in head for name, _ in aside.captions}
    of_the_sheet: set[str] = set()
    for aside in first_head:
        if aside.subtitle or any(name == layout.group for name, _ in aside.values):
            break
        of_the_sheet.update(name for name, _ in aside.values)
    else:
        of_the_sheet = set() if layout.group in before.captions else of_the_sheet
    if of_the_sheet & mentioned:
        of_the_sheet = set()
    names = {*of_the_sheet, *layout.common} - {*layout.own, layout.group} - mentioned
    taken = {name: cell for name, cell in before.captions.items() if name in names}
    table.captions = taken | table.captions
    table.titles_before = tuple(dict.fromkeys((before.title, *before.titles_before)))[:20]
    if taken:
        line = next((aside.row.number for aside in head if aside.values), 0)
        captions = tuple(cell.column or name for name, cell in taken.items())
        table.remark(say("notice.from-above", line=line, captions=captions))
