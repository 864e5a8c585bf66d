"""Finding a table's header, which may take several rows, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...domain.core.numbers import shown
from ...domain.core.objections import refuse
from .captions import words_of
from .sheet import Layout, Row, at, is_number

HEADER_WITHIN_ROWS = 200
TALLEST_HEADER = 6
MOST_CAPTIONS = 3000
_FOREIGN_UNIT = re.compile(
    r"\b(кг|kg|кн|kn|lbs?|pcf|дм[3³]|(?<!/)[мm][3³]|л|д\. ?ед?|дол(и|ей|ях)|fraction)\b",
    re.IGNORECASE,
)


@dataclass
class Header:
    first: int = 0
    end: int = 0
    names: dict[int, str] = field(default_factory=dict)
    titles: list[str] = field(default_factory=list)


def find_header(rows: Sequence[Row], layout: Layout) -> Header:
    """The run of rows of text that names the most columns. A column's lowest name counts."""
    rows = rows[:HEADER_WITHIN_ROWS]
    named: list[dict[int, str] | None] = []
    captions = 0
    for row in rows:
        if any(map(is_number, row.cells)):
            named.append(None)
        elif (captions := captions + sum(map(bool, row.cells))) > MOST_CAPTIONS:
            break
        else:
            named.append(_names_in(row, layout))
    best = Header()
    if not any(named):
        return best
    for end in range(1, len(named) + 1):
        header = Header(end, end)
        for index in reversed(range(max(end - TALLEST_HEADER, 0), end)):
            names = named[index]
            if names is None or (header.names and _is_captioned(rows[index], layout)):
                break
            if names.keys() - header.names.keys():
                header.first, header.names = index, names | header.names
            elif not header.names or not missing_from(header, layout):
                break
        if _worth(header, layout) > _worth(best, layout):
            best = header
    return best


def read_header(rows: Sequence[Row], header: Header, layout: Layout) -> None:
    """Gives the header its titles. Refuses one that is incomplete or ambiguous."""
    if missing := missing_from(header, layout):
        line = rows[header.first].number if len(header.names) > 1 else None
        raise at(refuse("file.no-header", missing[0], names=missing), line)
    own = rows[header.first : header.end]
    stacks = [
        [row.cells[column] for row in own if column < len(row.cells) and row.cells[column]]
        for column in range(max(len(row.cells) for row in own))
    ]
    header.titles = [shown(" ".join(stack[-1].split())) if stack else "" for stack in stacks]
    for column, name in list(header.names.items()):
        if not in_our_unit(name, " ".join(stacks[column]), own[0].number):
            del header.names[column]
    _settle_repeats(header, own[0].number)


def in_our_unit(name: str, caption: str, line: int) -> bool:
    """A figure that is only compared with ours can be left out. A measurement cannot."""
    unit = _FOREIGN_UNIT.search(caption)
    if unit and name.endswith(("_g", "_cm3", "_pct", "_density")):
        if name.startswith("stated_"):
            return False
        raise at(refuse("file.wrong-unit", name, unit=unit[0]), line, shown(caption))
    return True


def _names_in(row: Row, layout: Layout) -> dict[int, str]:
    names = {column: layout.columns.name_of(cell) for column, cell in enumerate(row.cells) if cell}
    return {column: name for column, name in names.items() if name}


def _is_captioned(row: Row, layout: Layout) -> bool:
    """Such as "Soil; clay" right above the header."""
    cells = [cell for cell in row.cells if cell]
    known = layout.captions.name_of(cells[0].partition(":")[0])
    return bool(known) and (":" in cells[0] or len(cells) <= 2)


def missing_from(header: Header, layout: Layout) -> tuple[str, ...]:
    return tuple(name for name in layout.required if name not in header.names.values())


def _worth(header: Header, layout: Layout) -> tuple[int, int]:
    return -len(missing_from(header, layout)), len(header.names)


def _settle_repeats(header: Header, line: int) -> None:
    """A column that has the field's own name outranks one with a caption for it."""
    for name in dict.fromkeys(header.names.values()):
        columns = sorted(column for column, each in header.names.items() if each == name)
        exact = [c for c in columns if words_of(header.titles[c]) == name.replace("_", " ")]
        kept, *rivals = exact or columns
        if rivals:
            refusal = refuse("file.column-twice", name, name=name, other=header.titles[kept])
            raise at(refusal, line, header.titles[rivals[0]])
        for column in set(columns) - {kept}:
            del header.names[column]
