"""A plot on two rulers, as SVG elements."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from ....domain.core.outcome import Pair
from ....projections.report.model import Plot, Series
from ....projections.translator import Translator
from ..lettering import width, wrapped
from .geometry import Box, Clearing, Point, Segment, clipped, run_past, samples
from .ruler import Ruler
from .shapes import caption, element, marker, path, rectangle, sign, text

SIZE = 3.2
LEADING = 4.2
_SAMPLE = 12
_STROKES = {
    "curve": (0.45, None),
    "joined": (0.35, None),
    "limit": (0.3, "5 1 0.6 1"),
    "construction": (0.35, "2.4 1.2"),
}


@dataclass(frozen=True)
class Medium:
    ink: str
    result: str
    construction: str
    paper: str
    """Laid under a label, to hide the grid."""
    grid: Sequence[tuple[int, str, float]]
    """Lines to a cell, their colour and their width."""
    letters: float
    """The size of a serif face that is as wide as the lettering."""


PAPER = Medium(
    "#000000",
    "#a3160f",
    "#1558b0",
    "#ffffff",
    ((10, "#f0dfcf", 0.06), (2, "#e6c8ac", 0.1), (1, "#d2a67e", 0.15)),
    SIZE,
)
SCREEN = Medium(
    "currentColor", "#d9480f", "#2f7fdb", "Canvas", ((1, "#88888855", 0.2),), SIZE * 1.15
)


@dataclass(frozen=True)
class Drawing:
    plot: Plot
    x: Ruler
    y: Ruler
    words: Translator
    medium: Medium
    room: float
    """The width that titles and the legend may take."""

    @cached_property
    def frame(self) -> Box:
        ends = (self.y.first * self.y.step, self.y.last * self.y.step)
        left = LEADING * len(self._y_title) + max(self._label_width(end) for end in ends) + 3.5
        return Box(left, 2.5, left + self.x.length, 2.5 + self.y.length)

    @property
    def width(self) -> float:
        last = self._label_width(self.x.last * self.x.step)
        ends = (left + self._entry_width(lines) for _, lines, left, _ in self._legend)
        return max([self.frame.right + last / 2 + 0.5, *ends])

    @property
    def height(self) -> float:
        ends = (top + LEADING * len(lines) for _, lines, _, top in self._legend)
        return max([self._below_axis, *ends]) + 0.5

    def unseen(self) -> list[str]:
        """The names of limits that pass outside the frame."""
        return [s.name for s in self.plot.series if s.name and s.points and not self._seen(s)]

    def markup(self) -> str:
        parts = (*self._grid(), *self._axes(), *self._series(), *self._labels(), *self._key())
        return element("g", "".join(parts), font_size=SIZE, fill=self.medium.ink)

    def _at(self, pair: Pair) -> Point:
        return self.frame.left + self.x.place(pair[0]), self.frame.bottom - self.y.place(pair[1])

    def _label(self, value: Decimal) -> str:
        return self.words.value(value).replace("-", "−")

    def _label_width(self, value: Decimal) -> float:
        return width(self._label(value), self.medium.letters)

    def _grid(self) -> Iterator[str]:
        frame = self.frame
        for parts, colour, weight in self.medium.grid:
            xs = (frame.left + n * self.x.cell_mm / parts for n in range(self.x.cells * parts))
            ys = (frame.top + n * self.y.cell_mm / parts for n in range(self.y.cells * parts))
            lines = [((x, frame.top), (x, frame.bottom)) for x in xs]
            lines += [((frame.left, y), (frame.right, y)) for y in ys]
            yield path(lines, stroke=colour, stroke_width=weight, class_="grid")

    @cached_property
    def _y_title(self) -> list[str]:
        return wrapped(self.plot.y.label, self.medium.letters, max(self.y.length, 40))

    @cached_property
    def _x_title(self) -> list[str]:
        return wrapped(self.plot.x.label, self.medium.letters, max(self.x.length, 40))

    @property
    def _below_axis(self) -> float:
        return self.frame.bottom + 6.5 + LEADING * len(self._x_title)

    def _axes(self) -> Iterator[str]:
        frame, lines = self.frame, []
        widest = max(self._label_width(n * self.x.step) for n in (self.x.first, self.x.last))
        for value in self.x.ticks(widest + 2):
            x = frame.left + self.x.place(value)
            lines.append(((x, frame.top if value == 0 else frame.bottom), (x, frame.bottom + 1.2)))
            yield text(self._label(value), x, frame.bottom + 4.8, text_anchor="middle")
        for value in self.y.ticks(LEADING):
            y = frame.bottom - self.y.place(value)
            lines.append(((frame.left - 1.2, y), (frame.right if value == 0 else frame.left, y)))
            yield text(self._label(value), frame.left - 2, y + 1, text_anchor="end")
        yield path(lines, stroke=self.medium.ink, stroke_width=0.25, class_="axis")
        yield rectangle(
            frame, fill="none", stroke=self.medium.ink, stroke_width=0.25, class_="axis"
        )
        across, down = (frame.left + frame.right) / 2, (frame.top + frame.bottom) / 2
        for n, line in enumerate(self._x_title):
            yield caption(line, across, frame.bottom + 9.8 + n * LEADING, text_anchor="middle")
        for n, line in enumerate(self._y_title):
            yield caption(
                line, -down, 3 + n * LEADING, text_anchor="middle", transform="rotate(-90)"
            )

    def _segments(self, series: Series) -> list[Segment]:
        points = [self._at(pair) for pair in series.points] if series.style in _STROKES else []
        if series.style == "construction" and self.plot.mark:
            points = run_past(points, self._at(self.plot.mark.at), 10)
        return clipped(points, self.frame.grown(0.01))

    def _markers(self, series: Series) -> list[Point]:
        marked = series.style in ("points", "joined", "doubted", "computed")
        return [self._at(pair) for pair in series.points] if marked else []

    def _seen(self, series: Series) -> bool:
        return series.style != "limit" or bool(self._segments(series))

    def _drawn(self, series: Series, segments: Sequence[Segment], markers: Sequence[Point]) -> str:
        ink = self.medium.construction if series.style == "construction" else self.medium.ink
        parts = []
        if series.style in ("doubted", "computed"):
            signs = (sign(at, series.style == "doubted", self.medium.result) for at in markers)
            return element("g", "".join(signs), class_=series.style)
        if series.style in _STROKES:
            weight, dashes = _STROKES[series.style]
            pen = {"stroke_width": weight, "stroke_dasharray": dashes, "stroke_linejoin": "round"}
            parts.append(path(segments, stroke=ink, **pen))
        marked = [id(each) for each in self.plot.series if each.style in ("points", "joined")]
        size = 0.9 if series.style == "points" else 0.65
        parts += [marker(at, marked.index(id(series)), ink, size) for at in markers]
        return element("g", "".join(parts), class_=series.style)

    def _series(self) -> Iterator[str]:
        for series in sorted(self.plot.series, key=lambda each: each.style == "construction"):
            yield self._drawn(series, self._segments(series), self._markers(series))

    @cached_property
    def _numbered(self) -> list[Series]:
        """Several lines are told apart by numbers, as in the standards' own figures."""
        lines = [each for each in self.plot.series if each.name and self._segments(each)]
        return lines if len(lines) > 1 else []

    def _labels(self) -> Iterator[str]:
        frame, mark, colour = self.frame, self.plot.mark, self.medium.result
        lines = [segment for each in self.plot.series for segment in self._segments(each)]
        markers = [at for each in self.plot.series for at in self._markers(each)]
        if self.y.first < 0 < self.y.last:
            level = frame.bottom - self.y.place(Decimal(0))
            lines.append(((frame.left, level), (frame.right, level)))
        if mark:
            x, y = at = self._at(mark.at)
            drops = [(at, (frame.left, y)), (at, (x, frame.bottom))]
            lines, markers = [*lines, *drops], [*markers, at]
            pen = path(drops, stroke_dasharray="1.2 0.8", stroke_width=0.25)
            ring = element("circle", cx=x, cy=y, r=1.5, fill="none", stroke_width=0.4)
            yield element("g", pen + ring, stroke=colour, class_="mark")
        clearing = Clearing(frame, lines, markers)
        if mark:
            yield self._callout(clearing, [self._at(mark.at)], mark.label, colour)
        for n, series in enumerate(self._numbered, 1):
            along = samples(self._segments(series))
            anchors = [along[int(len(along) * part)] for part in (0.7, 0.3, 0.85, 0.15, 0.5)]
            yield self._callout(clearing, anchors, str(n), self.medium.ink)

    def _callout(self, clearing: Clearing, anchors: list[Point], label: str, colour: str) -> str:
        letters = self.medium.letters
        lines = wrapped(label.replace("; ", ";\n"), letters, max(self.x.length * 0.6, 40))
        size = max(width(line, letters) for line in lines) + 1.2, LEADING * len(lines)
        anchor, box = clearing.place(anchors, *size)
        parts = [path([(anchor, box.nearest(anchor))], stroke=colour, stroke_width=0.15)]
        parts.append(rectangle(box, fill=self.medium.paper))
        middle = (box.left + box.right) / 2
        parts += [
            caption(line, middle, box.top + 3.1 + n * LEADING) for n, line in enumerate(lines)
        ]
        return element("g", "".join(parts), fill=colour, text_anchor="middle", class_="label")

    def _entry_width(self, lines: Sequence[str]) -> float:
        return _SAMPLE + max(width(line, self.medium.letters) for line in lines)

    @cached_property
    def _legend(self) -> list[tuple[Series, list[str], float, float]]:
        """Each entry's lines and its corner. Entries run on, and wrap at the frame's width."""
        numbers = {id(series): f"{n} — " for n, series in enumerate(self._numbered, 1)}
        left, top = self.frame.left, self._below_axis + 1.5
        entries, bottom = [], top
        for series in self.plot.series:
            if not (series.name and series.points and self._seen(series)):
                continue
            name = numbers.get(id(series), "") + series.name
            lines = wrapped(name, self.medium.letters, self.room - self.frame.left - _SAMPLE)
            if left + self._entry_width(lines) > self.frame.right:
                left, top = self.frame.left, bottom
            entries.append((series, lines, left, top))
            left += self._entry_width(lines) + 4
            bottom = max(bottom, top + LEADING * len(lines))
        return entries

    def _key(self) -> Iterator[str]:
        for series, lines, left, top in self._legend:
            y = top + 2.1
            markers = [(left + 5, y)] if self._markers(series) else []
            parts = [self._drawn(series, [((left, y), (left + 10, y))], markers)]
            parts += [text(s, left + _SAMPLE, y + 1 + n * LEADING) for n, s in enumerate(lines)]
            yield element("g", "".join(parts), class_="legend")
