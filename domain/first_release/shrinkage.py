"""Two lines through all the points, whatever their scatter."""

from collections.abc import Sequence

from ..core.outcome import Pair
from ..standards.gost_24143_80.shrinkage.limit import Branches, Runs
from ..standards.gost_24143_80.shrinkage.state import Shrinkage


class FirstShrinkage(Shrinkage):
    def fit(self, points: Sequence[Pair]) -> Branches | None:
        runs = Runs(sorted(points))
        # Rounded, so that of two splits that fit alike the drier is taken.
        splits = [(round(error, 7), cut) for error, cut, _ in runs.in_two()]
        if not splits:
            return None
        _, cut = min(splits)
        return runs.branches(range(cut), range(cut, runs.count))
