"""Whole made-up tests that are lawful but unusual, against arithmetic done apart."""

from decimal import Decimal as D

import pytest

from support.by_hand import Record, printed, top

# Capacity, portion, layers, a layer's mass, its tolerance, and the most above the rim.
MOULDS = {
    "A": (D("942.5"), 2400, 5, 440, 100, 10),
    "B": (D("2120.6"), 6000, 5, 1125, 150, 20),
    "C": (D("9817.5"), 25000, 3, 8600, 1000, 30),
}


def graded(soil, mass_g, mould, **grade):
    record = Record("modified-proctor", soil=soil).add("receive", mass_g=mass_g, increments=5)
    record.add("dry", temperature_c=115, room_c=19).add("grade", **grade)
    return record.add("mould", mass_g=9000, volume_cm3=MOULDS[mould][0])


def filled(record, mould, target, wait, over=0, squeezed=False):
    _, portion, layers, mass, tolerance, most = MOULDS[mould]
    record.add("wet", portion_g=portion, target_pct=target).add("layer", after=wait, mass_g=mass)
    for n in range(2, layers + 1):
        off = tolerance * (-1) ** n
        record.add("layer", mass_g=mass + off, squeezed=squeezed and n == layers)
    return record.add("trim", excess_mm=[most - 2, most, most + 2 + over])


def weighed(record, mould, moisture, wet):
    """One sample of 1000 g when dry, whose last two weighings are just 0.1 % apart."""
    record.add("weigh", mass_g=9000 + printed(MOULDS[mould][0] * D(wet), 0))
    record.add("tin", tin="T", empty_g=400, wet_g=1400 + 10 * D(moisture))
    for gross in (1404, 1401, 1400):
        record.add("tin-dry", tin="T", dry_g=gross)
    return D(moisture), printed(D(wet) / (1 + D(moisture) / 100), 2)


def passing(*shares):
    return dict(zip(("passing_16_pct", "passing_31_5_pct", "passing_63_pct"), shares, strict=True))


@pytest.mark.parametrize(
    ("mould", "grade", "retained", "share"),
    [
        ("C", passing(30, 50, 75), 37500, "25.0"),
        ("C", {**passing(30, 60, 100), "mould_type": "C"}, None, "0"),
        ("B", passing(60, 90, 100), 14925, "10.0"),
        ("B", passing(60, 90, 100), 14924, "0"),
        ("B", {**passing(100, 100, 100), "mould_type": "B"}, None, "0"),
        # 0.4 % is printed as none, and is sieved out all the same.
        (
            "B",
            {"total_g": 10000, "on_63_g": 0, "on_45_g": 0, "on_31_5_g": 40, "on_16_g": 900},
            600,
            "0",
        ),
    ],
)
def test_a_mix_at_every_limit_with_a_voided_point_gives_the_top_of_the_curve(
    bench, mould, grade, retained, share
):
    record, share = graded("stone-mix", 150000, mould, **grade), D(share)
    if retained:
        record.add("sieve", total_g=150000, retained_g=retained)
    filled(record, mould, 5, 15, over=1)
    series = ((6, "5.8", "2.36"), (5, "5.1", "2.33"), (3, "3.2", "2.19"), (8, "7.7", "2.34"))
    points = [
        weighed(filled(record, mould, target, 30), mould, moisture, wet)
        for target, moisture, wet in (*series, (9, "8.9", "2.31"))
    ]
    if share:
        record.add("coarse", density="2.68")
    test = record.add("finish").imported(bench)

    density, moisture = top(sorted(points))
    whole = printed(1 / (share / 100 / D("2.68") + (1 - share / 100) / density), 2)
    result = test["result"]
    assert [(D(p["moisture_pct"]), D(p["dry_density"])) for p in test["points"]] == points
    assert (D(result["max_dry_density"]), D(result["optimum_moisture_pct"])) == (density, moisture)
    assert (D(result["coarse_pct"]), D(result["corrected_max_dry_density"])) == (share, whole)
    assert D(result["corrected_optimum_moisture_pct"]) == printed(moisture * (1 - share / 100), 1)
    assert (result["mould_type"], test.codes) == (mould, ["proctor.voided"])


def test_squeezing_takes_the_drier_point_of_a_tie_and_four_portions_are_a_finding(bench):
    record = graded("coarse-grained", 15000, "A", **passing(100, 100, 100))
    # The dry densities are 2.00, 2.05, 2.05 and 2.02.
    for moisture, wet in (("4", "2.08"), ("5.5", "2.16"), ("7.2", "2.20"), ("9", "2.20")):
        weighed(filled(record, "A", moisture, 180, squeezed=moisture == "9"), "A", moisture, wet)
    test = record.add("finish").imported(bench)
    keys = ("max_dry_density", "optimum_moisture_pct", "basis")
    assert [test["result"][key] for key in keys] == ["2.05", "5.5", "squeeze"]
    assert test.codes == ["proctor.few-portions"]
