"""Tables side by side, and tables with a column a point, as plain tables one under another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise

from ....domain.core.objections import refuse
from ..captions import OTHER
from ..sheet import MOST_COLUMNS, Covered, Layout, Row, Sheet, at, is_number
from .captioned import stands_over
from .columns import is_numbered, number_of
from .header import HEADER_WITHIN_ROWS, MOST_CAPTIONS, find_header, missing_from

MOST_ROWS_REARRANGED = 20_000
_TALLEST_TABLE = MOST_COLUMNS


def arranged(sheet: Sheet, layout: Layout) -> Iterator[Iterator[Row]]:
    """The rows of each strip of the sheet, from the left."""
    top = list(islice(sheet.rows, HEADER_WITHIN_ROWS))
    if edges := _edges(top, layout):
        for strip in strips(_all(top, sheet), edges):
            yield iter(strip) if _has_header(strip, layout) else upright(strip, layout)
    elif not _has_header(top, layout) and any(_anchors(row, layout) for row in top):
        yield upright(_all(top, sheet), layout)
    else:
        yield chain(top, sheet.rows)


def upright(rows: Sequence[Row], layout: Layout) -> Iterator[Row]:
    """Each table whose captions run down a column is turned. Other rows stay as they are."""
    done = 0
    for index, row in enumerate(rows):
        if index >= done and _anchors(row, layout):
            first, end = _extent(rows, index, done, layout)
            turned = _turned([each for each in rows[first:end] if _has_values(each)], layout)
            down = _anchors(row, layout)[0]
            header = find_header([r for r in turned if r.turned and r.turned[0] <= down], layout)
            # One that lacks a single caption of many is turned too, so that the refusal names it.
            if len(missing_from(header, layout)) <= (len(layout.required) > 3):
                yield from rows[done:first]
                yield from turned
                yield from (each for each in rows[first:end] if not _has_values(each))
                done = end
    yield from rows[done:]


def _all(top: Sequence[Row], sheet: Sheet) -> list[Row]:
    rows = [*top, *islice(sheet.rows, MOST_ROWS_REARRANGED)]
    if len(rows) > MOST_ROWS_REARRANGED:
        raise refuse("file.too-many-lines", most=MOST_ROWS_REARRANGED)
    return rows


def _has_header(rows: Sequence[Row], layout: Layout) -> bool:
    return not missing_from(find_header(rows, layout), layout)


def _edges(top: Sequence[Row], layout: Layout) -> list[int]:
    """Where the second and further tables begin. Each is taken for a copy of the first."""
    header, anchor = find_header(top, layout), layout.required[0]
    found = {c: header.end - 1 for c, name in header.names.items() if name == anchor}
    captions = 0
    for index, row in enumerate(top):
        if (captions := captions + sum(not is_number(c) for c in row.cells if c)) > MOST_CAPTIONS:
            break
        found = {c: index for c, name in _names(row, layout).items() if name == anchor} | found
    if len(found) < 2:
        return []
    first, *others = sorted(found)
    left = min(row.filled[0] for row in top[max(found[first] - 2, 0) : found[first] + 2])
    edges = [0]
    for edge, end in pairwise([*(column - first + left for column in others), MOST_COLUMNS]):
        both = _cut(top, edges[-1], edge), _cut(top, edge, end)
        if all(_has_header(s, layout) or any(r.turned for r in upright(s, layout)) for s in both):
            edges.append(edge)
    return edges[1:]


def strips(rows: Sequence[Row], edges: Sequence[int]) -> Iterator[list[Row]]:
    return (_cut(rows, start, end) for start, end in pairwise([0, *edges, MOST_COLUMNS]))


def _cut(rows: Sequence[Row], start: int, end: int) -> list[Row]:
    """Cells keep their places, so that a message can name them."""
    own = (replace(row, cells=[*[""] * start, *row.cells[start:end]]) for row in rows)
    return [replace(row, cells=_trimmed(row.cells)) for row in own if any(row.cells)]


def _trimmed(cells: Sequence[str]) -> Sequence[str]:
    return cells[: 1 + max(c for c, cell in enumerate(cells) if cell or isinstance(cell, Covered))]


def _anchors(row: Row, layout: Layout) -> list[int]:
    """Where the table's first required caption stands, with several values to its right."""
    if sum(map(is_number, row.cells)) < 2:
        return []
    return [c for c, name in _names(row, layout).items() if name == layout.required[0]]


