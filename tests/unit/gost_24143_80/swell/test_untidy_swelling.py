"""Dials, tables and specimens as they really behave."""

import pytest

from support import swell
from support.records import doubts, imported, lines_of
from support.reports import pages
from support.swell import LARGE, read, soaked


def test_a_dial_that_goes_round_is_counted_on(bench):
    test = read(soaked(bench, dial_mm="9.60"), ("Mon 17:00", "0.45"), ("Tue 09:00", "0.45"))

    assert test["points"][0]["swell"] == "0.080"  # (10.45 − 9.60 − 0.05) / 10
    assert "swell.went-round" in test.codes and doubts(test) == {}
    assert "counted as 10.45" in pages(test).text


def test_a_dial_that_is_zeroed_again_keeps_what_it_had_shown(bench):
    test = read(soaked(bench), ("Mon 12:00", "3.40"))

    test.do("dial-reset", "Mon 13:00", before_mm="3.50", dial_mm=0)
    assert "It last showed 0 mm" in test.prompt("reading")["prompt"]
    read(test, ("Mon 17:00", "0.35"), ("Tue 09:00", "0.35"))

    assert test["points"][0]["swell"] == "0.080"  # (3.50 + 0.35 − 3.00 − 0.05) / 10
    assert doubts(test) == {} and "drain" in swell.steps(test)


def test_a_reset_that_nobody_read_goes_on_from_the_last_reading_even_if_that_is_entered_later(
    bench,
):
    test = soaked(bench).do("dial-reset", "Mon 13:00", dial_mm=1)
    read(test, ("Mon 17:00", "1.45"))

    test.lab.do(test.id, "reading", {"dial_mm": "3.40"}, at="12:00")

    assert test["points"][0]["swell"] == "0.080"  # (3.40 + 0.45 − 3.00 − 0.05) / 10
    assert "swell.reset-unread" in test.codes
    assert "dials set to 1" in pages(test).text


def test_a_specimen_spilled_in_the_oven_keeps_its_swell(bench):
    test = swell.drained(bench).do("spilled", "Tue 12:00", reason="the dish fell")

    assert test.refused("dry-mass", mass_g=79).code == "swell.was-spilled"
    assert test.do("finish")["result"] == {"free_swell": "0.080", "final_moisture": None}
    assert "the dish fell" in pages(test).text
    assert bench.rung("Wed 09:00") == []


def test_a_spilled_twin_still_gives_its_point(bench):
    lines = lines_of("swell-under-load")
    first, second = (
        n for n, e in enumerate(lines) if (e["step"], e.get("specimen")) == ("dry-mass", 6)
    )
    lines[second] = {n: lines[second][n] for n in ("at", "by", "specimen")}
    lines[second] |= {"step": "spilled", "reason": "broke"}
    del lines[first]

    assert imported(bench, lines)["result"]["swelling_pressure_mpa"] == "0.257"


def test_an_oedometers_table_of_magnitudes_is_compression(bench):
    table = {"pressures_mpa": "0.05;0.1", "corrections_mm": "0.05;0.08"}
    card = bench.lab.add_equipment("O-1", "oedometer", table)
    test = (
        swell.series(bench).do("specimen", equipment="O-1", **LARGE).do("load", pressure_mpa="0.05")
    )
    for at in ("Mon 17:00", "Tue 09:00"):
        test.do("reading", at, dial_mm="2.85;3.85")

    point = test.do("soak").do("reading", "Tue 17:00", dial_mm="3.45;4.45")["points"][0]

    assert "taken as compression" in card["notices"][0]
    # (0.45 + 0.05) / 25 from n₀, and 0.60 / 25 from where the load left it.
    assert (point["swell"], point["soaking_swell"]) == ("0.020", "0.024")


def test_the_same_table_typed_load_by_load_gives_the_same_pressure(bench):
    lines = lines_of("swell-under-load")
    for line in (line for line in lines if line["step"] == "load"):
        line["correction_mm"] = line["correction_mm"].lstrip("-")

    test = imported(bench, lines)

    assert test["result"]["swelling_pressure_mpa"] == "0.257"
    assert "swell.magnitudes" in test.codes and doubts(test) == {}


@pytest.mark.parametrize(
    ("swells", "left_out"),
    [
        ((0.085, 0.058, -0.002, 0.029, 0.008, -0.007), "0.05"),
        ((0.085, 0.058, 0.044, 0.029, 0.050, -0.007), "0.2"),
        ((0.020, 0.058, 0.044, 0.029, 0.008, -0.007), "0.0025"),
        ((0.085, 0.058, 0.044, -0.010, 0.008, -0.007), "0.1"),
    ],
)
def test_one_bad_twin_does_not_decide_the_pressure(bench, swells, left_out):
    pressures = ("0.0025", "0.025", "0.05", "0.1", "0.2", "0.3")

    test = swell.twins_dry(bench, list(zip(pressures, swells, strict=True))).do("finish")

    assert 0.23 <= float(test["result"]["swelling_pressure_mpa"]) <= 0.27
    assert f"at {left_out} MPa" in doubts(test)["doubt.twin-left-out"]["fact"]


def test_a_wrong_zero_is_doubted_in_the_first_half_hour(bench):
    test = read(soaked(bench, dial_mm="2.60"), ("Mon 09:05", "3.07"), ("Mon 09:10", "3.08"))

    read(test, ("Mon 09:30", "3.11"))

    assert doubts(test)["doubt.sudden-start"]["suspects"] == [2]


def test_appendix_4_has_a_smoothed_swell_and_the_swell_from_soaking(bench):
    rows = pages(imported(bench, "one-bad-twin")).rows("Working")

    # The twin at 0.05 MPa settled by 0.06 mm and ended at −0.05 mm. Its neighbours give 0.04–0.05.
    _, _, _, by_curve, measured, soaking, *_ = rows[2].split("|")
    assert (measured, soaking) == ("-0.002", "0.000")
    assert 0.04 <= float(by_curve) <= 0.05
