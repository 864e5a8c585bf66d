"""Stories of standard compaction. The mould weighs 2000 g and holds 1000 cm³."""

from decimal import Decimal

from support.clock import moment

# (moisture, wet density). The dry densities are 1.60, 1.68, 1.72, 1.68 and 1.60.
CLAY = ((12, "1.792"), (14, "1.915"), (16, "1.995"), (18, "1.982"), (20, "1.920"))


def started(bench, soil="clay", **fields):
    return bench.start("standard-compaction", soil=soil, **fields)


def received(bench, soil="clay", **fields):
    return started(bench, soil, **fields).do("receive", mass_g=12000, has_over_10mm=True)


def dried(bench, soil="clay", **fields):
    return received(bench, soil, **fields).do("dry")


def sieved(bench, soil="clay", on_10_g=0, **fields):
    on_5_g = None if on_10_g >= 500 else 0
    return dried(bench, soil, **fields).do("sieve", total_g=10000, on_10_g=on_10_g, on_5_g=on_5_g)


def ready(bench, soil="clay", air_dry="2.0", **fields):
    """Ready for the first wetting."""
    test = sieved(bench, soil, **fields).do("moisture", moisture_pct=air_dry)
    return test.do("mould", mass_g=2000, volume_cm3=1000)


def cure(test):
    due = moment(test.prompt("layer")["not_before"])
    test.bench.clock.set(max(due, test.bench.clock()))
    return test


def cured(bench, soil="clay", target=12, **fields):
    return cure(ready(bench, soil, **fields).do("wet", target_pct=target))


def fill(test, squeezed=False):
    return test.do("layer").do("layer").do("layer", squeezed=squeezed)


def compact(test, density="1.800", squeezed=False):
    """Takes the portion that waits through to the balance."""
    fill(cure(test), squeezed).do("trim", excess_mm=5)
    return test.do("weigh", mass_g=2000 + 1000 * Decimal(density))


def weighed(bench, soil="clay", target=12, density="1.800", **fields):
    """The first point is out of the mould, and has no moisture yet."""
    return compact(ready(bench, soil, **fields).do("wet", target_pct=target), density)


def add_points(test, points, squeezed=False):
    """Each point's moisture is found to be its target. Only the last can be squeezed."""
    for moisture, density in points:
        test.do("wet", target_pct=moisture)
        compact(test, density, squeezed and moisture == points[-1][0])
        test.do("moisture", moisture_pct=moisture)
    return test


def compacted(bench, soil="clay", points=CLAY, squeezed=False, **fields):
    return add_points(ready(bench, soil, **fields), points, squeezed)


def finished(bench, soil="clay", points=CLAY, squeezed=False, **fields):
    return compacted(bench, soil, points, squeezed, **fields).do("finish")


def dry_tin(test, tin, moisture, **fields):
    """A tin of 20 g with 50 g of dry soil."""
    test.do("tin", tin=tin, empty_g=20, wet_g=70 + Decimal(moisture) / 2, **fields)
    return test.do("tin-dry", tin=tin, dry_g=70, constant=True)


def asked(test):
    return [prompt["step"] for prompt in test.prompts]


def breach(refusal):
    """The clause and the rule of a refusal that a deviation would lift."""
    assert refusal.kind == "out-of-standard", refusal.message
    return refusal.clause, refusal.code


def impossible(refusal):
    assert refusal.kind == "invalid", refusal.message
    return refusal.code
