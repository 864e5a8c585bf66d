"""Made-up soils of known answer, and the records that a careful technician would make of them.

Each maker takes a seeded `Random`. The scatter is that of the instruments which the standards name.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count, pairwise
from math import exp, log, log1p, pi
from random import Random

GRAINS = 2.72


@dataclass
class Record:
    """`truth` is what a perfect test of the soil would give."""

    truth: dict = field(default_factory=dict)
    lines: list = field(default_factory=list)
    at: datetime = field(default_factory=lambda: datetime.fromisoformat("2026-03-02T09:00+03:00"))

    def add(self, step, minutes=2, **fields):
        self.at += timedelta(minutes=minutes)
        self.lines.append({"step": step, "at": self.at.isoformat(), "by": "tech1", **fields})


def typed(value, places=2):
    return f"{value:.{places}f}"


def callipers(random, mm):
    return typed(round((mm + random.gauss(0, 0.03)) * 20) / 20)


def softplus(x, rounding):
    return max(x, 0) + rounding * log1p(exp(-abs(x) / rounding))


# Compaction: dry density against moisture


def compaction_curve(random, family, optimum, saturation):
    """The wet branch keeps near one degree of saturation."""

    def saturated(w):
        return GRAINS / (1 + w / 100 * GRAINS / saturation)

    slope = random.uniform(0.018, 0.035)
    if family == "parabola":
        top = saturated(optimum + 1.2)
        return lambda w: min(top - slope / 6 * (w - optimum) ** 2, saturated(w))
    if family == "bell":
        top = saturated(optimum + 1.2)
        return lambda w: min(top - 0.2 + 0.2 * exp(-((w - optimum) ** 2) / 32), saturated(w))
    rounding = {"sharp": 0.004, "rounded": 0.015}[family]

    def density(w):
        dry = saturated(optimum) + slope * (w - optimum)
        return dry - softplus(dry - saturated(w), rounding)

    return density


CURVES = ("sharp", "rounded", "parabola", "bell")


def _tins(record, random, labels, moisture, number, soil_g=30):
    for _ in range(number):
        empty, dry = random.uniform(18, 25), soil_g * random.uniform(0.85, 1.15)
        wet = dry * (1 + (moisture + random.gauss(0, 0.01 * min(moisture, 12))) / 100)
        label = str(next(labels))
        record.add("tin", 0, tin=label, empty_g=typed(empty), wet_g=typed(empty + wet))
        yield label, empty + dry


def _dry(record, tins):
    for minutes, left_g in ((300, 0.01), (120, 0)):
        record.at += timedelta(minutes=minutes)
        for label, gross_g in tins:
            record.add("tin-dry", 0, tin=label, dry_g=typed(gross_g + left_g))


def _series(random, curve, first, rise, squeezes_at=None):
    """Each point's target, moisture and wet density, until the standards let the series stop."""
    points = []
    for target in count(first, rise):
        moisture = target + random.gauss(0, 0.1 * rise)
        points.append(
            (target, moisture, (curve(moisture) + random.gauss(0, 0.004)) * (1 + moisture / 100))
        )
        falls = all(a[2] - b[2] > 0.012 for a, b in pairwise(points[-3:]))
        over = target >= squeezes_at if squeezes_at else falls
        if over and len(points) > 4:
            return points


def _peak(curve, low, high):
    density, moisture = max((curve(w / 10), w / 10) for w in range(10 * low, 10 * high))
    return {"max_dry_density": density, "optimum_moisture_pct": moisture}


