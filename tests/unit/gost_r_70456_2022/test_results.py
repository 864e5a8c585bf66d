"""When to stop, and the result: 9.x.13, 10 and Б."""

import pytest

from support.proctor import (
    KITS,
    MOULD_G,
    SERIES,
    asked,
    breach,
    cured,
    dried,
    filled,
    noted,
    points,
    ready,
    weighed,
    wet,
)


def test_the_dry_density_is_worked_from_the_rounded_wet_one(bench):
    test = filled(cured(ready(bench), 8)).do("trim", excess_mm="4;5;6")
    test.do("weigh", mass_g=MOULD_G + 1881).do("moisture", moisture_pct="8.4")

    # 1881 / 942.5 = 1.9958, printed 2.00; 2.00 / 1.084 = 1.845, where 1.9958 would give 1.84.
    (point,) = test["points"]
    assert (point["wet_density"], point["dry_density"]) == ("2.00", "1.85")


@pytest.mark.parametrize("mould", KITS)
def test_the_test_ends_after_two_falls_in_wet_density(bench, mould):
    test = points(ready(bench, mould, peak="point"), SERIES[:4])
    assert breach(test.refused("finish")) == (f"{test.kit.section}.13", "rule.stop-rule")
    assert asked(test) == ["wet"]

    assert asked(points(test, SERIES[4:])) == ["finish"]
    assert test.do("finish").findings == []
    assert test["result"] == {
        "max_dry_density": "1.94",
        "optimum_moisture_pct": "8.0",
        "basis": "point",
        "coarse_pct": "0.0",
        "corrected_max_dry_density": "1.94",
        "corrected_optimum_moisture_pct": "8.0",
        "zero_air_voids": "unchecked",
        "mould_type": mould,
    }


def test_an_equal_density_is_not_a_fall(bench):
    test = points(ready(bench), (*SERIES[:4], (12, "2.06")))

    assert breach(test.refused("finish"))[1] == "rule.stop-rule"


def test_the_falls_are_judged_in_order_of_water_added(bench):
    test = points(ready(bench), [SERIES[place] for place in (3, 4, 2, 1, 0)])

    assert test.do("finish").findings == []


def test_four_points_are_enough_but_four_portions_are_noted(bench):
    test = points(ready(bench), SERIES[2:])
    assert breach(test.refused("finish")) == ("9.1.13", "rule.too-few-points")

    assert noted(points(test, SERIES[1:2]).do("finish")) == [("8.4.2", "proctor.few-portions")]


def test_a_spare_portion_counts_as_prepared_and_lapses(bench):
    test = points(ready(bench), SERIES[1:4])
    wet(cured(test, 12), 14)
    weighed(filled(test), "2.00").do("moisture", moisture_pct=12)

    assert (asked(test), bench.rung("Wed 09:00")) == (["finish"], [])
    assert test.do("finish").findings == []


def test_a_graph_without_a_peak_asks_for_a_drier_point(bench):
    test = points(ready(bench), (*SERIES[2:], (14, "1.96")))

    assert breach(test.refused("finish")) == ("9.1.13", "rule.no-peak")
    assert test.prompt("wet")["suggested"]["target_pct"] == "6.5"


@pytest.mark.parametrize("soil", ["medium-sand", "clay"])
def test_after_squeezing_the_result_is_the_highest_point(bench, soil):
    result = points(ready(bench, soil=soil), SERIES[:4], squeezed=True).do("finish")["result"]

    found = result["max_dry_density"], result["optimum_moisture_pct"], result["basis"]
    assert found == ("1.94", "8.0", "squeeze")


def test_squeezing_before_the_last_layer_leaves_a_point_that_is_not_one_of_the_four(bench):
    test = cured(points(ready(bench), SERIES[:3]), 10)
    test.do("layer", mass_g=400).do("layer", mass_g=400, blows=12, squeezed=True)

    assert test["points"][-1]["wet_density"] is None
    assert breach(test.refused("finish")) == ("9.1.13", "rule.too-few-points")
    assert test.prompt("wet")["suggested"]["target_pct"] == "2.5"
    points(test, [("2.5", "1.85")]).do("finish")
    assert (test["result"]["max_dry_density"], test.findings) == ("1.94", [])


def test_a_point_short_of_tins_is_a_breach(bench):
    test = weighed(filled(cured(points(ready(bench), SERIES[:4]), 12)), "2.00")
    for tin in "12":
        test.do("tin", tin=tin, empty_g=20, wet_g=76).do(
            "tin-dry", tin=tin, dry_g=70, constant=True
        )

    assert breach(test.refused("finish")) == ("9.1.11", "rule.too-few-tins")


def test_the_oversize_corrects_the_result_by_formulas_6_and_7(bench):
    test = dried(bench, (60, 80, 100), peak="point").do("sieve", total_g=90000, retained_g=18000)
    test.kit = KITS["B"]
    points(test.do("mould", mass_g=MOULD_G, volume_cm3="2120.6"))
    result = test.do("coarse", density="2.70").do("finish")["result"]

    # 1.94 × 2.70 / (2.70 − 0.20 × 0.76) = 2.056, and 8.0 × 0.80 = 6.4.
    assert result["coarse_pct"] == "20.0"
    assert result["corrected_max_dry_density"] == "2.06"
    assert result["corrected_optimum_moisture_pct"] == "6.4"


@pytest.mark.parametrize(
    ("start", "findings"),
    [
        # At 8 %, grains of 2.29 give 1.935 and grains of 2.28 give 1.928.
        ({"particle_density": "2.29"}, []),
        ({"particle_density": "2.28"}, [("Б.4", "rule.beyond-zero-air-voids")]),
        ({"particle_density": "2.28", "binder": "organic"}, []),
    ],
)
def test_the_zero_air_voids_line_is_checked_unless_there_is_a_binder(bench, start, findings):
    test = points(ready(bench, **start), SERIES[1:3])

    assert noted(test) == findings
    assert ("zero-air-voids" in test["graph"]["lines"]) == ("binder" not in start)
