"""A table in a sheet: its rows of measurements, and the captioned values around it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice

from ...domain.core.message import Message, say
from ...domain.core.numbers import read_number
from ...domain.core.objections import Refusal, located, refuse
from .captioned import captioned, days_of_testing
from .header import Header, in_our_unit, read_header
from .sheet import (
    Cell,
    Dated,
    Exact,
    Failed,
    Layout,
    Row,
    Struck,
    Uncomputed,
    at,
    check_stored,
    is_lost_figure,
    is_number,
)

MOST_ROWS_NAMED = 20
MOST_OTHER_ROWS = 2000
MOST_OTHER_CELLS = 20_000
_SUMMARY = re.compile(r"(итого|всего|среднее( значение)?|totals?|sum|average|mean):?", re.I)
# Letters in a number that are no unit: a file of such junk need not be read to its end.
_GARBLED = re.compile(r"\d[\d.,]*[^\W\d_eEgGгГ].*")
_DECIMAL = re.compile(r"\d+([.,])\d+")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")

Cells = dict[str, Cell]


@dataclass
class Table:
    titles: dict[str, str]
    """The heading of each field's column."""
    unused: tuple[str, ...]
    sheet: str | None = None
    title: str = ""
    """The lines above the table that give no value."""
    rows: list[tuple[int, Cells]] = field(default_factory=list)
    """Each with its line, and the cells that are not empty."""
    captions: Cells = field(default_factory=dict)
    days_of_testing: set[date] = field(default_factory=set)
    skipped: list[int] = field(default_factory=list)
    struck: list[int] = field(default_factory=list)
    remarks: list[Message] = field(default_factory=list)

    def blank(self, name: str | None, line: int) -> Cell:
        """The place of a cell that was left empty."""
        return Cell(None, line, self.titles.get(name or "", ""))

    def notices(self) -> list[Message]:
        notices = [say("notice.columns-unused", columns=self.unused)] if self.unused else []
        notices += self.remarks
        if self.struck:
            notices.append(say("notice.struck-cells", lines=tuple(self.struck[:MOST_ROWS_NAMED])))
        lines = sorted(self.skipped)
        notices += [say("notice.row-skipped", line=line) for line in lines[:MOST_ROWS_NAMED]]
        if more := lines[MOST_ROWS_NAMED:]:
            notices.append(say("notice.more-rows-skipped", count=len(more)))
        return notices


def find_table(rows: Iterator[Row], header: Header, layout: Layout, sheet: str | None) -> Table:
    """Rows are taken one by one, so that a fault is refused as soon as it is met."""
    top = list(islice(rows, header.end))
    read_header(top, header, layout)
    table = Table(
        {name: header.titles[column] for column, name in header.names.items()},
        tuple(t for column, t in enumerate(header.titles) if t and column not in header.names),
        sheet,
    )
    for row in top[: header.first]:
        if not _keep_captions(row, layout, table):
            table.title += " ".join(cell[:300] for cell in row.cells if cell) + " "
    _read_body(rows, [row.cells for row in top[header.first :]], header, layout, table)
    if not table.rows:
        raise refuse("file.no-rows")
    _settle_thousands(table, layout)
    return table


def _read_body(
    rows: Iterable[Row], headings: list[Sequence[str]], header: Header, layout: Layout, table: Table
) -> None:
    other_cells = in_group = 0
    group: object = None
    second_table: int | None = None
    heading: Cells = {}
    for count, row in enumerate(rows):
        if count - len(table.rows) > MOST_OTHER_ROWS or other_cells > MOST_OTHER_CELLS:
            raise at(refuse("file.too-many-other-rows", most=MOST_OTHER_ROWS), row.number)
        cells = {
            name: Cell(row.cells[column], row.number, header.titles[column])
            for column, name in sorted(header.names.items())
            if column < len(row.cells)
            and row.cells[column]
            and not is_lost_figure(name, row.cells[column])
        }
        other_cells += (filled := sum(map(bool, row.cells)))
        few_numbers = sum(map(is_number, row.cells)) < min(len(layout.required), 3)
        if not table.rows and numbers_the_columns(row, len(header.titles)):
            headings.append(row.cells)
        elif row.cells in headings:
            # A header is repeated on each page, but only a name or a number tells tests apart.
            if table.rows and not {layout.group, "point"} & table.titles.keys():
                second_table = second_table or row.number
        elif few_numbers and _keep_captions(row, layout, table):
            second_table = second_table or (row.number if table.rows else None)
        elif _is_data(row, cells, layout):
            if second_table:
                raise at(refuse("file.two-tables"), second_table)
            if len(row.cells) > len(header.titles):
                sizes = {"given": len(row.cells), "most": len(header.titles)}
                raise at(refuse("file.row-too-wide", **sizes), row.number)
            if heading and layout.group not in cells:
                table.skipped.remove(heading[layout.group].line or 0)
            table.rows.append((row.number, heading | _standing(row, cells, layout, table)))
            other_cells -= filled
            if (named := (heading | cells).get(layout.group)) and named.text != group:
                group, in_group = named.text, 0
            if (in_group := in_group + 1) > layout.most_in_group:
                raise at(refuse(layout.overlong, most=layout.most_in_group), row.number)
            heading = {}
        else:
            for name, cell in () if table.rows else cells.items():
                in_our_unit(name, f"{cell.column} {cell.text}", row.number)
            if cells.keys() == {layout.group} and not is_aside(row):
                heading = cells  # A test's name on a line of its own, above its rows.
            table.skipped.append(row.number)


