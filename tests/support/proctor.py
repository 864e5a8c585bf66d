"""Made-up Proctor tests, brought to a given stage. The figures here are the standard's own."""

from decimal import Decimal
from typing import NamedTuple


class Kit(NamedTuple):
    passing: tuple
    portion_g: int
    volume_cm3: str
    layers: int
    layer_g: int
    blows: int
    section: str


KITS = {
    "A": Kit((100, 100, 100), 2450, "942.5", 5, 400, 25, "9.1"),
    "B": Kit((80, 100, 100), 5900, "2120.6", 5, 900, 56, "9.2"),
    "C": Kit((50, 70, 95), 24800, "9817.5", 3, 7000, 98, "9.3"),
}
MOULD_G = 4000
# Water, and wet density. The dry densities are 1.83, 1.89, 1.94, 1.87 and 1.79.
SERIES = ((4, "1.90"), (6, "2.00"), (8, "2.10"), (10, "2.06"), (12, "2.00"))


def passing(fine, medium, coarse):
    return {"passing_16_pct": fine, "passing_31_5_pct": medium, "passing_63_pct": coarse}


def received(bench, soil="medium-sand", mass_g=200000, **start):
    test = bench.start("modified-proctor", soil=soil, **start)
    return test.do("receive", mass_g=mass_g, increments=5)


def dried(bench, shares, soil="medium-sand", **start):
    return (
        received(bench, soil, **start).do("grade", **passing(*shares)).do("dry", temperature_c=110)
    )


def ready(bench, mould="A", soil="medium-sand", **start):
    """Ready to wet, on Monday at 09:00."""
    kit = KITS[mould]
    test = dried(bench, kit.passing, soil, **start)
    test.kit = kit
    if mould == "C":
        test.do("sieve", total_g=190000, retained_g=9500)
    return test.do("mould", mass_g=MOULD_G, volume_cm3=kit.volume_cm3)


def wet(test, target=4, **more):
    return test.do("wet", portion_g=test.kit.portion_g, target_pct=target, **more)


def cured(test, target=4):
    wet(test, target).bench.clock.set(test.prompt("layer")["not_before"])
    return test


def filled(test, squeezed=False, density=None, **first):
    """With `density`, the layers are of the mass that leaves about 5 mm above the rim."""
    kit = test.kit
    mass_g = (
        round(float(density) * float(kit.volume_cm3) * 1.04 / kit.layers)
        if density
        else kit.layer_g
    )
    test.do("layer", mass_g=mass_g, **first)
    for layer in range(2, kit.layers + 1):
        test.do("layer", mass_g=mass_g, squeezed=squeezed and layer == kit.layers)
    return test


def weighed(test, density):
    soil_g = round(Decimal(density) * Decimal(test.kit.volume_cm3))
    return test.do("trim", excess_mm="4;5;6").do("weigh", mass_g=MOULD_G + soil_g)


def points(test, series=SERIES, squeezed=False):
    for target, density in series:
        filled(cured(test, target), squeezed and target == series[-1][0], density)
        weighed(test, density).do("moisture", moisture_pct=target)
    return test


def asked(test):
    return [prompt["step"] for prompt in test.prompts if prompt["urgency"] != "optional"]


def breach(refusal):
    assert refusal.kind == "out-of-standard"
    return refusal.clause, refusal.code


def impossible(refusal):
    assert refusal.kind == "invalid"
    return refusal.code


def noted(test):
    return [(finding["clause"], finding["code"]) for finding in test.findings]
