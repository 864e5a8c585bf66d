"""Rows and tables, as every journal builds them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .model import Cell, Row, Table, Value
from .source import ReportSource


def row(*values: Value | Cell, struck: bool = False, rows: int = 1) -> list[Cell]:
    cells = (value if isinstance(value, Cell) else Cell(value) for value in values)
    return [replace(cell, struck=struck, rows=rows) for cell in cells]


def table(
    source: ReportSource,
    name: str,
    widths: Sequence[int],
    head: Sequence[Row],
    body: Sequence[Row],
    *,
    title: str | None = None,
    notes: Iterable[str] = (),
) -> Table:
    """`name` is a key of the wording's `sheet` section. A correction's mark is explained."""
    marked = any(cell.corrected for cells in body for cell in cells)
    notes = [*notes, *[source.words("report.corrected-mark")] * marked]
    return Table(source.words(f"sheet.{name}"), widths, head, body, title, notes)


def of_figures(source: ReportSource, found: Sequence[Mapping[str, Any]]) -> Table:
    keys = list(dict.fromkeys(key for each in found for key in each))
    body = [row(*(source.figure(each.get(key)) for key in keys)) for each in found]
    return table(source, "points", [1] * len(keys), [row(*map(source.figure_name, keys))], body)
