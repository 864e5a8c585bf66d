"""Signs of a slip of the hand. These limits are ours, not the standard's, and refuse nothing."""

from datetime import datetime
from decimal import Decimal

from ..clay import formulas
from ..equipment.instrument import Instrument
from ..objections import Objections, unlikely
from . import tables
from .specimen import Specimen, listed, mean_dial
from .state import Swelling, calibrated_mm
from .steps import Drain, FreeSoak, Load, Mount

DENSITIES_APART = Decimal("0.1")
CORRECTIONS_APART_MM = Decimal("0.02")
JUMP = Decimal("0.15")
"""Of the specimen's height, between two readings."""
BACKWARDS_MM = Decimal("0.1")
DIALS_APART_MM = Decimal("0.5")
HEIGHTS_APART = Decimal("0.05")
"""Of the specimen's height, between the control measurement and the dials."""


def density(mount: Mount) -> Decimal:
    volume = formulas.ring_volume_cm3(mount.diameter_mm, mount.height_mm)
    return formulas.density(mount.mass_g - mount.ring_g, volume)


def unlike_its_twins(test: Swelling, step: Mount) -> Objections:
    own, target = density(step), test.start.target_density
    twins = [density(each.mount) for each in test.kept]
    if test.start.remoulded and target:
        if abs(own - target) > DENSITIES_APART:
            yield unlikely("swell.off-target-density", "mass_g", density=own, target=target)
    elif twins and all(abs(own - twin) > DENSITIES_APART for twin in twins):
        yield unlikely("swell.unlike-twins", "mass_g", density=own, twin=twins[-1])


def device_taken(test: Swelling, device: Instrument, specimen: Specimen | None) -> Objections:
    for other in test.kept:
        inside = other.device and other.device.id == device.id and not other.drain
        if inside and other is not specimen:
            yield unlikely("swell.device-taken", "equipment", id=device.id, specimen=other.number)


def correction(step: Load | FreeSoak, device: Instrument | None) -> Objections:
    typed, table = step.correction_mm, calibrated_mm(step, device)
    if typed is None:
        return
    if table is not None:
        if abs(typed - table) > CORRECTIONS_APART_MM:
            yield unlikely("swell.correction-differs", "correction_mm", typed=typed, listed=table)
    elif isinstance(step, FreeSoak):
        if typed < 0:
            yield unlikely("swell.filters-swell", "correction_mm", typed=typed)
    elif typed > 0 and step.pressure_mpa > tables.ABOUT_THE_STAMP_MPA[1]:
        yield unlikely("swell.oedometer-yields", "correction_mm", typed=typed)


def reading(specimen: Specimen, dials: tuple[Decimal, ...], at: datetime) -> Objections:
    stage = specimen.stage_at(at)
    before = [each.dial_mm for earlier in specimen.stages for each in earlier.until(at)]
    last = before[-1] if before else specimen.mount.dial_mm
    moves = [now - then for now, then in zip(dials, last, strict=False)]
    rise = specimen.upwards * (mean_dial(dials) - mean_dial(last))
    largest = max(map(abs, moves))
    if largest > JUMP * specimen.mount.height_mm:
        yield unlikely("swell.dial-jump", "dial_mm", moved=largest, last=listed(last))
    elif max(moves) - min(moves) > DIALS_APART_MM:
        yield unlikely("swell.dials-disagree", "dial_mm", first=moves[0], second=moves[1])
    elif stage.step == "load" and rise > BACKWARDS_MM:
        yield unlikely("swell.rose-under-load", "dial_mm", moved=rise)
    elif stage.step == "soak" and -rise > BACKWARDS_MM and _should_rise(specimen):
        yield unlikely("swell.fell-in-water", "dial_mm", moved=-rise)


def _should_rise(specimen: Specimen) -> bool:
    """A loaded soil may settle when it is wetted, but not after it has begun to swell."""
    return specimen.pressure_mpa is None or specimen.swelled


def drained(specimen: Specimen, step: Drain) -> Objections:
    mount, moved = specimen.mount, specimen.final_deformation_mm
    if moved is not None:
        given, by_dials = step.height_mm, mount.height_mm + moved
        if abs(given - by_dials) > HEIGHTS_APART * mount.height_mm:
            yield unlikely("swell.heights-disagree", "height_mm", given=given, dials=by_dials)
        if moved > 0 and step.mass_g < mount.mass_g:
            yield unlikely("swell.lost-mass", "mass_g", mass=step.mass_g, before=mount.mass_g)
