"""A table in a sheet: its rows of measurements, its captioned values, and what was left out."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from ....domain.core.fields import folded
from ....domain.core.layouts import letters
from ....domain.core.message import Message, first_few, say
from ....domain.core.numbers import read_number, shown
from ....domain.core.objections import Refusal, refuse
from ..sheet import Cell, Exact, Layout, Row, Sheet, at, is_number
from .captioned import Aside
from .columns import Cells

MOST_ROWS_NAMED = 20
MOST_ROWS_QUOTED = 100
_SUMMARY = re.compile(r"(итого|всего|среднее( значение)?|totals?|sum|average|mean):?", re.I)
_DECIMAL = re.compile(r"\d+([.,])\d+")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_PRINTED_ON_THE_FORM = re.compile(
    r"(гост|gost)\W*[рrp]?\W*(22733|70456|24143)(\W+\d+)?|(таблица|table|приложение) \w?\.?\d"
    r"|[сcд]?[мm][23]\b|20+_+",
    re.I,
)


@dataclass
class Table:
    sheet: Sheet
    titles: dict[str, str] = field(default_factory=dict)
    """The heading of each field's column."""
    unused: dict[str, dict[int, str]] = field(default_factory=dict)
    """By heading, the columns that were not read, with their cells by the index in `rows`."""
    dividing: set[str] = field(default_factory=set)
    """Those of them that told tests apart."""
    beside: dict[int, str] = field(default_factory=dict)
    """By the index in `rows`, all that was not read in a row."""
    title: str = ""
    """The words above the table that give no value."""
    titles_before: tuple[str, ...] = ()
    """Of the tests before it on the sheet, the nearest first."""
    footing: str = ""
    rows: list[tuple[int, Cells]] = field(default_factory=list)
    """Each with its line, and the cells that are not empty."""
    captions: Cells = field(default_factory=dict)
    mentioned: set[str] = field(default_factory=set)
    """The fields that have a caption, even one that was left blank."""
    days_of_testing: set[date] = field(default_factory=set)
    skipped: list[int] = field(default_factory=list)
    struck: list[int] = field(default_factory=list)
    quoted: list[tuple[int, str]] = field(default_factory=list)
    uncaptioned: dict[int, list[str]] = field(default_factory=dict)
    remarks: list[Message] = field(default_factory=list)

    def blank(self, name: str | None, line: int) -> Cell:
        """The place of a cell that was left empty."""
        return Cell(None, line, self.titles.get(name or "", ""))

    def line_at(self, index: int) -> int:
        return self.rows[min(index, len(self.rows) - 1)][0]

    def unread_by_line(self) -> dict[int, list[str]]:
        found: dict[int, list[str]] = {}
        for index, text in self.beside.items():
            found.setdefault(self.line_at(index), []).append(text)
        return found

    def remark(self, message: Message) -> None:
        if message not in self.remarks:
            self.remarks.append(message)

    def take(self, aside: Aside, *, above: bool) -> None:
        for name, cell in aside.captions:
            self.sheet.mark(cell, "caption", name)
            self.mentioned.add(name)
        for name, cell in aside.values:
            self.sheet.mark(cell, "value", name)
            first = self.captions.setdefault(name, cell)
            if name == "location" and first.text != cell.text and not _alike(first, cell):
                self.quote([cell], always=True)  # A quarry, and a pit in it.
            elif first.text != cell.text:
                raise at(refuse("file.two-tables"), cell.line, cell.column)
        for cell in aside.struck:
            self.struck.append(aside.row.number)
            if (cell.line, cell.index) not in self.sheet.uses:
                self.sheet.mark(cell, "struck")
        self.days_of_testing.update(aside.days)
        words = " ".join(str(cell.text)[:300] for cell in aside.rest) + " "
        self.title, self.footing = self.title + words * above, self.footing + words * (not above)
        if not self.quote(aside.rest) and aside.rest and not above and not aside.captions:
            self.skipped.append(aside.row.number)

    def quote(self, cells: list[Cell], *, always: bool = False) -> bool:
        """Whatever has a number in it and was not used is named."""
        texts = [" ".join(str(cell.text)[:300].split()) for cell in cells]
        if not (always or any(re.search(r"\d", _PRINTED_ON_THE_FORM.sub("", t)) for t in texts)):
            return False
        for cell in cells:
            self.sheet.mark(cell, "unused")
        text = " | ".join(texts)
        self.quoted.append((cells[0].line or 0, text if len(text) < 300 else text[:299] + "…"))
        return True

    def notices(self) -> list[Message]:
        notices = [say("notice.values-only")] if self.sheet.values_only else []
        if unused := tuple(title for title in self.unused if title not in self.dividing):
            notices.append(say("notice.columns-unused", columns=unused))
        for column, texts in sorted(self.uncaptioned.items()):
            cells = [shown(" ".join(text.split())) for text in dict.fromkeys(texts)]
            listed = " | ".join(first_few(cells, MOST_ROWS_NAMED))
            notices.append(say("notice.no-caption", column=letters(column), cells=listed))
        notices += self.remarks
        if lines := tuple(sorted(set(self.struck))[:MOST_ROWS_NAMED]):
            notices.append(say("notice.struck-cells", lines=lines))
        if lines := tuple(sorted(self.sheet.noughts)[:MOST_ROWS_NAMED]):
            notices.append(say("notice.formula-zero", lines=lines))
        quoted, skipped = sorted(self.quoted), sorted(set(self.skipped))
        for line, text in quoted[:MOST_ROWS_QUOTED]:
            notices.append(say("notice.not-used", line=line, text=text))
        for line, text in self.sheet.comments[:MOST_ROWS_QUOTED]:
            notices.append(say("notice.comment", line=line, text=text))
        notices += [say("notice.row-skipped", line=line) for line in skipped[:MOST_ROWS_NAMED]]
        if more := len(skipped[MOST_ROWS_NAMED:]) + len(quoted[MOST_ROWS_QUOTED:]):
            notices.append(say("notice.more-rows-skipped", count=more))
        return notices


