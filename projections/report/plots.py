"""A method's graph as a plot, with the points and the result as they were issued."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal

from ...domain.core.outcome import Pair
from .model import Axis, Block, Mark, Plot, Section, Series
from .source import ReportSource, capital

_STYLES: Mapping[str, Literal["limit", "construction"]] = {
    "zero-air-voids": "limit",
    "swell-extension": "construction",
    "wet-branch": "construction",
    "dry-branch": "construction",
}


def per_centimetre(*units: str) -> tuple[Decimal, ...]:
    """The standards give their scales for 10 mm."""
    return tuple(Decimal(each) / 10 for each in units)


def pairs(source: ReportSource, x: str, y: str) -> list[Pair]:
    measured = (p for p in source.points if p.get(x) is not None and p.get(y) is not None)
    return [(Decimal(p[x]), Decimal(p[y])) for p in measured]


def lines(source: ReportSource, *, named: bool = True) -> list[Series]:
    graph, series = source.graph, []
    for name, points in graph.lines.items() if graph else ():
        label = source.words.first(f"line.{name}") if named else None
        series.append(Series(label and capital(label), points, _STYLES.get(name, "curve")))
    return series


def mark(source: ReportSource, x: Decimal | None, y: Decimal | None, key: str) -> Mark | None:
    if x is None or y is None:
        return None
    label = source.words(f"plot.{key}", x=x, y=y)
    return Mark(
        (x, y), source.words("plot.provisional", label=label) if source.test.open else label
    )


def measured(source: ReportSource, points: Sequence[Pair]) -> Series:
    return Series(source.words("plot.measured"), points, "points")


def signs(source: ReportSource) -> list[Series]:
    """The points that are in doubt, and the program's own result beside an engineer's."""
    graph, words, series = source.graph, source.words, []
    if graph and graph.doubted:
        series.append(Series(words("plot.doubted"), graph.doubted, "doubted"))
    if graph and graph.computed:
        series.append(Series(words("plot.computed"), [graph.computed], "computed"))
    return series


def section(
    title: str, x: Axis, y: Axis, series: Sequence[Series], at: Mark | None
) -> list[Section]:
    """None until something has been measured."""
    blocks: list[Block] = [Plot(title, x, y, series, at)]
    return [Section("graph", None, blocks)] if any(each.points for each in series) else []
