"""Section 6: the sample, drying and sieving."""

import pytest

from soillab import Refusal
from support.standard import (
    asked,
    breach,
    dried,
    impossible,
    ready,
    received,
    sieved,
    started,
)


@pytest.mark.parametrize(
    ("typed", "soil"),
    [
        ("Глина", "clay"),
        ("тяжёлый суглинок", "heavy-loam"),
        ("суглинок легкий пылеватый полутвердый", "light-loam"),
        ("супесь пылеватая", "sandy-loam"),
        ("песок пылеватый", "silty-sand"),
        ("Песок средней крупности", "medium-sand"),
        ("Fine sand", "fine-sand"),
    ],
)
def test_a_soil_is_known_by_its_russian_or_english_name(bench, typed, soil):
    assert started(bench, typed)["start"]["soil"] == soil


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("торф", "rule.organic-soil"),
        ("глина заторфованная", "rule.organic-soil"),
        ("peat", "rule.organic-soil"),
        ("суглинок", "input.not-a-choice"),
        ("песок", "input.not-a-choice"),
    ],
)
def test_an_organic_or_half_named_soil_is_refused(bench, typed, code):
    with pytest.raises(Refusal) as caught:
        started(bench, typed)
    assert impossible(caught.value) == code


@pytest.mark.parametrize(("coarse", "least"), [(True, 10000), (False, 6000)])
def test_a_sample_needs_ten_kilograms_or_six_without_coarse_particles(bench, coarse, least):
    test = started(bench)

    refusal = test.refused("receive", mass_g=least - 1, has_over_10mm=coarse)

    assert breach(refusal) == ("6.1.1", "rule.sample-too-small")
    assert test.do("receive", mass_g=least, has_over_10mm=coarse).findings == []


def test_a_deviation_admits_a_small_sample_and_stays_in_the_findings(bench):
    test = started(bench).do("receive", mass_g=5000, has_over_10mm=False, deviation="all there was")

    assert [(f["clause"], f["deviation"]) for f in test.findings] == [("6.1.1", "all there was")]


@pytest.mark.parametrize(("soil", "most"), [("sandy-loam", 60), ("silty-sand", 100)])
def test_the_oven_is_limited_by_the_soils_cohesion(bench, soil, most):
    test = received(bench, soil)
    assert f"{most} °C" in test.prompt("dry")["prompt"]

    assert breach(test.refused("dry", temperature_c=f"{most},1")) == ("6.1.2", "standard.too-hot")
    assert test.do("dry", temperature_c=most).findings == []


def test_nothing_may_stay_on_the_20_mm_sieve(bench):
    test, masses = dried(bench), {"total_g": 10000, "on_10_g": 600}

    assert breach(test.refused("sieve", on_20_g=1, **masses)) == ("6.1.4", "standard.over-20-mm")
    assert test.do("sieve", on_20_g=0, **masses).findings == []


def test_the_5_mm_sieve_is_needed_only_under_five_per_cent(bench):
    test = dried(bench)

    assert impossible(test.refused("sieve", total_g=10000, on_10_g=499)) == "standard.needs-5-mm"
    assert test.do("sieve", total_g=10000, on_10_g=500).state == "wetting"


@pytest.mark.parametrize(
    ("residues", "coarse_g", "codes"),
    [
        ({"on_10_g": 499, "on_5_g": 300}, 799, []),
        ({"on_10_g": 500, "on_5_g": 300}, 500, ["standard.5-mm-not-counted"]),
        ({"on_20_g": 100, "on_10_g": 400}, 500, ["standard.over-20-mm"]),
    ],
)
def test_the_coarse_mass_is_what_was_sieved_out(bench, residues, coarse_g, codes):
    test = dried(bench).do("sieve", total_g=10000, deviation="agreed", **residues)

    assert f" {coarse_g} g" in test.prompt("coarse")["prompt"]
    assert test.codes == codes


def test_the_residue_must_be_less_than_the_whole(bench):
    test = dried(bench)

    assert impossible(test.refused("sieve", total_g=9000, on_10_g=9000)) == "rule.nothing-passed"
    assert test.do("sieve", total_g=9000, on_10_g=8999).state == "wetting"


@pytest.mark.parametrize(("total", "codes"), [(12000, []), (12001, ["rule.more-than-received"])])
def test_more_soil_after_drying_than_was_received_is_noted(bench, total, codes):
    assert dried(bench).do("sieve", total_g=total, on_10_g=0, on_5_g=0).codes == codes


@pytest.mark.parametrize(("mass", "codes"), [(9999, ["standard.coarse-after-all"]), (10000, [])])
def test_coarse_particles_found_in_a_small_sample_are_noted(bench, mass, codes):
    test = started(bench).do("receive", mass_g=mass, has_over_10mm=False).do("dry")

    assert test.do("sieve", total_g=9000, on_10_g=900).codes == [*codes, "doubt.unseen-residue"]


def test_coarse_particles_are_described_once_and_only_if_there_are_any(bench):
    grains = {"moisture_pct": "0.5", "density": "2.65"}
    fine, stony = ready(bench), ready(bench, on_10_g=1000)

    assert "coarse" not in asked(fine)
    assert impossible(fine.refused("coarse", **grains)) == "rule.no-coarse"
    assert "coarse" not in asked(stony.do("coarse", **grains))
    assert impossible(stony.refused("coarse", **grains)) == "rule.coarse-repeated"


def test_wetting_waits_for_the_air_dry_moisture(bench):
    test = sieved(bench)
    assert asked(test) == ["tin"]

    test.do("tin", tin="7", empty_g=20, wet_g=71)
    assert impossible(test.refused("wet", target_pct=11)) == "standard.air-dry-first"

    test.do("tin-dry", tin="7", dry_g=70, constant=True)
    assert "from 2.0 % to 11 %" in test.prompt("wet")["prompt"]


def test_steps_come_in_their_physical_order_and_time(bench):
    test = started(bench)
    assert impossible(test.refused("dry")) == "test.out-of-turn"
    test.do("receive", at="Mon 10:00", mass_g=12000, has_over_10mm=False)

    assert impossible(test.refused("dry", at="Mon 09:59")) == "rule.before-previous"
    assert test.do("dry", at="Mon 10:00").state == "sieving"
