"""Signs of a slip of the hand. These limits are ours, not the standard's, and refuse nothing."""

from decimal import Decimal

from ....core.instrument import Instrument
from ....core.objections import Objections, suspecting, unlikely
from ..clay import formulas
from . import dials, tables
from .specimen import Reading, Specimen, listed
from .state import Swelling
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


def correction(test: Swelling, step: Load | FreeSoak, device: Instrument | None) -> Objections:
    typed, table = step.correction_mm, test.calibrated_mm(step, device)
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


def reading(test: Swelling, specimen: Specimen, new: Reading) -> Objections:
    before = specimen.read_before(new.at)
    dials.carry(before, new, may_go_round=test.dials_go_round)
    yield from suspecting(_moved(specimen, before, new), before.version)


def _moved(specimen: Specimen, before: Reading, new: Reading) -> Objections:
    stage, last = specimen.stage_at(new.at), before.left_at_mm
    moves = [now - then for now, then in zip(new.counted_mm, before.counted_mm, strict=False)]
    rise = specimen.upwards * (new.mean_mm - before.mean_mm)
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
    mounted = specimen.stages[0].version
    if moved is not None:
        given, by_dials = step.height_mm, mount.height_mm + moved
        if abs(given - by_dials) > HEIGHTS_APART * mount.height_mm:
            apart = unlikely("swell.heights-disagree", "height_mm", given=given, dials=by_dials)
            yield from suspecting([apart], mounted, *specimen.swell_versions)
        if moved > 0 and step.mass_g < mount.mass_g:
            lost = unlikely("swell.lost-mass", "mass_g", mass=step.mass_g, before=mount.mass_g)
            yield from suspecting([lost], mounted)
