"""Telling a journal's points apart. Without numbers, each mass of the filled mould begins one."""

from contextlib import suppress
from decimal import Decimal
from itertools import groupby

from ...domain.core.message import say
from ...domain.core.numbers import read_number
from ...domain.core.objections import Refusal, refuse
from .captions import SERIAL, words_of
from .sheet import Cell, at
from .tables.columns import Cells
from .tables.table import Table

_MASS = "mould_with_soil_g"


def numbered(table: Table) -> list[tuple[int, Cells]]:
    if "point" in table.titles and not _numbers_the_rows(table):
        return table.rows
    rows: list[tuple[int, Cells]] = []
    for test in _tests(table.rows):
        starts, number = _starts(test), 0
        for index, (line, cells) in enumerate(test):
            own = {name: cell for name, cell in cells.items() if name != "point"}
            if index in starts:
                own["point"] = Cell(number := number + 1, line)
            rows.append((line, own))
    return rows


def check_one_run(tins: list[tuple[int, Cells]], table: Table) -> None:
    """Given a tin of each point. Three or more that start again from dry may be another test."""
    with suppress(Refusal, KeyError, ArithmeticError):
        moistures = [_moisture(cells) for _, cells in tins]
        for index in range(3, len(tins) - 2):
            if moistures[index] < moistures[index - 2] < moistures[index - 1]:
                table.remark(say("notice.points-begin-again", line=tins[index][0]))


def _moisture(tin: Cells) -> Decimal:
    empty, wet, dry = (read_number(tin[name].text) for name in ("empty_g", "wet_g", "dry_g"))
    return (wet - dry) / (dry - empty)


def _numbers_the_rows(table: Table) -> bool:
    """«№ п/п» counts the tins, if it goes on where the mould's mass does not."""
    rows = [cells for _, cells in table.rows if "point" in cells and "wet_g" in cells]
    if not SERIAL.match(words_of(table.titles["point"])):
        return False
    masses = [cells[_MASS].text if _MASS in cells else None for cells in rows]
    points = sum(1 for mass, _ in groupby(filter(None, masses)))
    return len({cells["point"].text for cells in rows}) == len(rows) >= 2 * points > 0


def _tests(rows: list[tuple[int, Cells]]) -> list[list[tuple[int, Cells]]]:
    tests: list[list[tuple[int, Cells]]] = []
    sample = None
    for line, cells in rows:
        named = cells["sample"].text if "sample" in cells else sample
        if named != sample or not tests:
            tests.append([])
        tests[-1].append((line, cells))
        sample = named
    return tests


def _starts(rows: list[tuple[int, Cells]]) -> set[int]:
    """Where every row repeats the mass, two points of one mass show only by their many tins."""
    weighed = [index for index, (_, cells) in enumerate(rows) if _MASS in cells]
    if len(weighed) < len(rows):
        return {*weighed, *(index for index, (_, cells) in enumerate(rows) if "squeezed" in cells)}
    runs = [list(run) for _, run in groupby(weighed, lambda index: rows[index][1][_MASS].text)]
    usual = sorted(map(len, runs))[len(runs) // 2]
    for run in runs:
        if len(run) >= 2 * usual:
            raise at(refuse("file.points-unclear", "point"), rows[run[0]][0])
    return {run[0] for run in runs}
