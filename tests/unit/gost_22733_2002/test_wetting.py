"""Targets, water and curing: 6.1.9 to 6.1.13, 7.1 and 7.5."""

import pytest

from support.standard import asked, breach, compact, cure, impossible, ready, weighed


@pytest.mark.parametrize(
    ("soil", "low", "high", "suggested"),
    [
        ("gravelly-sand", 4, 4, "4"),
        ("coarse-sand", 4, 4, "4"),
        ("medium-sand", 4, 4, "4"),
        ("fine-sand", 6, 6, "6"),
        ("silty-sand", 6, 6, "6"),
        ("sandy-loam", 6, 8, "7"),
        ("light-loam", 6, 8, "7"),
        ("heavy-loam", 10, 12, "11"),
        ("clay", 10, 12, "11"),
    ],
)
def test_the_first_target_is_that_of_table_1(bench, soil, low, high, suggested):
    test = ready(bench, soil)
    assert test.prompt("wet")["suggested"]["target_pct"] == suggested

    for off in (f"{low - 1}.9", f"{high}.1"):
        assert breach(test.refused("wet", target_pct=off)) == ("6.1.11", "standard.first-target")
    for edge in (low, high):
        assert test.do("wet", target_pct=edge).findings == []
        bench.lab.undo(test.id, reason="to try the other edge")


@pytest.mark.parametrize(
    ("soil", "first", "refused", "accepted"),
    [("clay", 12, ("13.9", "15.1", 12, 10), (14, 15)), ("fine-sand", 6, ("6.9", "8.1"), (7, 8))],
)
def test_the_moisture_rises_by_what_the_soils_cohesion_allows(
    bench, soil, first, refused, accepted
):
    test = weighed(bench, soil, first)

    for target in refused:
        assert breach(test.refused("wet", target_pct=target)) == ("7.1", "rule.rise")
    for target in accepted:
        assert test.do("wet", target_pct=target).findings == []
        bench.lab.undo(test.id, reason="to try the other edge")


def test_the_first_water_is_reckoned_on_the_air_dry_moisture(bench):
    prompt = ready(bench).prompt("wet")

    # 2500 / 1.02 × 0.09 = 220.59
    assert prompt["suggested"] == {"target_pct": "11", "portion_g": "2500", "water_g": "220.6"}
    assert prompt["clause"] == "6.1.11"
    assert "220.6 g" in prompt["prompt"] and "12 h" in prompt["prompt"]


def test_a_reused_portion_is_watered_from_its_previous_target_and_last_given_mass(bench):
    test = weighed(bench, target=12)
    # 2500 / 1.12 × 0.025 = 55.80
    assert test.prompt("wet")["suggested"]["water_g"] == "55.8"
    assert "30 min" in test.prompt("wet")["prompt"]

    compact(test.do("wet", target_pct=14, portion_g=2280))

    # 2280 / 1.14 × 0.025 = 50.00
    wanted = {"target_pct": "16.5", "portion_g": "2280", "water_g": "50.0"}
    assert test.prompt("wet")["suggested"] == wanted


def test_a_fresh_portion_starts_air_dry_at_full_mass_and_cures_as_the_first_did(bench):
    test = compact(weighed(bench, target=12).do("wet", target_pct=14, portion_g=2280))

    test.do("wet", at="Tue 09:00", target_pct=10, fresh=True)

    # 2500 / 1.02 × 0.08 = 196.08
    assert "196.1 g" in test.prompt("layer")["prompt"]
    assert test.prompt("layer")["not_before"] == "2026-03-03T21:00:00+03:00"
    assert test.findings == []


def test_a_fresh_portion_may_take_the_place_and_target_of_one_that_waits(bench):
    test = ready(bench).do("wet", target_pct=11)
    assert impossible(test.refused("wet", target_pct=13)) == "standard.portion-busy"

    test.do("wet", target_pct=11, fresh=True)

    assert [prompt["subject"] for prompt in test.prompts] == [{"portion": 2}]


