"""A report as CSV: the sheets of its workbook one under another, without the graphs."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from ...projections.report.formats import NEEDS_GUARD, PART, Written
from ...projections.report.model import (
    Block,
    Items,
    Lines,
    Paragraph,
    Plot,
    Report,
    Row,
    Signatures,
    Table,
    Value,
)
from ...projections.translator import Translator
from .lettering import as_text
from .sheets.parts import Heading, parts_of, placed

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")


def write(report: Report, words: Translator) -> Written:
    rows: list[list[str]] = []
    for part in parts_of(report, words):
        if not any(isinstance(block, Plot) for block in part.blocks):
            found = (row for block in part.blocks for row in _rows(block, words))
            rows += [[PART + part.name], *([_text(v, words) for v in row] for row in found), []]
    width, text = max(2, *map(len, rows)), io.StringIO()
    # Excel takes a comma for the separator only where it is not the decimal mark.
    separator = ";" if words.number(".") == "," else ","
    csv.writer(text, delimiter=separator).writerows(row + [""] * (width - len(row)) for row in rows)
    return Written(text.getvalue().encode("utf-8-sig"))


def _rows(block: Block | Heading, words: Translator) -> Iterator[Sequence[Value]]:
    match block:
        case Heading() | Paragraph():
            yield [block.text]
        case Items():
            yield from ([f"{number}. {item}"] for number, item in enumerate(block.items, start=1))
        case Lines():
            yield from ([line.caption, line.value] for line in block.lines)
        case Signatures():
            yield from ([each.role, each.name, each.day] for each in block.signatures)
        case Table():
            yield [block.title]
            yield from _grid([*block.head, *block.body], len(block.widths))
            unmarked = words("report.corrected-mark")
            yield from ([note] for note in block.notes if note != unmarked)


def _grid(rows: Sequence[Row], width: int) -> Iterator[list[Value]]:
    """CSV cannot strike a value through, and it must not pass for a good one: it is left out."""
    grid: list[list[Value]] = [[None] * width for _ in rows]
    for top, left, cell in placed(rows):
        grid[top][left] = None if cell.struck else cell.value
    return (row for row in grid if any(value is not None for value in row))


def _text(value: Value, words: Translator) -> str:
    if not isinstance(value, str):
        return as_text(value, words)
    text = _CONTROL.sub("\ufffd", value)
    return f"'{text}" if NEEDS_GUARD.match(text) else text
