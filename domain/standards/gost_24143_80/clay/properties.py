"""The physical properties that head the journals of Appendices 3 to 5."""

from decimal import Decimal
from typing import Literal

from ....core.outcome import Figures
from . import formulas
from .steps import ClayStart


def row(
    start: ClayStart,
    specimen: int,
    when: Literal["before", "after"],
    *,
    gross_g: Decimal | None,
    tare_g: Decimal,
    height_mm: Decimal | None,
    diameter_mm: Decimal | None,
    dry_g: Decimal | None,
    ring_height_mm: Decimal | None = None,
    volume_cm3: Decimal | None = None,
) -> Figures:
    """The tare is the ring or the glass. Without `volume_cm3`, it is the area times the height."""
    mass_g = None if gross_g is None else gross_g - tare_g
    if volume_cm3 is None and diameter_mm and height_mm:
        volume_cm3 = formulas.ring_volume_cm3(diameter_mm, height_mm)
    density = formulas.density(mass_g, volume_cm3) if mass_g and volume_cm3 else None
    moisture = formulas.moisture(mass_g, dry_g) if mass_g and dry_g else None
    dry = None
    if density and moisture is not None and moisture > -1:
        dry = formulas.dry_density(density, moisture)
    grains = start.particle_density
    return {
        "specimen": specimen,
        "when": when,
        "gross_g": gross_g,
        "tare_g": tare_g,
        "mass_g": mass_g,
        "ring_height_cm": _cm(ring_height_mm),
        "height_cm": _cm(height_mm),
        "diameter_cm": _cm(diameter_mm),
        "area_cm2": formulas.area_cm2(diameter_mm) if diameter_mm else None,
        "volume_cm3": volume_cm3,
        "density": density,
        "moisture": moisture,
        "dry_density": dry,
        "particle_density": grains,
        "void_ratio": formulas.void_ratio(grains, dry) if grains and dry else None,
        "dry_mass_g": dry_g,
        **_plasticity(start, moisture),
    }


def _plasticity(start: ClayStart, moisture: Decimal | None) -> Figures:
    liquid, plastic = (
        None if limit is None else formulas.fraction(limit)
        for limit in (start.liquid_limit_pct, start.plastic_limit_pct)
    )
    plasticity = consistency = None
    if liquid is not None and plastic is not None:
        plasticity = liquid - plastic
        if plasticity and moisture is not None:
            consistency = formulas.consistency_index(moisture, plastic, plasticity)
    return {
        "liquid_limit": liquid,
        "plastic_limit": plastic,
        "plasticity_index": plasticity,
        "consistency_index": consistency,
    }


def _cm(mm: Decimal | None) -> Decimal | None:
    return None if mm is None else mm.scaleb(-1)
