"""The "caption: value" lines above, below and beside a table."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from ....domain.core.fields import folded
from ....domain.core.numbers import shown
from ....domain.core.objections import Refusal, located, refuse
from ....domain.core.times import written_day
from ..captions import OTHER, Vocabulary
from ..sheet import Cell, Covered, Mended, Row, Struck, at, check_stored, is_lost_figure, is_number
from .units import in_our_unit, is_measure, is_unit, power_in

_PARTING = re.compile(r":|=|_{2,}| [-–—] ")
_ENDS_IN_AMOUNT = re.compile(r"(?<![сc][мm]) (\d{1,9}(?: \d{3})?(?:[.,]\d{1,9})? ?(\D\S{,5})?)$")
_NAMED = re.compile(
    r"(?:проба|образец|лаб(?:ораторный|\.)? ?(?:номер|№)|sample(?: no\.?)?) ?[№#]? ?(\S*\d\S*)",
    re.I,
)
_TESTED = re.compile(
    r"(?:дат[аы] (?:проведения |начала |окончания )?испытани|dates? of (?:the )?test|test date)"
    r"(.*?)(?=дат[аы]|date|отб[ои]р|$)"
)
_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{2,4}|\d\d?»? [а-яa-z]{3,9}\.? \d{4}")
_HINT = re.compile(r"\(\D*\)")
_CELLS_READ = 24
_LONGEST_CAPTION = 300


@dataclass
class Aside:
    """A row outside a table's body, and what it gives."""

    row: Row
    values: list[tuple[str, Cell]] = field(default_factory=list)
    captions: list[tuple[str, Cell]] = field(default_factory=list)
    """Also those that were left blank."""
    days: list[date] = field(default_factory=list)
    rest: list[Cell] = field(default_factory=list)
    """The cells that gave nothing."""
    subtitle: Cell | None = None
    """A test's name in a line such as "Sample 114", which a caption outranks."""

    @property
    def struck(self) -> list[Cell]:
        cells = map(self.row.cell, self.row.filled)
        return [cell for cell in cells if isinstance(cell.text, Struck | Mended)]


def asides(rows: Sequence[Row], captions: Vocabulary) -> Iterator[Aside]:
    taken = None
    for row, below in zip(rows, [*rows[1:], None], strict=False):
        if row is taken:
            continue
        if below and stands_over(row, below, captions):
            taken, aside = below, Aside(row)
            for column in sorted({*row.filled, *below.filled}):
                _read(aside, _standing([row.cell(column), below.cell(column)]), captions, True)
            yield aside
            yield Aside(below)
        else:
            yield aside_of(row, captions)


def aside_of(row: Row, captions: Vocabulary) -> Aside:
    aside, cells = Aside(row), _standing([row.cell(column) for column in row.filled])
    # With no room between a bare caption and the last cell, that cell is its value.
    close = len(cells) == 2 and not _parted_by_blank(row, *cells)
    _read(aside, cells, captions, close and not _PARTING.search(str(cells[0].text)))
    if not aside.values and len(cells) == 1 and (named := _NAMED.fullmatch(str(cells[0].text))):
        aside.subtitle = replace(cells[0], text=named[1])
    return aside


def stands_over(row: Row, below: Row, captions: Vocabulary) -> bool:
    """Captions in a row, with their values under them."""
    if below.number != row.number + 1 or len(row.filled) < 2 or any(map(is_number, row.cells)):
        return False
    bare = [column for column in row.filled if _is_caption(row.cells[column], captions, alone=True)]
    if len(bare) < 2 or bare[0] != row.filled[0] or not any(map(below.text, bare)):
        return False
    first = below.cells[column := below.filled[0]]
    same = captions.name_of(first) == captions.name_of(row.text(column))
    # The next line of a form begins with a caption too. A value only begins as its own does.
    return set(below.filled) <= set(row.filled) and (same or not _is_caption(first, captions))


def _standing(cells: Sequence[Cell]) -> list[Cell]:
    return [c for c in cells if str(c.text).strip("_ ") and not isinstance(c.text, Struck)]


def _parted_by_blank(row: Row, left: Cell, right: Cell) -> bool:
    between = () if row.turned else row.cells[(left.index or 0) + 1 : right.index]
    return any(not cell and not isinstance(cell, Covered) for cell in between)


