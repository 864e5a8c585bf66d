"""A remoulded specimen of a given density and moisture: clause 3.7."""

from decimal import Decimal

from ....core.arithmetic import round_to
from ....core.message import Message, say
from . import formulas
from .steps import ClayStart


def void_ratio(start: ClayStart) -> Decimal | None:
    dry, grains = start.target_dry_density, start.particle_density
    return formulas.void_ratio(grains, dry) if dry and grains else None


def mass_g(start: ClayStart) -> Decimal | None:
    """The wet soil to put in the ring."""
    if not (start.target_density and start.diameter_mm and start.height_mm):
        return None
    volume = formulas.ring_volume_cm3(start.diameter_mm, start.height_mm)
    return round_to(start.target_density * volume, "0.01")


def instruction(start: ClayStart) -> Message:
    """Whole sentences for a prompt: the amounts that are known, and how to get the rest."""
    mass, voids = mass_g(start), void_ratio(start)
    amount = say("clay.mass-unknown")
    if mass is not None:
        amount = say("clay.mass", mass=mass)
        if start.target_moisture_pct is not None:
            amount = say("clay.mass-at", mass=mass, moisture=start.target_moisture_pct)
    if voids is None:
        return say("clay.voids-unknown", amount=amount)
    return say("clay.voids", amount=amount, voids=voids)
