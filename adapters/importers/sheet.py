"""Rows of cells, whatever kind of file they came from, and what a table in them should hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Self

from ...domain.core.fields import folded
from ...domain.core.layouts import Pointer
from ...domain.core.objections import Refusal, refuse
from ...workflows.ports.files import Use
from .captions import Vocabulary

MOST_COLUMNS = 200
NOT_GIVEN = ("-", "–", "—")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")
# A date, or words that begin with a figure: "2-е взвешивание", "1. Масса формы".
_NO_NUMBER = re.compile(
    r"\d{1,4}[./-]\d{1,2}[./-]\d{2,4}|\d{1,2}(?:[.)] ?| |-?[а-я]{1,2}\s)[^\W\d]{3,}"
    r"|\d(?:-?(?:о?е|ье|[оы]?й|а?я)|st|nd|rd|th)\b"
)
_DAYS = ("sampled_on", "tested_on", "tested_until", "day", "time", "began")
_NEVER_NOTHING = (
    "sample",
    "mould_g",
    "mould_with_soil_g",
    "volume_cm3",
    "empty_g",
    "wet_g",
    "dry_g",
)
MOST_LINES_SHOWN = 300


# A cell is its text. These say what more a workbook knows about it.


class Exact(str):
    """A real number, so its point is a decimal mark."""

    unit: str = ""
    """What its format shows after it."""


class PerCent(Exact):
    """Shown with the sign, so it is in per cent whatever its heading says."""


class Recast(Exact):
    """Shown with an exponent or as a fraction, as what was typed as 12e4 or 1/2 is."""


class Nought(Exact):
    """A formula that gives 0, as one does when what it refers to is missing."""


class Dated(str):
    """A real date, time or length of time. Its text is only the day, if it has one."""

    value: date | time | timedelta

    @classmethod
    def of(cls, value: date | time | timedelta) -> Self:
        cell = cls(value.date() if isinstance(value, datetime) else value)
        cell.value = value
        return cell


class Failed(str):
    """An error value, such as #REF!."""


class Uncomputed(str):
    """A formula that was saved without its value."""


class Struck(str):
    """Struck through, and so discarded."""


class Mended(str):
    """What is left of a text that is partly struck through."""


class Covered(str):
    """Empty, as part of a merged range."""

    whole: str
    """The range's own text."""
    down: bool
    across: bool
    """Whether the range's first cell is straight above, or straight to the left."""

    @classmethod
    def of(cls, whole: str, *, down: bool, across: bool) -> Self:
        cell = cls()
        cell.whole, cell.down, cell.across = whole, down, across
        return cell


@dataclass(frozen=True)
class Cell:
    text: object
    line: int | None = None
    column: str = ""
    """Its heading or caption."""
    index: int | None = None
    """Of its column in the sheet, from 0."""


@dataclass(frozen=True)
class Row:
    """Its cells are trimmed, and the last is not empty unless it is merged with one that is not."""

    number: int
    cells: Sequence[str]
    hidden: bool = False
    turned: tuple[int, Sequence[int]] | None = None
    """If it is a column of the sheet: that column's index, and each cell's line."""
    padded_to: int = 0
    """In a text file, how many cells the line has with its empty ones."""
    ours: bool = False
    """Of a report that we wrote, where a caption is followed by its value, whatever that says."""

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell]

    @property
    def filled_cells(self) -> list[Cell]:
        return [self.cell(column) for column in self.filled]

    def text(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def cell(self, column: int, title: str = "") -> Cell:
        if self.turned:
            index, lines = self.turned
            return Cell(self.text(column), lines[min(column, len(lines) - 1)], title, index)
        return Cell(self.text(column), self.number, title, column)


@dataclass(frozen=True)
class Sheet:
    name: str | None
    rows: Iterator[Row]
    values_only: bool = False
    """Its formats could not be read."""
    separator: str | None = None
    comments: Sequence[tuple[int, str]] = ()
    """The notes attached to its cells, each with its line."""
    uses: dict[tuple[int, int], tuple[Use, str | None]] = field(default_factory=dict)
    """What was made of its cells, and for which field, by line and column."""
    noughts: set[int] = field(default_factory=set)
    """The lines where a formula's 0 was taken as a value."""

    def mark(self, cell: Cell, use: Use, name: str | None = None) -> None:
        if use == "value" and cell.line and isinstance(cell.text, Nought):
            self.noughts.add(cell.line)
        if cell.line and cell.index is not None and cell.line <= MOST_LINES_SHOWN:
            self.uses[cell.line, cell.index] = use, name


@dataclass(frozen=True)
class Layout:
    columns: Vocabulary
    captions: Vocabulary
    required: Sequence[str]
    """A row with a number in one of these columns is data. A table has the first only once."""
    group: str
    """The column that says which test a row belongs to."""
    most_in_group: int
    overlong: str
    """The wording of the refusal of more rows than that in one test."""
    thousands: Sequence[str] = ()
    """Fields whose values run to thousands, where 2,027 may be a whole number."""
    order: str | None = None
    """The column that numbers a test's points."""
    of_a_tin: Sequence[str] = ()
    """Columns that may stand several times, once for each tin."""
    common: Sequence[str] = ()
    """What a test may take from the one before it on the sheet."""
    own: Sequence[str] = ()
    """What it never takes from another."""
    pointers: Sequence[Pointer] = ()

    def taught(self, pointers: Sequence[Pointer]) -> "Layout":
        """With what the laboratory has pointed at, as far as it concerns such a table."""
        lines = {each.caption: each.field for each in pointers if each.kind == "line"}
        known = self.columns.knows, self.captions.knows
        own = [p for p in pointers if not p.field or known[p.kind != "column"](p.field)]
        return replace(self, captions=self.captions.taught(lines), pointers=own)

    def pointing_at(self, caption: str) -> Sequence[Pointer]:
        """The saved columns that are known by that heading."""
        return self._by_heading.get(folded(caption), ()) if self._by_heading else ()

    @cached_property
    def _by_heading(self) -> dict[str, list[Pointer]]:
        found: dict[str, list[Pointer]] = {}
        for pointer in (each for each in self.pointers if each.kind == "column"):
            found.setdefault(folded(pointer.caption), []).append(pointer)
        return found

    @property
    def measured(self) -> tuple[str, ...]:
        return (*self.required, self.order) if self.order else tuple(self.required)


def is_number(cell: object) -> bool:
    """Whether it is meant as one. A mistyped number is refused later, and not passed over."""
    return bool(_NUMERIC.match(str(cell))) and not _NO_NUMBER.match(str(cell))


def at(refusal: Refusal, line: int | None, column: str | None = None) -> Refusal:
    refusal.line, refusal.column = line, column
    return refusal


def check_stored(name: str, cell: Cell) -> None:
    """Refuses what a spreadsheet has put in place of a value."""
    if isinstance(cell.text, Failed):
        refusal = refuse("file.error-cell", name, error=str(cell.text))
    elif isinstance(cell.text, Uncomputed):
        refusal = refuse("file.formula-without-value", name)
    elif isinstance(cell.text, Nought) and name in _NEVER_NOTHING:
        refusal = refuse("file.formula-gives-zero", name)
    elif isinstance(cell.text, Dated) and name not in _DAYS:
        refusal = refuse("file.turned-into-date", name, day=str(cell.text))
    else:
        return
    raise at(refusal, cell.line, cell.column)


def is_lost_figure(name: str, text: object) -> bool:
    """A computed figure is only compared with ours, so a spoiled one can be left out."""
    return name.startswith("stated_") and isinstance(text, Failed | Uncomputed | Dated | Nought)
