"""Values in the unit that their heading names, turned into ours."""

import re
from dataclasses import replace
from decimal import Decimal

from ....domain.core.numbers import read_number
from ....domain.core.objections import Refusal, refuse
from ..sheet import Cell, Exact, PerCent, Struck

_FRACTION = r"д\. ?ед?|д ед|дол(?:и|ей|ях|я)(?: ед\w*)?|отн\. ?ед|fraction|decimal"
_CUBED = r"[3³]"
_CM, _MM = r"[сc][мm]|сантиметр\w*|centimet\w+", r"мм|mm|миллиметр\w*|millimet\w+"
_DIVISIONS = r"дел(?:ени\w+)?|div(?:s|isions?)?"
_DIVISIONS_OF = rf"(?:(?<!цена )(?:{_DIVISIONS})\W*(?:по |of )?|[xх] ?)?"
# By the ending of a field's name, each unit with the power of ten that gives ours.
_POWERS: dict[str, dict[str, int | None]] = {
    "_g": {
        "кг|kg|килограмм\\w*|kilogram\\w*": 3,
        "гр?|g|грамм\\w*": 0,
        "мг|mg|кн|kn|lbs?|oz": None,
    },
    "_cm3": {
        f"[сc][мm]{_CUBED}|мл|ml|cc": 0,
        f"(?:дм|dm){_CUBED}|л|l|литр\\w*": 3,
        f"[мm]{_CUBED}": 6,
        f"(?:мм|mm){_CUBED}": -3,
        f"(?:ft|in){_CUBED}|cu\\.? ?ft": None,
    },
    "_density": {
        f"(?:кг|kg) ?/ ?[мm]{_CUBED}": -3,
        f"(?:[гg] ?/ ?[сc][мm]|(?:[тt]|mg) ?/ ?[мm]|(?:кг|kg) ?/ ?(?:дм|dm)){_CUBED}": 0,
        "кг|kg|кн|kn|lbs?|pcf": None,
    },
    "_pct": {"%": 0, _FRACTION: 2},
    "_m": {_CM: -2, _MM: -3, "[мm]": 0, "ft|feet": None},
    "_mm": {
        rf"{_DIVISIONS_OF}0[.,]01 ?(?:{_MM})|1/100 ?(?:{_MM})|сот\w+ (?:дол\w+ )?(?:{_MM})": -2,
        rf"{_DIVISIONS_OF}0[.,]001 ?(?:{_MM})|мкм|[µμ]m": -3,
        _CM: 1,
        _MM: 0,
        rf"{_DIVISIONS}|in(?=\W*$)|inch\w*|дюйм\w*": None,
    },
    "_mpa": {"мпа|mpa": 0, "кпа|kpa": -3, "(?:кгс?|kgf) ?/ ?[сc][мm][2²]": -1},
}
_UNITS = {
    ending: [
        (re.compile(rf"(?<![^\W\d])(?:{unit})(?!\w)", re.I), power) for unit, power in each.items()
    ]
    for ending, each in _POWERS.items()
}
_ANY_UNIT = re.compile(
    "[(\\[]?(?:в |in )?(?:{})\\.?[)\\]]?".format(
        "|".join(u for each in _POWERS.values() for u in each)
    ),
    re.I,
)
_AMOUNT = re.compile(r"\d+(?:[ \xa0]\d{3})*(?:[.,]\d+)?")
_WITH_UNIT = re.compile(
    r"((?:до |to |от )?[-+−]?\d[-–—…\d\s.,]*?|от .* до [\d.,]+)\s?([^\d\s.,–-].{,9})"
)


def is_measure(name: str) -> bool:
    return name.endswith(tuple(_POWERS))


def is_unit(text: str) -> bool:
    return bool(_ANY_UNIT.fullmatch(text))


def power_in(name: str, caption: str) -> int | None:
    """None if the caption names no unit. Of several the first counts: "МПа (кгс/см2)"."""
    units = next((each for ending, each in _UNITS.items() if name.endswith(ending)), [])
    found = [(hit, power) for unit, power in units if (hit := unit.search(caption))]
    if not found:
        return None
    hit, power = min(found, key=lambda each: each[0].start())
    if power is None:
        raise refuse("file.wrong-unit", name, unit=hit[0])
    return power


def in_our_unit(name: str, cell: Cell, power: int | None) -> Cell:
    """A unit in the cell outranks the heading's. What is no number is left to be refused."""
    text = str(cell.text)
    if isinstance(cell.text, PerCent | Struck) or not is_measure(name):
        return cell
    if (own := _WITH_UNIT.fullmatch(text)) and is_unit(own[2]):
        if (its_own := power_in(name, own[2])) is None:
            return cell
        cell, power = replace(cell, text=(text := own[1].strip())), its_own
    elif isinstance(cell.text, Exact) and (shown := power_in(name, cell.text.unit)) is not None:
        power = shown
    if not power:
        return cell
    try:
        number = read_number(text).scaleb(power)
        return replace(
            cell, text=Exact(f"{number.normalize() if name.endswith('_m') else number:f}")
        )
    except Refusal:  # Several, such as a range of depths.
        return replace(cell, text=_AMOUNT.sub(lambda each: _scaled(each[0], power), text[:200]))


def _scaled(amount: str, power: int) -> str:
    return format(Decimal("".join(amount.split()).replace(",", ".")).scaleb(power), "f")
