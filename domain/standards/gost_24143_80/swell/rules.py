"""The rules of GOST 24143 for swelling, in the order of the work."""

from datetime import datetime
from decimal import Decimal

from ....core.arithmetic import round_to
from ....core.instrument import CALIBRATION_CLAUSE
from ....core.message import Message, say
from ....core.objections import Objections, breach, invalid, remark, unlikely, untimely
from ....core.steps import Entry, follows
from ..clay import rules as clay
from . import slips, tables
from .plan import meets
from .specimen import Reading, Specimen, could_be_stable_at, listed, movement_mm
from .state import Swelling
from .steps import Discard, Drain, DryMass, FreeSoak, Load, Mount, ReadDials, ResetDials, Soak

UNCHECKED_IN_A_JOURNAL = ("3.2", "3.5", "4.5")
"""Appendices 3 and 4 show neither the calibration, nor the cutting, nor the drying."""


def mount(test: Swelling, step: Mount, entry: Entry) -> Objections:
    number = test.number_meant(step)
    if test.kept and not test.under_load:
        yield invalid("swell.one-specimen", "specimen")
    elif any(each.number == number for each in test.kept):
        yield invalid("swell.number-taken", "specimen", specimen=number)
    weighing = list(clay.weighed(step.mass_g, step.ring_g, step.diameter_mm, step.height_mm))
    yield from weighing or slips.unlike_its_twins(test, step)
    yield from _oedometer(step) if test.under_load else _swell_device(step)
    if device := test.device_named(entry):
        yield from slips.device_taken(test, device, None)


def judge(test: Swelling, specimen: Specimen, entry: Entry) -> Objections:
    """For a step that the specimen's own machine allows."""
    step, at = entry.step, entry.at
    late_entry = isinstance(step, ReadDials | ResetDials | Discard)
    yield from follows(at, specimen.stages[0].at if late_entry else specimen.latest_at)
    if isinstance(step, Load | Soak):
        yield from _device(test, specimen, entry)
    match step:
        case Load():
            yield from _load(test, specimen, step)
        case Soak() if test.under_load and not specimen.stable:
            yield breach("4.2", "swell.soak-unstable", **_unstable(specimen))
        case ReadDials():
            yield from _reading(test, specimen, step.dial_mm, at)
        case ResetDials():
            # Where they were set to is no movement, so only its form is judged.
            yield from (o for o in _reading(test, specimen, step.dial_mm, at) if o.forbids)
            if step.before_mm:
                yield from _reading(test, specimen, step.before_mm, at)
        case Drain():
            yield from _drain(specimen, step, at)
        case DryMass():
            yield from _dry_mass(specimen, step, at)
        case Discard() if step.specimen is None and len(test.kept) > 1:
            yield invalid("input.missing", "specimen", names=("specimen",))


def finish(test: Swelling) -> Objections:
    if untested := test.plan.vacant:
        yield breach("4.2", "swell.pressures-untested", pressures=listed(untested))


def _swell_device(step: Mount) -> Objections:
    for name, least in (
        ("diameter_mm", tables.FREE_DIAMETER_MM),
        ("ring_height_mm", tables.FREE_RING_HEIGHT_MM),
        ("height_mm", tables.FREE_HEIGHT_MM),
    ):
        if (given := getattr(step, name)) is not None and given < least:
            size = say(f"swell.size-{name}")
            yield breach("2.1", "swell.too-small", name, size=size, given=given, least=least)
    stamp, most = step.stamp_mpa, tables.FREE_STAMP_MPA
    if stamp is not None and stamp > most:
        yield remark("2.1.1", "swell.heavy-stamp", "stamp_mpa", given=stamp, most=most)


def _oedometer(step: Mount) -> Objections:
    """The specimen fills an oedometer's ring, so its height is held to the ring's limit."""
    for name, limit in (
        ("diameter_mm", tables.OEDOMETER_DIAMETER_MM),
        ("height_mm", tables.OEDOMETER_HEIGHT_MM),
    ):
        if (given := getattr(step, name)) <= limit:
            size = say(f"swell.size-{name}")
            yield breach("2.2", "swell.not-over", name, size=size, given=given, limit=limit)
    low, high = tables.DIAMETER_TO_HEIGHT
    ratio = round_to(step.diameter_mm / (step.ring_height_mm or step.height_mm), "0.1")
    if not low <= ratio <= high:
        yield remark("2.2", "swell.ring-shape", "diameter_mm", ratio=ratio)
    stamp, most = step.stamp_mpa, tables.OEDOMETER_STAMP_MPA
    if stamp is not None and stamp > most:
        yield remark("2.2.1", "swell.heavy-stamp", "stamp_mpa", given=stamp, most=most)


