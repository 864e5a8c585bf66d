"""The figures of GOST 22733-2002."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from ...core.edition import Edition
from ...soil.compaction.soils import Soil

EDITION = Edition("GOST 22733-2002", "22733", equipment_clause="5.9")

FEWEST_POINTS = 5  # 4.4
PARALLEL_DENSITY_PCT = Decimal("1.5")  # 4.5
PARALLEL_MOISTURE_PCT = Decimal(10)  # 4.5
MOULD_VOLUME_CM3 = Decimal(1000)  # 5.5: 127.4 mm high, 100 mm across
SAMPLE_G = {True: Decimal(10000), False: Decimal(6000)}  # 6.1.1, with and without grains over 10 mm
COARSE_SHARE_PCT = 5  # 6.1.5
PORTION_G = Decimal(2500)  # 6.1.9
LAYERS = 3  # 7.2
BLOWS = 40  # 7.2
EXCESS_MM = 10  # 7.2
MM_PER_EXTRA_BLOW = 2  # note to 7.2


@dataclass(frozen=True)
class Cohesion:
    hottest_c: int  # 6.1.2
    first_curing: timedelta  # 6.1.13
    rise_pct: tuple[Decimal, Decimal]  # 7.1
    later_curing: timedelta  # 7.5


COHESIVE = Cohesion(60, timedelta(hours=12), (Decimal(2), Decimal(3)), timedelta(minutes=30))
NON_COHESIVE = Cohesion(100, timedelta(hours=2), (Decimal(1), Decimal(2)), timedelta(minutes=15))

# Table 1
FIRST_MOISTURE_PCT = {
    Soil.GRAVELLY_SAND: (4, 4),
    Soil.COARSE_SAND: (4, 4),
    Soil.MEDIUM_SAND: (4, 4),
    Soil.FINE_SAND: (6, 6),
    Soil.SILTY_SAND: (6, 6),
    Soil.SANDY_LOAM: (6, 8),
    Soil.LIGHT_LOAM: (6, 8),
    Soil.HEAVY_LOAM: (10, 12),
    Soil.CLAY: (10, 12),
}

TRACE_PCT = 1
"""Less coarse soil is too little for GOST 8269.0, and changes the density by under 0.01."""

# 8.3
MARKED_PEAK = Decimal("0.02")
"""Over both ends. One gram in a weighing can make a bump of 0.01."""
BELOW_SQUEEZING_PCT = {
    Soil.GRAVELLY_SAND: Decimal("1.0"),
    Soil.COARSE_SAND: Decimal("1.0"),
    Soil.MEDIUM_SAND: Decimal("1.0"),
    Soil.FINE_SAND: Decimal("1.5"),
    Soil.SILTY_SAND: Decimal("1.5"),
}

# Table Д.1: factors for (density, moisture)
_LOAM = {"proctor_standard": ("0.96", "1.03"), "proctor_modified": ("1.06", "0.85")}
_SAND = {"proctor_standard": ("1.0", "1.0"), "proctor_modified": ("1.02", "0.87")}
TO_PROCTOR = dict.fromkeys(BELOW_SQUEEZING_PCT, _SAND) | {
    Soil.SANDY_LOAM: {"proctor_standard": ("0.99", "1.02"), "proctor_modified": ("1.05", "0.84")},
    Soil.LIGHT_LOAM: _LOAM,
    Soil.HEAVY_LOAM: _LOAM,
    Soil.CLAY: {"proctor_standard": ("0.97", "1.02"), "proctor_modified": ("1.06", "0.88")},
}
