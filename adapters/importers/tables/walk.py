"""Going down a sheet: heads, headers and rows, for as many tests as stand one under another.

Rows are taken one by one, so that a fault is refused as soon as it is met.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ....domain.core.fields import folded
from ....domain.core.message import say
from ....domain.core.objections import refuse
from ..captions import OTHER, REMARKS
from ..sheet import Layout, Row, Sheet, at, is_number
from .body import add_row, is_data, is_full, is_of_no_point, too_wide
from .captioned import Aside, aside_of, asides, stands_over
from .columns import Cells, Columns, columns_of
from .header import (
    HEADER_WITHIN_ROWS,
    TALLEST_HEADER,
    Header,
    begins_header,
    find_header,
    missing_from,
)
from .heads import begin_table, parted, take_head
from .table import Table, is_aside, numbers_the_columns, settle_thousands

MOST_OTHER_ROWS = 2000
MOST_OTHER_CELLS = 20_000


class Walk:
    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self.tables: list[Table] = []
        self.met_order = False
        """Whether a header, even an incomplete one, has the column that numbers the points."""
        self._sheet, self._layout = sheet, layout
        self._rows: Iterator[Row] = iter(())
        self._ahead: deque[Row] = deque()
        self._first_head: list[Aside] = []
        self._begin_strip()

    def _begin_strip(self) -> None:
        self._table: Table | None = None
        self._columns = Columns({}, [])
        self._header = Header()
        self._header_rows: Sequence[Row] = ()
        self._gap: list[Row] = []
        """What has been met since the last row of measurements, or the last header."""
        self._head: list[Aside] = []
        """What stood above the last header, until measurements follow it."""
        self._headed_at: int | None = None
        self._foreign_at: int | None = None
        """The line of the header of another kind of table."""
        self._foreign_rows = False
        self._wide: list[Row] = []
        self._other_rows = self._other_cells = self._in_group = 0
        self._group: object = None
        self._points: list[object] = []

    def down(self, rows: Iterator[Row]) -> None:
        self._begin_strip()
        self._rows, top = rows, list(islice(rows, HEADER_WITHIN_ROWS))
        self._take_header(top, find_header(top, self._layout))
        while row := self._ahead.popleft() if self._ahead else next(rows, None):
            if self._other_rows > MOST_OTHER_ROWS or self._other_cells > MOST_OTHER_CELLS:
                raise at(refuse("file.too-many-other-rows", most=MOST_OTHER_ROWS), row.number)
            if self._headed_at and numbers_the_columns(row, len(self._columns.titles)):
                continue
            if self._is_data(row):
                self._add(row)
            elif not self._begins_header(row):
                self._pass(row)
        if self._table:
            tail = list(asides(self._gap, self._layout.captions))
            for aside in tail if not self._headed_at else ():
                self._table.take(aside, above=False)
            for aside in (*self._head, *tail) if self._headed_at else ():  # A form left blank.
                self._table.quote(aside.row.filled_cells)
            self._close()

    def _is_data(self, row: Row) -> bool:
        layout = self._layout
        if self._gap and stands_over(self._gap[-1], row, layout.captions):
            return False
        if not is_data(row, self._columns, layout, self._group):
            return False
        if is_of_no_point(row, self._gap, self._columns, layout):
            return False
        if self._foreign_at is None:
            return True
        above = self._gap[-1] if self._gap else row
        summary = all(layout.columns.name_of(above.cells[c]) == OTHER for c in above.filled)
        if summary or not is_full(row, self._columns, layout):
            self._foreign_rows = True
            return False
        if self._foreign_rows:
            raise at(refuse("file.two-tables"), self._foreign_at)
        self._foreign_at = None
        return True

    def _pass(self, row: Row) -> None:
        self._gap.append(row)
        self._other_rows += 1
        self._other_cells += len(row.filled)
        required = self._layout.required
        under = [name for name, _ in self._columns.written(row) if name in self._layout.measured]
        if len(under) < 2 or self._headed_at or any(map(is_number, row.cells)) or is_aside(row):
            return
        if not aside_of(row, self._layout.captions).captions:
            self._foreign_at = self._foreign_at or row.number
            self._foreign_rows |= set(under) >= set(required)

    def _begins_header(self, row: Row) -> bool:
        if not begins_header(row, self._layout):
            return False
        self._ahead += islice(self._rows, max(0, 2 * TALLEST_HEADER - len(self._ahead)))
        above, below = (
            self._gap[1 - TALLEST_HEADER :],
            list(islice(self._ahead, 2 * TALLEST_HEADER)),
        )
        header = find_header([*above, row, *below], self._layout)
        if missing_from(header, self._layout) or not header.first <= len(above) < header.end:
            return False
        del self._gap[len(self._gap) - len(above) :]
        for _ in below:
            self._ahead.popleft()
        self._take_header([*above, row, *below], header)
        return True

    def _take_header(self, rows: Sequence[Row], header: Header) -> None:
        self.met_order |= self._layout.order in header.names.values()
        for row in rows[header.first : header.end]:
            for column in header.names.keys() & row.filled:
                self._sheet.mark(row.cell(column), "caption", header.names[column])
        self._columns = columns_of(rows, header, self._layout)
        self._gap += rows[: header.first]
        self._settle_gap()
        self._header, self._header_rows = header, rows[header.first : header.end]
        self._headed_at, self._foreign_at, self._foreign_rows = (
            rows[header.first].number,
            None,
            False,
        )
        self._ahead.extendleft(reversed(rows[header.end :]))
        self._other_rows += bool(self._table) * len(self._header_rows)
        width = len(self._columns.titles)
        for row in self._header_rows:
            if any(row.cells[width:]):
                self._head.append(self._beside(row, width))

    def _settle_gap(self) -> None:
        """What ends the test above goes to it. The rest is a head, perhaps of another."""
        lines, self._gap = list(asides(self._gap, self._layout.captions)), []
        if self._table and not self._headed_at:
            tail, lines = parted(lines, self._table, self._layout)
            for aside in tail:
                self._table.take(aside, above=False)
        named = {name for aside in lines for name, _ in aside.captions}
        if any(name in named for aside in self._head for name, _ in aside.captions):
            # The form above was left blank.
            self._head = [Aside(a.row, rest=a.row.filled_cells) for a in self._head]
        self._head += lines

    def _add(self, row: Row) -> None:
        layout, cells, heading = self._layout, dict(self._columns.written(row)), Cells()
        if self._gap and not is_aside(last := self._gap[-1]) and layout.group not in cells:
            alone = dict(self._columns.written(last))
            if alone.keys() == {layout.group}:  # A test's name on a line of its own.
                heading = alone
                self._sheet.mark(alone[layout.group], "value", layout.group)
                self._gap.pop()
        self._settle_gap()
        table = self._table_for(heading | cells)
        before = len(table.rows)
        self._note_unread(table, row, add_row(table, row, self._columns, layout, heading), before)
        if (named := (heading | cells).get(layout.group)) and named.text != self._group:
            self._group, self._in_group, self._points = named.text, 0, []
        if layout.order in cells and cells[layout.order].text not in self._points[-1:]:
            self._points.append(cells[layout.order].text)
        self._in_group += 1
        if self._in_group > layout.most_in_group:
            raise at(refuse(layout.overlong, most=layout.most_in_group), row.number)

    def _table_for(self, cells: Cells) -> Table:
        layout, table, head = self._layout, self._table, self._head
        ordered = layout.order in self._columns.names.values()
        again = (
            cells[layout.order].text in self._points[:-1] if layout.order in cells else not ordered
        )
        named = [cell for a in head for name, cell in a.values if name == layout.group]
        subtitles = [aside for aside in head if aside.subtitle]
        if subtitles and not named and layout.group not in cells and (again or not table):
            aside = subtitles[-1]
            named = [aside.subtitle] if aside.subtitle else []
            aside.values, aside.rest = [*aside.values, *((layout.group, c) for c in named)], []
        if table is None or self._is_another(table, cells, named and named[0].text, again):
            self._close()
            self._first_head = self._first_head or head
            table = self._table = begin_table(
                self._sheet, head, self._first_head, self.tables, layout
            )
            self.tables.append(table)
            self._other_rows = self._other_cells = self._in_group = 0
            self._points = []
            self._describe(table)
        else:
            take_head(table, head, layout)
            if self._headed_at:
                self._describe(table)
        self._head, self._headed_at = [], None
        return table

    def _is_another(self, table: Table, cells: Cells, name: object, again: bool) -> bool:
        """A header is repeated on each page, so only a name or a number tells tests apart."""
        group = self._layout.group
        if name:
            return again or group not in table.captions or table.captions[group].text != name
        valued = [aside for aside in self._head if aside.values]
        if group in cells:
            return bool(valued) and cells[group].text != self._group
        if again and group not in table.titles and (valued or self._headed_at):
            raise at(refuse("file.two-tables"), valued[0].row.number if valued else self._headed_at)
        return False

    def _describe(self, table: Table) -> None:
        columns = self._columns
        for column, name in reversed(columns.names.items()):
            table.titles[name] = columns.title(column)
        for column, title in enumerate(columns.titles):
            if title and column not in columns.names:
                table.unused.setdefault(title, {})
            for row in (row for row in self._header_rows if row.text(column)):
                name_read = columns.names.get(column)
                self._sheet.mark(row.cell(column), "caption" if name_read else "unused", name_read)
        if self._header.taught:
            table.remark(say("notice.saved-layout"))

    def _note_unread(self, table: Table, row: Row, unread: list[int], index: int) -> None:
        columns, width = self._columns, len(self._columns.titles)
        longer = any(is_number(row.cells[column]) for column in unread if column >= width)
        # A spreadsheet pads every line to one length, so a line that fits has not been shifted.
        fits = any(each.padded_to >= len(row.cells) for each in self._header_rows)
        if longer and self._sheet.separator and not (row.turned or fits) and row.text(width):
            self._wide.append(row)
            if self._sheet.separator == "," and not any("." in cell for cell in row.cells):
                raise too_wide(row, width, ",")
        if any(column >= width for column in unread) and not row.turned:
            beside = self._beside(row, width)
            if beside.values:
                table.take(beside, above=False)
                unread = [column for column in unread if column < width]
        for column in unread:
            cell = row.cell(column)
            self._sheet.mark(cell, "unused")
            table.beside[index] = f"{table.beside.get(index, '')} {row.cells[column]}"[:300]
            if title := columns.title(column):
                table.unused[title][index] = row.cells[column]
                if REMARKS.match(folded(title)):
                    table.quote([cell], always=True)
            elif row.turned:
                table.quote([cell])
            else:
                table.uncaptioned.setdefault(column, []).append(row.cells[column])

    def _beside(self, row: Row, width: int) -> Aside:
        cells = [cell if c >= width else "" for c, cell in enumerate(row.cells)]
        return aside_of(replace(row, cells=cells), self._layout.captions)

    def _close(self) -> None:
        if (table := self._table) is None:
            return
        # One longer line in a text file has been shifted. Many are a column with no caption.
        if self._wide and len(self._wide) < max(2, len(self._points) // 2):
            raise too_wide(self._wide[0], len(self._columns.titles), self._sheet.separator)
        self._wide = []
        settle_thousands(table, self._layout)
