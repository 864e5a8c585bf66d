"""Twins under load, and the swelling pressure: clauses 4.2 and 5.2."""

import re
from decimal import Decimal

import pytest

from soillab.domain.standards.gost_24143_80.swell.pressure import swelling_pressure
from support.swell import (
    LARGE,
    SOIL,
    each,
    finding,
    loaded,
    read,
    series,
    steps,
    twins_dry,
    twins_soaked,
)


def test_the_prompts_give_each_twin_its_pressure_and_the_force_for_it(bench):
    test = bench.start("swell-under-load", **SOIL)
    for _ in range(4):
        test.do("specimen", **LARGE | test.prompt("specimen")["suggested"])

    pressures = [prompt["suggested"]["pressure_mpa"] for prompt in test.prompts]

    assert pressures == ["0.0025", "0.025", "0.05", "0.1"]
    assert "hang no weights" in test.prompts[0]["prompt"]
    assert "61.3 kgf" in test.prompts[3]["prompt"]  # 0.1 × 60.13 × 10.197


def test_a_twin_may_take_the_pressure_of_another(bench):
    test = series(bench, "0.025;0.05").do("specimen", **LARGE).do("specimen", specimen=2, **LARGE)

    test.do("load", pressure_mpa="0.05", correction_mm=0)

    assert test.prompt("load")["suggested"] == {"specimen": 2, "pressure_mpa": "0.025"}


def test_a_load_is_read_at_once_and_then_on_the_schedule(bench):
    test = loaded(bench)

    assert test.prompt("reading")["urgency"] == "due"
    assert "09:05" in read(test, ("Mon 09:00", "2.9;3.9")).prompt("reading")["not_before"]


def test_a_load_may_go_on_in_rising_steps_and_each_starts_the_16_h_anew(bench):
    test = series(bench, "0.1").do("specimen", **LARGE)
    test.do("load", pressure_mpa="0.05", correction_mm="-0.05")
    read(test, ("Mon 17:00", "2.9;3.9"), ("Tue 09:00", "2.9;3.9"))

    assert steps(test) == ["load", "soak"]
    assert test.refused("load", pressure_mpa="0.05", correction_mm=0).kind == "invalid"
    read(test.do("load", pressure_mpa="0.1", correction_mm="-0.09"), ("Tue 09:05", "2.9;3.9"))
    assert test.refused("soak").clause == "4.2"


@pytest.mark.parametrize(("last", "stable"), [("2.88;3.90", True), ("2.88;3.89", False)])
def test_a_twin_is_soaked_only_when_the_mean_of_its_dials_is_stable(bench, last, stable):
    test = read(loaded(bench), ("Mon 17:00", "2.90;3.90"), ("Tue 09:00", last))

    if stable:
        assert test.do("soak").state == "swelling"
    else:
        assert "0.015 mm" in test.refused("soak").message


def test_each_twin_takes_only_the_steps_that_are_open_to_it(bench):
    test = twins_soaked(bench).do("specimen", specimen=2, **LARGE)

    assert test.state == "preparing"
    assert test.refused("load", pressure_mpa=1, correction_mm=0).code == "swell.out-of-turn"
    assert test.refused("soak", specimen=2, deviation="so").code == "swell.out-of-turn"
    assert test.refused("soak", specimen=3).code == "swell.no-such-specimen"
    assert test.do("discard", specimen=2, reason="not needed").state == "swelling"


@pytest.mark.parametrize(
    ("number", "pressure", "codes"),
    [
        (1, "0.5", ["swell.over-the-plan"]),
        (1, "0.002", ["swell.under-the-stamp"]),
        (2, "0.25", []),
        (2, "0.251", ["swell.long-step"]),
    ],
)
def test_a_pressure_far_from_the_plan_is_noted(bench, number, pressure, codes):
    test = series(bench).do("specimen", stamp_mpa="0.0025", **LARGE)
    test.do("specimen", specimen=2, **LARGE)

    assert test.do("load", specimen=number, pressure_mpa=pressure, correction_mm=0).codes == codes


@pytest.mark.parametrize(
    ("dials", "code"), [("3.9;2.9", "swell.dials-disagree"), ("3.2;4.2", "swell.rose-under-load")]
)
def test_swapped_or_reversed_dials_are_noted(bench, dials, code):
    assert read(loaded(bench), ("Mon 09:05", dials)).codes == [code]


def test_twins_that_are_due_together_share_a_bell_a_prompt_and_a_finding(bench):
    test = twins_soaked(bench, "0.025;0.05;0.1")

    assert len(bench.rung("Tue 09:05")) == 1
    (prompt,) = test.prompts
    assert [one["subject"]["specimen"] for one in prompt["batch"]] == [1, 2, 3]
    read(test, ("Tue 09:05", "2.86;3.86"))
    assert bench.rung() == []
    each(test, "reading", "Tue 09:30", dial_mm="2.9;3.9")
    assert [found["message"][:15] for found in test.findings] == [
        "Specimen 1: 1 r",
        "Specimens 2, 3:",
    ]


