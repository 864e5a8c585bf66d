"""From the text of a CSV file to its rows."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, islice

from ...domain.core.objections import Refusal, refuse
from ...projections.report.formats import NEEDS_GUARD, PART
from .sheet import MOST_COLUMNS, Layout, Row, Sheet, at, is_number
from .tables.header import HEADER_WITHIN_ROWS, find_header

MOST_PARTS = 1500
_TOP = 300_000
_SEPARATORS = ";,\t|"
_PLAIN_NUMBER = re.compile(r"\d+([.,]\d+)?")
_PART_LINE = re.compile(f'"?{PART}')


def delimited_sheets(text: str, layout: Layout) -> Iterator[Sheet]:
    body, separator = _with_separator(text, layout)
    rows = _rows(body, separator)
    parts: list[str | None] = [None]

    def part_of(row: Row) -> int:
        if len(row.cells) == 1 and row.cells[0].startswith(PART):
            parts.append(row.cells[0].removeprefix(PART)[:100])
        if len(parts) > MOST_PARTS:
            raise at(refuse("file.too-many-sheets", most=MOST_PARTS), row.number)
        return len(parts) - 1

    # In a file that does not begin with a part, such a line is a comment like any other.
    if not _PART_LINE.match(text):
        yield Sheet(None, map(_unguarded, rows), separator=separator)
        return
    for number, part in groupby(rows, part_of):
        yield Sheet(parts[number], map(_unguarded, islice(part, 1, None)), separator=separator)


def _unguarded(row: Row) -> Row:
    cells = (c[1:] if c[:1] == "'" and NEEDS_GUARD.match(c, 1) else c for c in row.cells)
    return replace(row, cells=list(cells))


def _with_separator(text: str, layout: Layout) -> tuple[str, str]:
    """The separator is the one under which most of the header is found."""
    separators = _SEPARATORS
    if declared := re.match(r'"?sep=([^"\n])"?[ ,;\t]*\n', text, re.IGNORECASE):
        separators, text = declared[1], text[declared.end() - 1 :]
    if _PART_LINE.match(text) and (padded := re.match(r".{,200}([;,\t|])\n", text)):
        return text, padded[1]

    def columns_found(separator: str) -> tuple[int, int]:
        rows: list[Row] = []
        with suppress(Refusal):
            rows.extend(islice(_rows(text[:_TOP], separator), HEADER_WITHIN_ROWS))
        # Captions may run down a column, or be unknown.
        named = len(set(find_header(rows, layout).names.values()))
        return named * (named > 1), sum(_numbers_in(row) for row in rows if len(row.cells) > 1)

    return text, max(separators, key=columns_found)


def _numbers_in(row: Row) -> int:
    """A wrong separator leaves the right one inside the cells."""
    return sum(
        bool(_PLAIN_NUMBER.fullmatch(cell)) - bool(re.search("[;\t|]", cell)) * 2
        for cell in row.cells
    )


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if not any(cells):
                number = reader.line_num + 1
                continue
            tidy = [cell.strip() for cell in cells]
            while tidy and not tidy[-1]:
                tidy.pop()
            if len(tidy) > MOST_COLUMNS:
                raise at(refuse("file.too-many-columns", most=MOST_COLUMNS), number)
            if reader.line_num > number and any(_holds_rows(cell, separator) for cell in tidy):
                raise at(refuse("file.open-quote"), number)
            if tidy:
                yield Row(number, tidy, padded_to=len(cells))
            number = reader.line_num + 1
    except csv.Error:
        raise at(refuse("file.open-quote"), number) from None


def _holds_rows(cell: str, separator: str) -> bool:
    """A cell may run over several lines, but not over lines of numbers."""
    return any(sum(map(is_number, line.split(separator))) > 1 for line in cell.split("\n")[1:])
