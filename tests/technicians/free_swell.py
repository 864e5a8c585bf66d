"""Free swell of a made-up clay, which swells within an hour or, for one sample, not at all."""

from decimal import Decimal

from soillab.domain.standards.gost_24143_80.swell.steps import SpecimenStep

MOST_STEPS = 100
ANNOUNCED = set()
NEEDS_FIRST = {}

RING = {"ring_g": 40, "mass_g": 88, "diameter_mm": "56.5", "height_mm": 10, "ring_height_mm": 20}


def start(random):
    remoulded = {"target_density": "1.90", "target_moisture_pct": 20, "particle_density": "2.74"}
    return {
        "sample": random.choice(["114", "115", "inert"]),
        **random.choice([{"structure": "natural"}, {"structure": "remoulded", **remoulded}]),
    }


def values(step, test, given, random):
    if step == "soak":
        return {"correction_mm": "0.05"}
    return shared_values(step, test, given, random, RING | {"dial_mm": "3.00"})


def shared_values(step, test, given, random, mounting):
    if step == "finish":
        return {}
    number = given.get("specimen") or random.randint(1, len(test.specimens) + 1)
    specimen = test.meant(SpecimenStep(specimen=number))
    fields = {"specimen": number}
    if step == "specimen":
        return fields | mounting
    if step == "discard":
        return fields | {"reason": "dropped"}
    if specimen is None:
        return fields
    mount = specimen.mount
    match step:
        case "reading":
            rise = specimen.upwards * _rise_mm(test, specimen)
            fields["dial_mm"] = ";".join(str(_on_scale(dial + rise)) for dial in mount.dial_mm)
        case "drain":
            fields |= {"mass_g": mount.mass_g, "height_mm": mount.height_mm}
        case "dry-mass":
            wet_g = min(specimen.initial_g, specimen.drying.wet_g if specimen.drying else 1)
            dry_g = specimen.tare_g + round(wet_g * Decimal("0.8"), 2)
            fields |= {"mass_g": dry_g, "constant": random.random() < 0.5}
    return fields


def _on_scale(dial):
    return max(min(dial, 1000), -1000)


def _rise_mm(test, specimen):
    if not specimen.soaked or test.start.sample == "inert":
        return 0
    full = Decimal("0.9") - 5 * min(specimen.pressure_mpa or 0, Decimal("0.3"))
    return round(full * min(len(specimen.stage.readings) + 1, 3) / 3, 2)
