"""The shrinkage limit (5.4): where the tangents to the steep branch and the dry branch cross.

Natural soil is often flat at its wet end too, and those points belong to neither tangent.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate

from ....core.arithmetic import from_float, round_to
from ....core.lines import Line, Sums
from ....core.outcome import Pair

FEWEST_MOISTURES = 4
"""Two for each line."""
BEND = 2
"""The steep branch must be more than this many times as steep as the dry one."""
FLATTER = 0.8
"""A third line counts as a flat wet end if it has under this share of the steep one's slope."""
CALLIPERS = 0.0015
"""The least scatter of a volume, as a share of it: 0.05 mm in a height of 20 mm, either way."""
THIRD_LINE, REAL_BEND = 12, 40
"""How much squared error, in units of the scatter, one more line must remove. The best of many
splits of pure scatter removes up to about 10."""
ROUNDED = 0.02
"""The curve rounds its corners over this much moisture, and a tangent is not drawn from there."""
SHARP = 0.002
"""A corner that moves the limit by no more is not rounded, and keeps its points."""
MOST_SPLITS = 60


@dataclass(frozen=True)
class Branches:
    dry: Line
    wet: Line
    dry_span: Pair
    wet_span: Pair
    """The least and the greatest moisture of the points that the line was fitted to."""
    beyond_scatter: bool = True

    @property
    def bends(self) -> bool:
        """Appendix 1: at the limit, a drying soil's shrinkage slows sharply."""
        return self.wet.slope > BEND * abs(self.dry.slope) + 1e-6

    @property
    def crossing(self) -> Decimal | None:
        if not (self.bends and self.beyond_scatter):
            return None
        return round_to(from_float(_meeting(self.dry, self.wet)), "0.001")

    @property
    def limit(self) -> Decimal | None:
        """A crossing beyond the points is no inflection of the graph."""
        crossing = self.crossing
        inside = crossing is not None and self.dry_span[0] < crossing < self.wet_span[1]
        return crossing if inside else None


def point_on(line: Line, moisture: Decimal) -> Pair:
    return moisture, round_to(from_float(line.at(float(moisture))), "0.01")


def _meeting(one: Line, other: Line) -> float:
    return (one.intercept - other.intercept) / (other.slope - one.slope)


class Runs:
    """The lines through runs of points that are in order of moisture."""

    def __init__(self, points: Sequence[Pair]) -> None:
        self.moistures = [moisture for moisture, _ in points]
        self.count = len(points)
        floats = [(float(moisture), float(volume)) for moisture, volume in points]
        self._totals = list(accumulate(floats, lambda sums, xy: sums.plus(*xy), initial=Sums()))

    def line(self, first: int, end: int) -> Line:
        return Line.of(self._totals[end].less(self._totals[first]))

    def spans(self, first: int, end: int) -> bool:
        return first < end and self.moistures[first] < self.moistures[end - 1]

    def cuts(self) -> list[int]:
        """Points of equal moisture stay together."""
        return [n for n in range(1, self.count) if self.moistures[n - 1] < self.moistures[n]]

    def in_two(self) -> Iterator[tuple[float, int, int]]:
        """Each split as its error, the start of the steep branch, and its end."""
        for cut in self.cuts():
            if self.spans(0, cut) and self.spans(cut, self.count):
                yield self.line(0, cut).error + self.line(cut, self.count).error, cut, self.count

    def in_three(self) -> Iterator[tuple[float, int, int]]:
        cuts = self.cuts()
        cuts = cuts[:: len(cuts) // MOST_SPLITS + 1]
        dry = {cut: self.line(0, cut) for cut in cuts if self.spans(0, cut)}
        wet = {end: self.line(end, self.count) for end in cuts}
        for cut, end in ((cut, end) for cut in dry for end in wet if self.spans(cut, end - 1)):
            steep, wettest = self.line(cut, end), float(self.moistures[-1])
            # A lone wet point has no slope of its own, and counts if it lies under the line.
            flatter = wet[end].slope < FLATTER * steep.slope and wet[end].at(wettest) < steep.at(
                wettest
            )
            if flatter and steep.slope > dry[cut].slope:
                yield dry[cut].error + steep.error + wet[end].error, cut, end

    def branches(self, dry: range, steep: range, beyond_scatter: bool = True) -> Branches:
        spans = ((self.moistures[run[0]], self.moistures[run[-1]]) for run in (dry, steep))
        lines = (self.line(run.start, run.stop) for run in (dry, steep))
        return Branches(next(lines), next(lines), next(spans), next(spans), beyond_scatter)


def fit(points: Sequence[Pair]) -> Branches | None:
    return _fit(tuple(sorted(points)))


@lru_cache(maxsize=32)
def _fit(points: tuple[Pair, ...]) -> Branches | None:
    """Two lines, or three if the wet end is flat, split where the squared error is least."""
    runs = Runs(points)
    if len(set(runs.moistures)) < FEWEST_MOISTURES:
        return None
    least = (CALLIPERS * float(points[-1][1])) ** 2

    def scatter(error: float, constants: int) -> float:
        return max(error / max(runs.count - constants, 1), least)

    (error, cut, end), constants = min(runs.in_two()), 4
    three = min(runs.in_three(), default=None)
    if three and error - three[0] > THIRD_LINE * scatter(three[0], 6):
        (error, cut, end), constants = three, 6
    # The bend is judged without the wet end, whose own bend is not the one that is sought.
    gain = runs.line(0, end).error - runs.line(0, cut).error - runs.line(cut, end).error
    real = gain > REAL_BEND * scatter(error, constants)
    found = runs.branches(range(cut), range(cut, end), real)
    return _clear_of_corners(runs, found, cut, end) if found.limit else found


def _clear_of_corners(runs: Runs, rough: Branches, cut: int, end: int) -> Branches:
    """Each branch keeps at least three points, and half of its length."""
    corner, moistures = _meeting(rough.dry, rough.wet), [float(each) for each in runs.moistures]
    top = moistures[end - 1] - ROUNDED if end < runs.count else moistures[-1]

    def inside(run: range, low: float, high: float) -> range:
        kept = [n for n in run if low <= moistures[n] <= high]
        length = moistures[run[-1]] - moistures[run[0]]
        enough = len(kept) > 2 and moistures[kept[-1]] - moistures[kept[0]] >= length / 2
        return range(kept[0], kept[-1] + 1) if enough else run

    dry = inside(range(cut), moistures[0], corner - ROUNDED)
    clear = runs.branches(dry, inside(range(cut, end), corner + ROUNDED, top))
    return clear if clear.limit and abs(_meeting(clear.dry, clear.wet) - corner) > SHARP else rough