def standard(random: Random, family: str) -> Record:
    """`squeezed` is a sand that has no peak; the other families are of loams and clays."""
    record, labels, sand = Record(), count(101), family == "squeezed"
    soil, first = ("fine-sand", 6) if sand else random.choice([("light-loam", 8), ("clay", 12)])
    if sand:
        base = random.uniform(1.55, 1.65)
        curve, squeezes_at = (lambda w: base + 0.011 * w), 14
    else:
        optimum, squeezes_at = first + random.uniform(4.5, 7.5), None
        curve = compaction_curve(random, family, optimum, random.uniform(0.85, 0.95))
        record.truth = _peak(curve, first, first + 12)
    known = {"particle_density": typed(GRAINS)} if random.random() < 0.6 else {}
    record.add("start", method="standard-compaction", sample="1", soil=soil, **known)
    received, stony = random.uniform(10500, 13000), random.random() < 0.4
    record.add("receive", mass_g=typed(received, 0), has_over_10mm=stony)
    record.add("dry", 1440, temperature_c="55")
    total = received * random.uniform(0.82, 0.95)
    on_10 = total * random.uniform(0.06, 0.18) if stony else 0
    record.add("sieve", total_g=typed(total, 0), on_10_g=typed(on_10, 0), on_5_g="0")
    if stony:
        record.add("coarse", moisture_pct="0.6", density=typed(random.uniform(2.55, 2.75)))
    _dry(record, list(_tins(record, random, labels, random.uniform(1, 3), 2)))
    mould_g, tins = random.uniform(1800, 2400), []
    record.add("mould", mass_g=typed(mould_g, 0), volume_cm3="1000")
    for target, moisture, wet in _series(random, curve, first, 2, squeezes_at):
        record.add("wet", target_pct=str(target))
        for layer, minutes in enumerate((30 if tins else 720, 3, 3)):
            squeezed = {"squeezed": True} if layer == 2 and target == squeezes_at else {}
            record.add("layer", minutes, blows=40, **squeezed)
        record.add("trim", excess_mm=str(random.randint(3, 9)))
        record.add("weigh", mass_g=typed(mould_g + 1000 * wet, 0))
        tins += _tins(record, random, labels, moisture, 3)
    _dry(record, tins)
    record.add("finish")
    return record


def proctor(random: Random, family: str) -> Record:
    """A loam in mould A, or a mix of stone with its oversize in mould B."""
    record, labels, mix = Record(), count(101), random.random() < 0.5
    first, rise, volume, portion_g = (3, 1, 2120.6, 5900) if mix else (10, 2, 942.5, 2450)
    optimum = first + rise * random.uniform(2.2, 3.5)
    curve = compaction_curve(random, family, optimum, random.uniform(0.85, 0.95))
    record.truth = _peak(curve, first, first + 12)
    soil = "stone-mix" if mix else "heavy-loam"
    record.add("start", method="modified-proctor", sample="1", soil=soil)
    record.add("receive", mass_g="104000" if mix else "32000", increments=6)
    over = random.uniform(0.13, 0.21) if mix else 0
    graded = [
        typed(12000 * share * random.gauss(1, 0.1), 0) for share in (over / 3, over / 1.5, over)
    ]
    residues = dict(zip(("on_45_g", "on_31_5_g", "on_16_g"), graded, strict=True))
    record.add("grade", total_g="12000", on_63_g="0", **residues)
    record.add("dry", 1440, temperature_c="110")
    if mix:
        record.add("sieve", total_g="98800", retained_g=typed(98800 * over, 0))
        record.add("coarse", density=typed(random.uniform(2.55, 2.75)))
    mould_g, tins = random.uniform(3.3, 3.9) * volume, []
    record.add("mould", mass_g=typed(mould_g, 0), volume_cm3=str(volume))
    for target, moisture, wet in _series(random, curve, first, rise):
        record.add(
            "wet", portion_g=typed(portion_g + random.uniform(-30, 30), 0), target_pct=str(target)
        )
        excess = random.uniform(3, 7)
        for minutes in (20 if mix else 780, 2, 2, 2, 2):
            layer_g = wet * volume * (1 + excess / 120) / 5 + random.gauss(0, 10)
            record.add("layer", minutes, mass_g=typed(layer_g, 0), blows=56 if mix else 25)
        record.add(
            "trim", excess_mm=[typed(abs(excess + random.gauss(0, 1.2)), 0) for _ in range(3)]
        )
        record.add("weigh", mass_g=typed(mould_g + volume * wet, 0))
        tins += _tins(record, random, labels, moisture, 1 if mix else 3, 800 if mix else 30)
    _dry(record, tins)
    record.add("finish")
    return record


# Swelling: δ against pressure, as a share of the free swell

