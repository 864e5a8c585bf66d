"""The geometry of a ring, and the state of the soil in it. Moistures are fractions."""

from decimal import Decimal

from ....core.arithmetic import round_to
from ....core.working import formula

PI = Decimal("3.14159265358979")


@formula("area_cm2")
def area_cm2(diameter_mm: Decimal) -> Decimal:
    return round_to(PI * diameter_mm**2 / 400, "0.01")


@formula("volume_cm3")
def ring_volume_cm3(diameter_mm: Decimal, height_mm: Decimal) -> Decimal:
    """The printed area times the height, as the journals set it out."""
    return round_to(area_cm2(diameter_mm) * height_mm / 10, "0.01")


def fraction(per_cent: Decimal) -> Decimal:
    return round_to(per_cent / 100, "0.001")


@formula("moisture")
def moisture(wet_g: Decimal, dry_g: Decimal) -> Decimal:
    """Formula (5), clause 5.3."""
    return round_to((wet_g - dry_g) / dry_g, "0.001")


@formula("density")
def density(mass_g: Decimal, volume_cm3: Decimal) -> Decimal:
    return round_to(mass_g / volume_cm3, "0.01")


@formula("dry_density")
def dry_density(density: Decimal, moisture: Decimal) -> Decimal:
    """Formula (2), clause 3.7."""
    return round_to(density / (1 + moisture), "0.01")


@formula("void_ratio")
def void_ratio(particle_density: Decimal, dry_density: Decimal) -> Decimal:
    """Formula (1), clause 3.7."""
    return round_to((particle_density - dry_density) / dry_density, "0.001")


def saturation(water_g: Decimal, dry_g: Decimal, volume_cm3: Decimal, grains: Decimal) -> Decimal:
    """The share of the pores that the water fills. With no room for pores it is far over 1."""
    pores = volume_cm3 - dry_g / grains
    return round_to(water_g / max(pores, water_g / 9, Decimal("0.01")), "0.01")


@formula("consistency_index")
def consistency_index(moisture: Decimal, plastic_limit: Decimal, plasticity: Decimal) -> Decimal:
    return round_to((moisture - plastic_limit) / plasticity, "0.01")