def _is_data(row: Row, cells: Cells, layout: Layout) -> bool:
    texts = [cells[name].text for name in layout.required if name in cells]
    # A blank line of a form divides by zero, and a signature has one date.
    lost = any(isinstance(text, Failed | Uncomputed) and text != "#DIV/0!" for text in texts)
    dates = sum(isinstance(text, Dated) for text in texts)
    return (any(map(is_number, texts)) or lost or dates > 1) and not is_aside(row)


def _standing(row: Row, cells: Cells, layout: Layout, table: Table) -> Cells:
    """Without what is struck out, except the cells that say whose the rows below are."""
    struck = {name for name, cell in cells.items() if isinstance(cell.text, Struck)}
    if row.hidden and cells.keys() & set(layout.required) - struck - {"point"}:
        raise at(refuse("file.hidden-row"), row.number)
    for name, cell in cells.items():
        check_stored(name, cell)
        if name in layout.required and name not in struck and _GARBLED.fullmatch(str(cell.text)):
            with located(field=name, line=cell.line, column=cell.column):
                read_number(cell.text)
    if struck:
        table.struck.append(row.number)
    return {n: cell for n, cell in cells.items() if n not in struck or n in (layout.group, "point")}


def is_aside(row: Row) -> bool:
    """A comment or a total. "#114" is a name."""
    first = next(cell for cell in row.cells if cell)
    return bool(re.match(r"#(\s|$)", first) or _SUMMARY.fullmatch(first))


def numbers_the_columns(row: Row, width: int) -> bool:
    """The row 1, 2, 3… of a printed form, also after columns have been moved, added or cut."""
    numbers = []
    for cell in filter(is_number, row.cells):
        with suppress(Refusal):
            numbers.append(read_number(cell))
    if len(numbers) < 5:
        return numbers == list(range(1, width + 1))
    return len(set(numbers)) == len(numbers) and all(n in range(1, 2 * width) for n in numbers)


def _keep_captions(row: Row, layout: Layout, table: Table) -> bool:
    pairs = list(captioned(row, layout.captions))
    table.days_of_testing.update(days_of_testing(row))
    for name, cell in pairs:
        if table.captions.setdefault(name, cell).text != cell.text:
            raise at(refuse("file.two-tables"), row.number, cell.column)
    return bool(pairs)


def _settle_thousands(table: Table, layout: Layout) -> None:
    """2,027 is 2027 where the other numbers show that the decimal mark is a point."""
    marks = set(_decimal_marks(table))
    for cells in (table.captions, *(cells for _, cells in table.rows)):
        for name in layout.thousands:
            cell = cells.get(name, Cell(""))
            found = _THOUSANDS_OR_DECIMAL.fullmatch(str(cell.text))
            if found and marks != {found[1]} and not isinstance(cell.text, Exact):
                whole = found[0].replace(found[1], "")
                if len(marks) != 1:
                    refusal = refuse("file.number-ambiguous", name, typed=found[0], whole=whole)
                    raise at(refusal, cell.line, cell.column)
                cells[name] = replace(cell, text=whole)


def _decimal_marks(table: Table) -> Iterator[str]:
    for _, cells in table.rows:
        for name, cell in cells.items():
            found = _DECIMAL.fullmatch(str(cell.text)) if name.endswith("_g") else None
            # No tin weighs a thousand times more than it seems to.
            of_a_tin = name in ("empty_g", "wet_g", "dry_g")
            if isinstance(cell.text, Exact):
                continue
            if found and (of_a_tin or not _THOUSANDS_OR_DECIMAL.fullmatch(found[0])):
                yield found[1]
