from datetime import timedelta

import pytest

from soillab import Refusal
from soillab.domain.core.settings import Settings
from support.clock import moment

HOURS = timedelta(hours=1)


def calendar(**settings):
    return Settings(zone="Europe/Moscow", **settings).calendar


@pytest.mark.parametrize(
    ("at", "settings", "working"),
    [
        ("Mon 08:59", {}, "Mon 09:00"),
        ("Mon 18:00", {}, "Mon 18:00"),
        ("Mon 18:01", {}, "Tue 09:00"),
        ("Fri 18:01", {}, "Mon+1 09:00"),
        ("Fri 18:01", {"holidays": ["2026-03-09"]}, "Tue+1 09:00"),
        ("Fri 18:01", {"extra_working_days": ["2026-03-07"]}, "Sat 09:00"),
        ("Mon 17:01", {"working_hours": "08:00-17:00"}, "Tue 08:00"),
    ],
)
def test_the_next_working_time_follows_hours_days_and_holidays(at, settings, working):
    assert calendar(**settings).next_working(moment(at)) == moment(working)


def test_a_window_that_opens_as_the_day_ends_is_warned_of_with_the_next_good_time():
    advice = calendar().window_advice(moment("Mon 16:00"), 2 * HOURS, 3 * HOURS)

    assert advice.key == "calendar.missed"
    assert advice.params["way_on"].params == {
        "first": moment("Tue 09:00"),
        "latest": moment("Tue 15:45"),
    }


def test_while_there_is_time_the_latest_good_time_is_named():
    advice = calendar().window_advice(moment("Mon 10:00"), 2 * HOURS, 3 * HOURS)

    assert (advice.key, advice.params) == ("calendar.latest", {"latest": moment("Mon 15:45")})


def test_an_overnight_window_is_fine_on_thursday_and_lost_on_friday():
    assert calendar().window_advice(moment("Thu 10:00"), 12 * HOURS, 24 * HOURS) is None
    advice = calendar().window_advice(moment("Fri 10:00"), 12 * HOURS, 24 * HOURS)
    assert advice.params["way_on"].params["first"] == moment("Mon+1 09:15")


def test_hours_and_days_are_typed_in_either_language(bench):
    typed = {"working_hours": "8 – 16.30", "working_days": "пн-ср; Sat", "holidays": "9.3.2026"}

    settings = bench.lab.settings(typed)["settings"]

    assert [settings[name] for name in typed] == [
        "08:00-16:30",
        ["mon", "tue", "wed", "sat"],
        ["2026-03-09"],
    ]


@pytest.mark.parametrize(
    "typed", [{"working_hours": "18-9"}, {"working_hours": "9"}, {"working_days": "mon wed"}]
)
def test_a_calendar_that_cannot_be_is_refused(bench, typed):
    with pytest.raises(Refusal) as caught:
        bench.lab.settings(typed)

    assert caught.value.field in typed


def test_a_test_keeps_the_settings_that_it_started_with(bench):
    test = bench.start("standard-compaction", soil="clay")
    bench.lab.settings({"constant_mass_g": "0,05"})

    assert bench.lab.history(test.id)["events"][0]["settings"]["constant_mass_g"] == "0.02"