def _alike(one: Cell, other: Cell) -> bool:
    """Whether their captions begin with the same word."""
    return folded(one.column)[:3] == folded(other.column)[:3]


def is_aside(row: Row) -> bool:
    """A comment or a total. "#114" is a name."""
    first = next(cell for cell in row.cells if cell)
    return bool(re.match(r"#(\s|$)", first) or _SUMMARY.fullmatch(first))


def numbers_the_columns(row: Row, width: int) -> bool:
    """The row 1, 2, 3… of a printed form, also after columns have been moved, added or cut."""
    numbers = []
    for cell in filter(is_number, row.cells):
        with suppress(Refusal):
            numbers.append(read_number(cell))
    if len(numbers) < 5:
        return numbers == list(range(1, width + 1))
    return len(set(numbers)) == len(numbers) and all(n in range(1, 2 * width) for n in numbers)


def settle_thousands(table: Table, layout: Layout) -> None:
    """2,027 is 2027 where the other numbers show that the decimal mark is a point."""
    marks = set(_decimal_marks(table))
    for cells in (table.captions, *(cells for _, cells in table.rows)):
        for name in layout.thousands:
            cell = cells.get(name, Cell(""))
            found = _THOUSANDS_OR_DECIMAL.fullmatch(str(cell.text))
            if found and marks != {found[1]} and not isinstance(cell.text, Exact):
                whole = found[0].replace(found[1], "")
                if len(marks) != 1:
                    refusal = refuse("file.number-ambiguous", name, typed=found[0], whole=whole)
                    raise at(refusal, cell.line, cell.column)
                cells[name] = replace(cell, text=whole)


def _decimal_marks(table: Table) -> Iterator[str]:
    for _, cells in table.rows:
        for name, cell in cells.items():
            found = _DECIMAL.fullmatch(str(cell.text)) if name.endswith("_g") else None
            # No tin weighs a thousand times more than it seems to.
            of_a_tin = name in ("empty_g", "wet_g", "dry_g")
            if isinstance(cell.text, Exact):
                continue
            if found and (of_a_tin or not _THOUSANDS_OR_DECIMAL.fullmatch(found[0])):
                yield found[1]
