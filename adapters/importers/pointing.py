"""What a person means by pointing at a cell."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice, takewhile

from ...domain.core.fields import folded
from ...domain.core.layouts import Pointer
from ...domain.core.objections import located, refuse
from ...workflows.ports import File, Upload
from ...workflows.ports.files import Spot
from .sheet import Dated, Row, is_number
from .showing import top_of
from .sources import content_of, opened
from .tables.header import is_minor

NOT_READ = "none"
_LONGEST_CAPTION = 300
POINTABLE = {
    "compaction": (
        *("point", "mould_g", "mould_with_soil_g", "volume_cm3"),
        *("tin", "empty_g", "wet_g", "dry_g", "squeezed"),
    ),
    "sample": (
        *("sample", "soil", "site", "location", "depth_m", "sampled_on", "customer"),
        *("particle_density", "structure"),
    ),
    "oversize": (
        *("total_g", "coarse_g", "coarse_moisture_pct", "coarse_density", "air_dry_moisture_pct"),
    ),
    "readings": (
        *("day", "time", "dial_1_mm", "dial_2_mm", "pressure_mpa", "correction_mm", "note"),
        *("soil_g", "height_mm", "d1_mm", "d2_mm", "d3_mm"),
    ),
    "specimen": ("gross_g", "tare_g", "dry_soil_g", "dry_gross_g", "diameter_mm"),
}
_ONLY_IN_COLUMNS = {*POINTABLE["compaction"], *POINTABLE["readings"]} - {
    "mould_g",
    "volume_cm3",
    "pressure_mpa",
    "correction_mm",
    "height_mm",
}


def pointable() -> Mapping[str, Sequence[str]]:
    return POINTABLE


def point_at(
    source: File | Upload, encoding: str | None, pointers: Sequence[Pointer], spot: Spot
) -> Pointer:
    """By a caption wherever there is one, so that it holds when the next file has more lines."""
    name, data = opened(source)
    if spot.field != NOT_READ and not any(spot.field in each for each in POINTABLE.values()):
        raise refuse("input.unknown-field", spot.field, known=sum(POINTABLE.values(), (NOT_READ,)))
    with located(file=name):
        content = content_of(data, encoding, pointers)
        sheets = () if isinstance(content, str) else islice(content(), spot.sheet, spot.sheet + 1)
        rows = [row for sheet in sheets for row in top_of(sheet)]
    index = next((n for n, row in enumerate(rows) if row.number == spot.line), None)
    if index is None:
        raise refuse("file.no-such-cell")
    pointer = _pointer(rows, index, spot)
    return pointer.model_copy(update={"field": None}) if spot.field == NOT_READ else pointer


def _pointer(rows: Sequence[Row], index: int, spot: Spot) -> Pointer:
    row, column = rows[index], spot.column
    if _runs_across(rows, index) and not _is_value(row.text(column)):
        return Pointer(kind="column", field=spot.field, caption=_caption(row.text(column)))
    if _runs_across(rows, index):
        own = max(
            c
            for c in row.filled
            if (c < column and not _is_value(row.cells[c]) and not is_minor(row.cells[c]))
            or c == row.filled[0]
        )
        return Pointer(kind="column", field=spot.field, caption=_caption(row.cells[own]))
    if spot.field in _ONLY_IN_COLUMNS or _in_a_table(rows, index):
        return _column(rows, index, spot)
    return _line(rows, index, spot)


def _is_value(text: str) -> bool:
    return (
        not text or is_number(text) or isinstance(text, Dated) or bool(re.match(r"\d+[.:]\d", text))
    )


def _numbers(row: Row) -> int:
    return sum(_is_value(row.cells[column]) for column in row.filled)


def _caption(text: str) -> str:
    if not text or len(text) > _LONGEST_CAPTION:
        raise refuse("file.no-such-cell")
    return " ".join(text.split())


def _runs_across(rows: Sequence[Row], index: int) -> bool:
    """A caption and then numbers, among rows that each have a caption of their own."""
    near = [row for row in rows[max(index - 2, 0) : index + 3] if _numbers(row) > 2]
    firsts = {row.cells[row.filled[0]] for row in near}
    worded = all(
        re.search(r"[^\W\d]{3}", each) or (len(each) < 4 and each[0].isalpha()) for each in firsts
    )
    alike = len({re.sub(r"\d", "", each) for each in firsts}) < 2
    return rows[index] in near and worded and not alike and len(firsts) == len(near)


def _in_a_table(rows: Sequence[Row], index: int) -> bool:
    """A row of numbers, or captions over rows of numbers."""
    below = rows[index + 1 : index + 5]
    run = list(takewhile(lambda row: not _numbers(row) and len(row.filled) > 1, below))
    numeric = [row for row in below[len(run) : len(run) + 2] if _numbers(row) > 2]
    heads = len(rows[index].filled) > 2 and not _numbers(rows[index]) and len(numeric) > 1
    return _numbers(rows[index]) > 3 or heads


def _column(rows: Sequence[Row], index: int, spot: Spot) -> Pointer:
    """From the nearest caption to its left that stands only once in the header."""
    row = rows[index]
    if _numbers(row):
        above = [r for r in reversed(rows[:index]) if not _numbers(r) and len(r.filled) > 2]
        header = above[:1] and [r for r in above if above[0].number - r.number < 4]
    else:
        header = [row]
    if not header:
        first = next(each for each in rows if _numbers(each) > 3 or each is row)
        return Pointer(kind="column", field=spot.field, offset=spot.column, width=len(first.cells))
    texts = [folded(cell) for each in header for cell in each.cells]
    for column in (*range(spot.column, -1, -1), *range(spot.column + 1, len(header[0].cells))):
        for text in (each.text(column) for each in header):
            if text and texts.count(folded(text)) == 1:
                offset = spot.column - column
                return Pointer(
                    kind="column", field=spot.field, caption=_caption(text), offset=offset
                )
    raise refuse("file.no-such-cell")


def _line(rows: Sequence[Row], index: int, spot: Spot) -> Pointer:
    """The person may point at the value, or at its caption."""
    row, column = rows[index], spot.column
    text = row.text(column)
    left = [
        c
        for c in row.filled
        if (c < column and not is_minor(row.cells[c])) or c == row.filled[0] < column
    ]
    if ":" in text and not _is_value(text):
        caption = text.partition(":")[0]
    elif left and not _is_value(row.cells[left[-1]]):
        caption = row.cells[left[-1]].partition(":")[0]
    elif column < row.filled[-1] and not _is_value(text):
        caption = text
    elif text:
        return Pointer(kind="cell", field=spot.field, line=row.number, offset=column)
    else:
        raise refuse("file.no-such-cell")
    return Pointer(kind="line", field=spot.field, caption=_caption(caption))
