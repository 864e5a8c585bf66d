"""Both compaction methods."""

from decimal import Decimal

from ..soil.compaction.parts import Point, Portion
from ..soil.compaction.peak import Peak, highest_point, open_side
from ..standards.gost_22733_2002 import tables
from ..standards.gost_22733_2002.state import StandardCompaction
from ..standards.gost_r_70456_2022.state import Proctor


class FirstStandardCompaction(StandardCompaction):
    def aim_of(self, portion: Portion) -> Decimal:
        return portion.target_pct

    def is_check(self, portion: Portion) -> bool:
        return False

    @property
    def first_targets_pct(self) -> tuple[Decimal, Decimal]:
        low, high = tables.FIRST_MOISTURE_PCT[self.start.soil]
        return Decimal(low), Decimal(high)

    @property
    def peak_is_marked(self) -> bool:
        return open_side(self.curve_points) is None

    @property
    def sampled_points(self) -> list[Point]:
        return self.good_points


class FirstProctor(Proctor):
    def is_check(self, portion: Portion) -> bool:
        return False

    def squeezed_peak(self) -> Peak:
        return highest_point(self.curve_points, "squeeze")
