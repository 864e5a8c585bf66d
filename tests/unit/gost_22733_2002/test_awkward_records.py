"""Whole made-up tests that are lawful but unusual, against arithmetic done apart."""

from decimal import Decimal as D

import pytest

from support.by_hand import Record, akima, printed, top


def prepared(soil, air_dry="1.6", sieve=None, **fields):
    record = Record("standard-compaction", soil=soil, **fields)
    record.add("mould", mass_g=2140, volume_cm3="1000.6")
    record.add("receive", mass_g=10000, has_over_10mm=True).add("dry")
    record.add("tin", tin="A", empty_g=20, wet_g=70 + D(air_dry) / 2)
    record.add("sieve", total_g=9400, **(sieve or {"on_10_g": 0, "on_5_g": 0}))
    record.add("tin-dry", after=300, tin="A", dry_g=70)
    return record.add("tin-dry", after=120, tin="A", dry_g="70.03")


def point(record, moisture, dry, wait=0, squeezed=False, **portion):
    record.add("layer", after=wait, **portion).add("layer").add("layer", squeezed=squeezed)
    record.add("trim", excess_mm="12.1", extra_blows=2)
    record.add("weigh", mass_g=2140 + printed(D("10.006") * D(dry) * (100 + D(moisture)), 0))
    for tin, off in zip("ABC", ("-0.1", "0", "0.1"), strict=True):
        record.add("tin", tin=tin, empty_g=20, wet_g=70 + (D(moisture) + D(off)) / 2)
    for hours, gross in ((5, "70.02"), (2, 70)):
        for tin in "CAB":
            record.add("tin-dry", after=60 * hours if tin == "C" else 1, tin=tin, dry_g=gross)


def peak(test, prefix=""):
    result = test["result"]
    return D(result[f"{prefix}max_dry_density"]), D(result[f"{prefix}optimum_moisture_pct"])


def pairs(moistures, densities):
    return [(D(w), D(d)) for w, d in zip(moistures.split(), densities.split(), strict=True)]


@pytest.mark.parametrize(
    "densities",
    [
        "1.60 1.71 1.71 1.62 1.54 1.45",
        "1.60 1.70 1.70 1.70 1.60 1.50",
        "1.60 1.72 1.66 1.72 1.60 1.50",
        "1.66 1.67 1.66 1.60 1.53 1.46",
    ],
)
def test_separate_portions_compacted_out_of_order_give_the_top_of_the_curve(bench, densities):
    points = pairs("11.8 14.3 16.1 19.2 21.0 24.1", densities)
    record = prepared("heavy-loam", separate_portions=True, sieve={"on_10_g": 470})
    for target in (12, 14, 16, 19, 21, 24):
        record.add("wet", target_pct=target)
    for number in (4, 1, 6, 2, 5, 3):
        point(record, *points[number - 1], wait=720, portion=number)
    test = record.add("coarse", moisture_pct="0.4", density="2.61").add("finish").imported(bench)

    density, moisture = top(points)
    share = D("5.1")  # 470 × 1.016 / (9400 × 1.004)
    whole = printed(1 / (share / 100 / D("2.61") + (1 - share / 100) / density), 2)
    assert [D(each["dry_density"]) for each in test["points"]] == [
        points[number - 1][1] for number in (4, 1, 6, 2, 5, 3)
    ]
    assert peak(test) == (density, moisture)
    assert peak(test, "corrected_") == (whole, printed(moisture * (1 - share / 100), 1))
    assert D(test["result"]["proctor_modified"]["max_dry_density"]) == printed(whole * D("1.06"), 2)
    assert test.codes == ["doubt.second-hump"] * ("1.72 1.66 1.72" in densities)


def test_a_replaced_point_and_a_fresh_drier_one_count_in_a_tie(bench):
    record = prepared("sandy-loam", peak="point")
    for target, dry in ((8, "2.00"), (10, "1.80"), (12, "1.92"), (14, "1.84")):
        point(record.add("wet", target_pct=target), target, dry, wait=720 if target == 8 else 30)
    record.add("discard", point=2, reason="The mould was loose")
    point(record.add("wet", target_pct=10, fresh=True), "10.3", "2.00", wait=720)
    point(record.add("wet", target_pct="5.5", fresh=True), "5.5", "1.91", wait=720)
    test = record.add("finish").imported(bench)
    assert peak(test) == (D("2.00"), D("9.2"))
    assert test.codes == []


def test_a_replacement_on_soil_that_is_now_wetter_gets_no_water_and_a_finding(bench):
    record = prepared("sandy-loam")
    for target in (8, 10, 12):
        point(record.add("wet", target_pct=target), target, "1.80", wait=720)
    record.add("discard", point=2, reason="The mould was loose").add("wet", target_pct=10)
    assert record.imported(bench).codes == ["standard.already-wetter"]


@pytest.mark.parametrize(
    ("soil", "first", "below"), [("coarse-sand", 4, 1), ("silty-sand", 6, 1.5)]
)
@pytest.mark.parametrize("last_rise", [D("0.9"), D(2)])
def test_sand_squeezed_in_its_first_layer_is_read_off_the_curve(
    bench, soil, first, below, last_rise
):
    densities = map(D, ("1.62", "1.64", "1.69", "1.78"))
    points = [(D(first + 2 * n), dry) for n, dry in enumerate(densities)]
    record, wettest = prepared(soil), points[-1][0]
    for moisture, dry in points:
        point(
            record.add("wet", target_pct=moisture), moisture, dry, 120 if moisture == first else 15
        )
    record.add("wet", target_pct=wettest + 1).add("layer", after=15, squeezed=True, blows=9)
    test = record.add("moisture", moisture_pct=wettest + last_rise).add("finish").imported(bench)

    optimum = wettest + last_rise - D(below)
    assert peak(test) == (printed(akima(points)(min(optimum, wettest)), 2), optimum)
    assert test.codes == ["standard.optimum-off-the-curve"] * (optimum > wettest)


def test_the_prompt_to_weigh_asks_for_the_cylinder_without_its_base(bench):
    record = prepared("clay").add("wet", target_pct=10).add("layer", after=720)
    test = record.add("layer").add("layer").add("trim", excess_mm=10).imported(bench)
    assert "take the cylinder off the base" in test.prompt("weigh")["prompt"]
