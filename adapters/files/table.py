"""A table in a sheet: its rows of measurements, and the captioned values around it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ...domain.message import Message, say
from ...domain.numbers import read_number
from ...domain.objections import Refused, refuse
from .captioned import captioned
from .header import Header, in_our_unit, read_header
from .sheet import Cell, Layout, Row, at, is_number

MOST_ROWS_NAMED = 20
MOST_OTHER_ROWS = 2000
_SUMMARY = re.compile(r"(итого|всего|среднее( значение)?|totals?|sum|average|mean):?", re.I)
_DECIMAL = re.compile(r"\d+([.,])\d+")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")

Cells = dict[str, Cell]


@dataclass
class Table:
    titles: dict[str, str]
    """The heading of each field's column."""
    unused: tuple[str, ...]
    rows: list[tuple[int, Cells]] = field(default_factory=list)
    """Each with its line, and the cells that are not empty."""
    captions: Cells = field(default_factory=dict)
    skipped: list[int] = field(default_factory=list)

    def blank(self, name: str | None, line: int) -> Cell:
        """The place of a cell that was left empty."""
        return Cell(None, line, self.titles.get(name or "", ""))

    def notices(self) -> list[Message]:
        notices = [say("notice.columns-unused", columns=self.unused)] if self.unused else []
        lines = sorted(self.skipped)
        notices += [say("notice.row-skipped", line=line) for line in lines[:MOST_ROWS_NAMED]]
        if more := lines[MOST_ROWS_NAMED:]:
            notices.append(say("notice.more-rows-skipped", count=len(more)))
        return notices


def find_table(rows: Sequence[Row], layout: Layout) -> Table:
    header = read_header(rows, layout)
    table = Table(
        {name: header.titles[column] for column, name in header.names.items()},
        tuple(t for column, t in enumerate(header.titles) if t and column not in header.names),
    )
    for row in rows[: header.first]:
        _keep_captions(row, layout, table)
    _read_body(rows, header, layout, table)
    if not table.rows:
        raise refuse("file.no-rows")
    _settle_thousands(table, layout)
    return table


def _read_body(rows: Sequence[Row], header: Header, layout: Layout, table: Table) -> None:
    headings = [row.cells for row in rows[header.first : header.end]]
    second_table: int | None = None
    heading: Cells = {}
    for count, row in enumerate(rows[header.end :]):
        if count - len(table.rows) > MOST_OTHER_ROWS:
            raise at(refuse("file.too-many-other-rows", most=MOST_OTHER_ROWS), row.number)
        cells = {
            name: Cell(row.cells[column], row.number, header.titles[column])
            for column, name in sorted(header.names.items())
            if column < len(row.cells) and row.cells[column]
        }
        few_numbers = sum(map(is_number, row.cells)) < min(len(layout.required), 3)
        if not table.rows and _numbers_the_columns(row, len(header.titles)):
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
            table.rows.append((row.number, heading | cells))
            heading = {}
        else:
            for name, cell in () if table.rows else cells.items():
                in_our_unit(name, f"{cell.column} {cell.text}", row.number)
            if cells.keys() == {layout.group} and not _is_aside(row):
                heading = cells  # A test's name on a line of its own, above its rows.
            table.skipped.append(row.number)


def _is_data(row: Row, cells: Cells, layout: Layout) -> bool:
    measured = any(is_number(cells[name].text) for name in layout.required if name in cells)
    return measured and not _is_aside(row)


def _is_aside(row: Row) -> bool:
    """A comment or a total. "#114" is a name."""
    first = next(cell for cell in row.cells if cell)
    return bool(re.match(r"#(\s|$)", first) or _SUMMARY.fullmatch(first))


def _numbers_the_columns(row: Row, width: int) -> bool:
    """The row 1, 2, 3… of a printed form, also after columns have been moved, added or cut."""
    numbers = []
    for cell in filter(is_number, row.cells):
        with suppress(Refused):
            numbers.append(read_number(cell))
    if len(numbers) < 5:
        return numbers == list(range(1, width + 1))
    return len(set(numbers)) == len(numbers) and all(n in range(1, 2 * width) for n in numbers)


def _keep_captions(row: Row, layout: Layout, table: Table) -> bool:
    pairs = list(captioned(row, layout.captions))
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
            if found and marks != {found[1]}:
                whole = found[0].replace(found[1], "")
                if len(marks) != 1:
                    refused = refuse("file.number-ambiguous", name, typed=found[0], whole=whole)
                    raise at(refused, cell.line, cell.column)
                cells[name] = replace(cell, text=whole)


def _decimal_marks(table: Table) -> Iterator[str]:
    for _, cells in table.rows:
        for name, cell in cells.items():
            found = _DECIMAL.fullmatch(str(cell.text)) if name.endswith("_g") else None
            # No tin weighs a thousand times more than it seems to.
            of_a_tin = name in ("empty_g", "wet_g", "dry_g")
            if found and (of_a_tin or not _THOUSANDS_OR_DECIMAL.fullmatch(found[0])):
                yield found[1]
