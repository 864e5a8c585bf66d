"""Layers, trimming and moisture samples: 9.x.1 to 9.x.11, for each of the three methods."""

import pytest

from support.proctor import (
    KITS,
    asked,
    breach,
    cured,
    filled,
    impossible,
    noted,
    ready,
    weighed,
    wet,
)


def voided(bench):
    return filled(cured(ready(bench), 5)).do("trim", excess_mm="14;15;16")


@pytest.mark.parametrize("mould", KITS)
def test_a_layer_gets_the_blows_of_table_5_or_fewer_if_it_is_squeezed(bench, mould):
    test, kit = cured(ready(bench, mould)), KITS[mould]

    for off in (kit.blows - 1, kit.blows + 1):
        refusal = test.refused("layer", mass_g=kit.layer_g, blows=off)
        assert breach(refusal) == (f"{kit.section}.5", "rule.blows")
    test.do("layer", mass_g=kit.layer_g, blows=kit.blows)
    assert test.do("layer", mass_g=kit.layer_g, blows=9, squeezed=True).findings == []


@pytest.mark.parametrize(("mould", "most"), [("A", 100), ("B", 150), ("C", 1000)])
def test_each_layer_stays_near_the_first(bench, mould, most):
    first = KITS[mould].layer_g
    test = cured(ready(bench, mould)).do("layer", mass_g=first)
    test.do("layer", mass_g=first + most)

    for off in (first + most + 1, first - most - 1):
        refusal = test.refused("layer", mass_g=off)
        assert breach(refusal) == (f"{test.kit.section}.4", "proctor.layer-mass")
    assert test.do("layer", mass_g=first - most).findings == []


@pytest.mark.parametrize("mass_g", ["0,4", 4000])
def test_a_slipped_decimal_point_in_a_layer_is_unlikely(bench, mass_g):
    assert cured(ready(bench)).do("layer", mass_g=mass_g).codes == ["proctor.unusual-layer"]


def test_layers_that_outweigh_their_portion_are_unlikely(bench):
    test = cured(ready(bench)).do("layer", mass_g=1000).do("layer", mass_g=1000)
    assert test.codes == []

    assert test.do("layer", mass_g=1000).codes == ["proctor.more-than-portion"]


@pytest.mark.parametrize(
    ("mould", "english", "russian"),
    [
        ("A", "25 blows with rammer A (4.5 kg from 457 mm): 3 rounds of 8", "25 ударов"),
        ("B", "56 blows with rammer A (4.5 kg from 457 mm): 8 rounds, each of 6", "8 серий"),
        ("C", "98 blows with rammer B (15 kg from 600 mm): 14 rounds, each of 6", "14 серий"),
    ],
)
@pytest.mark.parametrize("lang", ["en", "ru"])
def test_prompts_give_the_pattern_and_the_disc_for_the_last_layer(
    new_bench, lang, mould, english, russian
):
    pattern, disc = (english, "steel disc") if lang == "en" else (russian, "стальной диск")
    test = cured(ready(new_bench(lang=lang), mould, "clay"))

    for layer in range(1, test.kit.layers + 1):
        prompt = test.prompt("layer")
        assert pattern in prompt["prompt"]
        assert (disc in prompt["prompt"]) == (layer == test.kit.layers)
        test.do("layer", **prompt["suggested"])
    assert (test.state, test.findings) == ("trimming", [])


def test_the_disc_is_advised_on_every_layer_of_a_sand(bench):
    assert "steel disc is advised" in wet(ready(bench)).prompt("layer")["prompt"]


@pytest.mark.parametrize(("mould", "most"), [("A", 10), ("B", 20), ("C", 30)])
def test_a_mean_height_over_the_limit_voids_the_point(bench, mould, most):
    test = filled(cured(ready(bench, mould)))
    test.do("trim", excess_mm=[most - 2, most, most + 2])
    assert (test.state, test.findings) == ("weighing", [])

    bench.lab.undo(test.id, reason="to try the other side")
    test.do("trim", excess_mm=[most - 2, most, f"{most + 2}.3"])
    assert (test.state, test["points"]) == ("wetting", [])
    assert noted(test) == [(f"{test.kit.section}.8", "proctor.voided")]


