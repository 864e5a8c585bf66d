"""Portions, their water, their windows and binders: 8.4.2 to 8.8.6."""

import pytest

from support.clock import moment
from support.proctor import (
    asked,
    breach,
    cured,
    dried,
    filled,
    impossible,
    noted,
    ready,
    weighed,
    wet,
)

CEMENT = {"binder": "inorganic", "setting_min": 150}
WINDOWS = [
    ("stone-mix", "Mon 09:15", "Mon 09:25", "Mon 09:30"),
    ("coarse-grained", "Mon 11:00", "Mon 11:40", "Mon 12:00"),
    ("silty-sand", "Mon 11:00", "Mon 11:40", "Mon 12:00"),
    ("sandy-loam", "Mon 21:00", "Tue 08:00", "Tue 09:00"),
]


@pytest.mark.parametrize(
    ("shares", "low", "high", "clause"),
    [
        ((100, 100, 100), 2400, 2500, "8.4.2"),
        ((80, 100, 100), 5800, 6000, "8.5.2"),
        ((60, 95, 100), 5800, 6000, "8.6.8"),
        ((50, 70, 95), 24600, 25000, "8.7.8"),
    ],
)
def test_a_portion_has_its_moulds_mass(bench, shares, low, high, clause):
    test = dried(bench, shares)
    if test.state == "sieving":
        test.do("sieve", total_g=100000, retained_g=5000)

    for off in (low - 1, high + 1):
        refusal = test.refused("wet", portion_g=off, target_pct=4)
        assert breach(refusal) == (clause, "proctor.portion-mass")
    test.do("wet", portion_g=low, target_pct=4).do("wet", portion_g=high, target_pct=5)
    assert test.findings == []


@pytest.mark.parametrize(
    ("soil", "target", "water"),
    [("stone-mix", "4", "98.0"), ("fine-sand", "7", "171.5"), ("clay", "11", "269.5")],
)
def test_table_6_suggests_the_first_water_and_does_not_bind(bench, soil, target, water):
    test = ready(bench, soil=soil)

    suggested = {"portion_g": "2450", "target_pct": target, "water_g": water}
    assert test.prompt("wet")["suggested"] == suggested
    assert wet(test, 17).findings == []


def test_the_water_follows_the_portion_that_was_weighed_out(bench):
    found = bench.lab.preview(ready(bench).id, "wet", {"portion_g": 2431, "target_pct": "5,5"})

    assert found["suggested"]["water_g"] == "133.7"  # 133.705


def test_water_far_from_formula_3_is_unlikely(bench):
    assert wet(ready(bench), 4, water_g=980).codes == ["rule.unusual-water"]


@pytest.mark.parametrize("start", [{}, {"expected_optimum_pct": 20}])
def test_the_water_rises_by_one_to_two_per_cent(bench, start):
    test = wet(ready(bench, **start), 4)

    for off in ("4.9", "6.1"):
        assert breach(test.refused("wet", portion_g=2450, target_pct=off)) == ("8.8.3", "rule.rise")
    assert wet(wet(test, 5), 7).findings == []


def test_the_rise_may_be_longer_when_the_optimum_is_expected_over_twenty(bench):
    test = ready(bench, soil="clay", expected_optimum_pct="20.1")
    assert test.prompt("wet")["suggested"]["target_pct"] == "17.1"

    assert wet(wet(test, 15), 19).findings == []
    assert breach(test.refused("wet", portion_g=2450, target_pct="19.9"))[0] == "8.8.3"


@pytest.mark.parametrize(("soil", "opens", "warns", "closes"), WINDOWS)
def test_the_first_layer_goes_in_within_the_window(bench, soil, opens, warns, closes):
    test = wet(ready(bench, soil=soil))
    prompt = test.prompt("layer")
    shown = moment(prompt["not_before"]), moment(prompt["not_after"])
    assert shown == (moment(opens), moment(closes))

    bench.clock.set(opens)
    early = test.wait(minutes=-1).refused("layer", mass_g=400)
    assert breach(early) == ("8.8.5", "rule.still-curing")
    for edge in (opens, closes):
        assert test.do("layer", at=edge, mass_g=400).findings == []
        bench.lab.undo(test.id, reason="to try the other edge")
    late = test.wait(minutes=1).refused("layer", mass_g=400)
    assert breach(late) == ("8.8.5", "proctor.window-closed")


@pytest.mark.parametrize(("soil", "opens", "warns", "closes"), WINDOWS)
def test_a_window_rings_when_it_opens_and_before_it_closes(bench, soil, opens, warns, closes):
    wet(ready(bench, soil=soil))

    for due, words in ((opens, "has cured"), (warns, "running out")):
        bench.clock.set(due)
        bench.clock.advance(minutes=-1)
        assert bench.rung() == []
        (timer,) = bench.rung(due)
        assert words in timer["message"]
        assert f"{moment(closes):%H:%M}" in timer["message"]


def test_later_layers_may_run_past_the_window_and_nothing_more_rings(bench):
    test = cured(ready(bench, soil="stone-mix")).do("layer", mass_g=400)

    assert test.do("layer", at="Mon 09:45", mass_g=400).findings == []
    assert bench.rung() == []


