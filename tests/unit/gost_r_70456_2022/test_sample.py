"""Receiving, grading, the choice of mould, drying and oversize: 1, 7, 8.1 to 8.7 and А."""

from decimal import Decimal

import pytest

from soillab import Refusal
from soillab.domain.standards.gost_r_70456_2022.steps import Grade
from support.proctor import (
    KITS,
    asked,
    breach,
    dried,
    impossible,
    noted,
    passing,
    points,
    ready,
    received,
    wet,
)

RESIDUES = {"on_63_g": 0, "on_45_g": 680, "on_31_5_g": 1360, "on_16_g": 2310}


@pytest.mark.parametrize(
    ("typed", "soil"),
    [
        ("Щебёночно-гравийно-песчаная смесь", "stone-mix"),
        ("смесь щебеночно-песчаная", "stone-mix"),
        ("ЩПС", "stone-mix"),
        ("крупнообломочный грунт", "coarse-grained"),
        ("coarse-grained", "coarse-grained"),
        ("coarse sand", "coarse-sand"),
    ],
)
def test_stony_materials_are_known_by_name_in_either_language(bench, typed, soil):
    assert bench.start("modified-proctor", soil=typed)["start"]["soil"] == soil


def test_standard_compaction_does_not_take_a_stone_mix(bench):
    with pytest.raises(Refusal, match="not one of"):
        bench.start("standard-compaction", soil="stone-mix")


def test_a_sample_is_five_increments_of_five_kilograms(bench):
    test = bench.start("modified-proctor", soil="clay")

    few = test.refused("receive", mass_g=30000, increments=4)
    small = test.refused("receive", mass_g=30000, increments=5, smallest_increment_g=4999)

    assert breach(few) == ("8.1.3", "proctor.few-increments")
    assert breach(small) == ("8.1.3", "proctor.small-increment")
    assert test.do("receive", mass_g=30000, increments=5, smallest_increment_g=5000).codes == []


def test_an_increment_heavier_than_the_sample_is_unlikely(bench):
    test = bench.start("modified-proctor", soil="clay")
    test.do("receive", mass_g=30000, increments=5, smallest_increment_g=52000)

    assert test.codes == ["proctor.large-increment"]


@pytest.mark.parametrize(("mould", "least"), [("A", 15000), ("B", 40000), ("C", 150000)])
def test_the_sample_must_have_the_mass_of_table_4_whichever_step_comes_first(bench, mould, least):
    shares, too_small = passing(*KITS[mould].passing), ("8.1.4", "proctor.small-sample")
    assert breach(received(bench, mass_g=least - 1).refused("grade", **shares)) == too_small
    assert received(bench, mass_g=least).do("grade", **shares).codes == []

    known = bench.start("modified-proctor", soil="clay").do("grade", **shares)
    assert breach(known.refused("receive", mass_g=least - 1, increments=5)) == too_small
    assert known.do("receive", mass_g=least, increments=5).state == "drying"


def test_table_a_1_is_worked_from_residues_rounded_to_whole_numbers():
    # 680, 1360 and 2310 of 12000 are 5.67, 11.33 and 19.25 %.
    grading = Grade(total_g=12000, **RESIDUES).grading

    assert list(grading.partial.values()) == [0, 6, 11, 19]
    assert [grading.over(sieve) for sieve in grading.partial] == [0, 6, 17, 36]
    assert list(grading.passing.values()) == [100, 94, 83, 64]


def test_rounding_never_makes_less_than_nothing_pass():
    halves = {"on_63_g": 2450, "on_45_g": 2550, "on_31_5_g": 2450, "on_16_g": 2550}

    assert Grade(total_g=10000, **halves).grading.passing[Decimal(16)] == 0


