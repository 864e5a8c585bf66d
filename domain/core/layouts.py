"""What a laboratory has shown of its own sheets, where their captions do not tell."""

import re
from typing import Literal

from pydantic import BaseModel, ConfigDict

from .numbers import shown
from .objections import refuse

_ALIKE = str.maketrans("АВСЕНКМОРТХ", "ABCEHKMOPTX")


class Pointer(BaseModel):
    """Where a field stands.

    A `column` is `offset` columns right of the heading `caption`; with no caption it is of a table
    that has no header and is `width` wide. A `line` has its value after `caption`. A `cell` has no
    caption, and stands in `line`, `offset` columns from the left.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    kind: Literal["column", "line", "cell"]
    field: str | None
    """None for what is not to be read."""
    caption: str = ""
    offset: int = 0
    line: int = 0
    width: int = 0

    def same_place(self, other: "Pointer") -> bool:
        return self == other.model_copy(update={"field": self.field})


def letters(column: int) -> str:
    """As a spreadsheet names the column, which counts from 0."""
    return (letters(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)


def read_address(typed: str) -> tuple[int, int]:
    """D5 as its line and its column. Russian letters that look the same are taken too."""
    found = re.fullmatch(
        r"([A-Z]{1,2}) ?([1-9][0-9]{0,5})", typed.strip().upper().translate(_ALIKE)
    )
    if not found:
        raise refuse("layout.not-a-cell", "cell", typed=shown(typed))
    column = sum((ord(each) - ord("A") + 1) * 26**n for n, each in enumerate(reversed(found[1])))
    return int(found[2]), column - 1
