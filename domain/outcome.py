"""The figures that a method gives, in a shape that any screen or file can show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

Figure: TypeAlias = "Decimal | int | bool | str | Mapping[str, Figure] | None"
Figures: TypeAlias = Mapping[str, Figure]
Pair: TypeAlias = tuple[Decimal, Decimal]


@dataclass(frozen=True)
class Graph:
    """`x` and `y` name the figures on the axes. `mark` is where the result is read."""

    x: str
    y: str
    points: Sequence[Pair]
    lines: Mapping[str, Sequence[Pair]]
    mark: Pair | None
