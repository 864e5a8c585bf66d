"""A worksheet, filled from the top down and set up for printing."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import ceil
from typing import Any

from ....projections.report.model import Cell, Line, Row, Table, Value
from .book import Book, Look
from .parts import placed

A4 = 9
EVEN_COLUMNS = (1,) * 12
LONG_PREAMBLE_ROWS = 12
LINE_POINTS = 13.5
TALLEST_ROW_POINTS = 409
BOXED: Look = {"border": 1, "align": "center"}
HEAD: Look = {**BOXED, "bg_color": "#EFEFEF", "font_size": 9}
TEXTS: Mapping[str, Look] = {
    "heading": {"bold": True, "font_size": 12},
    "plain": {},
    "warning": {"bold": True, "font_color": "#B00020"},
    "small": {"font_size": 8},
    "closing": {"align": "center"},
}


class Page:
    """Its columns are those of its widest table. Everything else spans them."""

    def __init__(self, book: Book, name: str, shares: Sequence[int], *, wide: bool) -> None:
        self.book, self.wide, self.row = book, wide, 0
        self.sheet: Any = book.workbook.add_worksheet(name)
        characters = (150 if wide else 106) - 0.7 * len(shares)  # A column has its own padding.
        self.widths = [characters * share / sum(shares) for share in shares]
        self._heights: dict[int, float] = defaultdict(lambda: LINE_POINTS + 3)
        for column, width in enumerate(self.widths):
            self.sheet.set_column(column, column, width)
        self.sheet.hide_gridlines(2)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.set_paper(A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(left=0.8, right=0.4, top=0.8, bottom=0.8)
        if wide:
            self.sheet.set_landscape()

    def running(self, header: str, footer: str) -> None:
        pages = self.book.words("sheets.page", page="&P", pages="&N")
        self.sheet.set_header(f"&L&8 {_literal(header)}")
        self.sheet.set_footer(f"&L&8 {_literal(footer)}&R&8 {pages}")

    def gap(self) -> None:
        self.row += bool(self.row)

    def text(self, text: str, style: str = "plain") -> None:
        self._put(self.row, 0, Cell(text, columns=len(self.widths)), TEXTS[style])
        self.row += 1

    def line(self, line: Line, look: Look | None = None) -> tuple[int, int]:
        """Gives the place of the value."""
        _, middle, end = self.edges((1, 1))
        self._put(self.row, 0, Cell(line.caption, columns=middle), {})
        value = Cell(line.value, end - middle, corrected=line.corrected, strong=line.strong)
        self._put(self.row, middle, value, {"bottom": 7, "align": "left", **(look or {})})
        self.row += 1
        return self.row - 1, middle

    def table(self, table: Table) -> None:
        if table.title:
            self.text(table.title, "heading")
        self.rows(table.head, table.widths, [HEAD] * len(table.widths))
        self.rows(table.body, table.widths, [BOXED] * len(table.widths))
        for note in table.notes:
            self.text(note, "small")

    def main_table(self, table: Table) -> None:
        """Its head is repeated on each page. After a long preamble it starts a page."""
        self.gap()
        self.prepare_for(len(table.head), below=bool(table.title))
        self.table(table)

    def prepare_for(self, head_rows: int, *, below: int = 0) -> None:
        if self.row > LONG_PREAMBLE_ROWS:
            self.sheet.set_h_pagebreaks([self.row])
        self.sheet.repeat_rows(self.row + below, self.row + below + head_rows - 1)

    def rows(self, rows: Sequence[Row], shares: Sequence[int], looks: Sequence[Look]) -> None:
        edges = self.edges(shares)
        for top, left, cell in placed(rows):
            columns = edges[left + cell.columns] - edges[left]
            spread = Cell(cell.value, columns, cell.rows, cell.struck, cell.corrected, cell.strong)
            prose = looks[left] is BOXED and isinstance(cell.value, str) and len(cell.value) > 24
            look = {**BOXED, "align": "left"} if prose else looks[left]
            self._put(self.row + top, edges[left], spread, look)
        self.row += len(rows)

    def edges(self, shares: Sequence[int]) -> list[int]:
        """The sheet's columns at which those of a narrower table begin and end."""
        ours = [0, *accumulate(self.widths)]
        edges = [0]
        for count, reached in enumerate(accumulate(shares), start=1):
            wanted = ours[-1] * reached / sum(shares)
            free = range(edges[-1] + 1, len(ours) - len(shares) + count)
            edges.append(min((abs(ours[edge] - wanted), edge) for edge in free)[1])
        return edges

    def _put(self, row: int, column: int, cell: Cell, look: Look) -> None:
        look = {"bold": cell.strong, "font_strikeout": cell.struck, **look}
        if cell.rows > 1 or cell.columns > 1:
            corner = row + cell.rows - 1, column + cell.columns - 1
            self.sheet.merge_range(row, column, *corner, "", self.book.format(look))
        self.book.put(self.sheet, row, column, cell.value, look, corrected=cell.corrected)
        # No spreadsheet fits a row to the text of a merged cell.
        size = float(str(look.get("font_size", 10))) / 10
        room = (
            sum(self.widths[column : column + cell.columns]) / size / (1.1 if look["bold"] else 1)
        )
        points = (_lines(cell.value, room) * LINE_POINTS * size + 3) / cell.rows
        for each in range(row, row + cell.rows):
            self._heights[each] = min(max(self._heights[each], points), TALLEST_ROW_POINTS)
            self.sheet.set_row(each, self._heights[each])


def _lines(value: Value, room: float) -> int:
    if not isinstance(value, str):
        return 1
    count = 0
    for paragraph in value.split("\n"):
        count, used = count + 1, 0.0
        for word in paragraph.split():
            if used and used + len(word) > room:
                count, used = count + 1, 0
            count += ceil(len(word) / room) - 1
            used += len(word) % room + 1
    return count


def _literal(text: str) -> str:
    """In a header & begins a command, and all of it must fit in 255 characters."""
    printable = "".join(each if each.isprintable() else " " for each in text)[:200]
    while len(printable) + printable.count("&") > 200:
        printable = printable[:-1]
    return printable.replace("&", "&&")
