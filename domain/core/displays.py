"""The lines of text in which instruments give what they display.

Each pattern is of a whole line, so that a part of one is never a reading.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import TypeAlias

LONGEST_LINE = 200


class NoReading(StrEnum):
    """Why a line is none, the most telling first."""

    OVERLOADED = "overloaded"
    UNSTABLE = "unstable"
    UNIT = "unit"
    TARE = "tare"
    COUNT = "count"
    TOTAL = "total"
    ERROR = "error"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Display:
    """A stable value, in g or mm."""

    value: Decimal
    unit: str
    step: Decimal
    """What its last digit is worth."""
    net: bool = False


Parsed: TypeAlias = Display | NoReading

AMOUNT = r"(?P<sign>[-+])? *(?P<digits>[0-9]{1,12}(?:[.,][0-9]{1,8})?)"
UNIT = r"(?P<unit>[^\W\d_]{1,5}|%)"
_UNITS = {
    **dict.fromkeys(("g", "г"), ("g", 0)),
    **dict.fromkeys(("kg", "кг"), ("g", 3)),
    **dict.fromkeys(("mg", "мг"), ("g", -3)),
    **dict.fromkeys(("mm", "мм"), ("mm", 0)),
}
_PIECES = ("pc", "pcs", "шт")
# A keyboard instrument presses keys, and under the Russian layout they give these letters.
_SAME_KEYS = str.maketrans(
    "йцукенгшщзхъфывапролджэячсмитьбюЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮ",
    "qwertyuiop[]asdfghjkl;'zxcvbnm,.QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>",
)


def display_of(found: re.Match[str], unit: str | None = None, *, net: bool = False) -> Parsed:
    """From a match of `AMOUNT` and, unless `unit` is given, of `UNIT`. The digits are kept."""
    named = (unit or found["unit"]).lower()
    if named not in _UNITS:
        return NoReading.COUNT if named in _PIECES else NoReading.UNIT
    own, power = _UNITS[named]
    digits = Decimal(found["digits"].replace(",", ".")).scaleb(power)
    value = Decimal(format(-digits if found["sign"] == "-" and digits else digits, "f"))
    step = Decimal(1).scaleb(int(digits.as_tuple().exponent))
    return Display(value, own, Decimal(format(step, "f")), net)


def _by_marks(line: str, **marks: str) -> NoReading:
    found = (NoReading(why) for why, pattern in marks.items() if re.match(pattern, line))
    return next(found, NoReading.UNKNOWN)


def mt_sics(line: str) -> Parsed:
    if found := re.fullmatch(rf"S S +{AMOUNT} +{UNIT}", line):
        return display_of(found)
    return _by_marks(
        line, unstable="S [DI]", overloaded=r"S [-+]$", tare="T[AI]? ", error="E[SLT]$"
    )


def a_and_d(line: str) -> Parsed:
    if found := re.fullmatch(rf"ST[,;](?=[-+]){AMOUNT}[,;]? *{UNIT}", line):
        return display_of(found)
    return _by_marks(
        line,
        unstable="US[,;]",
        overloaded="OL[,;]",
        tare="(PT|T ?)[,;]",
        count="QT[,;]",
        error="EC[,;]",
    )


def sbi(line: str) -> Parsed:
    """These print N whether or not a tare is set, so it tells nothing."""
    value, whole = rf"(?:[NG]#? +|(?=[-+])){AMOUNT}", re.sub(r"\[([0-9]{1,2})\]", r"\1", line)
    if found := re.fullmatch(rf"{value} *{UNIT}", whole):
        return display_of(found)
    overloaded = r"(Stat +)?(H|L|High|Low)$"
    return _by_marks(
        whole,
        unstable=f"{value}$",
        overloaded=overloaded,
        tare=r"P?T[12]?#? +[-+]",
        count="Qnt ",
        total=r"(Tot|Sum)",
        error="(Stat +)?(Err|ERR)",
    )


def ohaus(line: str) -> Parsed:
    after = r"(?: +(?P<kind>N|NET|G|B))?(?: +[0-9]{2}:[0-9]{2}:[0-9]{2})?"
    if found := re.fullmatch(rf"(?:(?P<named>Gross|Net): *)?{AMOUNT} +{UNIT}{after}", line):
        return display_of(found, net=(found["kind"] or found["named"] or "").startswith("N"))
    return _by_marks(
        line,
        total="(?i).*TOTAL",
        unstable=r"[-+ 0-9.]+\w+ +\?",
        tare=r"Tare|.* P?T$",
        overloaded="(?i)(over|under) ?load|Err(or)? ?8",
        error="ES$",
    )


def cas(line: str) -> Parsed:
    if found := re.fullmatch(rf"ST,(?P<kind>GS|NT),? *{AMOUNT}[, ]*{UNIT}", line):
        return display_of(found, net=found["kind"] == "NT")
    return _by_marks(line, unstable="US,", overloaded="OL,", tare="ST,(TR|PT)")


def vibra(line: str) -> Parsed:
    """After the unit come a letter or a space for the kind of value, and one for its state."""
    amount = rf"(?=[-+]){AMOUNT} ?(?P<unit>[A-Z]{{2}}|G|%)"
    if found := re.fullmatch(rf"{amount}(?P<kind>[ LGHde])S", line):
        return display_of(found, net=found["kind"] == "e")
    return _by_marks(
        line,
        unstable=f"{amount}.U$",
        overloaded=f"{amount}.E$",
        total=f"{amount}T",
        tare=f"{amount}[fP]",
        count=f"{amount}U",
    )


def mitutoyo(line: str, channel: str = "1") -> Parsed:
    """It sends no unit. Millimetres have at most three decimals, and inches more."""
    if found := re.fullmatch(rf"0{channel}A(?=[-+]){AMOUNT}", line):
        inches = len(found["digits"].partition(".")[2]) > 3
        return NoReading.UNIT if inches else display_of(found, "mm")
    return _by_marks(line, error="9[0-9][0-9]$")


PARSERS: Mapping[str, Callable[[str], Parsed]] = {
    "mt-sics": mt_sics,
    "and": a_and_d,
    "cas": cas,
    "vibra": vibra,
    "sbi": sbi,
    "mitutoyo": mitutoyo,
    "ohaus": ohaus,
}
"""The strictest first."""


def in_latin(typed: str) -> str:
    """Under the Russian layout a ? arrives as a comma, which then stands alone."""
    return re.sub(r" ,(?= |$)", " ?", typed).translate(_SAME_KEYS)


def keyed(typed: str) -> Parsed:
    """What an instrument has typed as a keyboard, in any of the protocols and either layout."""
    line = in_latin(typed.strip()[: LONGEST_LINE + 1])
    if len(line) > LONGEST_LINE:
        return NoReading.UNKNOWN
    tried = [parse(line) for parse in PARSERS.values()]
    if bare := re.fullmatch(rf"{AMOUNT}{UNIT}", line):
        tried.append(display_of(bare))
    readings = (each for each in tried if isinstance(each, Display))
    reasons = (why for why in NoReading if why in tried)
    return next(readings, None) or next(reasons)
