"""Workbooks as another program writes them."""

import io
import zipfile
from decimal import Decimal
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def repacked(data, change, part="xl/worksheets/sheet1.xml"):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return packed.getvalue()


def archive(names):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as new:
        for name in names:
            new.writestr(name, "")
    return packed.getvalue()


class Struck(NamedTuple):
    """A cell whose first words are struck through."""

    wrong: str
    right: str = ""


class Grid:
    """A sheet, before it is saved in some format. Rows and columns count from 0."""

    def __init__(self, rows=(), merged=(), hidden=()):
        self.cells, self.merged, self.hidden = {}, list(merged), set(hidden)
        for number, row in enumerate(rows):
            self.put(number, row)

    @property
    def height(self):
        return 1 + max((row for row, _ in self.cells), default=-1)

    @property
    def width(self):
        return 1 + max(column for _, column in self.cells)

    def put(self, row, values, left=0):
        self.cells |= {(row, c): v for c, v in enumerate(values, left) if v not in (None, "")}

    def paste(self, other, top, left):
        self.cells |= {(r + top, c + left): value for (r, c), value in other.cells.items()}
        self.merged += [(a + top, b + left, c + top, d + left) for a, b, c, d in other.merged]

    def turned(self):
        turned = Grid(merged=[(b, a, d, c) for a, b, c, d in self.merged])
        turned.cells = {(column, row): value for (row, column), value in self.cells.items()}
        return turned

    def rows(self):
        columns = range(self.width)
        return [[self.cells.get((r, c)) for c in columns] for r in range(self.height)]


def as_xlsx(grid):
    def value(cell):
        if isinstance(cell, Struck):
            wrong = TextBlock(InlineFont(strike=True), cell.wrong)
            return CellRichText([wrong, cell.right] if cell.right else [wrong])
        return cell

    book = workbook(Лист=[[value(cell) for cell in row] for row in grid.rows()])
    for top, left, bottom, right in grid.merged:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    for row in grid.hidden:
        book.active.row_dimensions[row + 1].hidden = True
    return saved(book)


def as_xls(grid):
    book, data = xlwt.Workbook(encoding="utf-8"), io.BytesIO()
    sheet, struck = book.add_sheet("Лист", cell_overwrite_ok=True), xlwt.easyfont("struck_out on")
    for top, left, bottom, right in grid.merged:
        sheet.merge(top, bottom, left, right)
    for (row, column), value in grid.cells.items():
        if isinstance(value, Struck):
            runs = [(value.wrong, struck), (value.right or " ", xlwt.Font())]
            sheet.write_rich_text(row, column, runs)
        else:
            sheet.write(row, column, value)
    for row in grid.hidden:
        sheet.row(row).hidden = True
    book.save(data)
    return data.getvalue()


def as_ods(grid, more=""):
    spans = {(a, b): (c - a + 1, d - b + 1) for a, b, c, d in grid.merged}

    def cell(place, value):
        rows, columns = spans.get(place, (1, 1))
        tag = f'table:number-rows-spanned="{rows}" table:number-columns-spanned="{columns}"'
        if isinstance(value, Decimal | int | float):
            tag, text = f'{tag} office:value-type="float" office:value="{value}"', str(value)
        elif isinstance(value, Struck):
            tag += ' office:value-type="string"'
            text = f'<text:span text:style-name="T1">{value.wrong}</text:span>{value.right}'
        elif value:
            tag += ' office:value-type="string"'
            text = escape(value).replace("\n", "</text:p><text:p>")
        else:
            return "<table:table-cell/>"
        return f"<table:table-cell {tag}><text:p>{text}</text:p></table:table-cell>"

    rows = "".join(
        f'<table:table-row table:visibility="{"collapse" if r in grid.hidden else "visible"}">'
        + "".join(cell((r, c), value) for c, value in enumerate(row))
        + "</table:table-row>"
        for r, row in enumerate(grid.rows())
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as new:
        new.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        new.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>"
            '<style:style style:name="T1">'
            '<style:text-properties style:text-line-through-style="solid"/></style:style>'
            "</office:automatic-styles><office:body><office:spreadsheet>"
            f'<table:table table:name="Лист">{rows}{more}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()
