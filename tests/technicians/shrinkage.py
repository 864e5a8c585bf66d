"""A made-up clay, which shrinks for four measurements and loses water for three more in air."""

from decimal import Decimal

MOST_STEPS = 40
ANNOUNCED = set()
NEEDS_FIRST = {}


def start(random):
    return {
        "structure": random.choice(["natural", "remoulded"]),
        "liquid_limit_pct": random.choice([None, 42]),
        "particle_density": random.choice([None, "2.74"]),
    }


def values(step, test, given, random):
    specimen = test.specimen
    match step:
        case "paste" if not given:
            return {"moisture_pct": random.randint(45, 54)}
        case "specimen":
            size = {"height_mm": "20.40", "diameter_mm": "71.35;71.40;71.45"}
            return {"glass_g": "32.00", "mass_g": random.randint(175, 185), **size}
        case "measure" if specimen:
            return _measured(specimen) | {"cracked": random.random() < 0.1}
        case "oven":
            return {"temperature_c": random.choice([None, 105])}
        case "dry-mass" if specimen:
            return {"mass_g": _dry_g(specimen) + specimen.tare_g, "constant": random.random() < 0.3}
        case "finish" if specimen:
            return _size(specimen, 1)
        case "discard":
            return {"specimen": random.choice([None, 1, 2]), "reason": "dropped"} | given
    return {}


def _measured(specimen):
    shrinks = not specimen.aired_at and len(specimen.measurements) <= 4
    left = Decimal("0.96") if specimen.in_air < 3 and len(specimen.measurements) < 12 else 1
    mass_g = round(specimen.last.mass_g * left, 2) + specimen.glass_g
    return {"mass_g": mass_g, **_size(specimen, Decimal("0.975") if shrinks else 1)}


def _size(specimen, share):
    """A slip in the last size is not copied: the height is then the one that the mass calls for."""
    size = specimen.last.size
    diameter, density = round(size.diameter_mm * share, 2), specimen.last.mass_g / size.volume_cm3
    stretch = share if 1 < density < 3 else density / 2
    return {
        "height_mm": round(size.height_mm * stretch, 2),
        "diameter_mm": f"{diameter};{diameter};{diameter}",
    }


def _dry_g(specimen):
    return round(min(each.mass_g for each in specimen.measurements) * Decimal("0.97"), 2)
