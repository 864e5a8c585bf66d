"""A table's type size and its columns' widths on a given sheet, so that figures don't break."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from operator import mul

from ...projections.report.model import Cell, Row
from .lettering import MM_PER_POINT, width, wrapped

SIZES = ((9, 9), (8, 9), (7, 9), (7, 8), (7, 7))
"""Of the head and of the body, in points."""
# Failing those, the head's words are hyphenated, so that figures can stay whole.
_CRAMPED = ((7, 8), (7, 7), (6, 6))
_SYLLABLES_EMS = 4.2
PADDING_MM = 1.0
CAPTION_SHARES = (46, 54, 62, 38)
# A longer word has no claim on its column: it is broken.
_LONGEST_EMS = 17
_PROSE_LENGTH = 24
_SAMPLE_CELLS = 400


@dataclass(frozen=True)
class Placed:
    cell: Cell
    text: str
    row: int
    column: int

    @property
    def is_prose(self) -> bool:
        return len(self.text) > _PROSE_LENGTH

    def room(self, widths: Sequence[float]) -> float:
        return sum(widths[self.column : self.column + self.cell.columns]) - 2 * PADDING_MM


def places(rows: Sequence[Row]) -> Iterator[tuple[Cell, int, int]]:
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


def fit(
    shares: Sequence[int], head: Sequence[Placed], body: Sequence[Placed], room: float
) -> tuple[tuple[int, int], list[float]]:
    """The largest sizes at which each column can hold its longest word, and the widths."""
    captions, values = _longest(head, len(shares)), _longest(body, len(shares))
    hyphenated = [min(each, _SYLLABLES_EMS) for each in captions]
    for above, sizes in (*product([captions], SIZES), *product([hyphenated], _CRAMPED)):
        ems = zip(above, values, strict=True)
        least = [max(map(mul, each, sizes)) * MM_PER_POINT + 2 * PADDING_MM for each in ems]
        if sum(least) <= room:
            return sizes, _balanced(shares, least, room, body, sizes[1])
    return _CRAMPED[-1], [each * room / sum(least) for each in least]


def prose_columns(body: Sequence[Placed]) -> set[int]:
    return {each.column for each in body if each.is_prose and each.cell.columns == 1}


def _balanced(
    shares: Sequence[int], least: Sequence[float], room: float, body: Sequence[Placed], size: int
) -> list[float]:
    """A column of prose gets twice its share if that makes the table clearly shorter."""

    def height(tried: Sequence[int]) -> float:
        return sum(heights(body[:_SAMPLE_CELLS], size, _shared(tried, least, room)).values())

    for column in sorted(prose_columns(body)):
        doubled = [share * 2 if n == column else share for n, share in enumerate(shares)]
        shares = doubled if height(doubled) < 0.9 * height(shares) else shares
    return _shared(shares, least, room)


def _longest(cells: Sequence[Placed], count: int) -> list[float]:
    ems = [1.0] * count
    for each in cells:
        if each.cell.columns == 1:
            em = 1.08 if each.cell.strong else 1
            words = (width(word, em) for word in each.text.replace("\n", " ").split(" "))
            claims = (word if word <= _LONGEST_EMS else _SYLLABLES_EMS for word in words)
            ems[each.column] = max(ems[each.column], *claims)
    return ems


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


def caption_share(lines: Sequence[tuple[str, str]], room: float) -> int:
    """The per cent of the width for captions at which they and their values take fewest lines."""
    em = 9 * MM_PER_POINT

    def count(share: int) -> int:
        left = room * share / 100
        return sum(
            max(len(wrapped(caption, em, left - 3)), len(wrapped(value, em, room - left)))
            for caption, value in lines
        )

    return min(CAPTION_SHARES, key=count)
