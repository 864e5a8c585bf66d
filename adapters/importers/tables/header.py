"""Finding a table's header, which may take several rows, and what each column is called."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ....domain.core.fields import folded
from ..captions import OTHER, words_of
from ..sheet import Covered, Layout, Row, is_number
from .units import is_unit

HEADER_WITHIN_ROWS = 200
TALLEST_HEADER = 6
MOST_CAPTIONS = 3000
_WHICH_TIME = re.compile(
    r"\b(взв\w*|повтор\w*|контрольн\w*|перв\w+|втор\w+|трет\w+|weighing|first|second|third|repeat"
    r"|бюкс|стаканчик|container|верх\w*|нижн\w+|середина|bottom|middle)\b"
)
_OF_ITS_PARENT = re.compile("пуст|без|empty|средн|факт|mean|average|actual")
_WEIGHED_AGAIN = re.compile(
    r"((контрольн|повторн|втор|трет)\w+|[23]( ?о?е|nd|rd)?|second|third|check|repeat) "
    r"(взв\w*|weighing)( г| g)?|взв\w* (no )?[23]( г)?"
    r"|то же.* (повтор|досуш|\w*сушк).*|после досуш.*"
)
_NUMBER_OF = ("no", "номер")


class Caption(NamedTuple):
    text: str
    own: bool
    """Otherwise it spreads from the left, over several columns."""


@dataclass
class Header:
    first: int = 0
    end: int = 0
    names: dict[int, str] = field(default_factory=dict)
    stacks: list[list[Caption]] = field(default_factory=list)
    """Each column's captions, from the top."""
    taught: dict[int, str | None] = field(default_factory=dict)
    """The columns that a saved layout names."""


def missing_from(header: Header, layout: Layout) -> tuple[str, ...]:
    return tuple(name for name in layout.required if name not in header.names.values())


def find_header(rows: Sequence[Row], layout: Layout) -> Header:
    """The first run of rows of text that names every required column, or else the nearest."""
    run: list[Sequence[str]] = []
    best, captions = Header(), 0
    for end, row in enumerate(rows[:HEADER_WITHIN_ROWS], 1):
        if (cells := _as_captions(row, run, layout)) is None:
            run = []
            continue
        if (captions := captions + sum(map(bool, cells))) > MOST_CAPTIONS:
            break
        run = [*run[1 - TALLEST_HEADER :], cells]
        if any(_named(cell, layout) for each in run[-3:] for cell in each):
            header = _shortest(run, end, layout)
            if not missing_from(header, layout):
                return _with_rows_below(header, run, rows, layout)
            best = max(best, header, key=lambda h: (-len(missing_from(h, layout)), len(h.names)))
    return _by_place(rows, layout) or best


def begins_header(row: Row, layout: Layout) -> bool:
    cells = _as_captions(row, [], layout) or ()
    return any(_named(cell, layout) for cell in cells)


def is_minor(caption: str) -> bool:
    """A unit, a symbol, or which weighing it is."""
    return is_unit(caption) or not re.search(r"[^\W\d]{4}", _WHICH_TIME.sub("", words_of(caption)))


def _named(caption: str, layout: Layout) -> bool:
    if not caption:
        return False
    return layout.columns.name_of(caption) not in (None, OTHER) or bool(layout.pointing_at(caption))


def _as_captions(row: Row, above: Sequence[Sequence[str]], layout: Layout) -> Sequence[str] | None:
    """The part of a row that may belong to a header."""
    numbers = [column for column, cell in enumerate(row.cells) if is_number(cell)]
    if not numbers:
        return None if _is_captioned(row, layout) else row.cells
    if above and _numbers_the_tins(row, above[-1]):
        return row.cells
    # A captioned value may stand beside the header, past an empty column.
    gaps = [c for c in range(numbers[0] - 1) if not row.cells[c] and row.cells[c + 1]]
    cells = row.cells[: gaps[-1]] if gaps else ()
    names = {layout.columns.name_of(cell) for cell in cells if cell}
    return cells if len(names & set(layout.required)) > 1 else None


def _numbers_the_tins(row: Row, above: Sequence[str]) -> bool:
    """1, 2, 3, 1, 2, 3 under captions that each span several columns."""
    filled = row.filled
    if len(filled) < 2 or not all(re.fullmatch("[1-6]", row.cells[c]) for c in filled):
        return False
    numbers = [0, *(int(row.cells[c]) for c in filled)]
    spans = all(not above[c] for c in filled if row.cells[c] != "1" and c < len(above))
    return spans and all(this in (1, last + 1) for last, this in pairwise(numbers))


def _is_captioned(row: Row, layout: Layout) -> bool:
    """Such as "Soil; clay" right above the header."""
    first, *rest = (cell for cell in row.cells if cell)
    if not layout.captions.name_of(first.partition(":")[0]):
        return False
    names = (layout.columns.name_of(cell) for cell in (first, *rest))
    of_a_table = [n for n in names if n not in (None, OTHER, *layout.captions.names)]
    return not of_a_table and (":" in first or len(rest) < 2 or bool(row.text(row.filled[0] + 1)))


