"""From the text of a CSV file to its rows."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from ...domain.objections import Refused, refuse
from .header import HEADER_WITHIN_ROWS, find_header
from .sheet import MOST_COLUMNS, Layout, Row, at, is_number

_SEPARATORS = ";,\t|"


def delimited_rows(text: str, layout: Layout) -> list[Row]:
    """The separator is the one under which most of the header is found."""
    separators = _SEPARATORS
    if declared := re.match(r'"?sep=([^"\n])"?[ ,;\t]*\n', text, re.IGNORECASE):
        separators, text = declared[1], text[declared.end() - 1 :]
    top = "\n".join(text.split("\n", HEADER_WITHIN_ROWS)[:HEADER_WITHIN_ROWS])

    def columns_found(separator: str) -> int:
        rows: list[Row] = []
        with suppress(Refused):
            rows.extend(_rows(top, separator))
        return len(set(find_header(rows, layout).names.values()))

    return list(_rows(text, max(separators, key=columns_found)))


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            tidy = [cell.strip() for cell in cells]
            while tidy and not tidy[-1]:
                tidy.pop()
            if len(tidy) > MOST_COLUMNS:
                raise at(refuse("file.too-many-columns", most=MOST_COLUMNS), number)
            if reader.line_num > number and any(_holds_rows(cell, separator) for cell in tidy):
                raise at(refuse("file.open-quote"), number)
            if tidy:
                yield Row(number, tidy)
            number = reader.line_num + 1
    except csv.Error:
        raise at(refuse("file.open-quote"), number) from None


def _holds_rows(cell: str, separator: str) -> bool:
    """A cell may run over several lines, but not over lines of numbers."""
    return any(sum(map(is_number, line.split(separator))) > 1 for line in cell.split("\n")[1:])