def _names(row: Row, layout: Layout) -> dict[int, str]:
    """A caption may take two cells: «Масса, г», merged downwards, and «формы»."""
    names, before = {}, ""
    for column, cell in enumerate(row.cells):
        text = cell.whole if isinstance(cell, Covered) and cell.down else cell
        if text and not is_number(text):
            taught = (pointer.field for pointer in layout.pointing_at(text))
            name = next(taught, None) or layout.columns.name_of(text)
            name = name or layout.columns.name_of(f"{before} {text}")
            if cell and name not in (None, OTHER):
                names[column] = str(name)
        before = text if not is_number(text) else ""
    return names


def _extent(rows: Sequence[Row], anchor: int, done: int, layout: Layout) -> tuple[int, int]:
    """From the points' numbers down to the last row of numbers before another table or its head."""
    first = anchor
    while first > done and _is_in_table(rows[first - 1], layout):
        if first > 1 and stands_over(rows[first - 2], rows[first - 1], layout.captions):
            break
        first -= 1
        if _numbers_the_points(rows[first]):
            break
    end = anchor + 1
    for index in range(end, min(len(rows), first + _TALLEST_TABLE)):
        row = rows[index]
        again = layout.order in _names(row, layout).values() or _anchors(row, layout)
        caption = layout.captions.name_of(row.cells[row.filled[0]].partition(":")[0])
        if again or stands_over(rows[index - 1], row, layout.captions):
            break
        if caption not in (None, OTHER) and not _is_in_table(row, layout):
            break
        if _is_in_table(row, layout) and _has_values(row):
            end = index + 1
    return first, end


def _is_in_table(row: Row, layout: Layout) -> bool:
    names = set(_names(row, layout).values())
    if names & {*layout.captions.names} - {"mould_g", "volume_cm3"}:
        return False
    several = sum(is_number(cell) or is_numbered(cell) for cell in row.cells) > 1
    subtitle = len(row.filled) == 1 and not any(map(str.isdigit, row.cells[row.filled[0]]))
    return bool(names) or several or subtitle


def _has_values(row: Row) -> bool:
    return len(row.filled) > 1 or is_number(row.cells[row.filled[0]])


def _numbers_the_points(row: Row) -> bool:
    numbers = [int(number) for cell in row.cells if (number := number_of(cell))]
    return len(numbers) > 1 and all(b - a in (0, 1) for a, b in pairwise(numbers))


def _turned(rows: Sequence[Row], layout: Layout) -> list[Row]:
    lines, grid = [row.number for row in rows], [list(row.cells) for row in rows]
    anchor = next(row for row in rows if _anchors(row, layout))
    captions = _anchors(anchor, layout)[0]
    for row in rows:
        if row.hidden and set(_names(row, layout).values()) & set(layout.required):
            raise at(refuse("file.hidden-row"), row.number)
    if layout.order and _numbers_the_points(rows[0]) and not _names(rows[0], layout):
        grid[0][: captions + 1] = [*[""] * captions, layout.order]
    turned = []
    for column in range(max(map(len, grid))):
        cells = [_across(row[column]) if column < len(row) else "" for row in grid]
        # A column that numbers the captions is no point.
        if any(cells) and (column >= captions or not any(map(is_number, cells))):
            turned.append(Row(lines[0], _trimmed(cells), turned=(column, lines)))
    return turned


def _across(cell: str) -> str:
    if isinstance(cell, Covered):
        return Covered.of(cell.whole, down=cell.across, across=cell.down)
    return cell
