"""An axis: a whole number of cells, each worth a round step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import count
from math import ceil, floor

CELL_MM = 10
_ROUND = (Decimal(1), Decimal(2), Decimal(5))


@dataclass(frozen=True)
class Ruler:
    step: Decimal
    first: int
    last: int
    """The axis runs from `first` steps to `last` steps."""
    cell_mm: float = CELL_MM

    @property
    def cells(self) -> int:
        return self.last - self.first

    @property
    def length(self) -> float:
        return self.cells * self.cell_mm

    def place(self, value: Decimal) -> float:
        """Millimetres from the start of the axis."""
        return float(value / self.step - self.first) * self.cell_mm

    def ticks(self, apart_mm: float) -> list[Decimal]:
        """Round values, no closer than `apart_mm`."""
        stride = int(next(n for n in _round_numbers(0) if float(n) * self.cell_mm >= apart_mm))
        return [n * self.step for n in range(self.first, self.last + 1) if n % stride == 0]


@dataclass(frozen=True)
class Span:
    """The values that an axis must hold."""

    low: Decimal
    high: Decimal

    @classmethod
    def of(cls, values: Sequence[Decimal], from_zero: bool) -> "Span":
        held = [*values, Decimal(0)] if from_zero or not values else values
        return cls(min(held), max(held))

    def ruler(self, step: Decimal) -> Ruler:
        """The shortest one."""
        first = floor(self.low / step)
        return Ruler(step.normalize(), first, max(ceil(self.high / step), first + 1))

    def round_step(self, cells: int) -> Decimal:
        """The finest step that holds the span in so many cells: two at least, one a side of 0."""
        extent = self.high - self.low or abs(self.high) or Decimal(1)
        steps = _round_numbers((extent / max(cells, 2)).adjusted())
        return next(
            step
            for step in steps
            if self.ruler(step).cells <= max(cells, 2) and step * cells >= extent
        )

    def eased(self, ruler: Ruler, least: int, most: int, clear: tuple[float, float]) -> Ruler:
        """Lengthened, as far as there is room, to `least` cells and to `clear` mm at the ends."""
        while ruler.cells < most:
            below = ruler.place(self.low) - clear[0]
            above = ruler.length - ruler.place(self.high) - clear[1]
            if self.low >= 0 and ruler.first <= 0:
                below = float("inf")
            if min(below, above) >= 0 and ruler.cells >= least:
                break
            if below < above:
                ruler = replace(ruler, first=ruler.first - 1)
            else:
                ruler = replace(ruler, last=ruler.last + 1)
        return ruler


def _round_numbers(from_power: int) -> Iterator[Decimal]:
    return (digit.scaleb(power) for power in count(from_power) for digit in _ROUND)
