"""The schedule, stability and the end of swelling: clauses 4.3 to 4.5."""

from datetime import datetime
from itertools import islice

import pytest

from soillab.domain.core.settings import Settings
from soillab.domain.standards.gost_24143_80.swell.schedule import due_times
from support.clock import moment
from support.swell import SMALL, drained, finding, free, read, soaked, steps, swollen

DRAIN = {"mass_g": 93, "height_mm": "10.8"}
FIRST_HOUR = [(f"Mon {at}", "3.10") for at in ("09:05", "09:10", "09:30", "10:00")]


def schedule(since, count, **settings):
    calendar = Settings().changed({"zone": "Europe/Moscow", **settings}).calendar
    due = islice(due_times(calendar, moment(since)), count)
    return ", ".join(f"{at.astimezone(calendar.zone):%d %H:%M}" for at in due)


def test_readings_fall_due_in_the_first_hour_then_every_two_then_twice_a_day():
    assert schedule("Mon 09:35", 11) == (
        "02 09:40, 02 09:45, 02 10:05, 02 10:35, 02 12:35, 02 14:35, 02 16:35, 02 18:00, "
        "03 09:00, 03 18:00, 04 09:00"
    )


def test_the_end_of_the_day_falls_due_once_when_two_hours_end_there():
    assert schedule("Mon 15:00", 6).endswith("02 16:00, 02 18:00, 03 09:00")


def test_the_first_hour_runs_past_closing_and_the_weekend_and_a_holiday_are_skipped():
    assert schedule("Fri 17:30", 6, holidays=["2026-03-09"]) == (
        "06 17:35, 06 17:40, 06 18:00, 06 18:30, 10 09:00, 10 18:00"
    )


def test_a_worked_saturday_has_its_readings():
    assert schedule("Fri 17:30", 5, extra_working_days=["2026-03-07"]).endswith("07 09:00")


def test_across_a_clock_change_the_day_keeps_its_hours_and_16_h_are_real(new_bench):
    bench = new_bench(tz="Europe/Berlin")
    test = soaked(bench, "2026-03-27T17:00+01:00")
    read(test, ("2026-03-28T17:00+01:00", "3.85"), ("2026-03-29T09:00+02:00", "3.85"))

    assert test.prompt("reading")["not_before"] == "2026-03-30T09:00:00+02:00"
    assert test.refused("drain", **DRAIN).clause == "4.4"
    assert steps(read(test, ("2026-03-29T10:00+02:00", "3.85"))) == ["drain"]


@pytest.mark.parametrize(
    ("at", "good"),
    [
        ("Mon 17:00", None),
        ("Mon 17:01", "2026-03-03 09:00 to 2026-03-03 17:00"),
        ("Tue 08:00", "2026-03-03 09:00"),
        ("Fri 17:30", "2026-03-09 09:00"),
    ],
)
def test_the_prompt_warns_when_the_first_hour_would_be_outside_working_hours(bench, at, good):
    advice = free(bench).do("specimen", at, **SMALL).prompt("soak")["advice"]

    assert good in advice if good else advice is None


@pytest.mark.parametrize(("at", "missed"), [("Mon 09:09", False), ("Mon 09:10", True)])
def test_a_reading_is_missed_once_the_next_falls_due(bench, at, missed):
    assert read(soaked(bench), (at, "3.10")).codes == ["swell.readings-missed"] * missed


def test_many_missed_readings_make_one_short_finding(bench):
    (found,) = read(soaked(bench), ("Wed 09:00", "3.85")).findings

    assert found["clause"] == "4.3"
    assert "10 readings" in found["message"] and len(found["message"]) < 120


def test_a_reading_entered_late_takes_its_place_and_clears_the_finding(bench):
    test = read(soaked(bench), ("Mon 09:10", "3.15"))

    bench.lab.do(test.id, "reading", {"dial_mm": "3.10"}, at="09:05")

    assert (test.codes, test["points"][0]["swell"]) == ([], "0.010")


@pytest.mark.parametrize(("at", "due"), [("Mon 11:35", "Mon 12:00"), ("Mon 11:36", "Mon 14:00")])
def test_a_reading_a_little_early_counts_for_the_time_that_is_near(bench, at, due):
    test = read(soaked(bench), *FIRST_HOUR, (at, "3.20"))

    assert datetime.fromisoformat(test.prompt("reading")["not_before"]) == moment(due)


def test_nothing_is_missed_while_a_stable_specimen_waits_to_be_drained(bench):
    test = swollen(bench)
    before = finding(test, "swell.readings-missed")

    assert finding(test.do("drain", "Fri 10:00", **DRAIN), "swell.readings-missed") == before


def test_each_reading_rings_once_even_after_one_is_passed_over(bench):
    test = soaked(bench)

    assert bench.rung("Mon 09:04") == []
    assert [timer["step"] for timer in bench.rung("Mon 09:05")] == ["reading"]
    assert len(bench.rung("Mon 09:10")) == 1
    read(test, ("Mon 09:30", "3.10"))
    assert bench.rung("Mon 09:59") == []


