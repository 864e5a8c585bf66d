"""What really happens at the bench takes no deviation, and leads to no dead end."""

import pytest

from soillab import Refusal
from support import proctor, standard
from support.records import doubts
from support.standard import add_points, breach, compact, compacted, cure, dry_tin, finished, ready


def sand(*dry_densities):
    moistures = (6, 8, 10, 12, 14)
    return [(w, f"{d * (1 + w / 100):.3f}") for w, d in zip(moistures, dry_densities, strict=True)]


@pytest.mark.parametrize("second", [1.66, 1.67, 1.68])
def test_a_bump_of_one_digit_does_not_move_a_squeezed_sands_optimum(bench, second):
    test = finished(bench, "fine-sand", sand(1.66, second, 1.67, 1.67, 1.67), squeezed=True)

    assert (test["result"]["optimum_moisture_pct"], test["result"]["basis"]) == ("12.5", "squeeze")
    assert test.codes == []


def test_a_peak_of_just_two_digits_counts_and_the_other_reading_is_given(bench):
    test = finished(bench, "fine-sand", sand(1.67, 1.68, 1.69, 1.68, 1.67), squeezed=True)

    assert (test["result"]["optimum_moisture_pct"], test["result"]["basis"]) == ("10.0", "curve")
    assert "1.68 g/cm³ at 12.5 %" in doubts(test)["doubt.barely-marked"]["fact"]


@pytest.mark.parametrize("target", [16, 15])
def test_a_check_point_on_new_soil_needs_no_deviation(bench, target):
    test = compacted(bench).do("wet", target_pct=target, fresh=True)
    compact(test, f"{1.715 * (1 + target / 100):.3f}").do("moisture", moisture_pct=target + 0.1)

    assert test.do("finish").codes == []
    assert test["result"]["max_dry_density"] == "1.72"


def test_a_check_point_between_the_two_falls_does_not_undo_them(bench):
    test = compacted(bench).do("wet", target_pct=18, fresh=True)
    compact(test, "1.990").do("moisture", moisture_pct=18)

    assert test.do("finish").codes == []


def test_soil_that_is_already_wetter_cannot_give_a_check_point(bench):
    assert breach(compacted(bench).refused("wet", target_pct=16)) == ("7.1", "rule.rise")


def test_a_proctor_point_may_be_checked_too(bench):
    test = proctor.points(proctor.ready(bench))

    assert "rule.rise" not in proctor.wet(test, 8).codes


def squeezed_on_its_second_layer(bench):
    test = compacted(bench, points=standard.CLAY[:4]).do("wet", target_pct=20)
    return cure(test).do("layer").do("layer", squeezed=True)


def test_a_loam_that_is_squeezed_on_its_second_layer_may_go_on(bench):
    test = squeezed_on_its_second_layer(bench)
    assert test.prompt("layer")["urgency"] == "optional"

    test.do("layer").do("trim", excess_mm=5).do("weigh", mass_g=3920)

    assert test.do("moisture", moisture_pct=20).do("finish").codes == []
    assert test["points"][-1]["dry_density"] == "1.60"


@pytest.mark.parametrize("sampled", [False, True])
def test_or_it_may_stop_there(bench, sampled):
    test = squeezed_on_its_second_layer(bench)
    if sampled:
        test.do("moisture", moisture_pct=20)

    assert test.do("finish").codes == []
    assert test["result"]["max_dry_density"] == "1.72"


def test_a_proctor_point_that_is_squeezed_early_may_go_on(bench):
    test = proctor.cured(proctor.ready(bench, soil="light-loam"), 8)
    for layer in range(5):
        test.do("layer", mass_g=400, squeezed=layer == 1)

    assert proctor.weighed(test, "2.04")["points"][0]["wet_density"] == "2.04"


@pytest.mark.parametrize(("mass_g", "share", "optimum"), [(3, "0.0", "16.0"), (60, "0.6", "15.9")])
def test_a_trace_on_the_sieve_needs_no_density(bench, mass_g, share, optimum):
    test = compacted(bench, on_10_g=mass_g)
    assert test.prompt("coarse")["urgency"] == "optional"

    result = test.do("finish")["result"]

    assert (result["coarse_pct"], result["corrected_optimum_moisture_pct"]) == (share, optimum)
    assert result["corrected_max_dry_density"] == "1.72"
    assert ("standard.trace-of-coarse" in test.codes) == (mass_g == 60)


