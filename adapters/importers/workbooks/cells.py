"""A workbook's values, as calamine reads them, and its marks, put together as rows of text."""

import io
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from datetime import date, time, timedelta
from unicodedata import normalize

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from ....domain.core.objections import refuse
from ..decoding import LONGEST_LINE
from ..sheet import (
    MOST_COLUMNS,
    Covered,
    Dated,
    Failed,
    Mended,
    Nought,
    Row,
    Struck,
    Uncomputed,
    at,
)
from .limits import MOST_ROWS, Room, check_sheets
from .marks import Marks, Place, Style, number_text
from .ods import Ods
from .package import COMPOUND_FILE, Package
from .reader import Sheets
from .xls import xls_marks
from .xlsx import Xlsx

_Values = tuple[dict[Place, object], list[tuple[Place, Place]]]
_ESCAPED = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")


def sheets_of(data: bytes) -> Sheets:
    names, true_rows = None, dict[str, list[int]]()
    read_marks: Callable[[], dict[str, Marks]]
    if data.startswith(COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise refuse("file.workbook-locked")
        if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book", "BOOK")):
            raise refuse("file.workbook-other-kind")
        source, read_marks = io.BytesIO(data), xls_marks(data).copy
    elif (package := Package(data)).is_open_document:
        source, read_marks = (ods := Ods(package)).for_values(), ods.marks
    else:
        source, read_marks = (xlsx := Xlsx(package)).for_values(), xlsx.marks
        names, true_rows = xlsx.names, xlsx.rows
    values, covered = _values(source, true_rows), Room()
    try:
        marks = read_marks()
    except MemoryError:
        raise
    except Exception:  # The values are sound, and the user is told that they are all there is.
        marks = {}
    shown = {str(n): name for n, name in enumerate(names)} if names else {n: n for n in values}
    return [
        (
            name[:100],
            list(_rows(*values.get(key, ({}, [])), marks.get(key, Marks()), covered)),
            sorted((row + 1, text) for row, text in marks[key].comments.items() if text)
            if key in marks
            else None,
        )
        for key, name in shown.items()
    ]


def _values(source: io.BytesIO, true_rows: dict[str, list[int]]) -> dict[str, _Values]:
    """By sheet, the filled cells and the merged ranges. A hidden sheet has none."""
    try:
        book = CalamineWorkbook.from_filelike(source)
    except PasswordError:
        raise refuse("file.workbook-locked") from None
    check_sheets(len(book.sheet_names))
    found: dict[str, _Values] = {}
    for each in book.sheets_metadata:
        found[each.name] = {}, []
        if each.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(each.name)
            found[each.name] = (
                _filled(sheet, true_rows.get(each.name)),
                sheet.merged_cell_ranges or [],
            )
    return found


def _filled(sheet: CalamineSheet, true_rows: list[int] | None) -> dict[Place, object]:
    if sheet.start is None:
        return {}
    return {
        (true_rows[row] if true_rows else row, column): value
        for row, line in enumerate(sheet.to_python(), sheet.start[0])
        for column, value in enumerate(line, sheet.start[1])
        if value != ""
    }


def _rows(
    values: dict[Place, object], merged: list[tuple[Place, Place]], marks: Marks, covered: Room
) -> Iterator[Row]:
    results = [values.get(place) for place in marks.formulas]
    if (len(results) > 2 or marks.never_calculated) and all(each in (0, None) for each in results):
        # A program that does not calculate saves 0 for every formula.
        marks.without_value |= marks.formulas & values.keys()
    lines: dict[int, dict[int, str]] = {}
    for place in values.keys() | marks.errors.keys() | marks.without_value:
        if text := _marked(place, values.get(place, ""), marks):
            lines.setdefault(place[0], {})[place[1]] = text
    if len(lines) > MOST_ROWS:
        raise refuse("file.too-many-lines", most=MOST_ROWS)
    filled = sorted(lines)
    for (top, left), (bottom, right) in merged or marks.merged:
        text = lines.get(top, {}).get(left, "")
        for row in filled[bisect_left(filled, top) : bisect_right(filled, bottom)]:
            columns = range(left + (row == top), min(right + 1, MOST_COLUMNS))
            covered.take_cells(len(columns))
            for column in columns:
                lines[row][column] = Covered.of(text, down=column == left, across=row == top)
    for row, cells in sorted(lines.items()):
        if any(cells.values()):
            width = 1 + max(c for c, text in cells.items() if text or getattr(text, "whole", ""))
            if width > MOST_COLUMNS:
                raise at(refuse("file.too-many-columns", most=MOST_COLUMNS), row + 1)
            yield Row(row + 1, [cells.get(c, "") for c in range(width)], row in marks.hidden_rows)


def _marked(place: Place, value: object, marks: Marks) -> str:
    if place in marks.errors:
        text: str = Failed(marks.errors[place][:20])
    elif place in marks.without_value:
        text = Uncomputed("=")
    elif value == 0 and (place in marks.formulas or place in marks.zero_formulas):
        text = Nought("0")
    else:
        text = _text(value, marks.styles.get(place, Style()))
    if text and place in marks.standing:
        standing = _tidy(marks.standing[place])
        return Mended(standing) if standing else Struck(text)
    return text


def _text(value: object, style: Style) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return number_text(float(value), style)
    if isinstance(value, date | time | timedelta):
        return Dated.of(value)
    return _tidy(str(value))


def _tidy(text: str) -> str:
    if len(text) > LONGEST_LINE:
        raise refuse("file.line-too-long", longest=LONGEST_LINE)
    text = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return normalize("NFC", text.replace("\r\n", "\n")).strip()
