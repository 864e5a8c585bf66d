"""The figures and tables of GOST R 70456-2022."""

from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from ...core.edition import Edition
from ...soil.compaction.soils import Soil

EDITION = Edition("GOST R 70456-2022", "70456", equipment_clause="12")

MOST_OVERSIZE_PCT = 25  # 1, and the headings of 8.6 and 8.7
ROOM_C = (19, 25)  # 7
FEWEST_INCREMENTS = 5  # 8.1.3
INCREMENT_G = 5000  # 8.1.3
OVEN_C = (105, 115)  # 8.4.1 to 8.7.1
FEWEST_PORTIONS = 5  # 8.4.2 to 8.7.8
LEAST_OVERSIZE_PCT = 10  # 8.6.6, 8.7.6
RISE_PCT = (Decimal(1), Decimal(2))  # 8.8.3
LONGER_RISE_OVER_PCT = 20  # note to 8.8.3
STONY_SAMPLE_G = 500  # 9.x.11
FEWEST_POINTS = 4  # 9.x.13
GRADING_SAMPLE_G = 10000  # А.3.1


@dataclass(frozen=True, kw_only=True)
class MouldType:
    """A mould, and the method that bears its letter."""

    letter: str
    section: str
    height_mm: int  # Table 1
    volume_cm3: Decimal
    usual_volume_cm3: tuple[int, int]
    """What the tolerances of Table 1 allow."""
    rammer: str  # Table 5
    layers: int
    blows: int
    sample_g: int  # Table 4
    sieve_mm: Decimal  # 8.6.7, 8.7.7
    portion_g: int  # 8.4.2 to 8.7.8
    portion_tolerance_g: int
    layer_tolerance_g: int  # 9.x.4
    most_excess_mm: int  # 9.x.8

    def clause(self, number: int) -> str:
        """The three methods number their clauses alike."""
        return f"{self.section}.{number}"


A = MouldType(
    letter="A",
    section="9.1",
    height_mm=120,
    volume_cm3=Decimal("942.5"),
    usual_volume_cm3=(916, 970),
    rammer="A",
    layers=5,
    blows=25,
    sample_g=15000,
    sieve_mm=Decimal("31.5"),
    portion_g=2450,
    portion_tolerance_g=50,
    layer_tolerance_g=100,
    most_excess_mm=10,
)
B = MouldType(
    letter="B",
    section="9.2",
    height_mm=120,
    volume_cm3=Decimal("2120.6"),
    usual_volume_cm3=(2074, 2167),
    rammer="A",
    layers=5,
    blows=56,
    sample_g=40000,
    sieve_mm=Decimal("31.5"),
    portion_g=5900,
    portion_tolerance_g=100,
    layer_tolerance_g=150,
    most_excess_mm=20,
)
C = MouldType(
    letter="C",
    section="9.3",
    height_mm=200,
    volume_cm3=Decimal("9817.5"),
    usual_volume_cm3=(9690, 9946),
    rammer="B",
    layers=3,
    blows=98,
    sample_g=150000,
    sieve_mm=Decimal(63),
    portion_g=24800,
    portion_tolerance_g=200,
    layer_tolerance_g=1000,
    most_excess_mm=30,
)
MOULDS = {mould.letter: mould for mould in (A, B, C)}


def mould_holding(volume_cm3: Decimal) -> MouldType:
    return min(MOULDS.values(), key=lambda mould: abs(mould.volume_cm3 - volume_cm3))


@dataclass(frozen=True)
class Preparation:
    """The clauses of one of 8.4 to 8.7."""

    drying: str
    portions: str
    sieving: str = "8.6.3"
    coarse: str = "8.6.5"
    little_coarse: str = "8.6.6"


UNDER_16_MM = Preparation("8.4.1", "8.4.2")
UNDER_31_5_MM = Preparation("8.5.1", "8.5.2")
UNDER_63_MM = Preparation("8.6.1", "8.6.8")
OVER_63_MM = Preparation("8.7.1", "8.7.8", "8.7.3", "8.7.5", "8.7.6")

FIRST_WATER_PCT = {  # Table 6, which has no row for coarse-grained soil
    Soil.STONE_MIX: (3, 5),
    Soil.COARSE_GRAINED: (3, 5),
    Soil.GRAVELLY_SAND: (3, 5),
    Soil.COARSE_SAND: (3, 5),
    Soil.MEDIUM_SAND: (3, 5),
    Soil.FINE_SAND: (6, 8),
    Soil.SILTY_SAND: (6, 8),
    Soil.SANDY_LOAM: (6, 8),
    Soil.LIGHT_LOAM: (6, 8),
    Soil.HEAVY_LOAM: (10, 12),
    Soil.CLAY: (10, 12),
}
STONY = (Soil.STONE_MIX, Soil.COARSE_GRAINED)  # 9.x.11


@dataclass(frozen=True)
class Curing:
    """8.8.5, counted from the wetting."""

    opens: timedelta
    closes: timedelta


def curing(soil: Soil) -> Curing:
    if soil is Soil.STONE_MIX:
        return Curing(timedelta(minutes=15), timedelta(minutes=30))
    if soil.cohesive:
        return Curing(timedelta(hours=12), timedelta(hours=24))
    return Curing(timedelta(hours=2), timedelta(hours=3))
