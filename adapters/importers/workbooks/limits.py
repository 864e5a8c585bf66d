"""What a workbook may ask for, counted before calamine opens it.

calamine holds a sheet as a full rectangle, and copies a text into every cell that shows it. So a
file of a few kilobytes could ask for gigabytes.
"""

from collections.abc import Collection
from dataclasses import dataclass

from ....domain.core.layouts import letters
from ....domain.core.objections import refuse
from ..sheet import MOST_COLUMNS, at
from .marks import Place

MOST_SHEETS = 1500
MOST_ROWS = 50_000
MOST_CELLS = 400_000
MOST_PLACES = 5_000_000
"""Cells from each sheet's corner to its last filled row and column, empty ones too."""
MOST_UNPACKED = 40 * 2**20


def check_sheets(count: int) -> None:
    if count > MOST_SHEETS:
        raise refuse("file.too-many-sheets", most=MOST_SHEETS)


@dataclass
class Room:
    """What a workbook has taken so far."""

    _cells: int = 0
    _characters: int = 0
    _places: int = 0

    def take_cells(self, count: int, characters: int = 0) -> None:
        self._cells += count
        self._characters += characters
        if self._cells > MOST_CELLS:
            raise refuse("file.too-many-cells", most=MOST_CELLS)
        if self._characters > MOST_UNPACKED:
            raise refuse("file.unpacks-too-large", megabytes=MOST_UNPACKED // 2**20)

    def take_sheet(self, filled: Collection[Place], height: int | None = None) -> None:
        """`height` is given if the sheet's empty rows have been left out."""
        if not filled:
            return
        (bottom, column), (row, right) = max(filled), max(filled, key=lambda place: place[1])
        if right >= MOST_COLUMNS:
            raise at(refuse("file.too-many-columns", most=MOST_COLUMNS), row + 1, letters(right))
        self._places += (height or bottom + 1) * (right + 1)
        if self._places > MOST_PLACES:
            raise at(refuse("file.too-spread", most=MOST_PLACES), bottom + 1, letters(column))
