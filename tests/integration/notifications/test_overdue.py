"""A step is overdue 30 minutes after its time; the head is told 30 minutes after that."""

import pytest

from support.storage import RECEIVED


@pytest.fixture
def head(bench, hook):
    bench.lab.add_channel("head", hook.url, audience="head")
    return hook


def cured(bench, wetted):
    """Clay cures for 12 hours (GOST 22733, 6.1.13)."""
    test = bench.start("standard-compaction", at="Mon 00:00", soil="clay")
    test.do("receive", **RECEIVED).do("dry").do("mould", mass_g="2027", volume_cm3="1000")
    test.do("sieve", total_g="7000", on_10_g="0", on_5_g="0").do("moisture", moisture_pct="3.0")
    return test.do("wet", at=wetted, target_pct="12", portion_g="2500")


def told_by(bench, head, *times):
    counts = []
    for at in times:
        bench.rung(at)
        counts.append(len(head.got))
    return counts


@pytest.mark.parametrize(
    ("wetted", "due", "not_yet", "told"),
    [
        ("Mon 01:00", "Mon 13:00", "Mon 13:59", "Mon 14:00"),
        ("Mon 17:00", "Tue 05:00", "Tue 09:29", "Tue 09:30"),
        ("Mon 05:15", "Mon 17:15", "Tue 08:59", "Tue 09:00"),
        ("Fri 17:00", "Sat 05:00", "Mon+1 09:29", "Mon+1 09:30"),
    ],
    ids=["by day", "at night", "at closing time", "at the weekend"],
)
def test_the_head_is_told_once_in_working_hours(bench, head, wetted, due, not_yet, told):
    cured(bench, wetted)

    assert told_by(bench, head, due, not_yet, told, "Fri+1 12:00") == [0, 0, 1, 1]
    assert head.got[0]["title"] == "Overdue: test 26-0001 · sample 114"


def test_a_watch_that_comes_back_at_night_does_not_wake_the_head(bench, head):
    cured(bench, "Mon 01:00")

    assert told_by(bench, head, "Mon 23:00", "Tue 09:00") == [0, 1]


def test_a_holiday_is_waited_out(bench, head):
    cured(bench, "Mon 17:00")
    bench.lab.settings({"holidays": "03.03.2026"})

    assert told_by(bench, head, "Tue 12:00", "Wed 09:30") == [0, 1]


@pytest.mark.parametrize("way", ["done", "cancelled"])
def test_the_head_is_not_told_of_what_was_settled_meanwhile(bench, head, way):
    test = cured(bench, "Mon 01:00")
    bench.rung("Mon 13:45")

    test.do("layer") if way == "done" else bench.lab.cancel(test.id, reason="spilt")

    assert told_by(bench, head, "Mon 14:00", "Tue 12:00") == [0, 0]


@pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])
def test_a_changed_delay_applies_to_a_step_that_already_waits(bench, head):
    cured(bench, "Mon 01:00")
    bench.lab.change_notifying(delay="4h")
    bench.rung("Mon 13:00")

    bench.lab.change_notifying(delay="60")

    assert told_by(bench, head, "Mon 14:29", "Mon 14:30") == [0, 1]


def test_the_bench_is_not_sent_the_heads_message(bench, head, other_hook):
    bench.lab.add_channel("bench", other_hook.url)
    cured(bench, "Mon 01:00")

    told_by(bench, head, "Mon 13:00", "Mon 14:00")

    assert [[m["kind"] for m in each.got] for each in (other_hook, head)] == [["due"], ["overdue"]]


def test_tins_that_fall_due_minutes_apart_are_one_message_to_the_head(bench, head):
    test = cured(bench, "Mon 17:00")
    bench.clock.set("Tue 09:00")
    test.do("layer").do("layer").do("layer").do("trim", excess_mm="5")
    test.do("weigh", mass_g="3900")
    for tin in (1, 2, 3):
        test.wait(minutes=2).do("tin", tin=str(tin), empty_g="20", wet_g="60")

    counts = told_by(bench, head, "Tue 14:10", "Tue 15:02", "Tue 15:04", "Tue 15:06", "Wed 12:00")

    assert counts == [0, 1, 1, 1, 1]
    assert head.got[0]["message"].count("Due ") == 3
