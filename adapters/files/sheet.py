"""Rows of cells, whatever kind of file they came from, and what a table in them should hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...domain.objections import Refused
from .captions import Vocabulary

MOST_COLUMNS = 200
NOT_GIVEN = ("-", "–", "—")
_NUMERIC = re.compile(r"[-+−]?[.,]?\d")
_DATE = re.compile(r"\d{1,4}[./-]\d{1,2}[./-]\d{2,4}|\d{1,2} [^\W\d]{3,}")


@dataclass(frozen=True)
class Row:
    """Its cells are trimmed, and the last is not empty."""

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
    """A row with a number in one of these columns is data."""
    group: str
    """The column that says which test a row belongs to."""
    thousands: Sequence[str] = ()
    """Fields whose values run to thousands, where 2,027 may be a whole number."""


def is_number(cell: object) -> bool:
    """Whether it is meant as one. A mistyped number is refused later, and not passed over."""
    return bool(_NUMERIC.match(str(cell))) and not _DATE.match(str(cell))


def at(refused: Refused, line: int | None, column: str | None = None) -> Refused:
    refused.line, refused.column = line, column
    return refused
