"""When a test is complete: 4.4, 7.5 and 7.7."""

import pytest

from support.standard import (
    CLAY,
    add_points,
    asked,
    breach,
    compact,
    compacted,
    cure,
    dry_tin,
    impossible,
    ready,
)

# The dry densities fall from the first point: 1.95, 1.90, 1.83, 1.76, 1.69.
WET_SIDE = ((12, "2.184"), (14, "2.166"), (16, "2.123"), (18, "2.077"), (20, "2.028"))


def test_five_points_with_two_falls_finish_the_test(bench):
    test = compacted(bench)
    assert (test.state, asked(test), test["result"]) == ("concluding", ["finish"], None)

    assert test.do("finish")["finished"]
    assert test.findings == []


def test_four_points_are_too_few(bench):
    test = compacted(bench, points=((12, "1.915"), (14, "1.995"), (16, "1.982"), (18, "1.920")))

    assert breach(test.refused("finish")) == ("4.4", "rule.too-few-points")
    assert "At least 5 points" in test.prompt("wet")["prompt"]


def test_an_equal_density_is_not_a_fall(bench):
    test = compacted(bench, points=(*CLAY[:4], (20, "1.982")))

    assert breach(test.refused("finish")) == ("7.7", "rule.stop-rule")
    add_points(test, ((22, "1.981"),))
    assert test.refused("finish").code == "rule.stop-rule"
    assert add_points(test, ((24, "1.980"),)).do("finish").findings == []


def test_falls_are_judged_in_order_of_target(bench):
    test = compacted(bench, points=CLAY[:1], separate_portions=True)
    for moisture, _ in CLAY[1:]:
        test.do("wet", target_pct=moisture)
    cure(test)
    for portion in (5, 4, 3, 2):
        moisture, density = CLAY[portion - 1]
        test.do("layer", portion=portion).do("layer").do("layer").do("trim", excess_mm=5)
        test.do("weigh", mass_g=2000 + int(density.replace(".", "")))
        test.do("moisture", moisture_pct=moisture)

    assert test.do("finish").findings == []


def test_squeezing_stops_a_clay_after_one_fall(bench):
    points = ((10, "1.700"), *CLAY[:4])

    assert compacted(bench, points=points).refused("finish").code == "rule.stop-rule"
    assert compacted(bench, points=points, squeezed=True).do("finish").findings == []


def test_without_a_peak_a_drier_point_is_offered_on_a_fresh_portion(bench):
    test = compacted(bench, points=WET_SIDE)
    assert breach(test.refused("finish")) == ("4.4", "rule.no-peak")

    suggested = test.prompt("wet")["suggested"]
    assert (suggested["target_pct"], suggested["fresh"]) == ("9.5", True)
    compact(test.do("wet", **suggested), "2.060").do("moisture", moisture_pct="9.5")
    assert test.do("finish").findings == []


def test_when_no_drier_point_can_be_made_the_prompt_says_how_to_finish(bench):
    test = compacted(bench, points=WET_SIDE, air_dry="10.1")

    assert asked(test) == ["finish"]
    assert "only with a deviation" in test.prompt("finish")["prompt"]
    assert test.do("finish", deviation="came wet").codes == [
        "rule.no-peak",
        "doubt.highest-is-driest",
    ]


def test_the_last_point_needs_its_moisture_and_three_tins(bench):
    test = compact(compacted(bench, points=CLAY[:4]).do("wet", target_pct=20), "1.920")
    assert impossible(test.refused("finish", deviation="late")) == "rule.moistures-unknown"

    dry_tin(dry_tin(test, "A", 20), "B", 20)
    assert breach(test.refused("finish")) == ("7.5", "rule.too-few-tins")
    assert test.prompt("tin")["urgency"] == "due"
    assert "only 2 of its 3 tins" in test.prompt("tin")["prompt"]

    assert dry_tin(test, "C", 20).do("finish").findings == []


def test_the_coarse_particles_are_described_before_the_end(bench):
    test = compacted(bench, on_10_g=1000)

    assert asked(test) == ["coarse"]
    assert impossible(test.refused("finish")) == "rule.coarse-first"


def test_a_coarse_share_of_a_hundred_per_cent_is_impossible(bench):
    test = compacted(bench, on_10_g=9900).do("coarse", moisture_pct=0, density="2.65")

    assert impossible(test.refused("finish")) == "standard.all-coarse"  # 99 × 1.02


def test_a_test_without_a_density_cannot_be_finished(bench):
    assert impossible(ready(bench).refused("finish", deviation="no time")) == "rule.no-points"


def test_points_that_were_all_cut_short_lead_to_a_drier_one(bench):
    test = ready(bench, "fine-sand", air_dry="0.5")
    for target in (6, 7, 8, 9, 10):
        cure(test.do("wet", target_pct=target)).do("layer", squeezed=True)
        test.do("moisture", moisture_pct=target)

    assert asked(test) == ["wet"]
    assert test.prompt("wet")["suggested"]["target_pct"] == "4.5"


def test_a_spare_portion_does_not_ring_and_lapses_at_the_end(bench):
    test = compacted(bench, points=CLAY[:4], separate_portions=True)
    test.do("wet", target_pct=20).do("wet", target_pct=22)
    compact(test, "1.920").do("moisture", moisture_pct=20)

    assert test.prompt("layer")["urgency"] == "optional"
    assert bench.rung("Sun 09:00") == []
    assert len(test.do("finish")["points"]) == 5


@pytest.mark.parametrize("separate", [False, True])
def test_a_portion_wetted_after_the_stop_rule_is_waited_for(bench, separate):
    test = compacted(bench, separate_portions=separate).do("wet", target_pct=22)

    assert test.prompt("layer")["urgency"] == "waiting"
    assert [timer["step"] for timer in bench.rung("Sun 09:00")] == ["layer"]
