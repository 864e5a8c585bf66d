"""Modified Proctor on a made-up material, whose peak is two or three rises above Table 6."""

from decimal import Decimal

from technicians import standard_compaction

MOST_STEPS = 500
# The time at which a binder goes in is "just now", which only a clock could give.
ANNOUNCED = {"prompt.finish-without-peak", "proctor.binder-now"}
NEEDS_FIRST = {"layer": "mould"}

OPTIMUM_PCT = {"stone-mix": 6, "coarse-grained": 7, "silty-sand": 10, "clay": 14}
GRADINGS = [
    {"passing_16_pct": 100, "passing_31_5_pct": 100, "passing_63_pct": 100},
    {"passing_16_pct": 80, "passing_31_5_pct": 100, "passing_63_pct": 100},
    {"total_g": 12000, "on_63_g": 0, "on_45_g": 600, "on_31_5_g": 1200, "on_16_g": 2400},
    {"passing_16_pct": 45, "passing_31_5_pct": 66, "passing_63_pct": 86},
]


def start(random):
    binder, setting = random.choice([(None, None)] * 2 + [("organic", None), ("inorganic", 150)])
    return {
        "soil": random.choice(list(OPTIMUM_PCT)),
        "binder": binder,
        "setting_min": setting,
        "peak": random.choice(["curve", "point"]),
        "particle_density": random.choice([None, "2.70"]),
    }


def values(step, test, given, random):
    mould = test.mould_type
    match step:
        case "receive":
            return {"mass_g": 200000, "increments": 6}
        case "grade":
            return random.choice(_gradings(test))
        case "dry":
            return {"temperature_c": 110, "room_c": random.choice([None, 22])}
        case "sieve":
            return {"total_g": 190000, "retained_g": random.choice([9500, 28500])}
        case "coarse":
            return {"density": "2.68"}
        case "mould":
            return {"mass_g": random.randint(7600, 7620), "volume_cm3": mould.volume_cm3}
        case "wet":
            target = given.get("target_pct", random.randint(3, 16))
            return {"portion_g": mould.portion_g + random.randint(-40, 40), "target_pct": target}
        case "layer" if not given:
            portion = random.choice([None, random.randint(1, len(test.portions) + 1)])
            return {"mass_g": 400, "squeezed": random.random() < 0.3, "portion": portion}
        case "layer":
            return {"squeezed": _squeezes(test)}
        case "trim":
            high = 12 + mould.most_excess_mm if random.random() < 0.1 else 5
            return {"excess_mm": f"{high};{random.randint(8, 9)};{high}"}
        case "weigh":
            return {"mass_g": _full_mould(test)}
        case "tin" if test.stony:
            fields = standard_compaction.values(step, test, given, random)
            return fields | {"wet_g": 20 + 20 * (fields["wet_g"] - 20)}
    return standard_compaction.values(step, test, given, random)


def _gradings(test):
    """A mould that was named at the start was named for its material."""
    return {"A": GRADINGS[:1], "B": GRADINGS[:3], "C": GRADINGS[3:], None: GRADINGS}[
        test.start.mould_type
    ]


def _squeezes(test):
    point = test.in_mould
    return bool(point and test.start.soil == "silty-sand" and point.target_pct > 11)


def _full_mould(test):
    point = test.in_mould
    if point is None:
        return 9600
    past = float(point.target_pct) - OPTIMUM_PCT[test.start.soil]
    density = 2.1 + 0.05 * max(past, -20) if past < 0 else 2.1 - 0.02 * min(past, 90)
    return point.mould.mass_g + round(Decimal(density) * point.mould.volume_cm3, 1)
