"""Two lines through all the points, whatever their scatter."""

from collections.abc import Sequence

from ..outcome import Pair
from ..shrinkage.limit import Branches, Runs
from ..shrinkage.state import Shrinkage


class FirstShrinkage(Shrinkage):
    def fit(self, points: Sequence[Pair]) -> Branches | None:
        runs = Runs(sorted(points))
        # Rounded, so that of two splits that fit alike the drier is taken.
        splits = [(round(error, 7), cut) for error, cut, _ in runs.in_two()]
        if not splits:
            return None
        _, cut = min(splits)
        return runs.branches(range(cut), range(cut, runs.count))
