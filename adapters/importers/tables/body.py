"""The rows under a header: which are measurements, and what their cells give."""

import re
from collections.abc import Sequence

from ....domain.core.message import say
from ....domain.core.numbers import read_number
from ....domain.core.objections import Refusal, located, refuse
from ..sheet import (
    NOT_GIVEN,
    Cell,
    Dated,
    Failed,
    Layout,
    Mended,
    Row,
    Struck,
    Uncomputed,
    at,
    check_stored,
    is_number,
)
from .captioned import aside_of
from .columns import (
    WEIGHED_AGAIN,
    Cells,
    Columns,
    is_close,
    is_numbered,
    lowest,
    weighings_in,
    with_further_tins,
)
from .table import Table, is_aside
from .units import in_our_unit

# Letters in a number that are no unit: a file of such junk need not be read to its end.
_GARBLED = re.compile(r"\d[\d.,]*[^\W\d_eEgGгГ].*")
_WORD = re.compile(r"[^\W\d]{3}|.[=:]$")
_OTHER_MOISTURE = re.compile(
    r"гигроскоп|исходн|начальн|естеств|природн|воздушно|крупн\w+ (част|фрак|зер)|\bw ?[gk]\b"
    r"|hygroscop|initial|natural|as received|air.dr|oversize",
    re.I,
)


def is_data(row: Row, columns: Columns, layout: Layout, group: object) -> bool:
    """`group` names the test that the rows above belong to."""
    texts = [str_of(cell) for name, cell in columns.written(row) if name in layout.measured]
    # A blank line of a form divides by zero, and a signature has one date.
    lost = any(isinstance(text, Failed | Uncomputed) and text != "#DIV/0!" for text in texts)
    dates = sum(isinstance(text, Dated) for text in texts)
    numbers = sum(is_number(text) or is_numbered(text) for text in texts)
    if not (numbers or lost or dates > 1) or is_aside(row):
        return False
    first, count = row.cells[column := row.filled[0]], sum(map(is_number, row.cells))
    enough = count >= min(len(layout.required), 3)
    # In "ρd max; 1,95; Wопт; 14; K; 0,98" words and numbers take turns.
    in_turns = (
        len(row.filled) >= 2 * count and not is_number(first) and not is_full(row, columns, layout)
    )
    if (in_turns or not enough) and aside_of(row, layout.captions).values:
        return False
    if enough:
        return True
    # "Drying temperature; 105" is a remark, wherever its number falls.
    name, in_words = columns.names.get(column), _WORD.search(first) and not is_number(first)
    label = first == group or name in layout.of_a_tin or is_numbered(first) or lost
    worded = len(row.filled) <= 3 or len(row.filled) > 2 * count
    return not (in_words and worded and not label and name != layout.group)


def is_of_no_point(row: Row, gap: Sequence[Row], columns: Columns, layout: Layout) -> bool:
    """A tin for another moisture, such as the hygroscopic one, written under the table."""
    own = (layout.order, layout.required[0])
    if not layout.of_a_tin or any(
        name in own and (is_number(cell.text) or is_numbered(str_of(cell)))
        for name, cell in columns.written(row)
    ):
        return False
    return any(_OTHER_MOISTURE.search(cell) for each in (*gap[-6:], row) for cell in each.cells)


def is_full(row: Row, columns: Columns, layout: Layout) -> bool:
    numbers = {name for name, cell in columns.written(row) if is_number(cell.text)}
    return numbers >= set(layout.required[-3:])


def str_of(cell: Cell) -> str:
    return cell.text if isinstance(cell.text, str) else str(cell.text)


