"""A connected gauge records by itself."""

import pytest

from support import swell
from support.instruments import millimetres


@pytest.fixture
def gauge(bench, connect):
    return connect(bench.lab, "G", "gauge", "mitutoyo", answer=millimetres("3.00"))


@pytest.fixture
def test(bench, gauge):
    return swell.soaked(bench, dial_mm="@G")


def pass_time(bench, gauge, *course):
    """Returns the steps that were rung for."""
    rung = []
    for minutes, dial in course:
        bench.clock.advance(minutes=minutes)
        gauge.answer = millimetres(dial)
        rung += (timer["step"] for timer in bench.rung())
    return rung


FIRST_HOUR = ((5, "3.10"), (5, "3.14"), (20, "3.22"), (30, "3.30"))


def test_it_keeps_the_schedule_and_the_night_and_rings_when_the_specimen_is_stable(
    bench, gauge, test
):
    rung = pass_time(bench, gauge, *FIRST_HOUR, (120, "3.50"), (120, "3.60"), *[(60, "3.65")] * 19)

    taken = [each for each in bench.lab.history(test.id)["events"] if each["step"] == "reading"]
    assert " ".join(each["at"][11:16] for each in taken) == (
        "09:05 09:10 09:30 10:00 12:00 14:00 16:00 18:00 20:00 22:00 00:00 02:00 04:00 06:00 08:00"
    )
    assert {
        (each["by"], each["proof"], each["readings"]["dial_mm"]["instrument"]) for each in taken
    } == {("G", "instrument", "G")}
    assert (rung, test.findings) == (["drain"], [])
    assert bench.lab.review(test.id)["performers"] == ["tech1"]


@pytest.mark.parametrize(
    ("then", "code"),
    [((600, "3.60"), "gauge.gap"), ((120, "4.30"), "gauge.jump"), ((120, "0.02"), "gauge.zeroed")],
)
def test_a_gap_a_jump_and_a_zeroed_gauge_are_findings(bench, gauge, test, then, code):
    pass_time(bench, gauge, *FIRST_HOUR, (120, "3.45"), (120, "3.50"), then)

    assert [each for each in test.codes if each.startswith("gauge.")] == [code]


def test_a_reset_entered_afterwards_mends_a_zeroed_gauge(bench, gauge, test):
    pass_time(bench, gauge, *FIRST_HOUR, (120, "0.10"))

    bench.lab.do(test.id, "dial-reset", {"dial_mm": "0"}, at="10:05")

    assert "gauge.zeroed" not in test.codes and test["provisional"]["free_swell"] == "0.035"


def test_when_the_gauge_fails_the_bench_is_rung_instead(bench, gauge, test, caplog):
    pass_time(bench, gauge, *FIRST_HOUR)
    gauge.unplug()

    assert pass_time(bench, gauge, (125, "3.4")) == ["reading"]
    assert "G cannot be reached" in caplog.text


def test_a_gauge_that_was_moved_to_another_specimen_serves_only_that(bench, gauge, test):
    bench.clock.advance(minutes=1)
    later = (
        swell.free(bench)
        .do("specimen", **swell.SMALL, equipment="G")
        .do("soak", correction_mm="0.05")
    )

    pass_time(bench, gauge, (6, "3.10"))

    assert (test.version, later.version) == (3, 4)