def _read(aside: Aside, line: list[Cell], captions: Vocabulary, paired: bool) -> None:
    dated = _days_of_testing(line, aside)
    cells, aside.rest = line[:_CELLS_READ], aside.rest + line[_CELLS_READ:]
    while cells:
        first = cells.pop(0)
        caption, typed = _parted(str(first.text).lstrip("# "), captions)
        name = captions.name_of(caption)
        if name in (None, OTHER):
            aside.rest += [] if first in dated else [first]
            continue
        assert name
        unit, value = "", replace(first, text=typed)
        while not typed and cells and _says_how(name, cells):
            unit += f" {cells.pop(0).text}"
        if not typed and cells and _is_value(name, first, cells, aside.row, captions, paired):
            value = cells.pop(0)
            if (text := str(value.text)).startswith("__") or text.endswith("__"):
                value = replace(value, text=text.strip("_ "))
        if cells and is_unit(str(cells[0].text)):
            unit = f" {cells.pop(0).text}{unit}"
        if value.text or captions.is_bare(caption) or not re.search(r"\d\w?$", caption):
            aside.captions.append((name, first))
        else:
            aside.rest.append(first)
        value = replace(value, column=shown(caption))
        if value.text and not is_lost_figure(name, value.text):
            _keep(aside, name, value, (unit, caption), cells)


def _keep(aside: Aside, name: str, value: Cell, units: Sequence[str], after: list[Cell]) -> None:
    check_stored(name, value)
    following = str(after[0].text) if after else ""
    if is_measure(name) and str(value.text).isdecimal() and following.isdecimal():
        refusal = refuse("file.value-split", name, one=shown(value.text), other=shown(following))
        raise at(refusal, value.line, value.column)
    try:
        with located(line=value.line, column=value.column):
            power = next((p for each in units if (p := power_in(name, each)) is not None), None)
            aside.values.append((name, in_our_unit(name, value, power)))
    except Refusal:
        if not name.startswith("stated_"):  # That is only compared with ours.
            raise
        aside.rest.append(value)


def _says_how(name: str, cells: Sequence[Cell]) -> bool:
    """A unit, a hint in brackets or a symbol, between a caption and its value."""
    text = str(cells[0].text)
    if is_measure(name):
        symbol = len(text) < 8 and text[0].isalpha() and cells[1:] and not is_number(text)
        if is_unit(text) or (symbol and (is_number(cells[1].text) or is_unit(str(cells[1].text)))):
            return True
    # A letter alone may be a mould's type or a sample's name.
    return text in ("№", "%") or bool(_HINT.fullmatch(text)) or (is_unit(text) and text.islower())


def _is_value(
    name: str, caption: Cell, cells: Sequence[Cell], row: Row, captions: Vocabulary, paired: bool
) -> bool:
    """A line of the form that was left blank is followed by the next caption, not by a value."""
    text, *more = (str(cell.text) for cell in cells[:2])
    if paired:
        other = captions.name_of(text) not in (None, name) and captions.is_bare(text)
        return not (other or text.endswith(":"))
    if _is_caption(text, captions):
        return False
    # Past a blank, words that have a value of their own are a caption that we do not know.
    has_its_own = more and not (_is_caption(more[0], captions) or _says_how(name, cells[1:]))
    return not (has_its_own and _parted_by_blank(row, caption, cells[0]) and not is_number(text))


def _is_caption(text: str, captions: Vocabulary, *, alone: bool = False) -> bool:
    """A value may begin as a caption does: "Место отбора; Скважина 5"."""
    caption, value = _parted(text, captions)
    if not captions.name_of(caption) or is_number(text):
        return text.endswith(":")
    return not alone if value else not re.search(r"(?<![сcд][мm])\d+\w?$", caption)


def _days_of_testing(cells: Sequence[Cell], aside: Aside) -> list[Cell]:
    """Appendix Б has two dates on one line. One that cannot be read is no reason to refuse."""
    used = []
    text = folded(" ".join(str(cell.text) for cell in cells[: 4 * _CELLS_READ])[:2000])
    for typed in (each for line in _TESTED.findall(text) for each in _DAY.findall(line)):
        with suppress(Refusal):
            aside.days.append(written_day(typed))
            used += [cell for cell in cells if typed in folded(str(cell.text))]
    aside.captions += [("tested_on", cell) for cell in used]
    return used


def _parted(cell: str, captions: Vocabulary) -> tuple[str, str]:
    caption, *value = _PARTING.split(cell, maxsplit=1)
    if not value and len(cell) < _LONGEST_CAPTION and (amount := _ENDS_IN_AMOUNT.search(cell)):
        name = captions.name_of(cell[: amount.start()])
        # "…крупнее 10 мм" ends a caption, and is not its value.
        if name and is_measure(name) and (not amount[2] or _fits(name, amount[2])):
            return cell[: amount.start()], amount[1]
    return caption.strip(), "".join(value).strip("_ ")


def _fits(name: str, unit: str) -> bool:
    with suppress(Refusal):
        return is_unit(unit) and power_in(name, unit) is not None
    return True
