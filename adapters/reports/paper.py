"""Sheets of paper and their margins, in millimetres."""

from dataclasses import dataclass

# The left one leaves room for binding.
LEFT, RIGHT, TOP, BOTTOM = 20, 10, 18, 18
_ISO_216 = {
    "A4": (210, 297),
    "A3": (297, 420),
    "A2": (420, 594),
    "A1": (594, 841),
    "A0": (841, 1189),
}


@dataclass(frozen=True)
class Sheet:
    name: str
    width: int
    height: int

    @property
    def landscape(self) -> bool:
        return self.width > self.height

    @property
    def text_width(self) -> int:
        return self.width - LEFT - RIGHT

    @property
    def text_height(self) -> int:
        return self.height - TOP - BOTTOM


SHEETS = tuple(
    Sheet(name, *sides) for name, size in _ISO_216.items() for sides in (size, size[::-1])
)
"""From the smallest, each upright and then on its side."""

PORTRAIT, LANDSCAPE = SHEETS[:2]
