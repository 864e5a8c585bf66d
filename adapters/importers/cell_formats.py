"""What a workbook's number means under its format."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from xml.etree.ElementTree import Element

from .sheet import Dated, Exact

# ECMA-376, part 1, 18.8.30. Only the places, the per-cent sign and being a date matter here.
_BUILT_IN = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)), "d"),
    9: "0%",
    10: "0.00%",
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]0+', re.IGNORECASE)
_LONGEST_FORMAT = 255


@dataclass(frozen=True)
class Style:
    dated: bool = False
    per_cent: bool = False
    places: int = 0
    width: int = 0
    """Of a whole number that is shown with leading zeros."""
    struck: bool = False


def styles_in(sheet: Element) -> list[Style]:
    """In the order by which cells refer to them."""
    codes = _BUILT_IN | {
        int(each.attrib["numFmtId"]): each.get("formatCode", "")[:_LONGEST_FORMAT]
        for each in sheet.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = {
        number
        for number, font in enumerate(sheet.iterfind("{*}fonts/{*}font"))
        if any(line.get("val", "1") in ("1", "true") for line in font.iterfind("{*}strike"))
    }
    return [
        _style(codes.get(int(each.get("numFmtId", 0)), ""), int(each.get("fontId", 0)) in struck)
        for each in sheet.iterfind("{*}cellXfs/{*}xf")
    ]


@lru_cache(maxsize=256)
def _style(code: str, struck: bool) -> Style:
    bare = _LITERAL.sub("", code).partition(";")[0]
    places = re.search(r"\.(0*)", bare)
    return Style(
        dated=bool(re.search("[dmyhs]", bare, re.IGNORECASE)),
        per_cent="%" in bare,
        places=min(len(places[1]), 9) if places else 0,
        width=len(bare) if set(bare) == {"0"} else 0,
        struck=struck,
    )


def number_text(stored: str, style: Style, epoch: date) -> str:
    """Every digit that was typed, and the trailing zeros that are shown."""
    value = float(stored)
    if style.dated:
        return Dated(epoch + timedelta(int(value)) if 0 <= value < 2_900_000 else stored)
    if not abs(value) < 1e15:
        return Exact(stored[:40])
    number = _without_noise(value * 100 if style.per_cent else value)
    places = max(style.places, -int(number.as_tuple().exponent))
    return Exact(f"{number:.{places}f}".zfill(style.width))


def _without_noise(value: float) -> Decimal:
    """A spreadsheet holds 15 digits, and a subtraction spoils the last few: 25.0999999999999."""
    if value.is_integer() or abs(value) < 1e-12:
        return Decimal(int(value))
    short = Decimal(f"{value:.12g}")
    return short if len(short.as_tuple().digits) <= 9 else Decimal(f"{value:.15g}")
