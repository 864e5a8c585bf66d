"""Formulas that GOST 22733 and GOST R 70456 both give."""

from decimal import Decimal

from ...core.arithmetic import round_to
from ...core.working import formula


def tin_moisture(wet_g: Decimal, dry_g: Decimal) -> Decimal:
    """Per cent of the dry soil's mass."""
    return round_to(100 * (wet_g - dry_g) / dry_g, "0.01")


def dry_density(wet_density: Decimal, moisture_pct: Decimal) -> Decimal:
    """22733 formula (4); 70456 formula (5)."""
    return round_to(100 * wet_density / (100 + moisture_pct), "0.01")


@formula("corrected_max_dry_density")
def density_with_coarse(density: Decimal, coarse_density: Decimal, coarse_pct: Decimal) -> Decimal:
    """22733 formula (5); 70456 formula (6)."""
    divisor = coarse_density - coarse_pct / 100 * (coarse_density - density)
    return round_to(density * coarse_density / divisor, "0.01")


@formula("corrected_optimum_moisture_pct")
def moisture_with_coarse(moisture_pct: Decimal, coarse_pct: Decimal) -> Decimal:
    """22733 formula (6); 70456 formula (7)."""
    return round_to(moisture_pct * (100 - coarse_pct) / 100, "0.1")


def zero_air_voids(particle_density: Decimal, moisture_pct: Decimal) -> Decimal:
    """22733 formula (7); 70456 formula (Б.1). Not rounded, so that it draws smoothly."""
    return particle_density / (1 + moisture_pct / 100 * particle_density)


def saturated_density(particle_density: Decimal, moisture_pct: Decimal) -> Decimal:
    """The zero-air-voids line as it is printed, and compared with a printed density."""
    return round_to(zero_air_voids(particle_density, moisture_pct), "0.01")
