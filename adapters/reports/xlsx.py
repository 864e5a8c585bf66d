"""A report as a workbook."""

from ...projections.report.formats import Written
from ...projections.report.model import (
    Block,
    Cell,
    Items,
    Lines,
    Paragraph,
    Plot,
    Report,
    Signatures,
    Table,
)
from ...projections.translator import Translator
from .sheets import chart
from .sheets.book import Book
from .sheets.page import EVEN_COLUMNS, Page
from .sheets.parts import Heading, Part, parts_of

_COLUMNS_OF_A_PORTRAIT = 7


def write(report: Report, words: Translator) -> Written:
    book = Book(words, report.title, report.made_at)
    for part in parts_of(report, words):
        page = _page(book, part)
        test = part.test
        page.running(test.header if test else report.title, test.footer if test else report.program)
        _fill(page, part)
    return Written(book.close())


def _fill(page: Page, part: Part) -> None:
    charts = []
    tables = sum(isinstance(block, Table) for block in part.blocks)
    for block in part.blocks:
        if isinstance(block, Plot):
            charts.append((block, page.row))
            page.row += chart.ROWS
        elif isinstance(block, Table) and tables == 1 and page.wide:
            page.main_table(block)
        else:
            _write(page, block)
    if charts:
        page.sheet.print_area(0, 0, page.row - 1, len(page.widths) - 1)
    for plot, top in charts:
        chart.draw(page, plot, top)


def _page(book: Book, part: Part) -> Page:
    """A sheet with one table has that table's columns, so that it sorts and sums as usual."""
    tables = [block for block in part.blocks if isinstance(block, Table)]
    widest = max((table.widths for table in tables), key=len, default=())
    wide = len(widest) > _COLUMNS_OF_A_PORTRAIT
    shares = widest if wide else EVEN_COLUMNS
    if len({tuple(table.widths) for table in tables}) > 1:
        shares = (1,) * max(24, 2 * len(widest))
    elif not tables and any(isinstance(block, Plot) for block in part.blocks):
        shares = (2, 1, 1)
    return Page(book, part.name[:31], shares, wide=wide)


def _write(page: Page, block: Block | Heading) -> None:
    match block:
        case Heading():
            page.gap()
            page.text(block.text, "heading")
        case Paragraph():
            page.text(block.text, block.style)
        case Items():
            for number, item in enumerate(block.items, start=1):
                page.text(f"{number}. {item}")
        case Lines():
            for line in block.lines:
                page.line(line)
        case Table():
            page.gap()
            page.table(block)
        case Signatures():
            page.gap()
            rows = [[Cell(s.role), Cell(), Cell(s.name), Cell(s.day)] for s in block.signatures]
            ruled = {"bottom": 1, "align": "center"}
            page.rows(rows, (4, 2, 4, 2), [{}, ruled, {"align": "center"}, ruled])
