"""Discarding a tin, a portion or a point."""

import pytest

from support.standard import (
    CLAY,
    asked,
    compact,
    compacted,
    cured,
    dry_tin,
    impossible,
    ready,
    weighed,
)


def discard(test, **what):
    return test.do("discard", reason="dropped", **what)


def test_a_discarded_tin_leaves_the_mean_and_the_timers(bench):
    test = dry_tin(dry_tin(weighed(bench), "A", 12), "B", 17)
    test.do("tin", tin="C", empty_g=20, wet_g=76)

    discard(discard(test, tin="B"), tin="C")

    assert test["points"][0]["moisture_pct"] == "12.0"
    assert test.findings == []
    assert bench.rung("Fri 09:00") == []


def test_a_spilt_portion_is_replaced_by_a_fresh_one_at_the_same_target(bench):
    test = discard(weighed(bench).do("wet", target_pct=14), portion=2)
    assert bench.rung("Fri 09:00") == []

    # 2500 / 1.02 × 0.12 = 294.12
    assert test.prompt("wet")["suggested"]["water_g"] == "294.1"
    test.do("wet", target_pct=14)
    assert test.prompt("layer")["not_before"] == "2026-03-06T21:00:00+03:00"
    assert test.findings == []


def test_a_point_spoilt_in_the_mould_is_repeated_with_the_same_soil(bench):
    test = discard(cured(bench).do("layer"), point=1)

    wanted = {"target_pct": "12", "portion_g": "2500", "water_g": "0.0"}
    assert test.prompt("wet")["suggested"] == wanted
    assert [point["point"] for point in compact(test.do("wet", **wanted))["points"]] == [2]


def test_a_discarded_point_takes_its_tins_with_it(bench):
    test = discard(weighed(bench).do("tin", tin="A", empty_g=20, wet_g=76), point=1)

    assert (test["points"], asked(test)) == ([], ["wet"])
    assert impossible(test.refused("moisture", moisture_pct=12)) == "rule.already-discarded"


def test_discarding_one_of_five_points_reopens_the_series(bench):
    test = discard(compacted(bench, separate_portions=True), point=2)

    assert test.state == "wetting"
    assert test.prompt("wet")["suggested"]["target_pct"] == str(CLAY[1][0])
    compact(test.do("wet", target_pct=14), "1.915").do("moisture", moisture_pct=14)
    assert test.do("finish")["result"]["max_dry_density"] == "1.72"


@pytest.mark.parametrize(
    ("what", "code"),
    [
        ({}, "rule.discard-one"),
        ({"portion": 1, "point": 1}, "rule.discard-one"),
        ({"tin": "A"}, "rule.nothing-to-discard"),
        ({"portion": 2}, "rule.nothing-to-discard"),
        ({"point": 1}, "rule.nothing-to-discard"),
        ({"portion": 1}, "rule.already-discarded"),
    ],
)
def test_only_one_thing_that_is_there_can_be_discarded(bench, what, code):
    test = discard(ready(bench).do("wet", target_pct=11), portion=1)

    assert impossible(test.refused("discard", reason="dropped", **what)) == code
