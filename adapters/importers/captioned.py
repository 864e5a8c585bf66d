"""The "caption: value" lines above and below a table."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from ...domain.core.fields import folded
from ...domain.core.numbers import shown
from ...domain.core.objections import Refusal, refuse
from ...domain.core.times import written_day
from .captions import Vocabulary
from .header import in_our_unit
from .sheet import Cell, Covered, Row, Struck, at, check_stored, is_lost_figure, is_number

_UNIT = r"(?:[гg]/[сc][мm][3³]|[сc][мm][3³]|[гg]|[мm]|%)"
_PARTING = re.compile(r":|=|_{2,}| [-–—] ")
_AMOUNT = r"\d{1,9}(?: \d{3})?(?:[.,]\d{1,9})?"
_ENDS_IN_AMOUNT = re.compile(rf"(?<![сc][мm]) ({_AMOUNT} ?{_UNIT}?)$")
_WITH_UNIT = re.compile(rf"({_AMOUNT}) ?{_UNIT}")
_TESTED = re.compile(
    r"(?:дат[аы] (?:проведения |начала |окончания )?испытани|dates? of (?:the )?test|test date)"
    r"(.*?)(?=дат[аы]|date|отб[ои]р|$)"
)
_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{2,4}|\d\d?»? [а-яa-z]{3,9}\.? \d{4}")
_CELLS_READ = 24
_LONGEST_CAPTION = 300
_MEASURES = ("_g", "_cm3", "_pct", "_density", "_m")


def captioned(row: Row, captions: Vocabulary) -> Iterator[tuple[str, Cell]]:
    seen = [cell for cell in row.cells if not isinstance(cell, Covered | Struck)]
    cells = [cell for cell in seen if cell.strip("_ ")][:_CELLS_READ]
    # With no room between a bare caption and the last cell, that cell can only be its value.
    side_by_side = len(cells) == 2 and seen[-2:] == cells and not _PARTING.search(cells[0])
    while cells:
        caption, value = _parted(cells.pop(0).lstrip("# "), captions)
        name = captions.name_of(caption)
        if name is None:
            continue
        measure = name.endswith(_MEASURES)
        if measure and not value and cells and re.fullmatch(_UNIT, cells[0]):
            cells.pop(0)
        if not value and cells and (side_by_side or not _is_next_caption(cells, captions)):
            value = cells.pop(0)
            value = value.strip("_ ") if value.startswith("__") or value.endswith("__") else value
        if is_lost_figure(name, value):
            continue
        check_stored(name, Cell(value, row.number, shown(caption)))
        if measure and value.isdecimal() and cells and cells[0].isdecimal():
            refusal = refuse("file.value-split", name, one=shown(value), other=shown(cells[0]))
            raise at(refusal, row.number, shown(caption))
        unit = cells[0] if cells and len(cells[0]) < 8 else ""
        if value and in_our_unit(name, f"{caption} {unit}".strip(), row.number):
            bare = _WITH_UNIT.fullmatch(value) if measure else None
            yield name, Cell(bare[1] if bare else value, row.number, shown(caption))


def days_of_testing(row: Row) -> Iterator[date]:
    """Appendix Б has two dates on one line. One that cannot be read is no reason to refuse."""
    cells = (
        cell for cell in row.cells[: 4 * _CELLS_READ] if not isinstance(cell, Covered | Struck)
    )
    for line in _TESTED.findall(folded(" ".join(cells)[:2000])):
        for typed in _DAY.findall(line):
            with suppress(Refusal):
                yield written_day(typed)


def _parted(cell: str, captions: Vocabulary) -> tuple[str, str]:
    caption, *value = _PARTING.split(cell, maxsplit=1)
    if not value and len(cell) < _LONGEST_CAPTION and (amount := _ENDS_IN_AMOUNT.search(cell)):
        name = captions.name_of(cell[: amount.start()])
        if name and name.endswith(_MEASURES):
            return cell[: amount.start()], amount[1]
    return caption.strip(), "".join(value).strip("_ ")


def _is_next_caption(cells: list[str], captions: Vocabulary) -> bool:
    """A line of the form that was left blank is followed by the next caption, not by a value.

    A value may begin as a caption does: "Место отбора; Скважина 5".
    """
    caption, value = _parted(cells[0], captions)
    if not captions.name_of(caption) or is_number(cells[0]):
        return cells[0].endswith(":")
    return bool(value) or not re.search(r"(?<![сc][мm])\d+\w?$", caption)