def test_a_closed_window_names_the_ways_on_and_the_same_water_is_asked_for_again(bench):
    test = wet(ready(bench), 5)
    bench.clock.set("Mon 12:00")
    assert test.prompt("layer")["advice"] is None

    prompt = test.wait(minutes=1).prompt("layer")
    assert prompt["urgency"] == "overdue"
    assert "discard portion=1" in prompt["prompt"]
    assert "deviation" in prompt["prompt"]
    test.do("discard", portion=1, reason="left too long")
    assert (asked(test), test.prompt("wet")["suggested"]["target_pct"]) == (["wet"], "5")
    assert bench.rung() == []


def test_portions_cure_side_by_side_each_in_its_own_window(bench):
    test = wet(ready(bench), 4)
    wet(test.wait(minutes=30), 6)
    layers = [prompt for prompt in test.prompts if prompt["step"] == "layer"]
    assert [(p["subject"]["portion"], p["not_after"][11:16]) for p in layers] == [
        (1, "12:00"),
        (2, "12:30"),
    ]

    assert breach(test.refused("layer", at="Mon 11:15", mass_g=400, portion=2))[0] == "8.8.5"
    bench.clock.set("Mon 12:10")
    assert breach(test.refused("layer", mass_g=400))[1] == "proctor.window-closed"
    assert [p["point"] for p in weighed(filled(test, portion=2), "2.00")["points"]] == [2]


def test_short_windows_are_staggered_and_long_ones_are_not(bench):
    sand, clay = wet(ready(bench)), wet(ready(bench, soil="clay"))

    assert moment(sand.prompt("wet")["not_before"]) == moment("Mon 09:30")
    assert clay.prompt("wet")["not_before"] is None


def test_five_portions_are_asked_for_and_a_sixth_is_offered(bench):
    test = ready(bench, soil="clay")
    for target in (10, 12, 14, 16, 18):
        assert test.prompt("wet")["urgency"] == "due"
        wet(test, target)

    assert test.prompt("wet")["urgency"] == "optional"


def test_a_corrected_wetting_time_moves_the_window_and_its_timers(bench):
    test = wet(ready(bench).wait(hours=1))
    bench.lab.correct(test.id, test.version, {"at": "09:10"}, reason="typed in late")

    assert moment(test.prompt("layer")["not_after"]) == moment("Mon 12:10")
    assert len(bench.rung("Mon 11:10")) == 1


@pytest.mark.parametrize(
    ("soil", "now", "warned"),
    [
        ("medium-sand", "Mon 10:00", False),
        ("medium-sand", "Mon 17:00", True),
        ("clay", "Thu 15:00", False),
        ("clay", "Fri 15:00", True),
    ],
)
def test_the_prompt_warns_of_a_window_outside_working_hours(bench, soil, now, warned):
    test = ready(bench, soil=soil)
    bench.clock.set(now)

    assert ("The next good time to wet" in test.prompt("wet")["prompt"]) == warned


def test_every_layer_is_done_before_an_inorganic_binder_sets(bench):
    test = wet(ready(bench, **CEMENT))
    assert moment(test.prompt("layer")["not_after"]) == moment("Mon 11:30")

    test.do("layer", at="Mon 11:00", mass_g=400)
    (timer,) = bench.rung("Mon 11:20")
    assert "sets at 2026-03-02 11:30" in timer["message"]
    assert test.do("layer", at="Mon 11:30", mass_g=400).findings == []
    late = test.refused("layer", at="Mon 11:31", mass_g=400)
    assert breach(late) == ("8.8.5", "proctor.binder-set")
    assert "discard point=1" in test.prompt("layer")["prompt"]


def test_a_binder_that_would_set_during_curing_goes_in_after_it(bench):
    test = ready(bench, soil="clay", **CEMENT)
    assert "Leave the binder out" in test.prompt("wet")["prompt"]
    assert "binder_at" in cured(test).prompt("layer")["prompt"]

    assert breach(test.refused("layer", at="Tue 08:00", mass_g=400))[1] == "proctor.binder-set"
    too_late = test.refused("layer", mass_g=400, binder_at="08:01")
    assert impossible(too_late) == "proctor.binder-too-late"
    test.do("layer", mass_g=400, binder_at="07:50")
    assert (test.findings, moment(test.prompt("layer")["not_after"])) == ([], moment("Tue 10:20"))


def test_the_binders_time_may_be_given_with_the_wetting(bench):
    test = wet(ready(bench, **CEMENT), binder_at="11:10")
    assert moment(test.prompt("layer")["not_before"]) == moment("Mon 11:10")

    early = test.refused("layer", at="Mon 11:09", mass_g=400)
    assert impossible(early) == "proctor.binder-too-late"
    test.do("layer", at="Mon 12:00", mass_g=400).do("layer", at="Mon 13:40", mass_g=400)
    assert breach(test.refused("layer", at="Mon 13:41", mass_g=400))[1] == "proctor.binder-set"


def test_an_organic_binder_does_not_set(bench):
    test = cured(ready(bench, binder="органическое", setting_min=30))

    assert filled(test).codes == ["proctor.nothing-sets"]


def test_an_inorganic_binder_without_its_setting_time_is_noted(bench):
    assert noted(ready(bench, binder="inorganic")) == [("8.8.5", "proctor.setting-unknown")]
