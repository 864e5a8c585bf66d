"""SVG elements. They have presentation attributes and classes, and no style, script or id."""

from collections.abc import Iterable
from html import escape
from itertools import pairwise

from ..lettering import with_indices
from .geometry import Box, Point, Segment

SERIF = "'Libertinus Serif', 'Times New Roman', 'Liberation Serif', serif"
_OUTLINES = (
    ((-1, -1), (1, -1), (1, 1), (-1, 1)),
    ((0, -1.4), (1.25, 0.9), (-1.25, 0.9)),
    ((0, -1.4), (1.4, 0), (0, 1.4), (-1.4, 0)),
    ((0, 1.4), (1.25, -0.9), (-1.25, -0.9)),
)


def number(value: float) -> str:
    return f"{value:.3f}".rstrip("0").rstrip(".")


def element(tag: str, inside: str = "", /, **attributes: str | float | None) -> str:
    """`inside` is markup. `stroke_width` is written stroke-width, and `class_` class."""
    written = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for name, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{inside}</{tag}>" if inside else f"<{tag}{written}/>"


def _attribute(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else number(value)


def picture(
    inside: str, title: str, width: float, height: float, /, **attributes: str | float
) -> str:
    """Its unit is the millimetre. Unless told otherwise, so is the unit of its size."""
    size = {"width": f"{number(width)}mm", "height": f"{number(height)}mm"}
    return element(
        "svg",
        element("title", escape(title)) + inside,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {number(width)} {number(height)}",
        role="img",
        **{**size, **attributes},
    )


def text(words: str, x: float, y: float, **attributes: str | float | None) -> str:
    return element("text", escape(words), x=x, y=y, **attributes)


def caption(words: str, x: float, y: float, **attributes: str | float | None) -> str:
    """Our own words, whose symbols have indices."""
    inside = with_indices(words, '<tspan baseline-shift="-0.7" font-size="75%">', "</tspan>")
    return element("text", inside, x=x, y=y, **attributes)


def path(segments: Iterable[Segment], **attributes: str | float | None) -> str:
    moves, pen = [], None
    for segment in segments:
        start, end = (f"{number(x)} {number(y)}" for x, y in segment)
        moves.append(f"L{end}" if start == pen else f"M{start}L{end}")
        pen = end
    return element("path", d="".join(moves), fill="none", **attributes) if moves else ""


def rectangle(box: Box, **attributes: str | float | None) -> str:
    size = {"width": box.right - box.left, "height": box.bottom - box.top}
    return element("rect", x=box.left, y=box.top, **size, **attributes)


def marker(at: Point, kind: int, colour: str, size: float = 0.9) -> str:
    """A dot, a square, a triangle and so on, so that series differ in a photocopy too."""
    x, y = at
    if not (kind := kind % (len(_OUTLINES) + 1)):
        return element("circle", cx=x, cy=y, r=size, fill=colour)
    corners = (f"{number(x + a * size)},{number(y + b * size)}" for a, b in _OUTLINES[kind - 1])
    return element("polygon", points=" ".join(corners), fill=colour)


def sign(at: Point, warning: bool, colour: str) -> str:
    """A triangle round a point that is in doubt, or else a cross."""
    x, y = at
    if warning:
        corners = [(x, y - 3), (x + 2.6, y + 1.5), (x - 2.6, y + 1.5), (x, y - 3)]
        return path(pairwise(corners), stroke=colour, stroke_width=0.4, stroke_linejoin="round")
    arms = [((x - 1.2, y - side), (x + 1.2, y + side)) for side in (1.2, -1.2)]
    return path(arms, stroke=colour, stroke_width=0.3)
