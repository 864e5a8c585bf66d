"""A table's type size and its columns' widths on a given sheet, so that figures don't break."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ...projections.report.model import Cell, Row
from .lettering import MM_PER_POINT, width, wrapped

SIZES = (9, 8, 7)
PADDING_MM = 1.0
# A longer word has no claim on its column: it is broken.
_LONGEST_WORD = 14


@dataclass(frozen=True)
class Placed:
    cell: Cell
    text: str
    row: int
    column: int

    def room(self, widths: Sequence[float]) -> float:
        return sum(widths[self.column : self.column + self.cell.columns]) - 2 * PADDING_MM


Place: TypeAlias = tuple[Cell, int, int]


def places(rows: Sequence[Row]) -> Iterator[Place]:
    """Each cell with its row and its column, past those that spans cover."""
    covered: set[tuple[int, int]] = set()
    for row, cells in enumerate(rows):
        column = 0
        for cell in cells:
            while (row, column) in covered:
                column += 1
            yield cell, row, column
            covered.update(
                (row + down, column + across)
                for down in range(cell.rows)
                for across in range(cell.columns)
            )


def fit(shares: Sequence[int], cells: Sequence[Placed], room: float) -> tuple[int, list[float]]:
    """The largest size at which each column can hold its longest word, and the widths."""
    ems = [1.0] * len(shares)
    for each in cells:
        if each.cell.columns == 1:
            em = 1.08 if each.cell.strong else 1
            words = (word[:_LONGEST_WORD] for word in each.text.replace("\n", " ").split(" "))
            ems[each.column] = max(ems[each.column], *(width(word, em) for word in words))
    for size in SIZES:
        least = [em * size * MM_PER_POINT + 2 * PADDING_MM for em in ems]
        if sum(least) <= room:
            return size, _shared(shares, least, room)
    return SIZES[-1], [each * room / sum(least) for each in least]


def _shared(shares: Sequence[int], least: Sequence[float], room: float) -> list[float]:
    """In proportion to the shares, but for the columns that would then be too narrow."""
    widths = list(least)
    left = sum(shares)
    for n in sorted(range(len(shares)), key=lambda n: -least[n] / shares[n]):
        widths[n] = max(least[n], room * shares[n] / left)
        room, left = room - widths[n], left - shares[n]
    return widths


def heights(cells: Sequence[Placed], size: int, widths: Sequence[float]) -> dict[int, float]:
    """Roughly, in millimetres, by row."""
    em = size * MM_PER_POINT
    found: dict[int, float] = {}
    for each in cells:
        height = 1.2 * em * len(wrapped(each.text, em, each.room(widths))) + 2 * PADDING_MM
        for row in range(each.row, each.row + each.cell.rows):
            found[row] = max(found.get(row, 0), height / each.cell.rows)
    return found