def add_row(table: Table, row: Row, columns: Columns, layout: Layout, heading: Cells) -> list[int]:
    """As a row for each of its tins. Gives the filled columns that were not read."""
    columns = with_further_tins(columns, row)
    for name, cell in columns.written(row):
        table.sheet.mark(cell, "struck" if isinstance(cell.text, Struck) else "value", name)
        if isinstance(cell.text, Struck | Mended):
            table.struck.append(cell.line or row.number)
        if not isinstance(cell.text, Struck):
            _check(name, cell, row, layout)
    unread = [column for column in row.filled if column not in columns.names]
    of_tins = {column for tin in columns.tins for column in tin}
    cells = heading | {
        name: value
        for column, name in columns.names.items()
        if column not in of_tins and (value := columns.value(row, column, layout))
        # What is struck out is left out, except the cells that say whose the rows below are.
        if not isinstance(value.text, Struck) or name in (layout.group, layout.order)
    }
    first, *others = [_tin(table, row, tin, columns, layout, unread) for tin in columns.tins] or [
        {}
    ]
    if not _weighs_again(table, cells, first):
        table.rows.append((row.number, cells | first))
    table.rows += [(row.number, tin) for tin in others if tin]
    return unread


def too_wide(row: Row, width: int, separator: str | None) -> Refusal:
    advice = say("file.decimal-comma" if separator == "," else "file.shifted")
    refusal = refuse("file.row-too-wide", given=len(row.cells), most=width, advice=advice)
    return at(refusal, row.number)


def _check(name: str, cell: Cell, row: Row, layout: Layout) -> None:
    if row.hidden and name in layout.required:
        raise at(refuse("file.hidden-row"), row.number)
    check_stored(name, cell)
    if name in layout.measured and _GARBLED.fullmatch(str(cell.text)):
        with located(field=name, line=cell.line, column=cell.column):
            read_number(in_our_unit(name, cell, None).text)


def _tin(
    table: Table, row: Row, own: Sequence[int], columns: Columns, layout: Layout, unread: list[int]
) -> Cells:
    tin: Cells = {}
    weighings: list[Cell] = []
    for column in own:
        cell = columns.value(row, column, layout)
        if cell is None or isinstance(cell.text, Struck) or cell.text in NOT_GIVEN:
            continue
        if columns.names[column] == WEIGHED_AGAIN:
            weighings += weighings_in(cell)
        else:
            tin[columns.names[column]] = cell
    last = max(column for column in own if columns.names[column] == WEIGHED_AGAIN)
    # A second weighing often has no caption. After a comma it may be the first one's decimals.
    while weighings and (last := last + 1) in unread and not columns.title(last):
        cell = in_our_unit(WEIGHED_AGAIN, columns.cell(row, last), columns.powers.get(last - 1))
        split = table.sheet.separator == "," and str(weighings[0].text).isdecimal()
        if split or isinstance(cell.text, Struck) or not is_close(cell, weighings[0], tin, "0.03"):
            break
        table.sheet.mark(cell, "value", WEIGHED_AGAIN)
        weighings.append(cell)
        unread.remove(last)
    if weighings[1:]:
        table.remark(say("notice.lowest-weighing"))
        return tin | {WEIGHED_AGAIN: lowest(weighings, tin)}
    return tin | {WEIGHED_AGAIN: weighings[0]} if weighings else tin


def _weighs_again(table: Table, cells: Cells, tin: Cells) -> bool:
    """A further dry weighing on a row of its own, where all else is blank or as above."""
    if WEIGHED_AGAIN not in tin or not table.rows:
        return False
    line, above = table.rows[-1]
    rest = {n: c for n, c in (cells | tin).items() if n != WEIGHED_AGAIN}
    same = all(
        name.startswith("stated_") or cell.text == _latest(table, name, name in tin)
        for name, cell in rest.items()
    )
    again = tin[WEIGHED_AGAIN]
    if not same or WEIGHED_AGAIN not in above or not is_close(again, above[WEIGHED_AGAIN], above):
        return False
    if again.text == above[WEIGHED_AGAIN].text and "wet_g" in tin and "tin" not in tin:
        return False  # As far as the sheet shows, another tin with the same masses.
    table.remark(say("notice.lowest-weighing"))
    kept = lowest([above[WEIGHED_AGAIN], again], above)
    stated = {name: cell for name, cell in rest.items() if name.startswith("stated_")}
    table.rows[-1] = line, above | stated | {WEIGHED_AGAIN: kept}
    return True


def _latest(table: Table, name: str, of_the_tin: bool) -> object:
    rows = reversed(table.rows[-1 if of_the_tin else -20 :])
    return next((cells[name].text for _, cells in rows if name in cells), None)
