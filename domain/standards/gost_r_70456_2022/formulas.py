"""The formulas of GOST R 70456-2022 that GOST 22733 does not have."""

from collections.abc import Sequence
from decimal import Decimal

from ...core.arithmetic import mean, round_to
from ...core.working import formula
from .tables import LEAST_OVERSIZE_PCT


@formula("coarse_pct")
def oversize_share(retained_g: Decimal, total_g: Decimal) -> Decimal:
    """Formulas (1) and (2)."""
    return round_to(100 * retained_g / total_g, "0.1")


def counted_share(share_pct: Decimal) -> Decimal:
    """K, by 8.6.6 and 8.7.6."""
    return share_pct if share_pct >= LEAST_OVERSIZE_PCT else Decimal("0.0")


def water_to_add(dry_g: Decimal, water_pct: Decimal) -> Decimal:
    """Formula (3), clause 8.8.4."""
    return round_to(dry_g * water_pct / 100, "0.1")


def mean_excess(excess_mm: Sequence[Decimal]) -> Decimal:
    """9.x.8"""
    return round_to(mean(excess_mm), "0.1")


def partial_residue(residue_g: Decimal, total_g: Decimal) -> Decimal:
    """Formula (А.1)."""
    return round_to(100 * residue_g / total_g, "1")
