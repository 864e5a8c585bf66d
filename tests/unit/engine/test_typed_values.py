from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from soillab.domain.core.arithmetic import round_to
from soillab.domain.core.numbers import read_number
from soillab.domain.core.objections import Refusal
from soillab.domain.core.times import Here, read_day, read_moment, read_span

MOSCOW = Here(ZoneInfo("Europe/Moscow"), datetime(2026, 3, 2, 22, 0, tzinfo=UTC))
BERLIN = Here(ZoneInfo("Europe/Berlin"), datetime(2026, 12, 1, tzinfo=UTC))


def refusal(read, *arguments):
    with pytest.raises(Refusal) as caught:
        read(*arguments)
    return caught.value.objections[0].message.key


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("15,2", "15.2"),
        ("15.20", "15.20"),
        ("1 250", "1250"),
        ("1\u00a0250,5", "1250.5"),
        ("1,250.5", "1250.5"),
        ("1.250,5", "1250.5"),
        ("1,250", "1.250"),
        (",5", "0.5"),
        ("−0,04", "-0.04"),
        (" 7 ", "7"),
        (15.2, "15.2"),
    ],
)
def test_a_number_is_read_as_typed_with_its_trailing_zeros(typed, number):
    assert str(read_number(typed)) == number


@pytest.mark.parametrize(
    "typed",
    ["", "1 25", "15,,2", "1,2,3", "1O", "nan", "inf", "1e999", "٣", "1_000", "n/a", True, [1]],
)
def test_what_is_not_plainly_a_number_is_refused(typed):
    assert refusal(read_number, typed) == "input.not-a-number"


@given(st.decimals(min_value=-(10**6), max_value=10**6, places=3))
def test_any_number_survives_a_decimal_comma_and_grouped_digits(number):
    assert read_number(f"{number:,f}".replace(",", " ").replace(".", ",")) == number


@pytest.mark.parametrize(
    ("value", "rounded"), [("1.845", "1.85"), ("1.835", "1.84"), ("-0.001", "0.00")]
)
def test_a_half_rounds_up_and_zero_has_no_sign(value, rounded):
    assert str(round_to(Decimal(value), "0.01")) == rounded


@pytest.mark.parametrize(
    ("typed", "utc"),
    [
        ("02.03.2026 14:30", "2026-03-02T11:30"),
        ("2.3.26 9:05", "2026-03-02T06:05"),
        ("2026-03-02T14:30:00+05:00", "2026-03-02T09:30"),
        ("00:30", "2026-03-02T21:30"),
        ("вчера 14:30", "2026-03-02T11:30"),
    ],
)
def test_a_time_is_in_the_laboratorys_zone_where_it_is_already_the_third(typed, utc):
    assert read_moment(typed, MOSCOW) == datetime.fromisoformat(utc + "Z")


def test_a_time_that_a_clock_change_skips_or_repeats_is_not_guessed():
    assert refusal(read_moment, "29.03.2026 02:30", BERLIN) == "input.time-skipped"
    assert refusal(read_moment, "25.10.2026 02:30", BERLIN) == "input.time-repeated"
    assert read_moment("2026-10-25T02:30+01:00", BERLIN).hour == 1


def test_a_date_is_read_in_russian_and_refused_where_day_and_month_could_swap():
    assert read_day("«2» марта 2026 г.", MOSCOW) == date(2026, 3, 2)
    assert read_day("25/03/2026", MOSCOW) == date(2026, 3, 25)
    assert refusal(read_day, "02/03/2026", MOSCOW) == "input.date-ambiguous"
    assert refusal(read_day, "30.02.2026", MOSCOW) == "input.not-a-date"


@pytest.mark.parametrize(
    ("typed", "minutes"), [("4h", 240), ("1,5 ч", 90), ("1ч 30мин", 90), ("2d", 2880)]
)
def test_a_length_of_time_is_read_in_both_languages(typed, minutes):
    assert read_span(typed) == timedelta(minutes=minutes)


def test_a_length_of_time_needs_its_unit():
    assert refusal(read_span, "4") == "input.not-a-span"
