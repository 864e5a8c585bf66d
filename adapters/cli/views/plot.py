"""A graph in characters that every console font has. It only shows: no figure is read from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import cycle, pairwise
from math import ceil, floor

from ....projections.models.tests import GraphView
from ...i18n import values
from ..screen import Part
from ..terminal import Terminal

POINT, MARK, DOUBTED = ("●", "bold"), ("▲", "bold red"), ("?", "bold yellow")
STROKES = (("·", "green"), ("~", "blue"), ("+", "magenta"), (":", "cyan"))
ROWS, COLUMNS = 15, 60


@dataclass(frozen=True)
class Axis:
    """Ticks at round values, a whole number of cells apart."""

    ticks: Sequence[Decimal]
    apart: int

    @classmethod
    def over(cls, figures: Sequence[Decimal], cells: int, most_gaps: int) -> "Axis":
        low, high = min(figures), max(figures)
        span = high - low or abs(high) or Decimal(1)
        steps = (Decimal(m).scaleb(span.adjusted() + e) for e in (-1, 0, 1) for m in (1, 2, 5))
        step = next(s for s in steps if ceil(high / s) - floor(low / s) <= most_gaps)
        first = floor(low / step)
        gaps = max(ceil(high / step) - first, 1)
        return cls([(first + n) * step for n in range(gaps + 1)], max(cells // gaps, 1))

    @property
    def cells(self) -> int:
        return self.apart * (len(self.ticks) - 1) + 1

    def place(self, figure: Decimal) -> float:
        return float((figure - self.ticks[0]) / (self.ticks[1] - self.ticks[0])) * self.apart


def show(terminal: Terminal, graph: GraphView) -> None:
    screen, words = terminal.screen, terminal.words
    points, marks = _pairs(graph["points"]), _pairs([graph["mark"]] if graph["mark"] else [])
    lines = {name: _pairs(pairs) for name, pairs in graph["lines"].items()}
    # Only the first line sets the frame: a line of reference may run far from the points.
    framed = points + marks + next(iter(lines.values()), [])
    if not framed:
        return
    across = Axis.over([x for x, _ in framed], min(COLUMNS, screen.width - 16), 8)
    up = Axis.over([y for _, y in framed], ROWS, 7)
    grid: dict[tuple[int, int], Part] = {}
    legend: list[tuple[Part, str]] = [(POINT, words("cli.plot-points"))]
    for (name, pairs), stroke in zip(lines.items(), cycle(STROKES)):
        cells = set(_trace([(across.place(x), up.place(y)) for x, y in pairs], across, up))
        grid = dict.fromkeys(cells, stroke) | grid
        legend += [(stroke, words.first(f"line.{name}") or name)] if cells else []
    doubted = _pairs(graph["doubted"])
    for sign, pairs in ((POINT, points), (MARK, marks), (DOUBTED, doubted)):
        grid |= {(round(across.place(x)), round(up.place(y))): sign for x, y in pairs}
    legend += [(MARK, words("cli.plot-mark"))] if marks else []
    legend += [(DOUBTED, words("plot.doubted").lower())] if doubted else []
    _draw(terminal, graph, grid, across, up)
    _legend(terminal, legend)


def _legend(terminal: Terminal, legend: Sequence[tuple[Part, str]]) -> None:
    row: list[Part] = []
    used = 0
    for sign, name in legend:
        if row and used + len(name) + 4 > terminal.screen.width:
            terminal.screen.line(*row)
            row, used = [], 0
        row += ["  ", sign, f" {name} "]
        used += len(name) + 5
    terminal.screen.line(*row)


def _draw(
    terminal: Terminal, graph: GraphView, grid: dict[tuple[int, int], Part], across: Axis, up: Axis
) -> None:
    screen, words = terminal.screen, terminal.words
    labels = {n * up.apart: words.value(tick) for n, tick in enumerate(up.ticks)}
    margin = max(map(len, labels.values())) + 2
    screen.line(values.figure_name(words, graph["y"]), indent=2)
    for row in reversed(range(up.cells)):
        edge = f"{labels.get(row, ''):>{margin}} {'┤' if row in labels else '│'}"
        last = max((x for x, y in grid if y == row), default=-1)
        screen.unbroken((edge, "dim"), *(grid.get((x, row), " ") for x in range(last + 1)))
    ruler = "".join("─" if x % across.apart else "┬" for x in range(across.cells))
    screen.unbroken((f"└{ruler}", "dim"), indent=margin + 1)
    scale = ""
    for n, label in enumerate(map(words.value, across.ticks)):
        start = margin + 2 + n * across.apart - len(label) // 2
        scale = scale.ljust(start) + label if start > len(scale) else scale
    screen.unbroken((scale, "dim"))
    name = values.figure_name(words, graph["x"])
    screen.line(name, indent=max(margin + 2 + across.cells - len(name), 0))


def _pairs(pairs: Sequence[Sequence[str]]) -> list[tuple[Decimal, Decimal]]:
    return [(Decimal(x), Decimal(y)) for x, y in pairs]


def _trace(
    places: Sequence[tuple[float, float]], across: Axis, up: Axis
) -> Iterator[tuple[int, int]]:
    for (x0, y0), (x1, y1) in pairwise(places):
        # One cell for each column crossed, or for each row where the line is steep.
        steep = abs(y1 - y0) > abs(x1 - x0)
        start, end, cells = (y0, y1, up.cells) if steep else (x0, x1, across.cells)
        low, high = max(ceil(min(start, end)), 0), min(floor(max(start, end)), cells - 1)
        for cell in range(low, high + 1) if start != end else ():
            share = (cell - start) / (end - start)
            x, y = round(x0 + share * (x1 - x0)), round(y0 + share * (y1 - y0))
            if 0 <= x < across.cells and 0 <= y < up.cells:
                yield x, y
