"""Standard compaction of a made-up soil, whose peak is two or three rises above Table 1."""

from decimal import Decimal

MOST_STEPS = 400
ANNOUNCED = {"prompt.finish-without-peak"}
NEEDS_FIRST = {"layer": "mould"}

OPTIMUM_PCT = {"medium-sand": 7, "silty-sand": 9, "sandy-loam": 12, "clay": 16}


def start(random):
    return {
        "soil": random.choice(list(OPTIMUM_PCT)),
        "separate_portions": random.random() < 0.5,
        "peak": random.choice(["curve", "point"]),
        "particle_density": random.choice([None, "2.70"]),
    }


def values(step, test, given, random):
    number = test.point_meant(given.get("point"))
    match step:
        case "receive":
            return {"mass_g": 12000, "has_over_10mm": random.random() < 0.5}
        case "dry":
            return {"temperature_c": random.choice([None, 55])}
        case "sieve":
            on_10, on_5 = random.choice([(0, 0), (200, 300), (900, None)])
            return {"total_g": 11000, "on_10_g": on_10, "on_5_g": on_5}
        case "coarse":
            return {"moisture_pct": "0.6", "density": "2.62"}
        case "mould":
            return {"mass_g": random.randint(1900, 1920), "volume_cm3": 1000}
        case "wet" if not given:
            return {"target_pct": random.randint(4, 20), "fresh": random.random() < 0.5}
        case "layer":
            return {"squeezed": _squeezes(test) if given else random.random() < 0.5}
        case "trim":
            return {"excess_mm": random.randint(0, 16)}
        case "weigh":
            return {"mass_g": _full_mould(test)}
        case "tin":
            wet_g = 50 + _moisture(test, number) * Decimal("0.3")
            return {"tin": _free_label(test), "empty_g": 20, "wet_g": round(wet_g, 2)}
        case "tin-dry":
            label = given.get("tin", str(random.randint(1, 4)))
            dry_g = _dry_tin(test, test.tin(label))
            return {"tin": label, "dry_g": dry_g, "constant": random.random() < 0.7}
        case "moisture":
            return {"moisture_pct": _moisture(test, number)}
        case "discard":
            what = random.choice(["tin", "portion", "point"])
            return {what: random.randint(1, len(test.portions) + 1), "reason": "dropped"}
    return {}


def _moisture(test, number):
    point = test.points.get(number)
    return point.target_pct if point else Decimal(1)


def _free_label(test):
    drying = {tin.label for tin in test.tins if test.is_drying(tin)}
    return next(str(n) for n in range(1, 1000) if str(n) not in drying)


def _dry_tin(test, tin):
    if tin is None:
        return 50
    return tin.empty_g + round(tin.drying.wet_g / (1 + _moisture(test, tin.point) / 100), 4)


def _squeezes(test):
    point = test.in_mould
    return bool(point and test.start.soil == "silty-sand" and point.target_pct > 10)


def _full_mould(test):
    point = test.in_mould
    if point is None:
        return 3900
    past = float(point.target_pct) - OPTIMUM_PCT[test.start.soil]
    density = 2.05 + 0.05 * past if past < 0 else 2.05 - 0.02 * min(past, 10) - 0.002 * past
    return point.mould.mass_g + round(Decimal(density) * point.mould.volume_cm3, 4)
