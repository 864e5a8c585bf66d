"""An XLSX package, put in the plainest form, and its marks as openpyxl reads them.

Both libraries look for parts under their usual names, and openpyxl refuses a whole workbook for
an unusual fill or font. So they get a package of the visible sheets and little else.
"""

import io
import re
from bisect import bisect_left
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.worksheet import Worksheet

from .limits import Room, check_sheets
from .marks import Marks, style_of
from .package import Package, packed
from .xlsx_places import Places, without_empty_rows

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STRICT = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_ONLY_FORMATTED = re.compile(rb'<(?:c|row) r="[^<>]*/>')
_CELL = re.compile(rb"<(?:\w+:)?c[ />]")
_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_STYLE = re.compile(rb'(<(?:\w+:)?c(?: [^<>]*?)?) s="\d+"')
_BEFORE_CELLS = re.compile(rb"(<(?:\w+:)?worksheet[^>]*>).*?(?=<(?:\w+:)?sheetData)", re.S)
_AFTER_CELLS = re.compile(rb"</((?:\w+:)?)sheetData>.*", re.S)
_TRUE = ("1", "true")


class Xlsx:
    def __init__(self, package: Package) -> None:
        name = dict(package.links("").values())["officeDocument"]
        book, links = package.tree(name), package.links(name)
        listed = book.findall("{*}sheets/{*}sheet")
        check_sheets(len(listed))
        self.names = [sheet.attrib["name"] for sheet in listed]
        self._sheets: dict[int, bytes] = {}
        self._comments: dict[int, list[Element]] = {}
        room = Room()
        for number, sheet in enumerate(listed):
            kind, part = links[{key.rpartition("}")[2]: v for key, v in sheet.items()}["id"]]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                self._sheets[number] = xml = _ONLY_FORMATTED.sub(b"", _usual(package.xml(part)))
                room.take_cells(len(_CELL.findall(xml)))
                self._comments[number] = _comments(package, part)
        parts = {kind: part for kind, part in links.values() if package.has(part)}
        strings = parts.get("sharedStrings")
        self._strings = _usual(package.xml(strings)) if strings else b"<sst/>"
        self._styles = package.tree(parts["styles"]) if "styles" in parts else Element("none")
        self._from_1904 = any(e.get("date1904") in _TRUE for e in book.iterfind("{*}workbookPr"))
        self._stale = any(e.get("fullCalcOnLoad") in _TRUE for e in book.iterfind("{*}calcPr"))
        if self._styles.find("{*}cellXfs/{*}xf") is None:
            self._sheets = {n: _STYLE.sub(rb"\1", xml) for n, xml in self._sheets.items()}
        self._places = {number: Places(xml) for number, xml in self._sheets.items()}
        self._close_up: dict[int, bytes] = {}
        self.rows: dict[str, list[int]] = {}
        """Of a sheet that calamine gets without its empty rows, the true number of each row."""
        lengths = [len(text) for text in _TEXT.split(self._strings)[1:]]
        for number, places in self._places.items():
            room.take_cells(0, sum(lengths[int(n)] for n in places.shared if n.strip()))
            room.take_sheet(places.filled, self._height(number, places))

    def _height(self, number: int, places: Places) -> int | None:
        """A stray value in the last row is no reason to refuse a journal."""
        rows = sorted({row for row, _ in places.filled})
        if not rows or rows[-1] < 2 * len(rows) + 1000:
            return None
        closed = without_empty_rows(self._sheets[number], rows)
        if Places(closed).filled != {(bisect_left(rows, r), c) for r, c in places.filled}:
            return None
        self._close_up[number], self.rows[str(number)] = closed, rows
        return len(rows)

    def for_values(self) -> io.BytesIO:
        """Each sheet is named by its number."""
        return self._packed(self._sheets | self._close_up)

    def marks(self) -> dict[str, Marks]:
        # openpyxl would make a cell for every place in a merged range.
        data = self._packed(
            {
                number: _AFTER_CELLS.sub(
                    rb"</\1sheetData></\1worksheet>", _BEFORE_CELLS.sub(rb"\1", xml, 1), 1
                )
                for number, xml in self._sheets.items()
            }
        )
        book = openpyxl.load_workbook(data, rich_text=True)
        marks = {str(n): _marks(book[str(n)], places) for n, places in self._places.items()}
        for number, comments in self._comments.items():
            marks[str(number)].never_calculated = self._stale
            for each in comments:
                row, _ = coordinate_to_tuple(each.attrib["ref"])
                marks[str(number)].comment(row - 1, "".join(each.itertext()))
        if any(each.formulas for each in marks.values()):
            for sheet in openpyxl.load_workbook(data, data_only=True):
                _add_results(marks[sheet.title], sheet)
        return marks

    def _packed(self, sheets: dict[int, bytes]) -> io.BytesIO:
        def links(targets: dict[str, tuple[str, str]]) -> str:
            each = '<Relationship Id="{}" Type="' + _LINKS + '/{}" Target="{}"/>'
            listed = "".join(each.format(key, *target) for key, target in targets.items())
            return f'<Relationships xmlns="{_PACKAGE}/relationships">{listed}</Relationships>'

        listed = "".join(f'<sheet name="{n}" sheetId="{n + 1}" r:id="s{n}"/>' for n in sheets)
        frame = {
            "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
            f'<Override PartName="/xl/sharedStrings.xml" ContentType="{_TYPE}.sharedStrings+xml"/>'
            "</Types>",
            "_rels/.rels": links({"book": ("officeDocument", "xl/workbook.xml")}),
            "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
            f'<workbookPr date1904="{self._from_1904:d}"/><sheets>{listed}</sheets></workbook>',
            "xl/_rels/workbook.xml.rels": links(
                {f"s{n}": ("worksheet", f"worksheets/{n}.xml") for n in sheets}
            ),
        }
        return packed(
            {name: text.encode("utf-8") for name, text in frame.items()}
            | {"xl/sharedStrings.xml": self._strings, "xl/styles.xml": _bare(self._styles)}
            | {f"xl/worksheets/{n}.xml": xml for n, xml in sheets.items()}
        )


