"""From an XLSX workbook to the rows of its sheets.

The XML is read here, a row at a time, because one pass must tell a formula from its stored value
and see hidden rows and merged ranges, and must stop early on a sheet that holds no table.
"""

import io
import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from unicodedata import normalize
from xml.etree.ElementTree import Element, iterparse

from ...domain.core.objections import refuse
from .cell_formats import Style, number_text, styles_in
from .decoding import LONGEST_LINE
from .package import Package, sound
from .sheet import MOST_COLUMNS, Covered, Dated, Failed, Row, Sheet, Struck, Uncomputed, at

MOST_SHEETS = 1500
MOST_ROWS = 50_000
MOST_CELLS = 400_000
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""")
_ONLY_FORMATTED = re.compile(rb'<(?:c|row) r="[^<>]*/>')
_ESCAPED = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_TRUE = ("1", "true")


def workbook_sheets(data: bytes) -> Iterator[Sheet]:
    with sound():
        yield from _Workbook(Package(data)).sheets()


class _Workbook:
    def __init__(self, package: Package) -> None:
        self._package, self._cells = package, 0
        name = dict(package.links("").values())["officeDocument"]
        self._book, self._links = package.tree(name), package.links(name)
        parts = dict(self._links.values())
        self._styles = styles_in(package.tree(parts["styles"])) if "styles" in parts else []
        strings = parts.get("sharedStrings")
        self._strings = list(package.tree(strings)) if strings else []
        self._texts: dict[int, str] = {}
        from_1904 = any(e.get("date1904") in _TRUE for e in self._book.iterfind("{*}workbookPr"))
        self._epoch = date(1904, 1, 1) if from_1904 else date(1899, 12, 30)

    def sheets(self) -> Iterator[Sheet]:
        listed = self._book.findall("{*}sheets/{*}sheet")
        if len(listed) > MOST_SHEETS:
            raise refuse("file.too-many-sheets", most=MOST_SHEETS)
        for sheet in listed:
            link = {name.rpartition("}")[2]: value for name, value in sheet.items()}["id"]
            kind, part = self._links[link]
            shown = kind == "worksheet" and sheet.get("state", "visible") == "visible"
            yield Sheet(sheet.attrib["name"][:100], self._rows(part) if shown else iter(()))

    def _rows(self, part: str) -> Iterator[Row]:
        with sound():
            xml = _ONLY_FORMATTED.sub(b"", self._package.xml(part))
            if xml.count(b"<c") > MOST_CELLS:
                raise refuse("file.too-many-cells", most=MOST_CELLS)
            merged, number, count = _Merged(xml), 0, 0
            for _, element in iterparse(io.BytesIO(xml)):
                if not element.tag.endswith("}row"):
                    continue
                number = int(element.get("r", number + 1))
                if cells := self._row(element, number, merged):
                    if (count := count + 1) > MOST_ROWS:
                        raise refuse("file.too-many-lines", most=MOST_ROWS)
                    yield Row(number, cells, hidden=element.get("hidden") in _TRUE)
                element.clear()

    def _row(self, row: Element, number: int, merged: "_Merged") -> list[str]:
        """A sheet's declared dimensions are often wrong, and are not looked at."""
        texts, column = {}, -1
        self._cells += len(row) + 1
        if self._cells > MOST_CELLS:
            raise refuse("file.too-many-cells", most=MOST_CELLS)
        merged.reach(number)
        for cell in row:
            place = cell.get("r")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            if len(cell) and not merged.covers(number, column) and (text := self._text(cell)):
                texts[column] = text
        width = max(texts, default=-1) + 1
        if width > MOST_COLUMNS:
            raise at(refuse("file.too-many-columns", most=MOST_COLUMNS), number)
        return [
            texts.get(each) or (Covered() if merged.covers(number, each) else "")
            for each in range(width)
        ]

    def _text(self, cell: Element) -> str:
        parts = {part.tag.rpartition("}")[2]: part for part in cell}
        kind, index = cell.get("t", "n"), int(cell.get("s", 0))
        style = self._styles[index] if index < len(self._styles) else Style()
        stored = (parts["v"].text or "").strip() if "v" in parts else ""
        if "is" in parts:
            text = _string(parts["is"])
        elif not stored:
            gives_nothing = kind == "str" and "v" in parts
            text = Uncomputed("=") if "f" in parts and not gives_nothing else ""
        elif kind == "s":
            text = self._shared(int(stored))
        elif kind == "n":
            text = number_text(stored, style, self._epoch)
        elif kind == "b":
            text = "true" if stored in _TRUE else "false"
        elif kind == "d":
            text = Dated(stored[:10])
        else:
            text = Failed(stored[:20]) if kind == "e" else _tidy(stored)
        return Struck(text) if style.struck and text else text

    def _shared(self, index: int) -> str:
        if index not in self._texts:
            self._texts[index] = _string(self._strings[index])
        return self._texts[index]


class _Merged:
    """A merged range has its value in its first cell. What its other cells hold is not seen."""

    def __init__(self, xml: bytes) -> None:
        ranges = (
            (int(top), _column(left.decode()), int(bottom), _column(right.decode()))
            for left, top, right, bottom in _MERGED.findall(xml)
        )
        self._ahead = sorted(ranges, reverse=True)
        self._firsts = {(top, left) for top, left, _, _ in self._ahead}
        self._bottoms = [0] * MOST_COLUMNS

    def reach(self, row: int) -> None:
        while self._ahead and self._ahead[-1][0] <= row:
            _, left, bottom, right = self._ahead.pop()
            columns = slice(left, right + 1)
            self._bottoms[columns] = [bottom] * len(self._bottoms[columns])

    def covers(self, row: int, column: int) -> bool:
        inside = column < MOST_COLUMNS and row <= self._bottoms[column]
        return inside and (row, column) not in self._firsts


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(each) - 64) * 26**place for place, each in enumerate(reversed(letters))) - 1


def _string(item: Element) -> str:
    """Plain, or in runs of several fonts. Phonetic hints are left out."""
    runs = (part.findtext("{*}t") if part.tag.endswith("}r") else part.text for part in item)
    return _tidy("".join(run or "" for run in runs))


def _tidy(text: str) -> str:
    if len(text) > LONGEST_LINE:
        raise refuse("file.line-too-long", longest=LONGEST_LINE)
    text = _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
    return normalize("NFC", text.replace("\r\n", "\n")).strip()
