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
    record.add(
        "drain",
        after=0,
        specimen=number,
        mass_g=400 + 10 * (swell > D("0.06")),
        height_mm=25 + 25 * swell,
    )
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
    assert [(p["initial_moisture"], p["final_moisture"]) for p in test["points"]] == [
        ("0.188", "0.292" if swell > D("0.06") else "0.250")  # 45, then 70 or 60, to 240
        for _, swell in points
    ]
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
        # δ = 0.09 (1 − √(p / P)), with P = 0.16 and with P = 0.25.
        ("0.079 0.054 0.040 0.019", 0.16, []),
        ("0.081 0.062 0.050 0.033", 0.25, ["swell.far-extension"]),
    ],
)
def test_a_curve_that_does_not_cross_is_continued_as_it_bends(bench, swells, pressure, findings):
    test, _, codes = series(bench, swells)
    assert float(test["result"]["swelling_pressure_mpa"]) == pytest.approx(pressure, rel=0.08)
    assert codes == findings


@pytest.mark.parametrize(
    ("swells", "findings"),
    [
        ("0.080 0.050 0.030 0.030", ["swell.not-falling", "doubt.off-the-trend"]),
        ("-0.004 -0.005 -0.009 -0.012", ["swell.no-swell"]),
    ],
)
def test_a_curve_that_does_not_fall_to_the_axis_gives_none(bench, swells, findings):
    test, _, codes = series(bench, swells)
    assert (test["result"]["swelling_pressure_mpa"], codes) == (None, findings)