def test_swelling_counts_from_where_the_twin_stood_when_soaked_and_delta_from_n0(bench):
    # It rose 0.03 mm, over 0.001 h, and is still (2.88 − 3 + 0.05) / 25 below its first height.
    test = read(twins_soaked(bench), ("Tue 17:00", "2.88;3.88"), ("Wed 09:00", "2.88;3.88"))

    assert test.do("drain", mass_g=390, height_mm=25)["points"][0]["swell"] == "-0.003"


def test_a_rise_of_just_a_thousandth_under_load_is_no_swelling(bench):
    test = read(twins_soaked(bench), ("Tue 17:00", "2.87;3.88"), ("Wed 09:00", "2.87;3.88"))

    assert test.refused("drain", mass_g=390, height_mm=25).clause == "4.3"


def test_a_higher_pressure_is_offered_while_the_last_twin_swells(bench):
    test = twins_dry(bench, [("0.05", 0.04), ("0.1", 0.02)])

    offer = test.prompt("specimen")

    assert offer["urgency"] == "optional" and "0.2–0.3 MPa" in offer["prompt"]
    test.do("specimen", **LARGE | offer["suggested"])
    assert test.prompt("load")["suggested"] == {"specimen": 3, "pressure_mpa": "0.2"}


def test_none_is_offered_once_the_curve_has_met_the_axis(bench):
    assert steps(twins_dry(bench, [("0.05", 0.04), ("0.1", 0)])) == ["finish"]


def test_a_planned_pressure_left_untested_needs_a_deviation(bench):
    test = twins_dry(bench, [("0.025", 0.05), ("0.05", 0.04), ("0.1", 0.02)])
    test.do("discard", specimen=2, reason="dial stuck")

    refusal = test.refused("finish")

    assert refusal.clause == "4.2" and "0.05 MPa" in refusal.message
    assert len(test.do("finish", deviation="no soil left")["points"]) == 2


def test_the_first_pressure_need_only_be_about_the_stamps(bench):
    test = series(bench, "0.0025").do("specimen", **LARGE)

    assert steps(test.do("load", pressure_mpa="0.0023", correction_mm=0)) == ["reading"]


@pytest.mark.parametrize(
    ("swells", "pressure", "extrapolated", "codes"),
    [
        ([("0.1", 0.03), ("0.2", -0.01)], "0.175", False, []),
        ([("0.1", 0.03), ("0.2", 0)], "0.200", False, []),
        ([("0.1", 0.02), ("0.1", 0.04), ("0.2", -0.01)], "0.175", False, ["doubt.twins-disagree"]),
        ([("0.05", 0.03), ("0.1", 0.02)], "0.200", True, ["doubt.straight-extension"]),
        ([("0.05", 0.031), ("0.1", 0.021)], "0.205", True, ["swell.far-extension"]),
        ([("0.05", 0.02), ("0.1", 0.02)], None, False, ["swell.not-falling"]),
        ([("0.05", 0), ("0.1", -0.01)], None, False, ["swell.no-swell"]),
        ([("0.05", 0.02)], None, False, ["swell.no-curve"]),
        (
            [("0.025", 0.01), ("0.05", 0.02), ("0.1", 0.01)],
            "0.150",
            True,
            ["doubt.twin-left-out", "doubt.straight-extension"],
        ),
    ],
)
def test_the_swelling_pressure_by_hand(bench, swells, pressure, extrapolated, codes):
    test = twins_dry(bench, swells).do("finish")

    assert test["result"] == {"swelling_pressure_mpa": pressure, "extrapolated": extrapolated}
    assert [found["code"] for found in test.findings if found["clause"] == "5.2"] == codes


def test_the_curve_is_a_monotone_cubic():
    # The slopes at 0.1 and 0.2 are −0.6 and 0, so δ = 0.02 t³ − 0.06 t + 0.03, zero at t = 0.558.
    knots = [("0", "0.15"), ("0.1", "0.03"), ("0.2", "-0.01"), ("0.3", "-0.01")]

    found = swelling_pressure([(Decimal(p), Decimal(swell)) for p, swell in knots])

    assert found.mpa == Decimal("0.156")


def test_the_graph_has_the_curve_its_extension_and_the_mark(bench):
    graph = twins_dry(bench, [("0.05", 0.03), ("0.1", 0.02)])["graph"]

    assert graph["points"] == [["0.05", "0.030"], ["0.1", "0.020"]]
    assert graph["lines"]["swell-extension"] == [["0.1", "0.020"], graph["mark"]]
    assert graph["mark"] == ["0.200", "0"] and graph["lines"]["swell-curve"]


def test_russian_has_decimal_commas_plural_forms_and_no_english(new_bench):
    test = twins_soaked(new_bench(lang="ru"))

    prompt = test.prompt("reading")["prompt"]
    read(test, ("Tue 09:30", "2.9;3.9"))

    assert "0,05 МПа" in prompt and "2,85; 3,85 мм" in prompt and not re.search("[a-z]", prompt)
    assert "2 отсчёта пропущено" in finding(test, "swell.readings-missed")["message"]
