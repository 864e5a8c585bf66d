"""Twins of a made-up clay, whose swelling pressure is near 0.18 MPa."""

from technicians import free_swell

MOST_STEPS = 900
ANNOUNCED = {"swell.finish-short"}
NEEDS_FIRST = {}

RING = {"ring_g": 100, "mass_g": 384, "diameter_mm": "87.5", "height_mm": 25, "ring_height_mm": 25}


def start(random):
    plans = ["0.05", "0.025;0.1", "0.0025;0.2", "0.05;0.05;0.1"]
    return free_swell.start(random) | {"pressures_mpa": random.choice(plans)}


def values(step, test, given, random):
    fields = free_swell.shared_values(step, test, given, random, RING | {"dial_mm": "3.00;2.50"})
    if step == "load":
        pressure = given.get("pressure_mpa") or random.choice(["0.025", "0.05", "0.3"])
        fields |= {"pressure_mpa": pressure, "correction_mm": "-0.01"}
    return fields
