"""The figures that a method gives, in a shape that any screen or file can show."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

Figure: TypeAlias = "Decimal | int | bool | str | Mapping[str, Figure] | None"
Figures: TypeAlias = Mapping[str, Figure]
Pair: TypeAlias = tuple[Decimal, Decimal]


@dataclass(frozen=True)
class Plotted:
    """A measured point of the graph, and the versions of the entries that gave it."""

    at: Pair
    versions: Collection[int]


@dataclass(frozen=True)
class Graph:
    """`x` and `y` name the figures on the axes. `mark` is where the result is read."""

    x: str
    y: str
    points: Sequence[Pair]
    lines: Mapping[str, Sequence[Pair]]
    mark: Pair | None
    doubted: Sequence[Pair] = ()
    """The points that a doubt is about."""
    computed: Pair | None = None
    """The program's own mark, where an engineer has read the result off."""
