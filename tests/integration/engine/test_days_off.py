"""Holidays that are declared late, ranges of dates, and a short day."""

import pytest

from soillab import Refusal
from support import swell
from support.clock import moment
from support.records import as_file

WEEK = [f"2027-01-0{day}" for day in range(1, 9)]


def due(test):
    return moment(test.prompt("reading")["not_before"])


def read_on_monday_evening(bench):
    return swell.read(swell.soaked(bench, "Mon 16:50"), ("Mon 18:00", "3.20"))


@pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])
def test_a_running_test_follows_holidays_that_are_declared_later(bench):
    test = read_on_monday_evening(bench)
    assert due(test) == moment("Tue 09:00")

    bench.lab.settings({"holidays": "03.03.2026-04.03.2026"})

    assert due(test) == moment("Thu 09:00")
    assert bench.rung("Wed 23:00") == []
    assert bench.lab.history(test.id)["events"][-1]["step"] == "days-off"


def test_a_holiday_declared_afterwards_excuses_its_readings_and_is_not_forgotten(bench):
    times = ("Mon 16:55", "Mon 17:00", "Mon 17:20", "Mon 17:50", "Mon 18:00", "Wed 09:00")
    test = swell.read(
        swell.soaked(bench, "Mon 16:50"), *((at, f"3.{n}0") for n, at in enumerate(times, 1))
    )
    assert test.codes == ["swell.readings-missed"]

    bench.lab.settings({"holidays": "03.03.2026"})
    assert test.codes == []

    bench.lab.settings({"holidays": "01.01.2027"})
    assert test.codes == []


def test_the_days_travel_with_the_record(new_bench):
    here, there = new_bench(), new_bench()
    test = read_on_monday_evening(here)
    here.lab.settings({"holidays": "03.03.2026"})

    (copy,) = there.imported(as_file(here.lab.export(test.id)))

    assert due(copy) == moment("Wed 09:00")


def test_a_finished_test_is_left_alone(bench):
    test = swell.drained(bench).do("dry-mass", "Tue 16:00", mass_g=80, constant=True).do("finish")
    version = test.version

    bench.lab.settings({"holidays": "02.03.2026"})

    assert test.version == version


@pytest.mark.parametrize(
    "typed",
    [
        "01.01.2027-08.01.2027",
        "01.01.2027 – 08.01.2027",
        "с 01.01.2027 по 08.01.2027",
        "1-8.01.2027",
        "01.01-08.01.2027",
        "2027-01-01..2027-01-08",
        "2027-01-01 - 2027-01-08",
        "01.01.2027..06.01.2027; 07.01.2027, 08.01.2027",
    ],
)
def test_a_range_of_dates_is_every_day_in_it(bench, typed):
    assert bench.lab.settings({"holidays": typed})["settings"]["holidays"] == WEEK


@pytest.mark.parametrize("typed", ["08.01.2027-01.01.2027", "01.01.2027-01.01.2127"])
def test_a_range_that_runs_backwards_or_for_years_is_refused(bench, typed):
    with pytest.raises(Refusal) as caught:
        bench.lab.settings({"holidays": typed})

    assert caught.value.code == "input.not-a-range"


@pytest.mark.parametrize(
    "typed",
    [
        "9-18; fri 9-16:45",
        "пн-чт 9:00-18:00, пт 9:00-16:45",
        "9-18; пятница: с 9 до 16.45",
        "9-18; 06.03.2026 9-16:45",
    ],
)
def test_a_short_friday_ends_early(bench, typed):
    stored = bench.lab.settings({"working_hours": typed})["settings"]["working_hours"]
    test = swell.read(swell.soaked(bench), ("Thu 09:00", "3.5"))
    assert due(test) == moment("Thu 18:00")

    assert due(swell.read(test, ("Fri 09:00", "3.6"))) == moment("Fri 16:45")
    assert bench.lab.settings({"working_hours": stored})["settings"]["working_hours"] == stored
