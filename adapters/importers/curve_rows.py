"""What stands among a curve's points and is not what it seems."""

import re
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise

from ...domain.core.fields import folded
from ...domain.core.numbers import read_number
from ...domain.core.objections import Refusal
from .sheet import Cell
from .tables.table import Table

_RESULT = re.compile(
    r"оптим|\bопт\b|макс|результ|итог|принят|учетом|\bпик\b|вершин"
    r"|optim|\bopt\b|max|result|corrected|peak|\bomc\b|\bmdd\b"
)


def drop_point_numbers(table: Table) -> None:
    """A column "Test" that counts 1, 2, 3… as the soil gets wetter numbers points, not tests."""
    if folded(table.titles.get("test", "")) not in ("test", "испытание"):
        return
    counts, moistures = _numbers(table, "test"), _numbers(table, "moisture_pct")
    rows = [index for index in counts if index in moistures]
    steps = [(a, b) for a, b in pairwise(rows) if counts[b] != 1]
    counted = len(steps) > 1 and counts[rows[0]] == 1 and len(rows) >= len(table.rows) - 2
    if counted and all(counts[b] == counts[a] + 1 for a, b in steps):
        once = len(steps) == len(rows) - 1
        if once or all(moistures[b] > moistures[a] for a, b in steps):
            for index in rows:
                del table.rows[index][1]["test"]


def results_in(table: Table) -> set[int]:
    """The rows that state a peak: out of the moistures' order, and labelled so or set apart."""
    moistures, densities = _numbers(table, "moisture_pct"), _numbers(table, "dry_density")
    rows = [index for index in moistures if index in densities]
    labelled = {index for index in rows if _RESULT.search(folded(_label(table, index)))}
    plain = [index for index in rows if index not in labelled]
    rises = [moistures[b] > moistures[a] for a, b in pairwise(plain)]
    sign, found, points = 1 if 2 * sum(rises) >= len(rises) else -1, set(), list[int]()
    for index in rows if len(plain) > 2 else ():
        pair = (points[-1], index) if points else (index, plain[0])
        in_order = index == plain[0] or sign * (moistures[pair[1]] - moistures[pair[0]]) > 0
        highest = len(points) > 2 and all(densities[index] >= densities[n] for n in points[-3:])
        if not in_order and (index in labelled or (highest and _is_apart(table, index))):
            found.add(index)
            line, cells = table.rows[index]
            words = [Cell(table.beside[index], line)] if index in table.beside else []
            table.quote([*words, *cells.values()])
        else:
            points.append(index)
    return found


def _label(table: Table, index: int) -> str:
    named = table.rows[index][1].get("test", Cell(""))
    alone = all(
        cells.get("test", Cell("")).text != named.text
        for _, cells in table.rows[index + 1 : index + 2]
    )
    return f"{named.text if alone else ''} {table.beside.get(index, '')}"


def _is_apart(table: Table, index: int) -> bool:
    """Past an empty line or without the points' number, and with no point under it."""
    before, own, *after = (line for line, _ in table.rows[index - 1 : index + 2])
    bare = index not in table.beside and {index - 1, index - 2} <= table.beside.keys()
    return (own > before + 1 or bare) and after != [own + 1]


def _numbers(table: Table, name: str) -> dict[int, Decimal]:
    numbers = {}
    for index, (_, cells) in enumerate(table.rows):
        with suppress(Refusal, KeyError):
            numbers[index] = read_number(cells[name].text)
    return numbers
