"""Moisture, by tins or as a given value."""

import pytest

from support.standard import asked, compact, dry_tin, impossible, ready, sieved, weighed


def moisture(test):
    return test["points"][0]["moisture_pct"]


def with_tin(bench, wet_g=76):
    return weighed(bench).do("tin", tin="A", empty_g=20, wet_g=wet_g)


@pytest.mark.parametrize(
    ("wet", "weighings", "found"),
    [
        (76, ["70.00"], None),
        (76, ["70.03", "70.00"], None),
        (76, ["70.02", "70.00"], "12.0"),
        (76, ["70.00", "70.20"], "12.0"),
        (1140, ["1021.01", "1020"], None),
        (1140, ["1021.00", "1020"], "12.0"),
    ],
)
def test_a_tin_is_dry_when_its_mass_settles_or_rises_and_the_lowest_counts(
    bench, wet, weighings, found
):
    test = with_tin(bench, wet)
    for mass in weighings:
        test.do("tin-dry", tin="A", dry_g=mass)

    assert moisture(test) == found


def test_the_mean_is_taken_of_the_printed_moistures_and_rounds_half_up(bench):
    test = weighed(bench)
    for tin, found in (("A", "12.046"), ("B", "12.046"), ("C", "12.046")):
        dry_tin(test, tin, found)

    assert moisture(test) == "12.1"  # Each prints as 12.05.


@pytest.mark.parametrize(("other", "codes"), [("14.00", []), ("14.01", ["rule.tins-disagree"])])
def test_tins_of_a_point_may_differ_by_two_per_cent(bench, other, codes):
    assert dry_tin(dry_tin(weighed(bench), "A", 12), "B", other).codes == codes


@pytest.mark.parametrize(("other", "clauses"), [("2.20", []), ("2.21", ["6.1.7"])])
def test_tins_of_air_dry_soil_may_differ_by_two_tenths(bench, other, clauses):
    test = dry_tin(dry_tin(sieved(bench), "A", 2), "B", other)

    assert [finding["clause"] for finding in test.findings] == clauses


def test_masses_that_cannot_be_true_are_refused(bench):
    test = with_tin(bench)

    assert impossible(test.refused("tin", tin="B", empty_g=20, wet_g=20)) == "rule.no-soil"
    assert impossible(test.refused("tin-dry", tin="A", dry_g=20)) == "rule.no-soil"
    assert impossible(test.refused("tin-dry", tin="A", dry_g="76.01")) == "rule.dry-over-wet"
    assert impossible(test.refused("tin-dry", tin="A", dry_g=25)) == "rule.impossible-moisture"
    assert impossible(test.refused("tin-dry", tin="B", dry_g=70)) == "rule.tin-unknown"


@pytest.mark.parametrize(
    ("found", "codes"),
    [
        (18, []),
        ("18.1", ["rule.far-from-target"]),
        ("80.1", ["rule.unusual-moisture", "doubt.beyond-any-grains"]),
    ],
)
def test_a_moisture_far_from_its_target_is_noted(bench, found, codes):
    assert dry_tin(weighed(bench), "A", found).codes == codes


@pytest.mark.parametrize(("wet", "codes"), [("24.99", ["rule.unusual-sample"]), (25, [])])
def test_a_pinch_of_soil_in_a_tin_is_noted(bench, wet, codes):
    assert with_tin(bench, wet).codes == codes


def test_a_label_is_free_again_once_its_tin_is_dry(bench):
    test, again = with_tin(bench), {"tin": "a", "empty_g": 20, "wet_g": 76}
    assert impossible(test.refused("tin", **again)) == "rule.tin-in-use"

    test.do("tin-dry", tin="A", dry_g=70, constant=True)

    assert impossible(test.refused("tin-dry", tin="A", dry_g=70)) == "rule.tin-already-dry"
    assert "tin-dry" in asked(test.do("tin", **again))


def test_a_tin_belongs_to_the_point_last_compacted_unless_it_names_another(bench):
    test = compact(weighed(bench).do("wet", target_pct=14)).do("wet", target_pct=16)

    dry_tin(dry_tin(test, "A", 14), "B", 12, point=1)

    assert [point["moisture_pct"] for point in test["points"]] == ["12.0", "14.0"]
    assert impossible(test.refused("moisture", moisture_pct=16, point=3)) == "rule.point-unknown"


def test_a_tin_after_the_first_wetting_is_not_taken_for_air_dry_soil(bench):
    test = ready(bench).do("wet", target_pct=11)

    assert impossible(test.refused("moisture", moisture_pct=11)) == "rule.nothing-compacted"


def test_a_given_moisture_sets_the_tins_aside(bench):
    test = with_tin(bench).do("moisture", moisture_pct="12,4")

    assert (moisture(test), test.codes) == ("12.4", ["rule.tins-set-aside"])
    assert asked(test) == ["wet"]
    assert bench.rung("Fri 09:00") == []
    assert impossible(test.refused("moisture", moisture_pct=12)) == "rule.moisture-given"


@pytest.mark.parametrize(
    ("soil", "first", "later"), [("fine-sand", 13, 17), ("sandy-loam", 15, 18)]
)
def test_a_tin_rings_after_three_hours_then_one_or_five_then_two(bench, soil, first, later):
    test = sieved(bench, soil).do("tin", at="Mon 10:00", tin="7", empty_g=20, wet_g=71)
    assert bench.rung(f"Mon {first - 1}:59") == []
    (timer,) = bench.rung(f"Mon {first}:00")
    assert timer["message"] == "Time to weigh tin 7 (the air-dry soil)."

    test.do("tin-dry", at="Mon 16:00", tin="7", dry_g="70.05")

    prompt = test.prompt("tin-dry")
    assert (prompt["not_before"], prompt["clause"]) == (f"2026-03-02T{later}:00:00+03:00", "6.1.7")
    assert "70.05 g" in prompt["prompt"]
    test.do("tin-dry", tin="7", dry_g="70.04")
    assert bench.rung("Fri 09:00") == []
