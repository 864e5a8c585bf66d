"""Rows of cells, whatever kind of file they came from, and what a table in them should hold."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...domain.core.objections import Refusal, refuse
from .captions import Vocabulary

MOST_COLUMNS = 200
NOT_GIVEN = ("-", "–", "—")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")
_DATE = re.compile(r"\d{1,4}[./-]\d{1,2}[./-]\d{2,4}|\d{1,2} [^\W\d]{3,}")


# A cell is its text. These say what more a workbook knows about it.


class Exact(str):
    """A real number, so its point is a decimal mark."""


class Dated(str):
    """A real date."""


class Failed(str):
    """An error value, such as #REF!."""


class Uncomputed(str):
    """A formula that was saved without its value."""


class Struck(str):
    """Struck through, and so discarded."""


class Covered(str):
    """Empty, as part of a merged range."""


@dataclass(frozen=True)
class Row:
    """Its cells are trimmed, and the last is not empty."""

    number: int
    cells: Sequence[str]
    hidden: bool = False


@dataclass(frozen=True)
class Sheet:
    name: str | None
    rows: Iterator[Row]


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
    """A row with a number in one of these columns is data."""
    group: str
    """The column that says which test a row belongs to."""
    most_in_group: int
    overlong: str
    """The wording of the refusal of more rows than that in one test."""
    thousands: Sequence[str] = ()
    """Fields whose values run to thousands, where 2,027 may be a whole number."""


def is_number(cell: object) -> bool:
    """Whether it is meant as one. A mistyped number is refused later, and not passed over."""
    return bool(_NUMERIC.match(str(cell))) and not _DATE.match(str(cell))


def at(refusal: Refusal, line: int | None, column: str | None = None) -> Refusal:
    refusal.line, refusal.column = line, column
    return refusal


def check_stored(name: str, cell: Cell) -> None:
    """Refuses what a spreadsheet has put in place of a value."""
    if isinstance(cell.text, Failed):
        refusal = refuse("file.error-cell", name, error=str(cell.text))
    elif isinstance(cell.text, Uncomputed):
        refusal = refuse("file.formula-without-value", name)
    elif isinstance(cell.text, Dated) and name not in ("sampled_on", "tested_on", "tested_until"):
        refusal = refuse("file.turned-into-date", name, day=str(cell.text))
    else:
        return
    raise at(refusal, cell.line, cell.column)


def is_lost_figure(name: str, text: object) -> bool:
    """A computed figure is only compared with ours, so a spoiled one can be left out."""
    return name.startswith("stated_") and isinstance(text, Failed | Uncomputed | Dated)
