"""Whole made-up tests that are lawful but unusual, against arithmetic done apart."""

from decimal import Decimal as D

import pytest

from support.by_hand import Record, first_zero

KNOWN = {"particle_density": "2.7", "liquid_limit_pct": 50, "plastic_limit_pct": 24, "grading": "-"}
RING = {"ring_g": 100, "mass_g": 385, "diameter_mm": "87.5", "height_mm": 25}


def twin(record, number, pressures, swell, up):
    """One specimen from its mounting to its dry mass. It settles by 0.1 mm under each load."""

    def read(rise, after):
        dials = [10 + up * (rise + m) + off for off in (D("0.01"), D("0.99"))]
        record.add("reading", after=after, specimen=number, dial_mm=dials)

    record.add("specimen", specimen=number, dial_mm=[10, 11], dial_reversed=up < 0, **RING)
    for n, pressure in enumerate(pressures, start=1):
        m = D("-0.04") * n
        record.add("load", specimen=number, pressure_mpa=pressure, correction_mm=m)
        read(D("-0.1") * n, 0)
        read(D("-0.1") * n - D("0.01"), 960)
    record.add("soak", after=0, specimen=number)
    read(25 * swell, 5)
    read(25 * swell, 4315)
    record.add("drain", after=0, specimen=number, mass_g=400, height_mm=25 + 25 * swell)
    record.add("dry-mass", specimen=number, mass_g="290.02", tare_g=50, temperature_c=103)
    record.add("dry-mass", specimen=number, mass_g=290, tare_g=50)


def series(bench, swells, up=1):
    points = list(
        zip(map(D, ("0.0025", "0.025", "0.05", "0.1")), map(D, swells.split()), strict=True)
    )
    record = Record("swell-under-load", structure="natural", **KNOWN)
    for number in (3, 1, 4, 2):
        pressure, swell = points[number - 1]
        twin(record, number, [pressure / 2, pressure][number < 3 :], swell, up)
    test = record.add("finish").imported(bench)
    assert [(D(p["pressure_mpa"]), D(p["swell"])) for p in test["points"]] == points
    moistures = {(p["initial_moisture"], p["final_moisture"]) for p in test["points"]}
    assert moistures == {("0.188", "0.250")}  # 45 / 240 and 60 / 240
    return test, points, [code for code in test.codes if code != "swell.readings-missed"]


@pytest.mark.parametrize("up", [1, -1])
@pytest.mark.parametrize(
    "swells", ["0.080 0.030 0.010 -0.012", "0.020 -0.004 -0.010 -0.011", "0.050 0.050 0.000 -0.009"]
)
def test_twins_loaded_in_steps_give_the_first_zero_of_the_curve(bench, swells, up):
    test, points, codes = series(bench, swells, up)
    result = test["result"]
    assert (D(result["swelling_pressure_mpa"]), result["extrapolated"]) == (
        first_zero(points),
        False,
    )
    assert codes == []


@pytest.mark.parametrize(
    ("swells", "pressure", "findings"),
    [
        ("0.080 0.050 0.030 0.020", "0.200", []),
        ("0.080 0.050 0.030 0.021", "0.217", ["swell.far-extension"]),
        ("0.080 0.050 0.030 0.030", None, ["swell.not-falling"]),
        ("-0.004 -0.005 -0.009 -0.012", None, ["swell.no-swell"]),
    ],
)
def test_a_curve_that_does_not_cross_is_extended_or_gives_none(bench, swells, pressure, findings):
    test, _, codes = series(bench, swells)
    assert (test["result"]["swelling_pressure_mpa"], codes) == (pressure, findings)


def test_a_reversed_dial_that_shows_only_the_filters_must_soak_three_days(bench):
    record = Record("free-swell", structure="remoulded", **KNOWN)
    sizes = {"diameter_mm": 50, "height_mm": 10, "ring_height_mm": 20}
    record.add("specimen", ring_g=40, mass_g=78, dial_mm=5, dial_reversed=True, **sizes)
    record.add("soak", correction_mm="0.06").add("reading", after=5, dial_mm="4.93")
    test = record.add("reading", after=960, dial_mm="4.93").imported(bench)
    drained = {"mass_g": 79, "height_mm": 10}
    assert test.refused("drain", at="2026-03-05T09:01:00+03:00", **drained).clause == "4.3"
    test.do("drain", at="2026-03-05T09:02:00+03:00", **drained)
    test.do("dry-mass", mass_g=70, constant=True).do("finish")
    assert test["result"] == {"free_swell": "0.001", "final_moisture": "0.300"}


def test_a_ring_far_too_small_for_its_mass_is_refused_by_its_clause(bench):
    test = bench.start("swell-under-load", structure="natural")
    refusal = test.refused("specimen", **{**RING, "diameter_mm": 50}, dial_mm=3)
    assert (refusal.kind, refusal.clause) == ("out-of-standard", "2.2")
