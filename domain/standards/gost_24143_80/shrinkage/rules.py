"""The rules of GOST 24143-80 for shrinkage, in the order of the test."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from ....core.objections import (
    Objections,
    breach,
    doubt,
    invalid,
    remark,
    suspecting,
    unlikely,
    untimely,
)
from ....core.steps import Entry, follows
from ..clay import formulas
from ..clay import rules as clay
from ..clay.steps import DryMass
from . import limit, results, schedule, slips, tables
from .specimen import Measurement, Size, Specimen, Stage
from .state import Shrinkage, size_of
from .steps import DIRECTIONS, Air, Discard, FinalSize, Measure, Oven, Paste, SetOut

UNCHECKED_IN_A_JOURNAL = ("1.4", "3.8", "4.6")
"""Appendix 5 shows neither cracks, nor the paste, nor where and how the specimen dried."""


def judge(test: Shrinkage, entry: Entry) -> Objections:
    step, at, specimen = entry.step, entry.at, test.specimen
    if specimen is None:
        for earlier in filter(None, (test.paste_at, test.discarded_at)):
            yield from follows(at, earlier)
    else:
        late_entry_fits = isinstance(step, Measure)
        yield from follows(at, specimen.stage_began if late_entry_fits else specimen.latest_at)
    match step:
        case Paste():
            yield from _paste(test, step)
        case SetOut():
            yield from _set_out(test, step, at)
        case Measure() if specimen:
            yield from _measure(specimen, step, entry)
        case Air() if specimen and not test.transcribed:
            yield from _air(specimen)
        case Oven() if specimen and not test.transcribed:
            yield from _oven(specimen, step)
        case DryMass() if specimen:
            yield from _dry_mass(specimen, step, at)
        case FinalSize() if specimen:
            yield from _final_size(test, specimen, step, entry)
        case Discard() if specimen and step.specimen not in (None, specimen.number):
            yield invalid("shrinkage.other-specimen", "specimen", number=specimen.number)


def review(test: Shrinkage) -> Objections:
    yield from clay.missing_properties(test.start)
    if specimen := test.specimen:
        for first, last, count in schedule.short_days(specimen, test.settings.calendar):
            if first == last:
                yield remark("4.6", "shrinkage.short-day", day=first, count=count)
            else:
                yield remark("4.6", "shrinkage.short-days", first=first, last=last, count=count)
        if specimen.final:
            yield from _limit(test, specimen)


def _paste(test: Shrinkage, step: Paste) -> Objections:
    if not test.start.remoulded:
        yield untimely("shrinkage.paste-of-natural")
    elif test.paste_range_pct is None:
        yield remark("3.8", "shrinkage.paste-unchecked", "moisture_pct")
    else:
        given, (low, high) = step.moisture_pct, test.paste_range_pct
        if not low <= given <= high:
            yield breach(
                "3.8", "shrinkage.paste-moisture", "moisture_pct", given=given, low=low, high=high
            )


def _set_out(test: Shrinkage, step: SetOut, at: datetime) -> Objections:
    remoulded, ready = test.start.remoulded, test.paste_ready_at
    if remoulded and ready is None and not test.transcribed:
        yield untimely("shrinkage.paste-first")
    elif ready and at < ready:
        yield breach("3.8", "shrinkage.still-curing", ready=ready, left=ready - at)
    height, diameters = test.initial_size(step)
    if height is None or diameters is None:
        sizes = {"height_mm": height, "diameter_mm": diameters}
        missing = tuple(name for name, value in sizes.items() if value is None)
        yield invalid("input.missing", missing[0], names=missing)
        return
    if len(diameters) != DIRECTIONS and not (remoulded and len(diameters) == 1):
        yield untimely("input.how-many", "diameter_mm", wanted=DIRECTIONS, given=len(diameters))
    size = Size(height, diameters)
    yield from _weighed(step.mass_g, step.glass_g, size)
    yield from _ring(step, size, remoulded)


def _ring(step: SetOut, size: Size, remoulded: bool) -> Objections:
    diameter = step.ring_diameter_mm or size.diameter_mm
    height = step.ring_height_mm or size.height_mm
    if diameter <= tables.RING_OVER_MM[0] or height <= tables.RING_OVER_MM[1]:
        yield remark("2.3", "shrinkage.small-ring", diameter=diameter, height=height)
    typed = Size(step.height_mm or height, step.diameter_mm or (diameter,))
    apart = max(abs(diameter - typed.diameter_mm), abs(height - typed.height_mm))
    if remoulded and apart > tables.UNCHANGED_SIZE_MM:
        yield remark("3.8", "shrinkage.not-the-ring", diameter=diameter, height=height)


def _weighed(gross_g: Decimal, tare_g: Decimal, size: Size) -> Objections:
    yield from clay.weighed(gross_g, tare_g, size.diameter_mm, size.height_mm)
    yield from slips.uneven(size)


def _measure(specimen: Specimen, step: Measure, entry: Entry) -> Objections:
    mass_g, size = step.mass_g - specimen.glass_g, size_of(step)
    yield from _weighed(step.mass_g, specimen.glass_g, size)
    new = Measurement(entry.version, entry.at, specimen.stage, mass_g, size)
    place = specimen.place_of(entry.at)
    earlier, later = specimen.measurements[place - 1], specimen.measurements[place : place + 1]
    yield from suspecting(slips.between(earlier, new), earlier.version)
    for each in later:
        yield from suspecting(slips.between(new, each), each.version)
    if step.cracked:
        yield replace(
            doubt("1.4", "shrinkage.cracked", (), number=specimen.number), field="cracked"
        )


def _air(specimen: Specimen) -> Objections:
    if specimen.size_change_mm is None:
        yield breach("4.6", "shrinkage.not-measured")
    elif not specimen.stage_complete:
        (height, diameter), most = specimen.size_change_mm, tables.UNCHANGED_SIZE_MM
        yield breach("4.6", "shrinkage.still-shrinks", height=height, diameter=diameter, most=most)
    else:
        yield from _far_enough_apart(specimen)


def _oven(specimen: Specimen, step: Oven) -> Objections:
    count, change, most = specimen.in_air, specimen.mass_change_g, tables.UNCHANGED_MASS_G
    if count < tables.FEWEST_IN_AIR:
        yield breach("4.6", "shrinkage.few-in-air", count=count, fewest=tables.FEWEST_IN_AIR)
    if change is not None and change > most:
        yield breach("4.6", "shrinkage.still-dries", change=change, most=most)
    if specimen.stage_complete:
        yield from _far_enough_apart(specimen)
    yield from clay.oven("4.6", step.temperature_c)


def _far_enough_apart(specimen: Specimen) -> Objections:
    apart = specimen.last.at - specimen.measurements[-2].at
    if apart < tables.TOO_SOON:
        yield remark("4.6", "shrinkage.too-close", apart=apart)


def _dry_mass(specimen: Specimen, step: DryMass, at: datetime) -> Objections:
    assert specimen.drying
    tare_g = specimen.tare_g if step.tare_g is None else step.tare_g
    dry_g, lightest = step.mass_g - tare_g, min(specimen.measurements, key=lambda m: m.mass_g)
    if dry_g > lightest.mass_g:
        yield invalid(
            "shrinkage.dry-over-moist", "mass_g", dry=dry_g, moist=lightest.mass_g, at=lightest.at
        )
        return
    yield from clay.dry_mass(specimen.drying, step.mass_g, tare_g, at, specimen.initial.mass_g)
    if dry_g > 0:
        size = specimen.last.size
        yield from clay.weighed(step.mass_g, tare_g, size.diameter_mm, size.height_mm)
        yield from suspecting(slips.oven_loss(specimen, dry_g), specimen.last.version)
    yield from clay.oven("4.6", step.temperature_c)


def _final_size(test: Shrinkage, specimen: Specimen, step: FinalSize, entry: Entry) -> Objections:
    dry_g, size = specimen.dry_g, size_of(step)
    if dry_g is None:
        yield invalid("shrinkage.not-dry")
        return
    # The mass was judged when it was weighed, so a doubt that is left is about the size.
    for objection in _weighed(dry_g, Decimal(0), size):
        yield replace(objection, field="height_mm") if objection.field == "mass_g" else objection
    final = Measurement(entry.version, entry.at, Stage.OVEN, specimen.last.mass_g, size)
    yield from suspecting(slips.between(specimen.last, final), specimen.last.version)
    grains = test.start.particle_density
    if grains and size.volume_cm3 and (dry := formulas.density(dry_g, size.volume_cm3)) >= grains:
        yield unlikely("shrinkage.no-voids", "height_mm", dry=dry, grains=grains)


def _limit(test: Shrinkage, specimen: Specimen) -> Objections:
    branches = test.fit(results.curve(specimen))
    if branches is None:
        yield remark("5.4", "shrinkage.few-points", fewest=limit.FEWEST_MOISTURES)
    elif not branches.bends:
        yield remark("5.4", "shrinkage.no-bend")
    elif branches.crossing is None:
        yield remark("5.4", "shrinkage.only-scatter")
    elif branches.limit is None:
        yield remark("5.4", "shrinkage.crossing-outside", moisture=branches.crossing)