SWELLS: dict[str, Callable[[Random], Callable[[float], float]]] = {
    "logarithm": lambda r: _with(r.uniform(2, 15), lambda k, x: 1 - log(1 + k * x) / log(1 + k)),
    "power": lambda r: _with(r.uniform(0.3, 0.8), lambda n, x: 1 - x**n),
    "exponential": lambda r: _with(
        r.uniform(0.8, 2.5), lambda k, x: (exp(-k * x) - exp(-k)) / (1 - exp(-k))
    ),
    "hyperbola": lambda r: _with(r.uniform(0.8, 3), lambda k, x: (1 - x) / (1 + k * x)),
    "straight": lambda r: lambda x: 1 - x,
}
"""Each takes the pressure as a share of the swelling pressure."""


def _with(constant, law):
    return lambda x: law(constant, x)


def _swell(record, random, twins, diameter, height, ring_height):
    """`twins` gives each one's pressure, or None, and its δ."""
    area, dry_density = pi * diameter**2 / 400, random.uniform(1.45, 1.62)
    moisture, zeros, weighed = random.uniform(0.17, 0.22), [], []
    for number, (pressure, swell) in enumerate(twins, 1):
        ring_g = random.uniform(1.6, 1.8) * area
        dry_g = (dry_density + random.gauss(0, 0.008)) * area * height / 10
        gross_g = ring_g + dry_g * (1 + moisture + random.gauss(0, 0.003))
        zeros.append([random.uniform(2, 4) for _ in range(2 if pressure else 1)])
        sizes = {"diameter_mm": typed(diameter, 1), "height_mm": typed(height, 1)}
        masses = {"ring_g": typed(ring_g), "mass_g": typed(gross_g), "ring_height_mm": ring_height}
        record.add(
            "specimen", specimen=number, dial_mm=list(map(typed, zeros[-1])), **sizes, **masses
        )
        pores = area * height * (1 + swell) / 10 - dry_g / GRAINS
        weighed.append((ring_g + dry_g, pores * random.uniform(0.94, 1.0)))

    def read(minutes, moved):
        record.at += timedelta(minutes=minutes)
        for number, (zero, twin) in enumerate(zip(zeros, twins, strict=True), 1):
            record.add(
                "reading", 0, specimen=number, dial_mm=[typed(n + moved(*twin)) for n in zero]
            )

    def correction(pressure):
        return -round(0.3 * pressure**0.55, 2) if pressure else 0.06

    def settled(pressure):
        return -0.05 * (pressure or 0) * height

    if twins[0][0]:
        for number, (pressure, _) in enumerate(twins, 1):
            m = typed(correction(pressure))
            record.add("load", 0, specimen=number, pressure_mpa=str(pressure), correction_mm=m)
        for minutes, share in ((0, 0.2), (5, 0.4), (25, 0.7), (300, 1), (1000, 1)):
            read(minutes, lambda p, _, share=share: correction(p) + share * settled(p))
    for number, (pressure, _) in enumerate(twins, 1):
        own = {} if pressure else {"correction_mm": typed(correction(None))}
        record.add("soak", 0, specimen=number, **own)
    elapsed, half = 0, random.uniform(60, 600)
    for minutes in (5, 5, 20, 30, 120, 240, 960, 1440, 2880, 1000):
        elapsed += minutes
        share = 1 if elapsed > 5000 else elapsed / (elapsed + half)
        read(
            minutes,
            lambda p, d, s=share: correction(p) + settled(p) + s * (d * height - settled(p)),
        )
    for number, ((pressure, swell), (dry_g, water_g)) in enumerate(
        zip(twins, weighed, strict=True), 1
    ):
        rebound = min((pressure or 0) / 0.1, 1) * random.uniform(0, 0.01)
        size = callipers(random, height * (1 + swell + rebound))
        record.add("drain", specimen=number, mass_g=typed(dry_g + water_g), height_mm=size)
    for minutes, left_g in ((360, 0.01), (120, 0)):
        record.at += timedelta(minutes=minutes)
        for number, (dry_g, _) in enumerate(weighed, 1):
            record.add("dry-mass", 0, specimen=number, mass_g=typed(dry_g + left_g))
    record.add("finish")
    return record


def _clay(record, random, method, **more):
    known = {"particle_density": typed(GRAINS)} if random.random() < 0.8 else {}
    record.add("start", method=method, sample="1", structure="natural", **known, **more)


def free_swell(random: Random, family: str) -> Record:
    record = Record({"free_swell": random.uniform(0.04, 0.16)})
    _clay(record, random, "free-swell")
    return _swell(record, random, [(None, record.truth["free_swell"])], 56.5, 10, "20.0")


