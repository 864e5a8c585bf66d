"""One cell that holds a caption with its value, or several such."""

import re
from contextlib import suppress

from ....domain.core.objections import Refusal
from ..captions import OTHER, Vocabulary
from .days import DAY
from .units import is_measure, is_unit, power_in

PARTING = re.compile(r":|=|_{2,}| [-–—] ")
PLACE = re.compile(r"(?:скв(?:ажина|\.)?|шурф|выработка|borehole) ?[№#]? ?\w{,4}-?\d\w*", re.I)
SAMPLE = re.compile(
    r"(?:проба|образец|лаб(?:ораторный|\.)? ?(?:номер|№)|sample(?: no\.?)?) ?[№#]? ?(\S*\d\S*)",
    re.I,
)
_AMOUNT = r"\d{1,9}(?: \d{3})?(?:[.,]\d{1,9})?"
_ENDS_IN_AMOUNT = re.compile(
    rf"(?<!\b[сcд][мm]) ((?:{_AMOUNT}[-–])?{_AMOUNT} ?([^\d\s.,]\S{{,5}})?)$"
)
_ENDS_IN_DAY = re.compile(rf" («?(?:{DAY})(?: ?г\.?)?)$")
_BREAK = re.compile(r"[,;]\s+|\s\s+|\n")
_WORD_BEGINS = re.compile(r"(?<=[\s_])[^\W\d_]")
_LONGEST = 300


def parted(cell: str, captions: Vocabulary) -> tuple[str, str]:
    caption, *value = PARTING.split(cell, maxsplit=1)
    if not value and len(cell) < _LONGEST:
        if amount := _ENDS_IN_AMOUNT.search(cell):
            name = captions.name_of(cell[: amount.start()])
            # "…крупнее 10 мм" ends a caption, and is not its value.
            if name and is_measure(name) and (not amount[2] or _fits(name, amount[2])):
                return cell[: amount.start()], amount[1]
        day = _ENDS_IN_DAY.search(cell)
        if day and captions.name_of(cell[: day.start()]) == "sampled_on":
            return cell[: day.start()], day[1]
    return caption.strip(), re.sub(" *_{2,} *", " ", "".join(value)).strip("_ ")


def pieces(cell: str, captions: Vocabulary) -> list[str]:
    """A whole line of a form may be typed into one cell: "Объект: Дорога  Проба: 114"."""
    if len(cell) > _LONGEST:
        return [cell]
    if not PARTING.search(cell):
        parts = _BREAK.split(cell)
        return parts if parts[1:] and all(_tells(part, captions) for part in parts) else [cell]
    caption, value = PARTING.split(cell, maxsplit=1)
    if (own := captions.name_of(caption)) and PARTING.search(value):
        for word in _WORD_BEGINS.finditer(cell, len(cell) - len(value)):
            following, *rest = re.split(r":|=|_{2,}", cell[word.start() :], maxsplit=1)
            name = captions.name_of(following) if rest and _may_be(following, captions) else None
            # «Объект: дорога, участок: 2» is all the site.
            if name not in (None, own) and (name != OTHER or following[0].isupper()):
                return [
                    cell[: word.start()].rstrip(",; \n"),
                    *pieces(cell[word.start() :], captions),
                ]
    return [cell]


def _may_be(caption: str, captions: Vocabulary) -> bool:
    return caption.count(" ") <= 6 and captions.is_bare(caption)


def _tells(part: str, captions: Vocabulary) -> bool:
    return bool(PLACE.fullmatch(part) or SAMPLE.fullmatch(part) or parted(part, captions)[1])


def _fits(name: str, unit: str) -> bool:
    with suppress(Refusal):
        return is_unit(unit) and power_in(name, unit) is not None
    return True
