"""The marks of an Excel 97-2003 workbook, as xlrd reads them."""

import io
import re
import struct

import xlrd
from xlrd.book import Book
from xlrd.sheet import Sheet

from .marks import Marks, style_of

# xlrd does not tell a formula from its value. In [MS-XLS] 2.4.127 a formula's record has the
# type 6, a length, the row, the column, a format and the value.
_FORMULA_OF_ZERO = re.compile(rb"(?=\x06\x00[\x17-\xff]\x00(...\x00)..\x00{8})", re.DOTALL)


def xls_marks(data: bytes) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    noughts = {struct.unpack("<HH", place) for place in _FORMULA_OF_ZERO.findall(data)}
    marks = {sheet.name: _marks(book, sheet) for sheet in book.sheets()}
    for each in marks.values():
        each.zero_formulas = noughts
    return marks


def _marks(book: Book, sheet: Sheet) -> Marks:
    marks = Marks(hidden_rows={number for number, row in sheet.rowinfo_map.items() if row.hidden})
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.value == "":
                continue
            place, text = (row, column), str(cell.value)
            look = book.xf_list[sheet.cell_xf_index(row, column)]
            if look.format_key in book.format_map:
                marks.styles[place] = style_of(book.format_map[look.format_key].format_str or "")
            starts = [(0, look.font_index), *sheet.rich_text_runlist_map.get(place, ())]
            ends = [*(start for start, _ in starts[1:]), len(text)]
            marks.strike(
                place,
                [
                    (text[start:end], bool(book.font_list[font].struck_out))
                    for (start, font), end in zip(starts, ends, strict=True)
                ],
            )
            if cell.ctype == xlrd.XL_CELL_ERROR:
                marks.errors[place] = xlrd.error_text_from_code.get(int(cell.value), "#N/A")
    return marks
