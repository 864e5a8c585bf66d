"""Lines cut at a frame, and labels put where nothing else is. Millimetres, with y downwards."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, cos, dist, radians, sin
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]
Segment: TypeAlias = tuple[Point, Point]

# Up and to the right is where a reader looks first.
_BEARINGS = (45, 135, 90, 315, 225, 0, 180, 270, 20, 160, 70, 110, 340, 200)
_REACHES = (4, 7, 11, 16, 22, 30, 40)
_MOST_SAMPLES = 4000


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, point: Point, radius: float) -> "Box":
        return cls(*point, *point).grown(radius)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, point: Point) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def nearest(self, point: Point) -> Point:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.top), self.bottom)

    def pushed_into(self, frame: "Box") -> "Box":
        dx = max(min(0, frame.right - self.right), frame.left - self.left)
        dy = max(min(0, frame.bottom - self.bottom), frame.top - self.top)
        return Box(self.left + dx, self.top + dy, self.right + dx, self.bottom + dy)


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def run_past(line: Sequence[Point], point: Point, by: float) -> list[Point]:
    """The line, carried on at an end that is at the point, so that a crossing shows as one."""
    longer = list(line)
    for end, inner in ((0, 1), (-1, -2)) if len(line) > 1 else ():
        if dist(line[end], point) < 1 and (length := dist(line[inner], line[end])) > 1:
            longer[end] = between(line[inner], line[end], 1 + by / length)
    return longer


def clipped(line: Sequence[Point], frame: Box) -> list[Segment]:
    return [cut for segment in pairwise(line) if (cut := _cut(*segment, frame))]


def _cut(start: Point, end: Point, frame: Box) -> Segment | None:
    """The method of Liang and Barsky."""
    enters, leaves = 0.0, 1.0
    for axis, (low, high) in enumerate(((frame.left, frame.right), (frame.top, frame.bottom))):
        if run := end[axis] - start[axis]:
            near, far = sorted(((low - start[axis]) / run, (high - start[axis]) / run))
            enters, leaves = max(enters, near), min(leaves, far)
        elif not low <= start[axis] <= high:
            return None
    return (between(start, end, enters), between(start, end, leaves)) if enters < leaves else None


def samples(segments: Iterable[Segment]) -> list[Point]:
    """Points along the segments, a millimetre apart at most."""
    return [
        between(start, end, n / parts)
        for start, end in segments
        for parts in [max(ceil(dist(start, end)), 1)]
        for n in range(parts + 1)
    ]


class Clearing:
    """The free room in a frame. Each label that is placed takes some of it."""

    def __init__(self, frame: Box, lines: Iterable[Segment], markers: Iterable[Point]) -> None:
        self._frame = frame.grown(-0.8)
        ink = samples(lines)
        self._ink = ink[:: len(ink) // _MOST_SAMPLES + 1]
        self._taken = [Box.around(marker, 1.5) for marker in markers]

    def place(self, anchors: Sequence[Point], width: float, height: float) -> tuple[Point, Box]:
        """The nearest clear box to one of the anchors or, failing that, the least crowded."""
        tried = []
        for reach in _REACHES:
            for anchor in anchors:
                for bearing in _BEARINGS:
                    box = self._beside(anchor, reach, bearing, width, height)
                    tried.append((self._crowding(box.grown(0.8)), anchor, box))
                    if not tried[-1][0]:
                        return self._take(anchor, box)
        return self._take(*min(tried, key=lambda each: each[0])[1:])

    def _beside(self, anchor: Point, reach: int, bearing: int, width: float, height: float) -> Box:
        across, up = cos(radians(bearing)), sin(radians(bearing))
        left = anchor[0] + reach * across + width / 2 * (max(-1, min(1, 3 * across)) - 1)
        top = anchor[1] - reach * up - height / 2 * (max(-1, min(1, 3 * up)) + 1)
        return Box(left, top, left + width, top + height).pushed_into(self._frame)

    def _crowding(self, box: Box) -> int:
        return sum(map(box.holds, self._ink)) + 50 * sum(map(box.meets, self._taken))

    def _take(self, anchor: Point, box: Box) -> tuple[Point, Box]:
        self._taken.append(box)
        self._ink += samples([(anchor, box.nearest(anchor))])
        return anchor, box