def swell_under_load(random: Random, family: str, extrapolated: bool = False) -> Record:
    pressures = [0.0025, 0.025, 0.05, 0.1] + ([] if extrapolated else [0.2, 0.3])
    truth = random.uniform(0.105, 0.2) if extrapolated else random.uniform(0.08, 0.29)
    record, law = Record({"swelling_pressure_mpa": truth}), SWELLS[family](random)
    free = random.uniform(0.06, 0.12)
    _clay(record, random, "swell-under-load", pressures_mpa=list(map(str, pressures)))
    twins = [(p, max(free * law(p / truth), -0.06) + random.gauss(0, 0.001)) for p in pressures]
    return _swell(record, random, twins, 87.5, 25, "25.0")


# Shrinkage: volume against moisture

SHRINKS = ("two branches", "S, cornered", "S, rounded", "S, logistic")


def _voids(random, family):
    """The volume of the pores for a gram of dry soil, the first moisture, and the limit."""
    limit = random.uniform(0.1, 0.2)
    if family == "no bend":
        return (lambda w: 0.33 + 0.25 * w), 0.4, None
    if family == "S, logistic":
        # The tangent at the inflection meets the level dry branch two widths before it.
        width = random.uniform(0.025, 0.04)
        middle, rise = limit + 2 * width, 4 * width * random.uniform(0.8, 1)
        first = middle + 3.5 * width
        return (
            (lambda w: first + 0.02 - rise + rise / (1 + exp((middle - w) / width))),
            first,
            limit,
        )
    steep, flat = random.uniform(0.8, 1), random.uniform(0, 0.08)
    rounding = random.uniform(0.008, 0.016) if family == "S, rounded" else 0.004
    knee, wet = limit + random.uniform(0.13, 0.2), random.uniform(0.1, 0.35)
    first, wet = (
        (knee + 0.04, steep)
        if family == "two branches"
        else (knee + random.uniform(0.06, 0.12), wet)
    )

    def fall(w):
        turns = (
            (steep - flat) * softplus(w - limit, rounding),
            (wet - steep) * softplus(w - knee, rounding),
        )
        return flat * w + sum(turns)

    return (lambda w: first + 0.01 - fall(first) + fall(w)), first, limit


def shrinkage(random: Random, family: str) -> Record:
    voids, first, limit = _voids(random, family)
    record, glass_g = Record({"shrinkage_limit": limit}), random.uniform(28, 36)
    _clay(record, random, "shrinkage")
    dry_g = pi * 71.4**2 * 20.4 / 4000 / (1 / GRAINS + voids(first))
    by_height = random.uniform(0.3, 0.4)

    def size(w):
        share = (1 / GRAINS + voids(w)) / (1 / GRAINS + voids(first))
        diameter = 71.4 * share ** ((1 - by_height) / 2)
        diameters = [callipers(random, diameter) for _ in range(3)]
        return {"height_mm": callipers(random, 20.4 * share**by_height), "diameter_mm": diameters}

    def mass(w):
        return typed(glass_g + dry_g * (1 + w))

    record.add("specimen", glass_g=typed(glass_g), mass_g=mass(first), **size(first))
    moisture, step = first, random.uniform(0.016, 0.03)
    while moisture > 0.15:
        moisture -= step * random.uniform(0.8, 1.2)
        record.add("measure", 720, mass_g=mass(moisture), **(last := size(moisture)))
    record.add("measure", 720, mass_g=mass(moisture - 0.001), **last)
    record.add("air")
    for share in (0.75, 0.5, 0.3, 0.1, 0, 0):
        w = 0.03 + share * (moisture - 0.03)
        record.add("measure", 720, mass_g=mass(w), **size(w))
    record.add("oven", temperature_c="105")
    record.add("dry-mass", 360, mass_g=typed(glass_g + dry_g + 0.01))
    record.add("dry-mass", 120, mass_g=mass(0))
    record.add("finish", **size(0))
    return record


MAKERS = {
    "standard-compaction": (standard, (*CURVES, "squeezed")),
    "modified-proctor": (proctor, CURVES),
    "free-swell": (free_swell, ("",)),
    "swell-under-load": (swell_under_load, tuple(SWELLS)),
    "shrinkage": (shrinkage, SHRINKS),
}
