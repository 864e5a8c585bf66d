"""Rules that swelling and shrinkage share."""

from datetime import datetime
from decimal import Decimal

from ....core.message import say
from ....core.objections import Objections, breach, invalid, remark, unlikely
from ....soil.drying import Drying
from . import formulas
from .steps import ClayStart

OVEN_C = (103, 107)
"""4.5 and 4.6: 105 ± 2 °C."""
PROPERTIES = ("particle_density", "liquid_limit_pct", "plastic_limit_pct", "grading")
"""3.4. The density and the moisture, which it also names, come from the test's own weighings."""
POSSIBLE_DENSITY = (Decimal("0.2"), Decimal(8))
USUAL_DENSITY = (Decimal("1.2"), Decimal("2.4"))
WETTEST_USUAL = Decimal("1.5")
OVER_SATURATED = Decimal("1.05")
"""The callipers and the particle density together leave the pores unsure by 5 %."""


def missing_properties(start: ClayStart) -> Objections:
    if missing := [name for name in PROPERTIES if getattr(start, name) is None]:
        names = tuple(say(f"clay.property-{name}") for name in missing)
        yield remark("3.4", "clay.properties-missing", names=names)


def oven(clause: str, temperature_c: Decimal | None) -> Objections:
    low, high = OVEN_C
    if temperature_c is not None and not low <= temperature_c <= high:
        yield breach(clause, "clay.oven", "temperature_c", given=temperature_c, low=low, high=high)


def weighed(
    gross_g: Decimal, tare_g: Decimal, diameter_mm: Decimal, height_mm: Decimal
) -> Objections:
    """Whether a specimen of that size can have that mass."""
    volume = formulas.ring_volume_cm3(diameter_mm, height_mm)
    if gross_g <= tare_g:
        yield invalid("rule.no-soil", "mass_g", mass=gross_g, tare=tare_g)
    elif not volume:
        yield invalid("clay.no-volume", "diameter_mm")
    else:
        density, (low, high) = formulas.density(gross_g - tare_g, volume), USUAL_DENSITY
        if not POSSIBLE_DENSITY[0] <= density <= POSSIBLE_DENSITY[1]:
            yield invalid("clay.impossible-density", "mass_g", density=density)
        elif not low <= density <= high:
            yield unlikely("clay.unusual-density", "mass_g", density=density, low=low, high=high)


def dry_mass(
    drying: Drying, gross_g: Decimal, tare_g: Decimal, at: datetime, initial_g: Decimal
) -> Objections:
    """`initial_g` is the soil alone, as it was before the test."""
    objections = list(drying.judge(gross_g, tare_g, at, "mass_g"))
    yield from objections
    if any(objection.forbids for objection in objections):
        return
    dry_g = gross_g - tare_g
    if dry_g > initial_g:
        yield invalid("clay.dry-over-initial", "mass_g", dry=dry_g, initial=initial_g)
    elif (moisture := formulas.moisture(initial_g, dry_g)) > WETTEST_USUAL:
        yield unlikely("clay.unusual-moisture", "mass_g", moisture=moisture)