@pytest.mark.parametrize(
    ("grade", "mould"),
    [
        (passing(100, 100, 100), "A"),
        (passing(99, 100, 100), "B"),
        (passing(40, 75, 100), "B"),
        (passing(40, 75, 99), "C"),
        (passing(40, 60, 75), "C"),
        (passing(100, 100, 100) | {"mould_type": "b"}, "B"),
        (passing(100, 100, 100) | {"mould_type": "А"}, "A"),
        (passing(100, 100, 100) | {"mould_type": "В"}, "B"),
        (passing(40, 74, 100) | {"mould_type": "с"}, "C"),
        (dict.fromkeys(RESIDUES, 0) | {"total_g": 10000, "on_16_g": 49}, "A"),
        (dict.fromkeys(RESIDUES, 0) | {"total_g": 10000, "on_16_g": 50}, "B"),
    ],
)
def test_the_mould_follows_from_table_4(bench, grade, mould):
    test = received(bench).do("grade", **grade)

    assert f"in mould {mould}." in test.prompt("dry")["prompt"]
    assert test.findings == []


@pytest.mark.parametrize(
    ("shares", "mould"),
    [((99, 100, 100), "A"), ((100, 100, 100), "C"), ((40, 75, 100), "C"), ((40, 75, 99), "B")],
)
def test_another_mould_is_a_breach(bench, shares, mould):
    refusal = received(bench).refused("grade", **passing(*shares), mould_type=mould)

    assert breach(refusal) == ("8.2.1", "proctor.wrong-mould")


def test_the_second_letter_of_the_russian_alphabet_is_not_guessed_at(bench):
    refusal = received(bench).refused("grade", **passing(80, 100, 100), mould_type="Б")

    assert impossible(refusal) == "input.not-a-choice"


def test_over_a_quarter_between_31_5_and_63_mm_goes_into_mould_b_with_a_finding(bench):
    test = dried(bench, (40, 74, 100)).do("sieve", total_g=100000, retained_g=26000)

    assert noted(test) == [("8.6", "proctor.beyond-8-6"), ("10.5", "doubt.too-coarse")]


def test_mould_c_takes_that_material_unsieved(bench):
    assert dried(bench, (40, 74, 100), mould_type="C").state == "wetting"


def test_over_a_quarter_above_63_mm_is_outside_the_standard(bench):
    refusal = received(bench).refused("grade", **passing(40, 60, 74))

    assert breach(refusal) == ("1", "proctor.out-of-scope")


def test_a_grading_takes_ten_kilograms(bench):
    test = received(bench)

    assert breach(test.refused("grade", total_g=9999, **RESIDUES))[0] == "А.3.1"
    assert test.do("grade", total_g=10000, **RESIDUES).findings == []


@pytest.mark.parametrize(
    ("grade", "code"),
    [
        ({}, "proctor.grade-one-way"),
        (passing(80, 100, 100) | {"total_g": 12000}, "proctor.grade-one-way"),
        ({"passing_16_pct": 80}, "input.missing"),
        (RESIDUES, "input.missing"),
        (passing(80, 79, 100), "proctor.passing-rises"),
        (passing(80, 100, 101), "value.too-large"),
        (RESIDUES | {"total_g": 4349}, "proctor.over-the-total"),
    ],
)
def test_a_grading_that_cannot_be_is_refused(bench, grade, code):
    assert impossible(received(bench).refused("grade", deviation="why", **grade)) == code


def test_drying_may_come_before_grading_but_wetting_may_not(bench):
    test = received(bench).do("dry", temperature_c=110)

    assert asked(test) == ["grade"]
    assert impossible(test.refused("dry", temperature_c=110)) == "proctor.repeated"
    assert impossible(test.refused("wet", portion_g=2450, target_pct=4)) == "test.out-of-turn"
    assert test.do("grade", **passing(100, 100, 100)).state == "wetting"


def test_a_mould_weighed_before_the_grading_is_checked_against_it(bench):
    test = received(bench).do("mould", mass_g=7600, volume_cm3="2120.6")
    assert test.codes == []

    assert test.do("grade", **passing(100, 100, 100)).codes == ["proctor.other-mould"]