def _device(test: Swelling, specimen: Specimen, entry: Entry) -> Objections:
    """The engine judges the dates of a device that the step itself names."""
    step, named = entry.step, test.device_named(entry)
    if named:
        yield from slips.device_taken(test, named, specimen)
    elif specimen.device:
        day = test.settings.calendar.day_of(entry.at)
        yield from specimen.device.judge_use(day, CALIBRATION_CLAUSE)
    if isinstance(step, Load | FreeSoak):
        device = named or specimen.device
        yield from slips.correction(test, step, device)
        if test.correction_mm(step, device) is None:
            why = say("swell.not-in-table", id=device.id) if device else say("swell.no-device")
            yield breach("3.2", "swell.no-correction", "correction_mm", why=why)


def _load(test: Swelling, specimen: Specimen, step: Load) -> Objections:
    given, present, stamp = step.pressure_mpa, specimen.pressure_mpa, specimen.mount.stamp_mpa
    if present is not None and given <= present:
        yield invalid("swell.load-not-rising", "pressure_mpa", given=given, present=present)
    if any(meets(given, planned) for planned in test.pressures_mpa):
        return
    target, highest = test.plan.targets.get(specimen), test.highest_mpa
    if stamp is not None and given < stamp:
        yield unlikely("swell.under-the-stamp", "pressure_mpa", given=given, stamp=stamp)
    elif target is not None and given > target:
        yield unlikely("swell.over-the-plan", "pressure_mpa", given=given, planned=target)
    elif given - highest > tables.FURTHER_MPA[1]:
        yield remark("4.2", "swell.long-step", "pressure_mpa", given=given, highest=highest)


def _reading(
    test: Swelling, specimen: Specimen, dials: tuple[Decimal, ...], at: datetime
) -> Objections:
    wanted, given = len(specimen.mount.dial_mm), len(dials)
    if specimen.drained_at and at >= specimen.drained_at:
        yield invalid(
            "swell.read-after-drain", "at", specimen=specimen.number, at=specimen.drained_at
        )
    elif given != wanted:
        yield invalid("swell.dial-count", "dial_mm", wanted=wanted, given=given)
    else:
        yield from slips.reading(test, specimen, Reading(at, dials))


def _drain(specimen: Specimen, step: Drain, at: datetime) -> Objections:
    mount = specimen.mount
    weighing = list(clay.weighed(step.mass_g, mount.ring_g, mount.diameter_mm, step.height_mm))
    yield from weighing or slips.drained(specimen, step)
    if not specimen.stable:
        yield breach("4.4", "swell.drain-unstable", **_unstable(specimen))
    if not specimen.swelled and at < (ready := specimen.soaked_long_enough_at):
        number = specimen.number
        yield breach("4.3", "swell.three-days", specimen=number, ready=ready, left=ready - at)


def _unstable(specimen: Specimen) -> dict[str, int | Message]:
    readings = specimen.stage.readings
    moved, ready = movement_mm(readings), could_be_stable_at(readings)
    return {
        "specimen": specimen.number,
        "why": say("swell.too-few-hours") if moved is None else say("swell.moved", moved=moved),
        "way_on": say("swell.stable-from", ready=ready) if ready else say("swell.stable-after"),
    }


def _dry_mass(specimen: Specimen, step: DryMass, at: datetime) -> Objections:
    if drying := specimen.drying:
        if specimen.spilled:
            yield invalid("swell.was-spilled", specimen=specimen.number)
        if drying.constant:
            yield untimely("swell.already-dry", specimen=specimen.number)
        tare_g = specimen.tare_g if step.tare_g is None else step.tare_g
        yield from clay.dry_mass(drying, step.mass_g, tare_g, at, specimen.initial_g)
    yield from clay.oven("4.5", step.temperature_c)
