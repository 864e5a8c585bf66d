"""Where the entries of a swelling test do not fit each other, or physics. Nothing is refused."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median

from ....core.arithmetic import round_to
from ....core.curves import averaged
from ....core.message import Message
from ....core.objections import Objections, doubt
from ....core.outcome import Pair
from ....core.typos import perhaps
from ....soil.drying import hurried
from ..clay import formulas
from ..clay.rules import OVER_SATURATED
from . import pressure, slips
from .specimen import ZERO, Specimen
from .state import Swelling
from .tables import FIRST_READINGS

CALLIPERS_MM = Decimal("0.15")
"""Two heights to 0.05 mm each (3.3), and as much again for a soft face."""
BOTH_SIGNS_MM = Decimal("0.08")
THREE_SIGNS_MM = Decimal("0.04")
REBOUND = Decimal("0.02")
REBOUND_FROM_MPA = Decimal("0.1")
"""Unloaded from this pressure or more, a specimen rises by up to that share of its height."""
SUDDEN_START = 4
"""Swell goes as the root of time: less in the first 5 min than in the next 25. This is far more."""
UNDER_SATURATED = Decimal("0.85")
USUAL_SATURATION = Decimal("0.97")
TWINS_APART = {"doubt.twin-dry-density": Decimal("0.05"), "doubt.twin-moisture": Decimal("0.025")}
"""From the middle twin: more than parallel values of one soil differ."""
OFF_THE_TREND = Decimal("0.006")
"""Or a fifteenth of the greatest swell, if that is more."""


def doubts(test: Swelling) -> Objections:
    kept = test.kept
    yield from _in_kgf(test)
    for each in kept:
        yield from _control_height(each) if each.drain else _sudden_start(each)
        yield from _saturation(test, each)
    yield from hurried("4.5", (each.drying for each in kept if each.drying and not each.spilled))
    yield from _unlike_twins(kept)
    settled = [s for s in kept if s.pressure_mpa and s.swell is not None and (s.drain or s.stable)]
    knots = averaged((each.pressure_mpa or ZERO, each.swell or ZERO) for each in settled)
    if len(knots) > 1 and pressure.swells(knots):
        yield from _curve(knots, settled, final=test.all_drained)


def _in_kgf(test: Swelling) -> Objections:
    """4.2 in kgf/cm² is 0.025, 0.25, 0.5 and 1: nothing as light as a stamp, and a gap after it."""
    loaded = [each for each in test.kept if each.pressure_mpa]
    planned = test.pressures_mpa if "pressures_mpa" in test.start.model_fields_set else ()
    pressures = sorted({*planned, *(each.pressure_mpa or ZERO for each in loaded)})
    light = [p for p in pressures if p < Decimal("0.2")]
    stamp_only = all(Decimal("0.02") <= p <= Decimal("0.03") for p in light)
    if len(pressures) > 1 and stamp_only and pressures[-1] >= Decimal("0.5"):
        suspects = [1 if planned else None, *(each.swell_versions[-1] for each in loaded[::-1])]
        yield doubt("4.2", "doubt.in-kgf", suspects, highest=pressures[-1])


def _start_mm(specimen: Specimen) -> tuple[Decimal, Decimal]:
    """The movement from n₀ to the first reading, and from there to the third."""
    stage = next((each for each in specimen.stages if each.readings), specimen.stage)
    if len(stage.readings) < 3 or stage.readings[0].at - stage.at > FIRST_READINGS[1]:
        return ZERO, ZERO
    first, _, third = (specimen.deformation_mm(stage, each) for each in stage.readings[:3])
    return first, third - first


def _zero_meant(specimen: Specimen, by_mm: Decimal) -> Message | None:
    dials = specimen.mount.dial_mm
    shift, version = specimen.upwards * by_mm * len(dials), specimen.stages[0].version
    guesses = [perhaps(version, dial, dial + shift, Decimal("0.04") * len(dials)) for dial in dials]
    found = [guess for guess in guesses if guess]
    return found[0] if len(found) == 1 else None


def _sudden_start(specimen: Specimen) -> Objections:
    """Until the control height can tell."""
    jump, then = _start_mm(specimen)
    # A load seats the stamp at once, so there only a rise is strange.
    moved = jump if specimen.pressure_mpa else abs(jump)
    if moved > CALLIPERS_MM + SUDDEN_START * abs(then):
        suspects, likely = [specimen.stages[0].version], _zero_meant(specimen, jump)
        number = specimen.number
        yield doubt("3.5", "doubt.sudden-start", suspects, likely, specimen=number, moved=abs(jump))


def _control_height(specimen: Specimen) -> Objections:
    moved, mount = specimen.final_deformation_mm, specimen.mount
    if moved is None or not (specimen.drain and specimen.drying):
        return
    given, by_dials = specimen.drain.height_mm, mount.height_mm + moved
    unloaded = min((specimen.pressure_mpa or ZERO) / REBOUND_FROM_MPA, Decimal(1))
    over, drained = given - by_dials, specimen.drying.versions[-1]
    explained = -CALLIPERS_MM <= over <= CALLIPERS_MM + REBOUND * unloaded * mount.height_mm
    # A wrong n₀ shows in the first reading too, and two such signs need not be so large.
    jump, then = _start_mm(specimen)
    from_the_start = abs(over) >= BOTH_SIGNS_MM and abs(over + jump - then / 2) <= abs(over) / 3
    # Wet filter paper swells, so a correction of nothing is a third sign.
    uncorrected = specimen.stage.correction_mm == 0 and not specimen.pressure_mpa
    filters = uncorrected and min(-over, jump - then / 2) >= THREE_SIGNS_MM
    # A grosser difference has its doubt already, at the step itself.
    gross = abs(over) > slips.HEIGHTS_APART * mount.height_mm
    if gross or (explained and not from_the_start and not filters):
        return
    last, mounted, corrected = specimen.swell_versions
    suspects, likely = [drained, mounted, corrected, last], None
    if filters:
        suspects = [corrected, mounted, drained, last]
    elif from_the_start:
        suspects, likely = [mounted, corrected, drained, last], _zero_meant(specimen, -over)
    amounts = {"given": given, "dials": round_to(by_dials, "0.01")}
    by = round_to(abs(over) / mount.height_mm, "0.001")
    yield doubt(
        "4.5", "doubt.control-height", suspects, likely, specimen=specimen.number, by=by, **amounts
    )


def _saturation(test: Swelling, specimen: Specimen) -> Objections:
    drain, drying, dry_g, mount = specimen.drain, specimen.drying, specimen.dry_g, specimen.mount
    if not (drain and drying and dry_g):
        return
    (lightest, densest), number = test.start.grains, specimen.number
    *weighings, drained = drying.versions
    mounted, start = specimen.stages[0].version, 1 if test.start.particle_density else None
    before = formulas.ring_volume_cm3(mount.diameter_mm, mount.height_mm)
    after = formulas.ring_volume_cm3(mount.diameter_mm, drain.height_mm)
    water_g = drying.wet_g - dry_g
    first = formulas.saturation(specimen.initial_g - dry_g, dry_g, before, densest)
    least, most = (formulas.saturation(water_g, dry_g, after, g) for g in (densest, lightest))
    pores = after - 2 * dry_g / (lightest + densest)
    fitting = mount.ring_g + dry_g + USUAL_SATURATION * pores
    likely = perhaps(drained, drain.mass_g, fitting, pores / 40)
    suspects = [drained, weighings[0], mounted, start]
    if first > OVER_SATURATED:
        suspects = [mounted, weighings[0], start]
        yield doubt("3.4", "doubt.over-saturated-at-first", suspects, specimen=number, degree=first)
    elif least > OVER_SATURATED:
        yield doubt("4.5", "doubt.over-saturated", suspects, likely, specimen=number, degree=least)
    elif most < UNDER_SATURATED and specimen.swelled:
        yield doubt("4.5", "doubt.under-saturated", suspects, likely, specimen=number, degree=most)


def _unlike_twins(specimens: Sequence[Specimen]) -> Objections:
    found: dict[str, dict[Specimen, Decimal]] = {key: {} for key in TWINS_APART}
    for each in specimens:
        if (moisture := each.initial_moisture) is not None and moisture >= 0:
            found["doubt.twin-moisture"][each] = moisture
            density = formulas.dry_density(slips.density(each.mount), moisture)
            found["doubt.twin-dry-density"][each] = density
    named = set()
    for key, values in found.items():
        for each, own in values.items() if len(values) > 2 else ():
            usual = median(values.values())
            if abs(own - usual) > TWINS_APART[key] and each not in named and each.drying:
                named.add(each)
                suspects = [each.stages[0].version, each.drying.versions[0]]
                amounts = {"own": own, "usual": usual.quantize(own)}
                yield doubt("1.3", key, suspects, specimen=each.number, **amounts)


def _curve(knots: Sequence[Pair], twins: Sequence[Specimen], *, final: bool) -> Objections:
    def of(*pressures: Decimal) -> list[int]:
        return [
            v for p in pressures for s in twins if s.pressure_mpa == p for v in s.swell_versions
        ]

    trusted, limit = (
        pressure.trusted(tuple(knots)),
        max(OFF_THE_TREND, max(d for _, d in knots) / 15),
    )
    for p, swell in knots:
        if (p, swell) not in trusted:
            yield doubt(
                "5.2", "doubt.twin-left-out", of(p), pressure=p, swell=round_to(swell, "0.001")
            )
        swells = [each.swell or ZERO for each in twins if each.pressure_mpa == p]
        if max(swells) - min(swells) > 2 * limit:
            yield doubt(
                "5.2", "doubt.twins-disagree", of(p), pressure=p, low=min(swells), high=max(swells)
            )
    for (low, _), (high, _) in pressure.breaks(trusted):
        yield doubt("5.2", "swell.out-of-order", of(high, low), low=low, high=high)
    if not final:
        return
    # Past the crossing the soil is compressed, and follows another law.
    swelling = trusted[: sum(swell > 0 for _, swell in trusted) + 1]
    falls = len(swelling) > 3 and not pressure.breaks(trusted)
    if falls and pressure.Trend.of(swelling).error > float(limit) ** 2:
        odd = sorted(swelling, key=lambda k: pressure.misfit([r for r in swelling if r is not k]))
        yield doubt("5.2", "doubt.off-the-trend", of(odd[0][0], odd[1][0]), pressure=odd[0][0])
    if trusted[-1][1] > 0 and (found := pressure.swelling_pressure(knots)):
        last = trusted[-1][0]
        if found.mpa > 2 * last:
            yield doubt("5.2", "swell.far-extension", of(last), pressure=found.mpa, last=last)
        elif len(trusted) == 2 and found.extrapolated:
            yield doubt("5.2", "doubt.straight-extension", of(last), pressure=found.mpa)