@pytest.mark.parametrize(
    ("shares", "clause"),
    [
        ((100, 100, 100), "8.4.1"),
        ((80, 100, 100), "8.5.1"),
        ((60, 85, 100), "8.6.1"),
        ((50, 70, 90), "8.7.1"),
    ],
)
def test_the_oven_is_at_110_within_5_degrees(bench, shares, clause):
    test = received(bench).do("grade", **passing(*shares))

    for off in ("104.9", "115.1"):
        assert breach(test.refused("dry", temperature_c=off)) == (clause, "proctor.oven")
    for edge in (105, 115):
        assert test.do("dry", temperature_c=edge).findings == []
        bench.lab.undo(test.id, reason="to try the other edge")


def test_the_room_is_at_22_within_3_degrees(bench):
    test = received(bench)

    for off in ("18.9", "25.1"):
        assert breach(test.refused("dry", temperature_c=110, room_c=off)) == ("7", "proctor.room")
    for edge in (19, 25):
        assert test.do("dry", temperature_c=110, room_c=edge).findings == []
        bench.lab.undo(test.id, reason="to try the other edge")


@pytest.mark.parametrize(("shares", "sieve"), [((60, 99, 100), "31.5 mm"), ((50, 70, 99), "63 mm")])
def test_oversize_is_sieved_out_before_any_wetting(bench, shares, sieve):
    test = dried(bench, shares)

    assert sieve in test.prompt("sieve")["prompt"]
    assert impossible(test.refused("wet", portion_g=5900, target_pct=4)) == "proctor.sieve-first"
    assert (
        impossible(test.refused("sieve", total_g=90000, retained_g=90000)) == "rule.nothing-passed"
    )


def test_without_oversize_there_is_nothing_to_sieve(bench):
    refusal = ready(bench, "B").refused("sieve", total_g=90000, retained_g=0)

    assert impossible(refusal) == "proctor.nothing-to-sieve"


@pytest.mark.parametrize("shares", [(60, 90, 100), (50, 70, 90)])
def test_oversize_counts_from_a_printed_ten_per_cent(bench, shares):
    little = dried(bench, shares).do("sieve", total_g=100000, retained_g=9949)
    enough = dried(bench, shares).do("sieve", total_g=100000, retained_g=9950)

    assert impossible(little.refused("coarse", density="2.7")) == "proctor.little-oversize"
    assert "K = 10.0 %" in enough.prompt("coarse")["prompt"]
    assert "coarse" not in asked(enough.do("coarse", density="2.7"))
    assert impossible(enough.refused("coarse", density="2.7")) == "rule.coarse-repeated"


@pytest.mark.parametrize(
    ("shares", "finding"),
    [((60, 76, 100), ("8.6", "proctor.beyond-8-6")), ((50, 70, 76), ("1", "proctor.out-of-scope"))],
)
def test_more_oversize_in_the_whole_sample_than_the_method_allows_is_noted(bench, shares, finding):
    assert noted(dried(bench, shares).do("sieve", total_g=100000, retained_g=25000)) == []
    assert noted(dried(bench, shares).do("sieve", total_g=100000, retained_g=25100)) == [
        finding,
        ("10.5", "doubt.too-coarse"),
    ]


def test_a_residue_far_from_the_grading_is_unlikely(bench):
    test = dried(bench, (60, 80, 100)).do("sieve", total_g=100000, retained_g=2000)

    assert test.codes == ["proctor.unlike-grading"]


def test_a_corrected_grading_asks_for_the_sieving_that_it_calls_for(bench):
    test = points(ready(bench, "B"))
    bench.lab.correct(test.id, 3, {"passing_31_5_pct": 85}, reason="misread")

    assert asked(test) == ["sieve"]
    assert impossible(test.refused("finish")) == "proctor.sieve-first"
    test.do("sieve", total_g=100000, retained_g=15000)
    assert impossible(test.refused("finish")) == "rule.coarse-first"
    assert test.do("coarse", density="2.70").do("finish")["result"]["coarse_pct"] == "15.0"


def test_a_corrected_choice_of_mould_judges_the_portions_anew(bench):
    test = wet(ready(bench))
    bench.lab.correct(test.id, 3, {"mould_type": "B"}, reason="wrong mould")

    assert test.codes == ["rule.unusual-mould", "proctor.portion-mass"]
