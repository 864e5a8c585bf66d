"""The "caption: value" lines above, below and beside a table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from ....domain.core.fields import folded
from ....domain.core.numbers import shown
from ....domain.core.objections import Refusal, located, refuse
from ..captions import OTHER, Vocabulary
from ..sheet import Cell, Covered, Mended, Row, Struck, at, check_stored, is_lost_figure, is_number
from .days import DAY, days_of_testing
from .pieces import PARTING, PLACE, SAMPLE, parted, pieces
from .units import in_our_unit, is_measure, is_unit, power_in

_HINT = re.compile(r"\(\D*\)")
_SYMBOL = re.compile(r"(rho|[^\W\d])[ _.]?[dskpgcкргсфц\d]?[ _.]?(max|opt|опт|макс)?['′]?[ ,=:]*")
_OF_THE_PAGE = re.compile(
    r"утверждаю|согласовано|approved|(лист|стр\w*|page|sheet)\W*\d.*|(приложение|appendix) \w\d?"
    r"|(форма|form)\W*[\w-]*\d.*|(гост|gost)\W*[рrp]?\W*[\d-]+"
)
_IN_SEVERAL_CELLS = {
    "sampled_on": (2, rf"«?(?=\d\d?»? )({DAY})( ?г\.?)?"),
    "depth_m": (3, r"(от|from) [\d.,]+ (до|to) [\d.,]+"),
}
"""A form has a blank for each part: «27» февраля 2026 г. How many more cells, and their shape."""
_CELLS_READ = 24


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
        return [cell for cell in self.row.filled_cells if isinstance(cell.text, Struck | Mended)]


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
    aside, cells = Aside(row), _standing(row.filled_cells)
    # With no room between a bare caption and the last cell, that cell is its value.
    close = len(cells) == 2 and not _parted_by_blank(row, *cells)
    _read(aside, cells, captions, close and not PARTING.search(str(cells[0].text)))
    if len(aside.rest) == 1 and (named := SAMPLE.fullmatch(str(aside.rest[0].text))):
        aside.subtitle = replace(aside.rest[0], text=named[1])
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
    cells, aside.rest = list[Cell](), aside.rest + line[_CELLS_READ:]
    for cell in line[:_CELLS_READ]:
        own = [] if aside.row.ours else pieces(str(cell.text), captions)
        cells += [replace(cell, text=text) for text in own] if own[1:] else [cell]
    dated = _days_of_testing([*cells, *line[_CELLS_READ:]], aside)
    while cells:
        first = cells.pop(0)
        caption, typed = parted(str(first.text).lstrip("# "), captions)
        name = captions.name_of(caption)
        if name in (None, OTHER):
            aside.rest += [] if first in dated else [first]
            continue
        assert name
        if name == "location" and PLACE.fullmatch(caption) and not typed:
            typed = caption
        unit, value = "", replace(first, text=typed)
        while not typed and cells and _says_how(name, cells):
            unit += f" {cells.pop(0).text}"
        if not typed and cells and _is_value(name, first, cells, aside.row, captions, paired):
            value = cells.pop(0)
            if (text := str(value.text)).startswith("__") or text.endswith("__"):
                value = replace(value, text=text.strip("_ "))
        if name in _IN_SEVERAL_CELLS and value.text:
            value = _joined(value, cells, *_IN_SEVERAL_CELLS[name])
        if cells and is_unit(str(cells[0].text)):
            unit = f" {cells.pop(0).text}{unit}"
        if value.text or not _has_a_number(caption, captions):
            aside.captions.append((name, first))
        else:
            aside.rest.append(first)
        value = replace(value, column=shown(caption))
        if value.text and not is_lost_figure(name, value.text):
            _keep(aside, name, value, (unit, caption), cells)


def _has_a_number(caption: str, captions: Vocabulary) -> bool:
    """One that is no part of the caption itself, and so is named as not used."""
    figure = r"\d[.,]\d" if captions.is_bare(caption) else r"(?<![мm])\d"
    return bool(re.search(figure, caption))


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
        symbol = _SYMBOL.fullmatch(text) and cells[1:]
        if is_unit(text) or (symbol and (is_number(cells[1].text) or is_unit(str(cells[1].text)))):
            return True
    # A letter alone may be a mould's type or a sample's name.
    return text in ("№", "%") or bool(_HINT.fullmatch(text)) or (is_unit(text) and text.islower())


def _is_value(
    name: str, caption: Cell, cells: Sequence[Cell], row: Row, captions: Vocabulary, paired: bool
) -> bool:
    """A line of the form that was left blank is followed by the next caption, not by a value."""
    text, *more = (str(cell.text) for cell in cells[:2])
    if paired and row.ours:
        return True
    if name not in ("method", "mould_type") and _OF_THE_PAGE.fullmatch(folded(text)):
        return False
    if paired:
        other = captions.name_of(parted(text, captions)[0]) not in (None, name)
        whole = captions.is_bare(text) or parted(text, captions)[1]
        return not ((other and whole) or text.endswith((":", "№")))
    if _is_caption(text, captions):
        return False
    # Past a blank, words that have a value of their own are a caption that we do not know.
    has_its_own = more and not (_is_caption(more[0], captions) or _says_how(name, cells[1:]))
    apart = _parted_by_blank(row, caption, cells[0]) or (is_measure(name) and text[0].isupper())
    return not (has_its_own and apart and not is_number(text))


def _is_caption(text: str, captions: Vocabulary, *, alone: bool = False) -> bool:
    """A value may begin as a caption does: "Место отбора; Скважина 5"."""
    caption, value = parted(text, captions)
    if not captions.name_of(caption) or is_number(text):
        return text.endswith((":", "№"))
    return not alone if value else not re.search(r"(?<![сcд][мm])\d+\w?$", caption)


def _days_of_testing(cells: Sequence[Cell], aside: Aside) -> list[Cell]:
    used = []
    text = folded(" ".join(str(cell.text) for cell in cells[: 4 * _CELLS_READ])[:2000])
    for typed, day in days_of_testing(text):
        aside.days.append(day)
        used += [cell for cell in cells if typed in folded(str(cell.text))]
    aside.captions += [("tested_on", cell) for cell in used]
    return used


def _joined(value: Cell, after: list[Cell], more: int, shape: str) -> Cell:
    text = " ".join(str(cell.text) for cell in (value, *after[:more]))
    if len(str(value.text)) > 4 or not re.fullmatch(shape, text):
        return value
    del after[:more]
    return replace(value, text=text)
