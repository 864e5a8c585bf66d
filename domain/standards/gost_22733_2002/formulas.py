"""Formulas that GOST 22733 alone has."""

from decimal import Decimal
from math import ceil

from ...core.arithmetic import round_to
from ...core.working import formula
from .tables import EXCESS_MM, MM_PER_EXTRA_BLOW


@formula("coarse_pct")
def coarse_share(
    coarse_g: Decimal, total_g: Decimal, air_dry_pct: Decimal, coarse_moisture_pct: Decimal
) -> Decimal:
    """K: formula (1), clause 6.1.8."""
    share = 100 * coarse_g * (100 + air_dry_pct) / (total_g * (100 + coarse_moisture_pct))
    return round_to(share, "0.1")


def water_to_add(portion_g: Decimal, present_pct: Decimal, target_pct: Decimal) -> Decimal:
    """Formula (2), clause 6.1.11. Its denominator is misprinted there: it is 1 + 0.01 w_g."""
    rise = max(target_pct - present_pct, Decimal(0))
    return round_to(portion_g * rise / (100 + present_pct), "0.1")


def extra_blows(excess_mm: Decimal) -> int:
    """Note to 7.2: one for each 2 mm over 10 mm, or part of it."""
    return max(ceil((excess_mm - EXCESS_MM) / MM_PER_EXTRA_BLOW), 0)