def _usual(xml: bytes) -> bytes:
    return xml.replace(_STRICT, _MAIN.encode("ascii"), 1)


def _comments(package: Package, sheet: str) -> list[Element]:
    with suppress(KeyError, ParseError):  # Most sheets have none.
        part = dict(package.links(sheet).values())["comments"]
        return package.tree(part).findall("{*}commentList/{*}comment")
    return []


def _bare(styles: Element) -> bytes:
    """Only the number formats, and which fonts are struck through."""
    bare = Element("styleSheet", xmlns=_MAIN)
    formats, fonts, cells = (SubElement(bare, tag) for tag in ("numFmts", "fonts", "cellXfs"))
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        SubElement(formats, "numFmt", {n: each.get(n, "") for n in ("numFmtId", "formatCode")})
    SubElement(fonts, "font")
    SubElement(SubElement(fonts, "font"), "strike")
    struck = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(line.get("val", "1") in _TRUE for line in font.iterfind("{*}strike"))
    }
    for each in styles.findall("{*}cellXfs/{*}xf") or [Element("xf")]:
        font = str(int(each.get("fontId", "0") in struck))
        SubElement(cells, "xf", numFmtId=each.get("numFmtId", "0"), fontId=font)
    return tostring(bare, encoding="unicode").encode("utf-8")


def _marks(sheet: Worksheet, places: Places) -> Marks:
    marks = Marks(hidden_rows={n - 1 for n, row in sheet.row_dimensions.items() if row.hidden})
    # Asking for a cell makes it, so only the cells that the file has are asked for.
    for place in places.filled | places.formulas:
        cell = sheet.cell(place[0] + 1, place[1] + 1)
        if cell.value is None:
            continue
        struck = bool(cell.font.strike)
        marks.styles[place] = style_of(cell.number_format)
        runs = cell.value if isinstance(cell.value, CellRichText) else [cell.value]
        marks.strike(
            place,
            [(str(r), bool(r.font.strike) if isinstance(r, TextBlock) else struck) for r in runs],
        )
        if cell.data_type == "e":
            marks.errors[place] = str(cell.value)
        elif cell.data_type == "f":
            marks.formulas.add(place)
    return marks


def _add_results(marks: Marks, sheet: Worksheet) -> None:
    for row, column in marks.formulas:
        cell = sheet.cell(row + 1, column + 1)
        if cell.data_type == "e":
            marks.errors[row, column] = str(cell.value)
        elif cell.value is None and cell.data_type == "n":  # Otherwise it gave an empty text.
            marks.without_value.add((row, column))
