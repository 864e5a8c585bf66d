"""Finding a table in a sheet: its header, its rows, and the captioned values around it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...domain.message import Message, say
from ...domain.objections import Refused, located, refuse
from .captions import Vocabulary

MOST_COLUMNS = 200
HEADER_WITHIN_ROWS = 200
TALLEST_HEADER = 6
_SEPARATORS = ";,\t|"
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")
_DATE = re.compile(r"\d{1,4}[./-]\d{1,2}[./-]\d{2,4}|\d{1,2} [^\W\d]{3,}")
_KILOGRAMS = re.compile(r"\b(кг|kg)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    number: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Cell:
    text: object
    line: int | None = None
    column: str = ""


@dataclass(frozen=True)
class Layout:
    columns: Vocabulary
    captions: Vocabulary
    required: Sequence[str]
    measured: Sequence[str]
    """A row with a number in one of these columns is data."""


@dataclass
class Table:
    rows: list[tuple[int, dict[str, Cell]]] = field(default_factory=list)
    """Each with its line, and the cells that are not empty."""
    captions: dict[str, Cell] = field(default_factory=dict)
    notices: list[Message] = field(default_factory=list)


@dataclass
class _Header:
    first: int
    end: int
    names: dict[int, str]
    titles: dict[int, str]


def read_table(text: str, layout: Layout) -> Table:
    """The separator is the one under which the header is found."""
    separators = _SEPARATORS
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separators, text = declared[1], text[declared.end() - 1 :]
    top = "\n".join(text.split("\n", HEADER_WITHIN_ROWS)[:HEADER_WITHIN_ROWS])
    headers = {each: _find_header(_rows(top, each, strict=False), layout) for each in separators}
    separator = max(headers, key=lambda each: len(set(headers[each].names.values())))
    header = headers[separator]
    if missing := tuple(n for n in layout.required if n not in header.names.values()):
        raise refuse("file.no-header", missing[0], names=missing)
    return _collect(_rows(text, separator, strict=True), header, layout)


def _rows(text: str, separator: str, *, strict: bool) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            tidy = [cell.strip() for cell in cells]
            while tidy and not tidy[-1]:
                tidy.pop()
            if strict and len(tidy) > MOST_COLUMNS:
                raise _at(number, refuse("file.too-many-columns", most=MOST_COLUMNS))
            if strict and any(cell.count(separator) > 2 and "\n" in cell for cell in tidy):
                raise _at(number, refuse("file.open-quote"))
            if tidy:
                rows.append(Row(number, tidy[:MOST_COLUMNS]))
            number = reader.line_num + 1
    except csv.Error:
        if strict:
            raise _at(number, refuse("file.open-quote")) from None
    return rows


def _is_number(cell: str) -> bool:
    return bool(_NUMERIC.match(cell)) and not _DATE.match(cell)


def _find_header(rows: Sequence[Row], layout: Layout) -> _Header:
    """The lowest rows of text that name the required columns; failing that, the best try."""
    best = _Header(0, 0, {}, {})
    for end in range(1, len(rows) + 1):
        if _has_numbers(rows[end - 1]):
            continue
        header = _Header(end, end, {}, {})
        for index in range(end - 1, max(end - TALLEST_HEADER, 0) - 1, -1):
            complete = set(layout.required) <= set(header.names.values())
            if _has_numbers(rows[index]):
                break
            if _read_header_row(rows[index], header, layout):
                header.first = index
            elif complete or not header.names:
                break
        if len(header.names) > len(best.names):
            best = header
    return best


def _has_numbers(row: Row) -> bool:
    return any(map(_is_number, row.cells))


def _read_header_row(row: Row, header: _Header, layout: Layout) -> bool:
    named = False
    for column, cell in enumerate(row.cells):
        if cell and column not in header.names and (name := layout.columns.name_of(cell)):
            header.names[column], named = name, True
    return named


def _collect(rows: Sequence[Row], header: _Header, layout: Layout) -> Table:
    table = Table()
    width = _check_header(rows[header.first : header.end], header, table)
    for row in rows[: header.first]:
        _read_captions(row, layout, table)
    caption_below: int | None = None
    for row in rows[header.end :]:
        cells = {
            name: Cell(row.cells[column], row.number, header.titles[column])
            for column, name in header.names.items()
            if column < len(row.cells) and row.cells[column]
        }
        if _numbers_the_columns(row) or row.cells[0].startswith("#"):
            continue
        few_numbers = sum(map(_is_number, row.cells)) < min(len(layout.measured), 3)
        if few_numbers and _read_captions(row, layout, table):
            caption_below = caption_below or row.number
        elif any(_is_number(str(cells[n].text)) for n in layout.measured if n in cells):
            if caption_below:
                raise _at(caption_below, refuse("file.two-tables"))
            if len(row.cells) > width:
                raise _at(row.number, refuse("file.row-too-wide", given=len(row.cells), most=width))
            table.rows.append((row.number, cells))
        else:
            table.notices.append(say("notice.row-skipped", line=row.number))
    if not table.rows:
        raise refuse("file.no-rows")
    return table


def _check_header(rows: Sequence[Row], header: _Header, table: Table) -> int:
    width = max(len(row.cells) for row in rows)
    unused = []
    for column in range(width):
        stack = [row.cells[column] for row in rows if column < len(row.cells) and row.cells[column]]
        title = header.titles[column] = " ".join(stack[-1].split()) if stack else ""
        name = header.names.get(column)
        with located(line=rows[0].number, column=title):
            if name is None:
                unused += stack[-1:]
            elif list(header.names.values()).count(name) > 1:
                raise refuse("input.given-twice", name)
            elif _KILOGRAMS.search(" ".join(stack)):
                raise refuse("file.kilograms", name)
    if unused:
        table.notices.append(say("notice.columns-unused", columns=tuple(unused)))
    return width


def _numbers_the_columns(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    return len(cells) > 4 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _read_captions(row: Row, layout: Layout, table: Table) -> bool:
    pairs = list(_captioned(row, layout))
    for name, caption, value in pairs:
        with located(line=row.number, column=caption):
            if _KILOGRAMS.search(caption):
                raise refuse("file.kilograms", name)
            if table.captions.setdefault(name, Cell(value, row.number, caption)).text != value:
                raise refuse("file.two-tables")
    return bool(pairs)


def _captioned(row: Row, layout: Layout) -> Iterator[tuple[str, str, str]]:
    cells = [cell for cell in row.cells if cell.strip("_ ")]
    while cells:
        caption, _, value = cells.pop(0).lstrip("# ").partition(":")
        if name := layout.captions.name_of(caption):
            # A line of the form that was left blank is followed by the next caption.
            if not value.strip() and cells and not layout.captions.name_of(cells[0]):
                value = cells.pop(0)
            if value := value.strip("_ "):
                yield name, caption, value


def _at(line: int, refused: Refused) -> Refused:
    refused.line = line
    return refused
