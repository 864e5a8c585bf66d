"""The marks of an Excel 97-2003 workbook, as xlrd reads them."""

import io
import re
import struct
from collections import deque
from collections.abc import Iterator

import xlrd
from xlrd.book import Book
from xlrd.sheet import Sheet

from ....domain.core.objections import Refusal
from .limits import Room, check_sheets
from .marks import Marks, style_of

# xlrd does not tell a formula from its value. In [MS-XLS] 2.4.127 a formula's record has the
# type 6, a length, the row, the column, a format and the value.
_FORMULA_OF_ZERO = re.compile(rb"(?=\x06\x00[\x17-\xff]\x00(...\x00)..\x00{8})", re.DOTALL)


def xls_marks(data: bytes) -> dict[str, Marks]:
    """Also holds the workbook to the limits. Empty if only its values can be read."""
    try:
        marks = {sheet.name: _marks(book, sheet) for book, sheet in _sheets(data, formats=True)}
    except (Refusal, MemoryError):
        raise
    except Exception:
        deque(_sheets(data, formats=False), maxlen=0)
        return {}
    noughts = {struct.unpack("<HH", place) for place in _FORMULA_OF_ZERO.findall(data)}
    for each in marks.values():
        each.zero_formulas = noughts
    return marks


def _sheets(data: bytes, *, formats: bool) -> Iterator[tuple[Book, Sheet]]:
    """One at a time. calamine opens all of them at once, hidden ones too."""
    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=formats,
        ragged_rows=True,
        on_demand=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    room = Room()
    check_sheets(book.nsheets)
    for number in range(book.nsheets):
        sheet, filled = book.sheet_by_index(number), []
        for row in range(sheet.nrows):
            texts = {c: v for c, v in enumerate(sheet.row_values(row)) if v != ""}
            room.take_cells(len(texts), sum(len(str(text)) for text in texts.values()))
            filled += [(row, column) for column in texts]
        room.take_sheet(filled)
        yield book, sheet
        book.unload_sheet(number)


def _marks(book: Book, sheet: Sheet) -> Marks:
    marks = Marks(hidden_rows={number for number, row in sheet.rowinfo_map.items() if row.hidden})
    for (row, _), note in sheet.cell_note_map.items():
        marks.comment(row, note.text)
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