def test_one_per_cent_on_the_sieve_does(bench):
    assert compacted(bench, on_10_g=100).refused("finish").code == "rule.coarse-first"


@pytest.mark.parametrize("first", ["11", "13.4", "14"])
def test_air_dry_clay_that_is_wetter_than_table_1_starts_as_it_is(bench, first):
    test = ready(bench, air_dry="13.4")
    assert test.prompt("wet")["suggested"]["target_pct"] == "13.4"

    compact(test.do("wet", target_pct=first)).do("wet", target_pct=16)

    assert [each for each in test.findings if each["kind"] != "remark"] == []


def test_but_not_at_any_moisture(bench):
    assert breach(ready(bench, air_dry="13.4").refused("wet", target_pct=18))[0] == "6.1.11"


def test_a_discarded_tin_takes_its_findings_with_it(bench):
    test = dry_tin(standard.weighed(bench), "7", 30)
    assert test.codes == ["rule.far-from-target"]

    assert test.do("discard", tin="7", reason="spilt").codes == []


def test_a_point_too_heavy_for_its_target_is_doubted_before_its_tins_are_dry(bench):
    test = add_points(ready(bench), standard.CLAY[:1]).do("wet", target_pct=14)
    standard.fill(cure(test)).do("trim", excess_mm=5)
    test.lab.correct(test.id, 1, {"particle_density": "2.40"}, reason="known now")

    (doubt,) = test.lab.consider(test.id, "weigh", {"mass_g": 4160})["findings"][-1:]

    assert (doubt["code"], doubt["suspects"][0]) == ("doubt.too-heavy", test.version + 1)


@pytest.mark.parametrize(
    ("minutes", "doubted"), [(1, False), (10, False), (30, True), (200, True), (220, False)]
)
def test_a_tin_is_doubted_if_it_dried_in_under_half_the_time_but_not_if_typed_in_afterwards(
    bench, minutes, doubted
):
    test = standard.weighed(bench).do("tin", tin="7", empty_g=20, wet_g=76)

    test.wait(minutes=minutes).do("tin-dry", tin="7", dry_g=70, constant=True)

    assert test.codes == ["doubt.dried-too-soon"] * doubted


@pytest.mark.parametrize(
    ("typed", "soil"),
    [
        ("Супесь с гравием", "sandy-loam"),
        ("Песок мелкий однородный", "fine-sand"),
        ("ЩПС С4", "stone-mix"),
        ("Щебёночно-песчаная смесь С5 из гранита", "stone-mix"),
        ("Суглинок тяжёлый пылеватый с прослоями песка мелкого", "heavy-loam"),
        ("Глина лёгкая пылеватая, полутвёрдая, с примесью органических веществ", "clay"),
        ("Песок крупный, средней плотности, средней степени водонасыщения", "coarse-sand"),
        ("Песок ср. крупности", "medium-sand"),
        ("Галечниковый грунт с песчаным заполнителем", "coarse-grained"),
        ("Brown sandy loam with gravel", "sandy-loam"),
    ],
)
def test_a_geologists_name_gives_the_class_and_is_kept(bench, typed, soil):
    start = bench.start("modified-proctor", soil=typed)["start"]

    assert (start["soil"], start["soil_name"]) == (soil, typed)


@pytest.mark.parametrize(
    "typed", ["Суглинок бурый", "Песок средней плотности", "Песок мелкий, пылеватый"]
)
def test_a_name_that_does_not_tell_the_class_asks_for_it(bench, typed):
    with pytest.raises(Refusal) as caught:
        bench.start("standard-compaction", soil=typed)

    assert (caught.value.code, caught.value.field) == ("input.not-a-choice", "soil")
    assert "clay" not in caught.value.message


def test_the_class_may_be_given_beside_the_name_and_is_doubted_if_they_disagree(bench):
    assert standard.started(bench, "light-loam", soil_name="Суглинок бурый").codes == []
    assert standard.started(bench, "clay", soil_name="Супесь серая").codes == ["doubt.other-soil"]
    assert standard.started(bench, None, soil_name="Супесь серая")["start"]["soil"] == "sandy-loam"