@pytest.mark.parametrize(
    ("readings", "stable"),
    [
        ([("Mon 17:00", "3.84"), ("Tue 09:00", "3.85")], True),
        ([("Mon 17:01", "3.85"), ("Tue 09:00", "3.85")], False),
        ([("Mon 17:00", "3.83"), ("Tue 09:00", "3.85")], False),
        ([("Mon 17:00", "3.85"), ("Mon 18:00", "3.87"), ("Tue 09:00", "3.85")], False),
        ([("Mon 16:00", "3.50"), ("Mon 17:00", "3.85"), ("Tue 09:00", "3.85")], True),
    ],
)
def test_stable_means_at_most_a_hundredth_in_sixteen_hours(bench, readings, stable):
    test = read(soaked(bench), *readings)

    assert steps(test) == ["drain" if stable else "reading"]
    if stable:
        assert test.do("drain", **DRAIN).state == "drying"
    else:
        assert test.refused("drain", **DRAIN).clause == "4.4"


def test_the_prompt_says_when_stability_could_first_show(bench):
    test = read(soaked(bench), ("Mon 14:00", "3.50"), ("Mon 16:00", "3.84"))

    assert "2026-03-03 08:00" in test.prompt("reading")["prompt"]
    assert "this reading will" in read(test, ("Mon 18:00", "3.85")).prompt("reading")["prompt"]


def test_a_soil_that_does_not_swell_soaks_for_three_days(bench):
    # 3.06 − 3.00 − 0.05 is just 0.001 of the height.
    test = read(soaked(bench), ("Mon 17:00", "3.06"), ("Tue 09:00", "3.06"))

    assert steps(test) == ["reading", "drain"]
    assert test.refused("drain", "Thu 08:59", mass_g=89, height_mm=10).clause == "4.3"
    assert "drain" in [timer["step"] for timer in bench.rung("Thu 09:00")]
    assert test.do("drain", mass_g=89, height_mm=10).state == "drying"


def test_a_soil_that_has_just_begun_to_swell_need_not(bench):
    test = read(soaked(bench), ("Mon 17:00", "3.07"), ("Tue 09:00", "3.07"))

    assert test.do("drain", mass_g=89, height_mm=10).state == "drying"


@pytest.mark.parametrize(
    ("dial", "codes"),
    [
        ("4.50", []),
        ("4.51", ["swell.dial-jump"]),
        ("0.31", ["swell.dial-jump"]),
        ("2.90", []),
        ("2.89", ["swell.fell-in-water"]),
    ],
)
def test_a_dial_that_jumps_or_falls_is_noted(bench, dial, codes):
    assert read(soaked(bench), ("Mon 09:05", dial)).codes == codes


def test_a_reversed_dial_falls_as_the_soil_rises(bench):
    test = read(soaked(bench, dial_reversed=True), ("Mon 09:05", "2.15"))

    assert (test["points"][0]["swell"], test.codes) == ("0.080", [])


def test_a_reading_needs_every_dial_and_a_specimen_in_its_device(bench):
    assert soaked(bench).refused("reading", dial_mm="3;4").code == "swell.dial-count"
    assert drained(bench).refused("reading", dial_mm=3).code == "swell.read-after-drain"


@pytest.mark.parametrize(
    ("slip", "code"),
    [({"height_mm": "11.8"}, "swell.heights-disagree"), ({"mass_g": 83}, "swell.lost-mass")],
)
def test_the_control_measurements_are_set_against_the_dials(bench, slip, code):
    codes = swollen(bench).do("drain", **DRAIN | slip).codes

    assert codes == [code, "swell.readings-missed"]


def test_a_specimen_drained_unread_has_no_swell(bench):
    test = soaked(bench).do("drain", deviation="dial broke", **DRAIN)
    test.do("dry-mass", mass_g=80, constant=True).do("finish")

    assert test["result"]["free_swell"] is None and "swell.never-read" in test.codes


@pytest.mark.parametrize(("outside", "inside"), [("102.9", 103), ("107.1", 107)])
def test_the_oven_is_within_two_degrees_of_105(bench, outside, inside):
    test = drained(bench)

    assert test.refused("dry-mass", mass_g=80, temperature_c=outside).clause == "4.5"
    assert test.do("dry-mass", mass_g=80, temperature_c=inside).state == "drying"


def test_the_soil_is_weighed_until_its_mass_is_constant(bench):
    test = drained(bench)

    assert [timer["step"] for timer in bench.rung("Tue 14:10")] == ["dry-mass"]
    test.do("dry-mass", mass_g="80.05").do("dry-mass", "Tue 16:10", mass_g="80.02")
    assert test.refused("finish").kind == "invalid"
    test.do("dry-mass", "Tue 18:10", mass_g="80.00")
    assert test.refused("dry-mass", mass_g=80).code == "swell.already-dry"
    assert test.do("finish")["result"] == {"free_swell": "0.080", "final_moisture": "0.325"}


def test_a_dish_stays_the_tare_for_later_weighings(bench):
    test = drained(bench).do("dry-mass", mass_g="65.01", tare_g=25).do("dry-mass", mass_g=65)

    assert test["points"][0]["initial_moisture"] == "0.200"


def test_dry_soil_cannot_outweigh_the_specimen_as_it_was_cut(bench):
    assert drained(bench).refused("dry-mass", mass_g="88.01").code == "clay.dry-over-initial"


def test_the_result_and_the_graph_follow_a_corrected_correction(bench):
    test = drained(bench).do("dry-mass", mass_g=80, constant=True).do("finish")

    bench.lab.correct(test.id, 3, {"correction_mm": "0.10"}, reason="other filters")

    assert test["result"]["free_swell"] == "0.075"
    assert test["graph"]["points"] == [["8.00", "0.075"], ["24.00", "0.075"]]
