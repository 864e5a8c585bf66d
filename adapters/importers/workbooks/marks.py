"""What a sheet shows beyond its values, and what a number means under its format."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from ..sheet import Exact, PerCent, Recast

_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]0+', re.IGNORECASE)
_LONGEST_FORMAT = 255

Place = tuple[int, int]
"""A row and a column, from 0."""


@dataclass(frozen=True)
class Style:
    per_cent: bool = False
    places: int = 0
    width: int = 0
    """Of a whole number that is shown with leading zeros."""
    unit: str = ""
    recast: bool = False


@dataclass
class Marks:
    styles: dict[Place, Style] = field(default_factory=dict)
    standing: dict[Place, str] = field(default_factory=dict)
    """Of cells that are struck through, the text that is not."""
    errors: dict[Place, str] = field(default_factory=dict)
    formulas: set[Place] = field(default_factory=set)
    zero_formulas: set[Place] = field(default_factory=set)
    """Where only those that give 0 are known."""
    never_calculated: bool = False
    """The file asks to be calculated when it is opened."""
    without_value: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    comments: dict[int, str] = field(default_factory=dict)
    """By row, the notes on its cells."""
    merged: list[tuple[Place, Place]] = field(default_factory=list)

    def comment(self, row: int, text: str) -> None:
        self.comments[row] = " ".join(f"{self.comments.get(row, '')} {text[:300]}".split())[:300]

    def strike(self, place: Place, runs: list[tuple[str, bool]]) -> None:
        """Each run of a cell's text, and whether it is struck through."""
        if any(struck and text.strip() for text, struck in runs):
            self.standing[place] = "".join(text for text, struck in runs if not struck)


@lru_cache(maxsize=256)
def style_of(code: str) -> Style:
    bare = _LITERAL.sub("", code[:_LONGEST_FORMAT]).partition(";")[0]
    places = re.search(r"\.(0*)", bare)
    if re.search(r"[0#]e[+-]0|\?/", code[:_LONGEST_FORMAT], re.IGNORECASE):
        return Style(recast=True)
    return Style(
        per_cent="%" in bare,
        places=min(len(places[1]), 9) if places else 0,
        width=len(bare) if set(bare) == {"0"} else 0,
        unit=re.sub(r'[0#?.,"\\]|_.|\[[^\]]*\]|General', "", code[:40].partition(";")[0]).strip(),
    )


def number_text(value: float, style: Style) -> str:
    """Every digit that was typed, and the trailing zeros that are shown."""
    if not abs(value) < 1e15:
        return Exact(f"{value:G}")
    number = _without_noise(value * 100 if style.per_cent else value)
    places = max(style.places, -int(number.as_tuple().exponent))
    kind = Recast if style.recast else PerCent if style.per_cent else Exact
    text = kind(f"{number:.{places}f}".zfill(style.width))
    if style.unit:
        text.unit = style.unit
    return text


def _without_noise(value: float) -> Decimal:
    """A spreadsheet holds 15 digits, and a subtraction spoils the last few: 25.0999999999999."""
    if value.is_integer() or abs(value) < 1e-12:
        return Decimal(int(value))
    short = Decimal(f"{value:.12g}")
    return short if len(short.as_tuple().digits) <= 9 else Decimal(f"{value:.15g}")