@pytest.mark.parametrize(
    ("air_dry", "codes"), [("11.0", []), ("11.1", ["standard.already-wetter"])]
)
def test_soil_that_is_wet_enough_gets_no_water(bench, air_dry, codes):
    test = ready(bench, air_dry=air_dry)

    assert test.prompt("wet")["suggested"]["water_g"] == "0.0"
    assert "Add no water" in test.prompt("wet")["prompt"]
    assert test.do("wet", target_pct=11).codes == codes


@pytest.mark.parametrize(("water", "codes"), [("233.1", []), ("233.2", ["rule.unusual-water"])])
def test_water_far_from_the_computed_amount_is_noted(bench, water, codes):
    assert ready(bench).do("wet", target_pct=11, water_g=water).codes == codes


@pytest.mark.parametrize(
    ("soil", "target", "early", "due"),
    [("clay", 12, "Tue 04:59:59", "Tue 05:00"), ("fine-sand", 6, "Mon 18:59:59", "Mon 19:00")],
)
def test_the_first_wetting_cures_for_twelve_hours_or_two(bench, soil, target, early, due):
    test = ready(bench, soil).do("wet", at="Mon 17:00", target_pct=target)

    assert bench.rung(early) == []
    assert breach(test.refused("layer", at=early)) == ("6.1.13", "rule.still-curing")
    assert [timer["step"] for timer in bench.rung(due)] == ["layer"]
    assert test.do("layer", at=due).state == "compacting"


@pytest.mark.parametrize(
    ("soil", "first", "early", "due"),
    [("clay", 12, "Wed 10:29", "Wed 10:30"), ("fine-sand", 6, "Wed 10:14", "Wed 10:15")],
)
def test_a_later_wetting_cures_for_thirty_minutes_or_fifteen(bench, soil, first, early, due):
    test = weighed(bench, soil, first).do("wet", at="Wed 10:00", target_pct=first + 2)

    assert breach(test.refused("layer", at=early)) == ("7.5", "rule.still-curing")
    assert test.do("layer", at=due).findings == []


def test_the_minute_that_the_prompt_shows_as_the_end_of_curing_may_be_typed(bench):
    test = ready(bench).do("wet", at="Mon 17:00:40", target_pct=11)

    assert test.refused("layer", at="Tue 04:59").code == "rule.still-curing"
    assert test.do("layer", at="Tue 05:00").findings == []


def test_separate_portions_cure_side_by_side_and_are_each_used_once(bench):
    test = ready(bench, separate_portions=True).do("wet", at="Mon 10:00", target_pct=11)
    # 2500 / 1.02 × 0.115 = 281.86
    assert test.prompt("wet")["suggested"]["water_g"] == "281.9"
    test.do("wet", at="Mon 11:00", target_pct="13.5").do("wet", target_pct=16)

    assert breach(test.refused("layer", at="Mon 22:59", portion=2))[0] == "6.1.13"
    assert impossible(test.refused("layer", portion=4)) == "rule.portion-unknown"
    test.do("layer", at="Mon 23:00", portion=2)
    assert impossible(test.refused("layer", portion=1)) == "rule.mould-taken"
    test.do("layer").do("layer").do("trim", excess_mm=3).do("weigh", mass_g=3900)
    assert impossible(test.refused("layer", portion=2)) == "rule.portion-spent"
    assert [point["point"] for point in compact(test)["points"]] == [2, 1]


def test_separate_portions_are_asked_for_until_there_are_five(bench):
    test = ready(bench, separate_portions=True)
    for target in (10, 12, 14, 16):
        test.do("wet", target_pct=target)
    assert test.prompt("wet")["urgency"] == "due"

    assert test.do("wet", target_pct=18).prompt("wet")["urgency"] == "optional"


def test_the_mould_is_weighed_before_the_first_layer(bench):
    test = ready(bench)
    bench.lab.undo(test.id, reason="the mould was another test's")
    cure(test.do("wet", target_pct=11))

    assert asked(test) == ["mould", "layer"]
    assert impossible(test.refused("layer")) == "rule.mould-first"