def _shortest(run: Sequence[Sequence[str]], end: int, layout: Layout) -> Header:
    """Without the rows on top that give neither a name nor a unit."""
    header = _header(run[-1:], end, layout)
    for height in range(2, len(run) + 1):
        taller, top = _header(run[-height:], end, layout), run[-height]
        units = (cell for cell in top if is_unit(re.split(r"[ ,(]", cell.strip())[-1]))
        if taller.names != header.names or (header.names and any(units)):
            header = taller
    return header


def _with_rows_below(
    header: Header, run: Sequence[Sequence[str]], rows: Sequence[Row], layout: Layout
) -> Header:
    own = list(run[header.first - header.end :])
    for row in rows[header.end : header.first + TALLEST_HEADER]:
        if (cells := _as_captions(row, own, layout)) is None or cells in own:
            break
        taller = _header([*own, cells], header.end + 1, layout)
        under = {header.names.get(column) for column, cell in enumerate(cells) if cell}
        minor = all(map(is_minor, cells)) and under != {layout.group}
        spans = sum(map(bool, cells)) > 1 and any(map(_WHICH_TIME.search, map(folded, cells)))
        if missing_from(taller, layout) and not minor:
            break
        if not (minor or spans or len(taller.names) > len(header.names)):
            break
        header, own = taller, [*own, cells]
    return header


def _header(rows: Sequence[Sequence[str]], end: int, layout: Layout) -> Header:
    header = Header(end - len(rows), end, stacks=_stacks(rows))
    for column, stack in enumerate(header.stacks):
        if name := _name(stack, layout):
            header.names[column] = name
        elif header.names.get(column - 1) == "dry_g" and _is_weighed_again(stack):
            header.names[column] = "dry_g"
    for pointer in layout.pointers:
        for column, stack in enumerate(header.stacks if pointer.kind == "column" else ()):
            if any(own and folded(text) == folded(pointer.caption) for text, own in stack):
                header.taught[column + pointer.offset] = pointer.field
    return _as_taught(header)


def _is_weighed_again(stack: Sequence[Caption]) -> bool:
    words = words_of(" ".join(text for text, own in stack if own))
    return bool(_WEIGHED_AGAIN.fullmatch(words))


def _as_taught(header: Header) -> Header:
    """A column that a person pointed at outranks one whose caption gives the same field."""
    shown = set(header.taught.values()) - {"tin", "empty_g", "wet_g", "dry_g"}
    names = {c: name for c, name in header.names.items() if name not in shown} | header.taught
    header.names = {c: name for c, name in sorted(names.items()) if name and name != OTHER}
    header.stacks += [[] for _ in range(len(header.stacks), max(names, default=-1) + 1)]
    return header


def _by_place(rows: Sequence[Row], layout: Layout) -> Header | None:
    """A table with no header, which a saved layout knows by its width."""
    for index, row in enumerate(rows[:HEADER_WITHIN_ROWS]):
        if sum(map(is_number, row.cells)) >= len(layout.required):
            fitting = (p for p in layout.pointers if p.width == len(row.cells))
            taught = {p.offset: p.field for p in fitting if p.kind == "column"}
            return _as_taught(Header(index, index, taught=taught)) if taught else None
    return None


def _stacks(rows: Sequence[Sequence[str]]) -> list[list[Caption]]:
    """A CSV file does not show merged cells, so a caption spreads over those under its blanks."""
    width = max(map(len, rows))
    grid = [[*row, *[""] * (width - len(row))] for row in rows]
    stacks: list[list[Caption]] = [[] for _ in range(width)]
    for level, row in enumerate(grid):
        spreading = ""
        for column, cell in enumerate(row):
            if cell:
                stacks[column].append(Caption(spreading := cell, True))
            elif isinstance(cell, Covered):
                spreading = ""
                stacks[column] += [Caption(cell.whole, False)] * bool(cell.across and cell.whole)
            elif any(above[column] for above in grid[:level]):
                spreading = ""
            elif spreading and any(below[column] for below in grid[level + 1 :]):
                stacks[column].append(Caption(spreading, False))
            else:
                spreading = ""
    return stacks


def _name(stack: Sequence[Caption], layout: Layout) -> str | None:
    """The lowest caption that tells, alone or with those under it."""
    name_of = layout.columns.name_of
    for level in reversed(range(len(stack))):
        (text, own), below = stack[level], [each.text for each in stack[level + 1 :]]
        if level and words_of(stack[level - 1].text) in _NUMBER_OF and stack[level - 1].own:
            continue
        alone, joined = name_of(text), name_of(" ".join((text, *below)))
        if all(map(is_minor, below)):
            name = joined or alone
        elif own or joined != alone or _OF_ITS_PARENT.match(words_of(below[0])):
            name = joined
        else:
            name = None
        if name and name == layout.order and not own:
            return None
        if name:
            return name
    return None
