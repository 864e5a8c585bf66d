"""At the mould: 7.2 to 7.4."""

import pytest

from support.standard import asked, breach, compact, cured, fill, impossible, ready, weighed


def test_a_point_is_three_layers_a_trim_a_weighing_and_three_tins(bench):
    test = cured(bench)
    assert "40 blows" in test.prompt("layer")["prompt"]
    assert "layer 2 of 3" in test.do("layer").prompt("layer")["prompt"]
    assert "fit the collar" in test.do("layer").prompt("layer")["prompt"]
    assert impossible(test.refused("trim", excess_mm=5)) == "test.out-of-turn"
    assert asked(test.do("layer")) == ["trim"]
    assert impossible(test.refused("layer")) == "test.out-of-turn"
    assert asked(test.do("trim", excess_mm=5)) == ["weigh"]
    test.do("weigh", mass_g=3800)

    for place in ("top", "middle", "bottom"):
        assert place in test.prompts[0]["prompt"]
        test.do("tin", tin=place, empty_g=20, wet_g=76)
    assert asked(test) == ["wet", "tin-dry", "tin-dry", "tin-dry"]


def test_a_layer_takes_exactly_forty_blows(bench):
    test = cured(bench)

    for blows in (39, 41):
        assert breach(test.refused("layer", blows=blows)) == ("7.2", "rule.blows")
    assert test.do("layer", blows=40).findings == []


def test_a_squeezed_layer_may_stop_short_and_leaves_a_point_without_a_density(bench):
    test = cured(bench, "fine-sand", 6).do("layer")
    assert test.refused("layer", blows=41, squeezed=True).code == "rule.blows"

    test.do("layer", blows=12, squeezed=True).do("moisture", moisture_pct="6.1")

    point = {"point": 1, "moisture_pct": "6.1", "wet_density": None, "dry_density": None}
    assert test["points"] == [point]
    assert test.findings == []


@pytest.mark.parametrize(("excess", "blows"), [("10.1", 1), (12, 1), ("12.1", 2), (17, 4)])
def test_each_2_mm_over_ten_or_part_of_it_takes_a_blow(bench, excess, blows):
    test = fill(cured(bench))

    refusal = test.refused("trim", excess_mm=excess, extra_blows=blows - 1)

    assert breach(refusal) == ("7.2", "standard.extra-blows")
    assert f"needs {blows} extra blow" in refusal.message
    assert test.do("trim", excess_mm=excess, extra_blows=blows).findings == []


@pytest.mark.parametrize(("blows", "codes"), [(0, []), (5, []), (6, ["standard.many-extra-blows"])])
def test_ten_millimetres_take_no_blow_and_many_are_noted(bench, blows, codes):
    assert fill(cured(bench)).do("trim", excess_mm=10, extra_blows=blows).codes == codes


def test_only_a_squeezed_sand_is_spared_the_extra_blows(bench):
    clay = fill(cured(bench), squeezed=True)
    sand = fill(cured(bench, "fine-sand", 6), squeezed=True)

    assert clay.refused("trim", excess_mm=14).code == "standard.extra-blows"
    assert "no more blows" in sand.prompt("trim")["prompt"]
    assert sand.do("trim", excess_mm=14).findings == []


def test_each_density_comes_from_the_printed_values_and_its_own_mould(bench):
    test = weighed(bench).do("mould", mass_g=1850, volume_cm3="1000.6").do("wet", target_pct=14)

    compact(test, "1.8").do("moisture", moisture_pct="14.25")

    # 1950 / 1000.6 = 1.9488; 1.949 / 1.143 = 1.7052
    first, second = test["points"]
    assert first["wet_density"] == "1.800"
    assert list(second.values()) == [2, "14.3", "1.949", "1.71"]


@pytest.mark.parametrize(
    ("mass", "code"),
    [(2000, "rule.no-soil"), ("3,8", "rule.no-soil"), (38000, "rule.impossible-density")],
)
def test_an_impossible_weighing_is_refused_even_with_a_deviation(bench, mass, code):
    test = fill(cured(bench)).do("trim", excess_mm=5)

    assert impossible(test.refused("weigh", mass_g=mass, deviation="it is so")) == code


@pytest.mark.parametrize(
    ("density", "noted"), [("1.199", True), ("1.2", False), ("2.8", False), ("2.801", True)]
)
def test_an_unusual_density_is_noted(bench, density, noted):
    assert ("rule.unusual-density" in weighed(bench, density=density).codes) == noted


@pytest.mark.parametrize(("density", "codes"), [("2.100", []), ("2.101", ["rule.density-jump"])])
def test_a_jump_from_the_other_densities_is_noted(bench, density, codes):
    assert compact(weighed(bench).do("wet", target_pct=14), density).codes == codes


@pytest.mark.parametrize(("volume", "noted"), [(979, 1), (980, 0), (1019, 0), (1021, 1)])
def test_a_mould_of_another_size_is_noted(bench, volume, noted):
    test = ready(bench).do("mould", mass_g=2000, volume_cm3=volume)

    assert test.codes == ["rule.unusual-mould"] * noted