def test_trimming_takes_three_heights(bench):
    refusal = filled(cured(ready(bench))).refused("trim", excess_mm="4;5")

    assert impossible(refusal) == "input.how-many"


@pytest.mark.parametrize(("heights", "count"), [("1;26;1", 0), ("1;27;1", 1)])
def test_one_height_far_from_the_others_is_unlikely(bench, heights, count):
    test = filled(cured(ready(bench))).do("trim", excess_mm=heights)

    assert test.codes == ["proctor.uneven"] * count


def test_a_voided_point_is_repeated_on_a_new_portion_with_lighter_layers(bench):
    test = voided(bench)
    assert impossible(test.refused("weigh", mass_g=5900)) == "test.out-of-turn"
    assert (asked(test), test.prompt("wet")["suggested"]["target_pct"]) == (["wet"], "5")

    # 400 g stood 135 mm high, and 125 mm takes 370.4 g.
    assert cured(test, 5).prompt("layer")["suggested"]["mass_g"] == "370"
    assert [point["point"] for point in weighed(filled(test), "2.00")["points"]] == [2]
    assert test.codes == ["proctor.voided"]


@pytest.mark.parametrize("named", [{}, {"portion": 1}])
def test_a_voided_portion_is_used_again_only_with_a_deviation(bench, named):
    test = voided(bench)

    refusal = test.refused("layer", mass_g=370, **named)
    assert breach(refusal) == ("8.8.6", "proctor.portion-reused")
    weighed(filled(test, deviation="no material left", **named), "2.00")
    assert [(p["point"], p["wet_density"]) for p in test["points"]] == [(1, "2.00")]
    assert test.findings[-1]["deviation"] == "no material left"


def test_a_portion_that_gave_a_point_cannot_give_another(bench):
    test = weighed(filled(cured(ready(bench))), "2.00")

    assert impossible(test.refused("layer", mass_g=400, portion=1)) == "rule.portion-spent"


def test_a_mistyped_height_can_be_corrected_and_the_point_weighed(bench):
    test = voided(bench)
    bench.lab.correct(test.id, test.version, {"excess_mm": "4;5;6"}, reason="misread the ruler")

    assert (test.state, test.findings) == ("weighing", [])


@pytest.mark.parametrize(
    ("mould", "soil"), [("A", "coarse-grained"), ("B", "stone-mix"), ("C", "stone-mix")]
)
def test_stony_material_takes_one_moisture_sample_of_500_grams(bench, mould, soil):
    test = weighed(filled(cured(ready(bench, mould, soil)), density="2.20"), "2.20")

    refusal = test.refused("tin", tin="1", empty_g=200, wet_g="699.9")
    assert breach(refusal) == (f"{test.kit.section}.11", "proctor.small-moisture-sample")
    test.do("tin", tin="1", empty_g=200, wet_g=700)
    assert ("tin" in asked(test), test.findings) == (False, [])


def test_other_soils_take_three_tins(bench):
    test = weighed(filled(cured(ready(bench))), "2.00")

    for tin in "123":
        assert asked(test)[0] == "tin"
        test.do("tin", tin=tin, empty_g=20, wet_g=50)
    assert "tin" not in asked(test)


@pytest.mark.parametrize(
    ("mould", "low", "high"), [("A", 916, 970), ("B", 2074, 2167), ("C", 9690, 9946)]
)
def test_a_capacity_beyond_the_tolerances_of_table_1_is_unlikely(bench, mould, low, high):
    test = ready(bench, mould)
    for volume in (low, high, low - 1, high + 1):
        test.do("mould", mass_g=4000, volume_cm3=volume)

    assert [finding["version"] for finding in test.findings] == [test.version - 1, test.version]
