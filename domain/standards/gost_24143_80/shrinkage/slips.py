"""Measurements that are possible, but more often a slip of the hand."""

from decimal import Decimal

from ....core.message import say
from ....core.objections import Objections, unlikely
from ..clay import formulas
from .specimen import Measurement, Size, Specimen

ROUND_WITHIN_MM = 3
"""The three diameters of one specimen."""
GROWTH_MM = Decimal("0.2")
"""Four times the callipers' error."""
GAIN_G = Decimal("0.3")
"""What air-dry clay may take up from a damper room."""
SUDDEN_SHRINKAGE = Decimal("0.2")
SUDDEN_LOSS = Decimal("0.35")
"""Shares of the earlier size and mass: few clays lose as much in a whole test."""
WETTEST_AIR_DRY = Decimal("0.15")


def uneven(size: Size) -> Objections:
    apart = max(size.diameters_mm) - min(size.diameters_mm)
    if apart > ROUND_WITHIN_MM:
        yield unlikely("shrinkage.uneven", "diameter_mm", apart=apart)


def between(earlier: Measurement, later: Measurement) -> Objections:
    """Drying soil neither grows nor gains mass."""
    times = {"earlier": earlier.at, "later": later.at}
    if later.mass_g - earlier.mass_g > GAIN_G:
        yield unlikely("shrinkage.gained", "mass_g", old=earlier.mass_g, new=later.mass_g, **times)
    elif earlier.mass_g - later.mass_g > SUDDEN_LOSS * earlier.mass_g:
        yield unlikely("shrinkage.lost", "mass_g", old=earlier.mass_g, new=later.mass_g, **times)
    for name in ("height_mm", "diameter_mm"):
        old, new = getattr(earlier.size, name), getattr(later.size, name)
        what = say(f"shrinkage.{name}")
        if new - old > GROWTH_MM:
            yield unlikely("shrinkage.grew", name, what=what, old=old, new=new, **times)
        elif old - new > SUDDEN_SHRINKAGE * old:
            yield unlikely("shrinkage.shrank", name, what=what, old=old, new=new, **times)


def oven_loss(specimen: Specimen, dry_g: Decimal) -> Objections:
    """A wrong dry mass shifts every moisture, and the limit with them."""
    moisture = formulas.moisture(specimen.last.mass_g, dry_g)
    if moisture > WETTEST_AIR_DRY:
        yield unlikely("shrinkage.wet-from-the-air", "mass_g", moisture=moisture)
