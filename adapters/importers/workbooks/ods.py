"""The marks of an OpenDocument spreadsheet, which calamine does not give."""

import io
import re
from collections.abc import Iterator
from itertools import islice
from xml.etree.ElementTree import Element, fromstring

from ....domain.core.objections import refuse
from ..sheet import MOST_COLUMNS
from .limits import Room
from .marks import Marks, Place, Style
from .package import Package, packed

_KIND = b"application/vnd.oasis.opendocument.spreadsheet"


class Ods:
    def __init__(self, package: Package) -> None:
        manifest = "META-INF/manifest.xml"
        self._parts = {"mimetype": _KIND, manifest: b"<manifest/>"}
        if package.has(manifest) and b"encryption-data" in package.xml(manifest):
            raise refuse("file.workbook-locked")
        self._parts["content.xml"] = package.xml("content.xml")
        self._content = fromstring(self._parts["content.xml"])
        if self._content.find("{*}body/{*}spreadsheet") is None:
            raise refuse("file.archive")
        named = package.tree("styles.xml") if package.has("styles.xml") else Element("none")
        self._struck: dict[str | None, bool] = {}
        for style in (*named.iterfind(".//{*}style"), *self._content.iterfind(".//{*}style")):
            own = (_get(e, f"text-line-through-{how}") for e in style for how in ("style", "type"))
            if line := next(filter(None, own), None):
                self._struck[_get(style, "name")] = line != "none"
            elif self._struck.get(_get(style, "parent-style-name")):
                self._struck[_get(style, "name")] = True
        self._room = Room()
        self._marks = {
            _get(table, "name") or "": self._of_table(table)
            for table in self._content.iterfind(".//{*}table")
        }

    def for_values(self) -> io.BytesIO:
        return packed(self._parts)

    def marks(self) -> dict[str, Marks]:
        return self._marks

    def _of_table(self, table: Element) -> Marks:
        marks, row = Marks(), 0
        every = (
            _get(each, "default-cell-style-name")
            for each in table.iterfind(".//{*}table-column")
            for _ in range(_count(each, "columns-repeated"))
        )
        looks = list(islice(every, MOST_COLUMNS))
        for line in table.iterfind(".//{*}table-row"):
            rows, column = range(row, row := row + _count(line, "rows-repeated")), 0
            for cell in line:
                columns = range(column, column := column + _count(cell, "columns-repeated"))
                if not len(cell) and not (_get(cell, "value-type") or _get(cell, "formula")):
                    continue
                count = len(rows) * len(columns)
                self._room.take_cells(count, count * _length(cell))
                if _get(line, "visibility") in ("collapse", "filter"):
                    marks.hidden_rows.update(rows)
                for place in ((r, c) for r in rows for c in columns):
                    usual = looks[place[1]] if place[1] < len(looks) else None
                    self._mark(marks, place, cell, _get(cell, "style-name") or usual)
        self._room.take_sheet(marks.styles)
        return marks

    def _mark(self, marks: Marks, place: Place, cell: Element, look: str | None) -> None:
        struck = self._struck.get(look, False)
        runs = [
            run for p in cell.iterfind("{*}p") for run in (*self._runs(p, struck), ("\n", False))
        ]
        marks.strike(place, runs)
        text = "".join(text for text, _ in runs).strip()
        shown = re.fullmatch(r"-?(\d+)(?:[.,](0*\d*))? ?(%|[^\W\dE].{,9})?", text)
        marks.styles[place] = Style(
            per_cent=_get(cell, "value-type") == "percentage",
            places=min(len(shown[2] or ""), 9) if shown else 0,
            width=len(text) if shown and text.isdecimal() else 0,
            unit=(shown and shown[3]) or "",
            recast=bool(re.fullmatch(r"[\d.,]+E[+-]\d+|[\d ]+/\d+", text)),
        )
        for note in cell.iterfind("{*}annotation/{*}p"):
            marks.comment(place[0], "".join(note.itertext()))
        rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if rows * columns > 1:
            marks.merged.append((place, (place[0] + rows - 1, place[1] + columns - 1)))
        if _get(cell, "formula"):
            marks.formulas.add(place)
            if text.startswith(("#", "Err:")):
                marks.errors[place] = text
            elif not len(cell) and not _get(cell, "value-type"):
                marks.without_value.add(place)

    def _runs(self, element: Element, struck: bool) -> Iterator[tuple[str, bool]]:
        struck = self._struck.get(_get(element, "style-name"), struck)
        yield " " if element.tag.endswith("}s") else element.text or "", struck
        for part in element:
            yield from self._runs(part, struck)
            yield part.tail or "", struck


def _get(element: Element, name: str) -> str | None:
    return next((value for key, value in element.items() if key.endswith("}" + name)), None)


def _length(cell: Element) -> int:
    """A run of spaces is saved as its length."""
    spaces = sum(abs(int(_get(run, "c") or 1)) for run in cell.iterfind(".//{*}s"))
    return spaces + sum(map(len, cell.itertext())) + len(_get(cell, "string-value") or "")


def _count(element: Element, what: str) -> int:
    return int(_get(element, f"number-{what}") or 1)
