"""Where the entries of a shrinkage test do not fit each other, or physics. Nothing is refused."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median

from ....core.arithmetic import round_to
from ....core.objections import Objection, Objections, doubt
from ....core.typos import perhaps
from ....soil.drying import hurried
from ..clay import formulas
from ..clay.rules import OVER_SATURATED
from . import results, slips
from .specimen import Measurement, Specimen
from .state import Shrinkage

VOLUME_ERROR = Decimal("0.012")
"""Between two volumes: 0.15 mm in a height of 20 mm, and as much in a diameter of 71 mm."""
PER_GRAM_CM3 = Decimal("1.1")
HEIGHT_ERROR_MM = Decimal("0.2")
ROUNDNESS_MM = Decimal("0.6")
"""How much the spread of the three diameters may change from one measurement to the next."""
ANISOTROPY = {False: 2, True: 3}
APART = Decimal("0.04")
"""Height and diameter shrink within this factor of each other, or this share; a paste slumps."""
NEAR_THE_BEND = Decimal("0.04")


def doubts(test: Shrinkage) -> Objections:
    if not (specimen := test.specimen):
        return
    # One wrong figure shows in several ways, and beside both its neighbours. It is named once.
    named = {m.version for m in specimen.journal if any(slips.uneven(m.size))}
    for pair in pairwise(specimen.journal):
        named |= {m.version for m in pair if any(slips.between(*pair))}
    for found in (*_diameters(specimen), *_heights(test, specimen), *_volumes(specimen)):
        if named.isdisjoint(found.suspects[:2]):
            named.add(found.suspects[0])
            yield found
    if specimen.drying:
        yield from hurried("4.6", [specimen.drying])
        if not named:
            yield from _saturation(test, specimen)
    if specimen.final:
        yield from _anisotropy(test, specimen, specimen.final)
        yield from _gap(test, specimen)


def _with_neighbours(
    journal: Sequence[Measurement],
) -> Iterator[tuple[Measurement, list[Measurement]]]:
    for place, each in enumerate(journal):
        if near := [*journal[max(place - 1, 0) : place], *journal[place + 1 : place + 2]]:
            yield each, near


def _spread_mm(measured: Measurement) -> Decimal:
    return max(measured.size.diameters_mm) - min(measured.size.diameters_mm)


def _diameters(specimen: Specimen) -> Objections:
    """The directions are marked, so a specimen that is not round is so every time."""
    measured = [each for each in specimen.journal if len(each.size.diameters_mm) > 1]
    for each, near in _with_neighbours(measured):
        apart, usual = _spread_mm(each), max(map(_spread_mm, near))
        if usual + ROUNDNESS_MM < apart <= slips.ROUND_WITHIN_MM:
            middle = median(each.size.diameters_mm)
            odd = max(each.size.diameters_mm, key=lambda diameter: abs(diameter - middle))
            likely = perhaps(each.version, odd, middle, HEIGHT_ERROR_MM)
            amounts = {"apart": apart, "usual": usual}
            yield doubt("3.6", "doubt.out-of-round", [each.version], likely, at=each.at, **amounts)


def _heights(test: Shrinkage, specimen: Specimen) -> Iterator[Objection]:
    """The height keeps step with the diameter, in the proportion of this specimen's own."""
    journal = specimen.journal[1:] if test.start.remoulded else specimen.journal
    if len(journal) < 3:
        return
    first, last = journal[1].size, journal[-2].size
    ratio = first.height_mm / first.diameter_mm
    if first.diameter_mm - last.diameter_mm > 2:
        ratio = (first.height_mm - last.height_mm) / (first.diameter_mm - last.diameter_mm)

    def off(each: Measurement, other: Measurement) -> Decimal:
        """By how much more than the callipers and an uneven drying explain, with its sign."""
        expected = ratio * (each.size.diameter_mm - other.size.diameter_mm)
        by = each.size.height_mm - other.size.height_mm - expected
        return by if abs(by) > HEIGHT_ERROR_MM + abs(expected) / 3 else Decimal(0)

    found = []
    for each, near in _with_neighbours(journal):
        offs = [off(each, other) for other in near]
        if min(offs) > 0 or max(offs) < 0:
            height, by = each.size.height_mm, sum(offs, Decimal(0)) / len(offs)
            likely = perhaps(each.version, height, height - by, Decimal("0.1"))
            suspects = [each.version, *(other.version for other in near)]
            amounts = {"given": height, "expected": round_to(height - by, "0.01")}
            found.append(
                (
                    -len(near),
                    doubt("5.3", "doubt.odd-height", suspects, likely, at=each.at, **amounts),
                )
            )
    yield from (objection for _, objection in sorted(found, key=lambda each: each[0]))


def _volumes(specimen: Specimen) -> Objections:
    for earlier, later in pairwise(specimen.journal):
        water_g, lost = (
            earlier.mass_g - later.mass_g,
            earlier.size.volume_cm3 - later.size.volume_cm3,
        )
        if (
            water_g >= -slips.GAIN_G
            and lost > PER_GRAM_CM3 * water_g + VOLUME_ERROR * earlier.size.volume_cm3
        ):
            pair = (earlier, later) if earlier is specimen.initial else (later, earlier)
            amounts = {"volume": lost, "water": max(water_g, Decimal(0))}
            times = {"earlier": earlier.at, "later": later.at}
            suspects = [each.version for each in pair]
            yield doubt("5.3", "doubt.more-volume-than-water", suspects, **amounts, **times)


def _saturation(test: Shrinkage, specimen: Specimen) -> Objections:
    if not (specimen.drying and (dry_g := specimen.dry_g)):
        return
    densest = test.start.grains[1]
    degree, version = max(
        (formulas.saturation(m.mass_g - dry_g, dry_g, m.size.volume_cm3, densest), -m.version)
        for m in specimen.measurements
    )
    if degree > OVER_SATURATED:
        start = 1 if test.start.particle_density else None
        suspects = [-version, specimen.initial.version, specimen.drying.versions[0], start]
        number = specimen.number
        yield doubt(
            "5.3", "doubt.over-saturated-at-first", suspects, specimen=number, degree=degree
        )


def _anisotropy(test: Shrinkage, specimen: Specimen, final: Measurement) -> Objections:
    height, diameter, _ = (each or Decimal(0) for each in specimen.shrinkage(final.size))
    low, high = sorted((height, diameter))
    if high - low > APART and high > ANISOTROPY[test.start.remoulded] * low:
        suspects = [specimen.initial.version, final.version]
        yield doubt("5.3", "doubt.uneven-shrinkage", suspects, height=height, diameter=diameter)


def _gap(test: Shrinkage, specimen: Specimen) -> Objections:
    points = results.plotted(test)
    branches = test.fit([point.at for point in points])
    if branches is None or (limit := branches.limit) is None:
        return
    if all(abs(point.at[0] - limit) > NEAR_THE_BEND for point in points):
        drier = max((p for p in points if p.at[0] < limit), key=lambda p: p.at)
        wetter = min((p for p in points if p.at[0] > limit), key=lambda p: p.at)
        suspects, ends = (
            [*drier.versions, *wetter.versions],
            {"drier": drier.at[0], "wetter": wetter.at[0]},
        )
        yield doubt("5.4", "doubt.bend-in-a-gap", suspects, **ends)
