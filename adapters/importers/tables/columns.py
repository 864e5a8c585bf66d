"""A header's columns, checked, and the cells of a row under them."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal

from ....domain.core.layouts import letters
from ....domain.core.message import say
from ....domain.core.numbers import read_number, shown
from ....domain.core.objections import Refusal, located, refuse
from ..captions import ELAPSED, PREFERRED, SERIAL, words_of
from ..sheet import Cell, Covered, Layout, Row, Struck, at, is_lost_figure, is_number
from .header import Caption, Header, is_minor, missing_from
from .units import in_our_unit, power_in

WEIGHED_AGAIN = "dry_g"
_ONCE_A_TIN = ("empty_g", "wet_g")
_NUMBERED = re.compile(r"(?:(?:точка|опыт|испытание|point|trial|test) ?)?[№#]? ?(\d{1,2})\.?", re.I)
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_DITTO = re.compile(r"""[-–— ]*(["«»“”„〃]+|''|//|,,|то же|ditto)[-–— ]*""", re.I)

Cells = dict[str, Cell]


@dataclass
class Columns:
    names: dict[int, str]
    titles: list[str]
    powers: dict[int, int | None] = field(default_factory=dict)
    tins: list[list[int]] = field(default_factory=list)
    """The columns of each tin of a row."""

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def cell(self, row: Row, column: int) -> Cell:
        return row.cell(column, self.title(column) or letters(column))

    def written(self, row: Row) -> Iterator[tuple[str, Cell]]:
        """The row's own filled cells, as they are."""
        for column, name in self.names.items():
            if (text := row.text(column)) and not is_lost_figure(name, text):
                yield name, self.cell(row, column)

    def value(self, row: Row, column: int, layout: Layout) -> Cell | None:
        """A cell that is merged downwards holds for each of its rows, unless it is a weighing."""
        name, cell = self.names[column], self.cell(row, column)
        once = name in (*layout.required, *layout.of_a_tin) or name.startswith("stated_")
        if isinstance(cell.text, Covered) and cell.text.down and not once:
            cell = replace(cell, text=cell.text.whole)
        if not cell.text or is_lost_figure(name, cell.text) or _DITTO.fullmatch(str(cell.text)):
            return None
        if name == layout.order and type(cell.text) is str:
            return replace(cell, text=number_of(cell.text) or cell.text)
        with located(line=cell.line, column=cell.column):
            return in_our_unit(name, cell, self.powers.get(column))


def number_of(text: str) -> str | None:
    """2 for «Точка 2», «№ 2», II or just 2."""
    if found := _NUMBERED.fullmatch(text):
        return found[1]
    return str(_ROMAN.index(text) + 1) if text in _ROMAN else None


def is_numbered(text: str) -> bool:
    return number_of(text) is not None


def columns_of(rows: Sequence[Row], header: Header, layout: Layout) -> Columns:
    """Refuses a header that is incomplete or ambiguous."""
    line = rows[header.first].number if header.names else None
    if missing := missing_from(header, layout):
        labels = tuple(say("file.column-of", label=say(f"pointer.{n}"), name=n) for n in missing)
        refusal = refuse("file.no-header", missing[0], names=missing, labels=labels)
        raise at(refusal, line if len(header.names) > 1 else None)
    columns = Columns(dict(header.names), [_title(stack) for stack in header.stacks])
    _drop_what_stands_beside(columns, header, layout)
    for column, name in list(columns.names.items()):
        stack = header.stacks[column]
        try:
            powers = (power_in(name, caption.text) for caption in reversed(stack))
            columns.powers[column] = next((each for each in powers if each is not None), None)
        except Refusal as refusal:
            if not name.startswith("stated_"):  # That is only compared with ours.
                raise at(refusal, line, shown(" ".join(each.text for each in stack))) from None
            del columns.names[column]
    with located(line=line):
        _settle_repeats(columns, header, layout)
        columns.tins = _tins(columns, layout)
    return columns


def with_further_tins(columns: Columns, row: Row) -> Columns:
    """Where each of a tin's captions spans several columns, and the row fills them."""
    if len(columns.tins) != 1:
        return columns
    first = {columns.names[column]: column for column in reversed(columns.tins[0])}
    wider = replace(columns, names=dict(columns.names), powers=dict(columns.powers))
    for step in range(1, 6):
        own = {n: c + step for n, c in first.items() if not columns.title(c + step)}
        own = {n: c for n, c in own.items() if c not in wider.names or n == WEIGHED_AGAIN}
        if not own.keys() >= {*_ONCE_A_TIN, WEIGHED_AGAIN} or not _is_a_tin(row, own, first):
            break
        taken = set(own.values())
        wider.tins = [*([c for c in tin if c not in taken] for tin in wider.tins), sorted(taken)]
        for name, column in own.items():
            wider.names[column], wider.powers[column] = name, columns.powers.get(first[name])
    return wider


def _is_a_tin(row: Row, own: dict[str, int], first: dict[str, int]) -> bool:
    """And not the first tin's soil, worked out beside each weighing."""
    if not all(is_number(row.text(own[name])) for name in ("wet_g", WEIGHED_AGAIN)):
        return False
    with suppress(Refusal):
        dry, tare = (read_number(row.text(first[name])) for name in (WEIGHED_AGAIN, "empty_g"))
        return read_number(row.text(own[WEIGHED_AGAIN])) != dry - tare
    return True


def lowest(weighings: Sequence[Cell], tin: Cells) -> Cell:
    """Soil is dried until its mass stops falling, so the lowest weighing counts."""
    masses = []
    for cell in weighings:
        with located(field=WEIGHED_AGAIN, line=cell.line, column=cell.column):
            masses.append(read_number(cell.text))
        if not is_close(cell, weighings[0], tin):
            typed = {"one": shown(weighings[0].text), "other": shown(cell.text)}
            refusal = refuse("file.weighings-differ", WEIGHED_AGAIN, **typed)
            raise at(refusal, cell.line, cell.column)
    return weighings[masses.index(min(masses))]


def is_close(again: Cell, first: Cell, tin: Cells, share: str = "0.1") -> bool:
    """By a share of the dry soil's mass."""
    with suppress(Refusal):
        tare = read_number(tin["empty_g"].text) if "empty_g" in tin else Decimal(0)
        mass = read_number(first.text)
        return abs(read_number(again.text) - mass) <= abs(mass - tare) * Decimal(share)
    return again is first


def weighings_in(cell: Cell) -> list[Cell]:
    """Several in one cell: "48,62 / 48,50"."""
    parts = re.split(r"\s*[/;\n]\s*|(?<=[.,]\d\d) +|(?<=[.,]\d) +", str(cell.text))
    several = len(parts) > 1 and not isinstance(cell.text, Struck)
    return [replace(cell, text=part) for part in parts] if several else [cell]


def _title(stack: Sequence[Caption]) -> str:
    """The lowest caption, with the one above it if it says too little."""
    texts = [each.text for each in stack]
    while len(texts) > 2 or (len(texts) == 2 and not is_minor(texts[1])):
        del texts[0]
    return shown(" ".join(" ".join(texts).split())) if any(each.own for each in stack) else ""


def _drop_what_stands_beside(columns: Columns, header: Header, layout: Layout) -> None:
    """Past an empty column, "Site; Ring road" is a caption with its value, and no heading."""
    last = max(column for column, name in columns.names.items() if name in layout.required)
    for gap in (c for c in range(last, len(header.stacks) - 2) if not header.stacks[c]):
        beside = columns.names.get(gap + 1) in layout.captions.names
        if beside and columns.titles[gap + 2] and gap + 2 not in columns.names:
            columns.names = {c: name for c, name in columns.names.items() if c < gap}
            del columns.titles[gap:]
            return


def _settle_repeats(columns: Columns, header: Header, layout: Layout) -> None:
    def rank(column: int) -> int:
        words, name = words_of(columns.titles[column]), columns.names[column]
        if not words or SERIAL.match(words) or ELAPSED.search(words):
            return 3
        return 0 if words == name.replace("_", " ") else 1 if PREFERRED.search(words) else 2

    for name in dict.fromkeys(columns.names.values()):
        own = [column for column, each in columns.names.items() if each == name]
        if name in layout.of_a_tin:
            # A caption merged over two columns, with nothing under it, is still one column.
            kept = [
                c for c in own if c in header.taught or name == WEIGHED_AGAIN or columns.titles[c]
            ]
        else:
            kept = [column for column in own if rank(column) == min(map(rank, own))]
            if kept[1:] and not name.startswith("stated_"):
                raise _twice(columns, kept)
            kept = [] if kept[1:] else kept
        for column in set(own) - set(kept):
            del columns.names[column]


def _twice(columns: Columns, both: Sequence[int]) -> Refusal:
    name = columns.names[both[0]]
    refusal = refuse("file.column-twice", name, name=name, other=columns.titles[both[0]])
    return at(refusal, None, columns.titles[both[1]])


def _tins(columns: Columns, layout: Layout) -> list[list[int]]:
    """Tin after tin, or all the empty tins, then all the wet and all the dry."""
    of = {n: [c for c, name in columns.names.items() if name == n] for n in layout.of_a_tin}
    if not of:
        return []
    count = min(len(of[name]) for name in (*_ONCE_A_TIN, WEIGHED_AGAIN))
    for name in _ONCE_A_TIN:
        if len(of[name]) > count:
            raise _twice(columns, of[name])
    tins: list[list[int]] = [[] for _ in range(count)]
    wet = of["wet_g"]
    for name, own in of.items():
        if len(own) == count:
            numbers = list(range(count))
        elif name == WEIGHED_AGAIN and count == 1:
            numbers = [0] * len(own)
        elif name == WEIGHED_AGAIN:
            numbers = [sum(each < column for each in wet) - 1 for column in own]
            if set(numbers) != set(range(count)):
                raise _twice(columns, own)
        else:
            numbers = []
        for column, number in zip(own, numbers, strict=False):
            tins[number].append(column)
        for column in own[len(numbers) :]:
            del columns.names[column]
    return tins
