"""A graph as a spreadsheet's own chart, above the numbers that it is drawn from."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from math import ceil, floor, log10

from ....domain.core.outcome import Pair
from ....projections.report.model import Axis, Cell, Plot
from .page import BOXED, HEAD, Page

ROWS = 22
_SIZE = {"width": 740, "height": 430}
_NONE = {"none": True}


def _marker(kind: str, size: int, colour: str) -> dict[str, object]:
    fill = _NONE if kind == "x" else {"color": colour}
    return {"type": kind, "size": size, "fill": fill, "border": {"color": colour}}


_NO_MARKER = {"type": "none"}
_STYLES: Mapping[str, tuple[object, object]] = {
    "points": (_NONE, _marker("circle", 6, "black")),
    "doubted": (_NONE, _marker("triangle", 13, "#B00020") | {"fill": _NONE}),
    "computed": (_NONE, _marker("x", 8, "#B00020")),
    "curve": ({"color": "black", "width": 1.5}, _NO_MARKER),
    "joined": ({"color": "black", "width": 1.25}, _marker("circle", 5, "black")),
    "limit": ({"color": "#1F5FA8", "width": 0.75}, _NO_MARKER),
    "construction": ({"color": "gray", "width": 1, "dash_type": "dash"}, _NO_MARKER),
    "mark": (_NONE, _marker("diamond", 9, "#B00020")),
}


def draw(page: Page, plot: Plot, top: int) -> None:
    """The chart takes `ROWS` rows from `top`, and its numbers go at the end of the page."""
    chart = page.book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    name = page.sheet.name
    page.gap()
    _, x_column, y_column, _ = page.edges((2, 1, 1))
    page.rows([[Cell(plot.title), Cell(plot.x.label), Cell(plot.y.label)]], (2, 1, 1), [HEAD] * 3)
    unnamed, framed = [], list[Pair]()
    for index, (label, points, style) in enumerate(_series(plot)):
        first, last = page.row, page.row + len(points) - 1
        rows = [[Cell(_short(x)), Cell(_short(y))] for x, y in points]
        rows[0].insert(0, Cell(label, rows=len(rows)))
        page.rows(rows, (2, 1, 1), [{**BOXED, "valign": "top"}, BOXED, BOXED])
        line, marker = _STYLES[style]
        chart.add_series(
            {
                "name": [name, first, 0] if label else None,
                "categories": [name, first, x_column, last, x_column],
                "values": [name, first, y_column, last, y_column],
                "line": line,
                "marker": marker,
            }
        )
        unnamed += [] if label else [index]
        framed += [min(points, key=lambda point: point[1])] if style == "limit" else points
    chart.set_title({"name": plot.title, "name_font": {"size": 11}})
    chart.set_x_axis(_axis(plot.x, [float(x) for x, _ in framed]))
    chart.set_y_axis(_axis(plot.y, [float(y) for _, y in framed]))
    chart.set_legend({"position": "bottom", "delete_series": unnamed})
    chart.set_size(_SIZE)
    page.sheet.insert_chart(top, 0, chart, {"description": plot.title})


def _series(plot: Plot) -> Iterator[tuple[str | None, Sequence[Pair], str]]:
    yield from ((each.name, each.points, each.style) for each in plot.series if each.points)
    if plot.mark:
        yield plot.mark.label, [plot.mark.at], "mark"


def _short(value: Decimal) -> Decimal:
    return round(value, 4) if int(value.as_tuple().exponent) < -4 else value


def _axis(axis: Axis, values: list[float]) -> dict[str, object]:
    """Left to itself, a spreadsheet starts at zero, and a compaction curve looks flat."""
    low, high = min(values + [0] * axis.from_zero), max(values + [0] * axis.from_zero)
    rough = (high - low or abs(high) or 1) / 10
    step = next(s for n in (1, 2, 5, 10) if (s := n * 10.0 ** floor(log10(rough))) >= rough)
    return {
        "name": axis.label,
        "name_font": {"bold": False},
        "min": round(floor(low / step - (0.2 if low else 0)) * step, 9),
        "max": round(ceil(high / step + 0.2) * step, 9),
        "major_unit": round(step, 9),
        "num_format": f"{0:.{max(-floor(log10(step)), 0)}f}",
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": {"color": "#DDDDDD"}},
    }
