"""The filled forms of a file. Each is of one specimen: a head, its properties and its readings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice

from ....domain.core.layouts import Pointer
from ....domain.core.message import say
from ....domain.core.objections import located, refuse
from ..sheet import (
    NOT_GIVEN,
    Cell,
    Dated,
    Failed,
    Layout,
    Mended,
    Row,
    Sheet,
    Struck,
    Uncomputed,
    at,
    check_stored,
    is_number,
)
from ..tables.arrangement import MOST_ROWS_REARRANGED, strips, upright
from ..tables.captioned import Aside, asides
from ..tables.columns import Cells, Columns, columns_of
from ..tables.header import TALLEST_HEADER, Header, begins_header, find_header, missing_from
from ..tables.heads import take_head
from ..tables.sheets import on_sheet
from ..tables.table import Table, is_aside, numbers_the_columns
from ..tables.units import in_our_unit, is_unit, power_in
from ..tables.walk import MOST_OTHER_ROWS
from .captions import BEFORE_AND_AFTER, PROPERTIES, SHRINKAGE, SWELLING


@dataclass
class Form:
    table: Table
    before: Cells = field(default_factory=dict)
    after: Cells = field(default_factory=dict)
    shrinks: bool = False

    @property
    def given(self) -> Cells:
        """What cannot change is written on either side. The one before the test counts."""
        return self.after | self.before

    @property
    def whole(self) -> bool:
        return bool(self.table.rows and self.before)


class Forms:
    """A form may go on from one sheet to the next, as it does from page to page."""

    def __init__(self, pointers: Sequence[Pointer]) -> None:
        self.forms: list[Form] = []
        self.others: list[str] = []
        self.recognised = False
        self._layouts = SHRINKAGE.taught(pointers), SWELLING.taught(pointers)
        self._properties = PROPERTIES.taught(
            {p.caption: p.field for p in pointers if p.kind == "line"}
        )

    def read(self, sheets: Iterable[Sheet]) -> list[Form]:
        for sheet in sheets:
            rows = list(islice(sheet.rows, MOST_ROWS_REARRANGED + 1))
            with on_sheet(sheet.name):
                read = [self._read(sheet, strip) for strip in self._side_by_side(rows)]
                if not any(read) and sheet.name:
                    self.others.append(sheet.name)
        return [form for form in self.forms if form.table.rows or form.before]

    def _side_by_side(self, rows: list[Row]) -> Iterable[list[Row]]:
        """Forms stand side by side if a row gives the mass of the ring or glass more than once."""
        for row in rows[:200] if len(rows) <= MOST_ROWS_REARRANGED else ():
            own = [c for c in row.filled if self._properties.name_of(row.cells[c]) == "tare_g"]
            if own[1:]:
                left = min(each.filled[0] for each in rows[:200])
                return strips(rows, [column - own[0] + left for column in own[1:]])
        return [rows]

    def _upright(self, rows: list[Row]) -> Iterator[Row]:
        """A height before and after the test is no row of readings."""
        for are_properties, group in groupby(rows, self._is_property):
            own = list(group)
            for layout in () if are_properties else self._layouts:
                own = list(upright(own, layout))
            yield from own

    def _is_property(self, row: Row) -> bool:
        named = self._property(row)
        return named is not None and sum(map(is_number, row.cells[named[1] :])) <= 2

    def _read(self, sheet: Sheet, rows: list[Row]) -> bool:
        if not any(self._header_at(rows, n) or self._property(r) for n, r in enumerate(rows[:200])):
            turned = any(r.turned for each in self._layouts for r in upright(rows[:200], each))
            if not turned:
                return False
        if len(rows) > MOST_ROWS_REARRANGED:
            raise refuse("file.too-many-lines", most=MOST_ROWS_REARRANGED)
        rows = list(self._upright(rows))
        gap: list[Row] = []
        table: tuple[Columns, Layout] | None = None
        sides: dict[str, int] = {}
        index, filled = 0, False
        while index < len(rows):
            row, index = rows[index], index + 1
            if table and numbers_the_columns(row, len(table[0].titles)):
                continue
            if table and _is_reading(row, *table) and not self._is_property(row):
                _add_reading(self._form(sheet, gap), row, *table)
                self.forms[-1].shrinks, filled = table[1] is self._layouts[0], True
            elif found := self._header_at(rows, index - 1):
                header, layout = found
                own = rows[index - 1 : index - 1 + header.end]
                table, index = (columns_of(own, header, layout), layout), index - 1 + header.end
                _mark_header(sheet, own, table[0])
                self.recognised = True
            elif named := self._property(row):
                table, self.recognised = None, True
                if values := list(_values(row, named[1], sides)):
                    self._add_property(self._form(sheet, gap, begins=True), row, named, values)
                    filled = True
            elif own_sides := _sides(row):
                sides = own_sides
            else:
                gap.append(row)
                # What follows a title or another header is not of this table.
                table = None if _ends_a_table(row) else table
                if len(gap) > MOST_OTHER_ROWS:
                    raise at(refuse("file.too-many-other-rows", most=MOST_OTHER_ROWS), row.number)
        if filled:
            for aside in asides(gap, self._layouts[0].captions):
                self.forms[-1].table.quote(aside.row.filled_cells)
        return filled

    def _header_at(self, rows: Sequence[Row], index: int) -> tuple[Header, Layout] | None:
        for layout in self._layouts:
            if begins_header(rows[index], layout):
                header = find_header(rows[index : index + TALLEST_HEADER], layout)
                if header.first == 0 and not missing_from(header, layout):
                    return header, layout
        return None

    def _property(self, row: Row) -> tuple[str, int] | None:
        for column in () if row.turned else row.filled[:2]:
            if self._properties.knows(name := self._properties.name_of(row.cells[column]) or "-"):
                return name, column
        return None

    def _form(self, sheet: Sheet, gap: list[Row], *, begins: bool = False) -> Form:
        """The form that goes on, or a new one, with the lines that were met on the way."""
        layout = self._layouts[0]
        lines = list(asides(gap, layout.captions))
        gap.clear()
        if not self.forms or (begins and self.forms[-1].whole):
            above = _before_the_head(lines) if self.forms else []
            for aside in above:
                self.forms[-1].table.take(aside, above=False)
            lines = lines[len(above) :]
            self.forms.append(Form(Table(sheet)))
        self.forms[-1].table.sheet = sheet
        take_head(self.forms[-1].table, lines, layout)
        return self.forms[-1]

    def _add_property(
        self, form: Form, row: Row, named: tuple[str, int], values: list[tuple[str, Cell]]
    ) -> None:
        (name, column), sheet = named, form.table.sheet
        sheet.mark(row.cell(column), "caption", name)
        units = " ".join([*filter(is_unit, row.cells), row.cells[column]])
        for side, cell in values:
            if side == "rest":
                form.table.quote([cell])
                continue
            sheet.mark(cell, "value", name)
            check_stored(name, cell)
            with located(line=cell.line, column=cell.column):
                value = in_our_unit(name, cell, power_in(name, units))
                kept = (form.after if side == "after" else form.before).setdefault(name, value)
                if kept.text != value.text:
                    raise refuse("file.two-tables")
        form.table.struck += [row.number] * any(isinstance(c, Struck | Mended) for c in row.cells)


def _before_the_head(lines: list[Aside]) -> list[Aside]:
    """Lines with numbers that end the form above, such as its working."""
    first = next((n for n, aside in enumerate(lines) if aside.captions), len(lines))
    numbered = [n for n, a in enumerate(lines[:first]) if any(map(is_number, a.row.cells))]
    return lines[: numbered[-1] + 1] if numbered else []


def _sides(row: Row) -> dict[str, int]:
    found = {BEFORE_AND_AFTER.name_of(row.cells[column]): column for column in row.filled}
    return (
        {side: found[side] for side in ("before", "after")}
        if {"before", "after"} <= found.keys()
        else {}
    )


def _values(row: Row, column: int, sides: dict[str, int]) -> Iterator[tuple[str, Cell]]:
    """Without a header that shows the columns, the first number is before and the second after."""
    title = " ".join(row.cells[column].split())[:60]
    given = [
        c
        for c in row.filled
        if c > column and not (isinstance(row.cells[c], Struck) or row.cells[c] in NOT_GIVEN)
        if not is_unit(row.cells[c])
    ]
    if given and row.hidden:
        raise at(refuse("file.hidden-row"), row.number)
    places = {place: side for side, place in sides.items()}
    places = places or dict(
        zip(filter(lambda c: is_number(row.cells[c]), given), ("before", "after"), strict=False)
    )
    for place in given:
        yield places.get(place, "rest"), row.cell(place, title)


def _mark_header(sheet: Sheet, rows: Sequence[Row], columns: Columns) -> None:
    for row in rows:
        for column in row.filled:
            name = columns.names.get(column)
            sheet.mark(row.cell(column), "caption" if name else "unused", name)


def _ends_a_table(row: Row) -> bool:
    return len(row.filled) > 2 and not any(any(map(str.isdigit, cell[:2])) for cell in row.cells)


def _is_reading(row: Row, columns: Columns, layout: Layout) -> bool:
    cells = {name: cell.text for name, cell in columns.written(row)}
    first, when = cells.get(layout.required[0], ""), cells.get("time", "")
    spoiled = isinstance(first, Dated | Uncomputed) or (isinstance(first, Failed) and bool(when))
    timed = any(map(str.isdigit, str(when)[:2])) and len(cells.keys() - {"day"}) > 1
    # "Free swell;;0,12" under the table has its number in the readings' column.
    if row.cells[row.filled[0]][:3].isalpha() and columns.names.get(row.filled[0]) != "note":
        return timed and (is_number(first) or spoiled or not first) and not is_aside(row)
    return (is_number(first) or spoiled or timed) and not is_aside(row)


def _add_reading(form: Form, row: Row, columns: Columns, layout: Layout) -> None:
    table, cells = form.table, Cells()
    if row.hidden:
        raise at(refuse("file.hidden-row"), row.number)
    for column, name in columns.names.items():
        table.titles[name] = columns.title(column)
        if (cell := columns.value(row, column, layout)) is None or cell.text in NOT_GIVEN:
            continue
        table.sheet.mark(cell, "struck" if isinstance(cell.text, Struck) else "value", name)
        table.struck += [cell.line or 0] * isinstance(cell.text, Struck | Mended)
        if not isinstance(cell.text, Struck) or name == "day":
            check_stored(name, cell)
            cells[name] = cell
    for column in (column for column in row.filled if column not in columns.names):
        table.sheet.mark(row.cell(column), "unused")
        if title := columns.title(column):
            table.unused.setdefault(title, {})
        else:
            table.quote([row.cell(column)])
    if any(
        pointer.kind == "column" and pointer.caption in columns.titles
        for pointer in layout.pointers
    ):
        table.remark(say("notice.saved-layout"))
    table.rows.append((row.number, cells))
