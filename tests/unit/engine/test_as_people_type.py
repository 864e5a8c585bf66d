from datetime import UTC
from decimal import Decimal

import pytest

from soillab import Refusal
from soillab.adapters.i18n import Words
from soillab.domain.core.fields import Number, Several
from soillab.domain.core.times import Here, read_moment, zone_name
from support.clock import ZONE, moment

HERE = Here(ZONE, moment("Wed 18:00"))  # 4 March 2026


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("14.30", "Wed 14:30"),
        ("в 9,05", "Wed 09:05"),
        ("вчера в 17:05", "Tue 17:05"),
        ("Yesterday at 17.05", "Tue 17:05"),
        ("позавчера, 8-30", "Mon 08:30"),
        ("02.03 14:30", "Mon 14:30"),
        ("2 марта в 14.30", "Mon 14:30"),
        ("02.03.2026 14.30", "Mon 14:30"),
        ("30.12 10:00", "2025-12-30T10:00+03:00"),
        ("05.03 10:00", "Thu 10:00"),
    ],
)
def test_times(typed, meant):
    assert read_moment(typed, HERE) == moment(meant).astimezone(UTC)


@pytest.mark.parametrize(
    "typed", ["03.03", "02.03.26", "2026-03-02", "25.70", "14.3", "31.02 10:00"]
)
def test_what_may_be_a_day_or_is_no_time_is_refused(typed):
    with pytest.raises(Refusal):
        read_moment(typed, HERE)


@pytest.mark.parametrize(
    ("unit", "typed", "meant"),
    [
        ("g", "7250 гр", "7250"),
        ("g", "7 250гр.", "7250"),
        ("g", "7,25 кг", "7250"),
        ("c", "55°", "55"),
        ("c", "55 °С", "55"),
        ("mm", "1,85 см", "18.5"),
        ("cm3", "1000 см3", "1000"),
    ],
)
def test_values_with_their_units(unit, typed, meant):
    assert str(Number(unit, most="99999").read(typed, HERE)) == meant


@pytest.mark.parametrize("typed", ["7250 мм", "7250 мг", "72 г 50", "кг"])
def test_another_unit_is_refused(typed):
    with pytest.raises(Refusal):
        Number("g", most="99999").read(typed, HERE)


@pytest.mark.parametrize("typed", ["4 5,5 6", "4, 5.5, 6", "4  5,5 6 мм", "0,4 0,55 0,6 см"])
def test_several_numbers_apart_by_spaces(typed):
    assert Several(Number("mm", most="99"), 3, 3).read(typed, HERE) == (4, Decimal("5.5"), 6)


@pytest.mark.parametrize(
    ("typed", "zone"),
    [
        ("Москва", "Europe/Moscow"),
        ("г. ростов на дону", "Europe/Moscow"),
        ("Новосибирск", "Asia/Novosibirsk"),
        ("moscow", "Europe/Moscow"),
        ("МСК+2", "+05:00"),
        ("мск-1", "+02:00"),
    ],
)
def test_zones(typed, zone):
    assert zone_name(typed) == zone


def test_initials_take_no_second_full_stop():
    said = Words("ru")("cli.performers", names="Иванова М. С.")

    assert said.endswith("Иванова М. С.")
