"""Made-up swelling tests, brought to the place where a test's story begins."""

SOIL = {
    "structure": "natural",
    "particle_density": "2.70",
    "liquid_limit_pct": 50,
    "plastic_limit_pct": 25,
    "grading": "clay 45 %",
}
# 25.07 cm³ and 48 g; 150.33 cm³ and 288 g.
SMALL = {"ring_g": 40, "mass_g": 88, "diameter_mm": "56.5", "height_mm": 10, "dial_mm": "3.00"}
LARGE = {"ring_g": 100, "mass_g": 388, "diameter_mm": "87.5", "height_mm": 25, "dial_mm": "3;4"}


def free(bench, **fields):
    return bench.start("free-swell", **SOIL | fields)


def soaked(bench, at="Mon 09:00", **fields):
    return free(bench).do("specimen", **SMALL | fields).do("soak", at, correction_mm="0.05")


def read(test, *readings, **fields):
    for at, dial in readings:
        test.do("reading", at, dial_mm=dial, **fields)
    return test


def swollen(bench):
    """δ = (3.85 − 3.00 − 0.05) / 10 = 0.080."""
    return read(soaked(bench), ("Mon 17:00", "3.85"), ("Tue 09:00", "3.85"))


def drained(bench):
    return swollen(bench).do("drain", "Tue 09:10", mass_g=93, height_mm="10.8")


def series(bench, pressures="0.05", **fields):
    return bench.start("swell-under-load", **SOIL | fields, pressures_mpa=pressures)


def loaded(bench, pressures="0.05"):
    test = series(bench, pressures)
    for number, pressure in enumerate(pressures.split(";"), start=1):
        test.do("specimen", specimen=number, **LARGE)
        test.do("load", specimen=number, pressure_mpa=pressure, correction_mm="-0.05")
    return test


def each(test, step, at, **fields):
    for point in test["points"]:
        test.do(step, at, specimen=point["specimen"], **fields)
    return test


def twins_soaked(bench, pressures="0.05"):
    """Each has settled by 0.10 mm, besides the oedometer's 0.05."""
    test = loaded(bench, pressures)
    for at in ("Mon 17:00", "Tue 09:00"):
        each(test, "reading", at, dial_mm="2.85;3.85")
    return each(test, "soak", "Tue 09:00")


def twins_dry(bench, swells):
    """`swells` gives δ for each pressure. The dial shows 3 − 0.05 + 25 δ."""
    test = twins_soaked(bench, ";".join(pressure for pressure, _ in swells))
    for at in ("Thu 17:00", "Fri 09:00"):
        for number, (_, swell) in enumerate(swells, start=1):
            dial = 2.95 + 25 * swell
            test.do("reading", at, specimen=number, dial_mm=f"{dial:.3f};{dial + 1:.3f}")
    each(test, "drain", "Fri 09:00", mass_g=400, height_mm=26)
    return each(test, "dry-mass", "Fri 15:00", mass_g=340, constant=True)


def finding(test, code):
    return next(each for each in test.findings if each["code"] == code)


def steps(test):
    return [prompt["step"] for prompt in test.prompts]
