"""Whole made-up tests that are lawful but unusual, against arithmetic done apart."""

from decimal import Decimal as D

import pytest

from support.by_hand import Record, crossing, printed

KNOWN = {"particle_density": "2.7", "liquid_limit_pct": 50, "plastic_limit_pct": 24, "grading": "-"}
# The soil's mass, its height and its diameter. It weighs 100 g when dry.
DESICCATOR = (
    "150 22.9 70.4; 141 22.1 68.1; 131 21.1 65.3; 122 20.2 62.9; 116 19.9 62; 112 19.85 61.95"
)
AIR = "108 19.85 61.9; 105.5 19.8 61.9; 104.4 19.8 61.85; 104.06 19.8 61.85; 104.04 19.8 61.85"


def rows(text):
    return [tuple(map(D, row.split())) for row in text.split(";")]


def size(height, diameter):
    return {
        "height_mm": height,
        "diameter_mm": [diameter - D("0.1"), diameter, diameter + D("0.1")],
    }


def volume(height, diameter):
    return printed(D("3.1415926536") * diameter**2 * height / 4000, 2)


@pytest.mark.parametrize(
    ("ring", "typed", "findings"),
    [
        ({}, size(D("23.6"), D("72.5")), []),
        ({"height_mm": "23.6", "diameter_mm": "72.5"}, {}, []),
        ({"height_mm": "23.6", "diameter_mm": "72.5"}, size(D("23.55"), D("72.45")), []),
        ({"height_mm": "23.6", "diameter_mm": "72.5"}, size(23, 72), ["shrinkage.not-the-ring"]),
    ],
)
def test_a_paste_shrinks_from_the_size_of_its_ring(bench, ring, typed, findings):
    record = Record("shrinkage", structure="remoulded", **KNOWN, **ring)
    record.add("paste", moisture_pct=60).add(
        "specimen", after=1440, glass_g=30, mass_g=190, **typed
    )
    for stage, then in ((DESICCATOR, "air"), (AIR, "oven")):
        for mass, *measured in rows(stage):
            record.add("measure", after=720, mass_g=30 + mass, **size(*measured))
        record.add(then)
    record.add("dry-mass", mass_g=145, tare_g=45).add("dry-mass", mass_g="145.05", tare_g=45)
    test = record.add("finish", **size(D("19.75"), D("61.8"))).imported(bench)

    journal = rows(f"160 23.6 72.5; {DESICCATOR}; {AIR}; 100 19.75 61.8")
    points = [(printed(mass / 100 - 1, 3), volume(*measured)) for mass, *measured in journal]
    assert [(D(p["moisture"]), D(p["volume_cm3"])) for p in test["points"]] == points
    assert (
        test["result"]
        == {
            "height_shrinkage": "0.163",  # 3.85 / 23.6
            "diameter_shrinkage": "0.148",  # 10.7 / 72.5
            "volume_shrinkage": "0.392",  # (97.43 − 59.24) / 97.43
            "shrinkage_limit": str(
                crossing(points[1:])
            ),  # The wettest point lies under the tangent.
        }
    )
    assert test.codes == findings
