import pytest

from soillab import Refusal
from support import standard


def refused(call, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        call(*arguments, **options)
    return caught.value


def version_of(test, step):
    return max(e["version"] for e in test.lab.history(test.id)["events"] if e["step"] == step)


def test_a_correction_changes_the_result_and_the_history_shows_both_values(bench):
    test = standard.weighed(bench, density="1.800")
    weighing = version_of(test, "weigh")

    bench.lab.correct(test.id, weighing, {"mass_g": "3 850,0"}, reason="misread")

    assert test["points"][0]["wet_density"] == "1.850"
    *earlier, last = bench.lab.history(test.id)["events"]
    assert [(c["before"], c["after"]) for c in last["changes"]] == [("3800.000", "3850.0")]
    assert (last["reason"], earlier[-1]["corrected_by"]) == ("misread", [weighing + 1])
    assert bench.lab.result(test.id, as_of=weighing)["points"][0]["wet_density"] == "1.800"


def test_a_correction_is_judged_as_a_new_step_would_be(bench):
    test = standard.received(bench)
    mend = bench.lab.correct

    assert refused(mend, test.id, 2, {"mass_g": "-1"}, reason="r").kind == "invalid"
    assert refused(mend, test.id, 2, {"mass_g": "9000"}, reason="r").clause == "6.1.1"
    assert refused(mend, test.id, 2, {"mass_g": "12500"}, reason=" ").field == "reason"
    assert refused(mend, test.id, 2, {"mass_g": "12000"}, reason="r").code == "test.nothing-changes"
    assert refused(mend, test.id, 9, {"mass_g": "1"}, reason="r").code == "test.not-a-standing-step"
    mend(test.id, 2, {"mass_g": "9000"}, reason="r", deviation="all there was")
    assert [f["deviation"] for f in test.findings] == ["all there was"]


def test_a_correction_may_not_make_a_later_step_impossible(bench):
    test = standard.weighed(bench)

    refusal = refused(
        bench.lab.correct, test.id, version_of(test, "mould"), {"mass_g": "3900"}, reason="r"
    )

    assert (refusal.kind, refusal.code) == ("invalid", "test.knock-on")


def test_a_corrected_time_moves_the_wait_and_may_give_a_later_step_a_finding(bench):
    test = standard.ready(bench).do("wet", at="Mon 17:00", target_pct=12)
    wetting = test.version
    test.do("layer", at="Tue 05:00")

    bench.lab.correct(test.id, wetting, {"at": "02.03.2026 18:00"}, reason="wrong hour")

    assert [(f["clause"], f["deviation"]) for f in test.findings] == [("6.1.13", None)]


def test_undo_goes_back_step_by_step_and_never_past_the_start(bench):
    test = standard.dried(bench)

    assert bench.lab.undo(test.id, reason="wrong test")["state"] == "drying"
    assert bench.lab.undo(test.id, reason="wrong test")["state"] == "receiving"
    assert refused(bench.lab.undo, test.id, reason="r").code == "test.nothing-to-undo"
    events = bench.lab.history(test.id)["events"]
    assert [event.get("withdrawn_by") for event in events] == [None, 5, 4, None, None]


def test_a_cancelled_test_takes_no_step_and_rings_no_timer_until_it_is_reopened(bench):
    test = standard.ready(bench).do("wet", target_pct=12)
    bench.lab.cancel(test.id, reason="wrong sample")

    assert test.refused("layer", at="Wed 09:00").code == "test.cancelled"
    assert (bench.rung(), bench.lab.next()["tests"]) == ([], [])
    assert bench.lab.reopen(test.id, reason="it was the right one")["state"] == "curing"
    assert [timer["step"] for timer in bench.rung()] == ["layer"]


def test_a_reopened_test_has_no_result_until_it_is_finished_again(bench):
    test = standard.finished(bench)
    assert test.refused("wet", target_pct=22).code == "test.finished"

    assert bench.lab.reopen(test.id, reason="one more point")["result"] is None
    assert test.do("finish")["result"]["max_dry_density"] == "1.72"


def test_a_repeated_key_returns_the_first_answer_and_records_nothing(bench):
    test = standard.received(bench)
    first = bench.lab.do(test.id, "dry", key="k")
    test.wait(hours=1).do("sieve", total_g=10000, on_10_g=600)

    assert bench.lab.do(test.id, "dry", key="k", expect_version=2) == first
    assert test.version == 4


def test_a_stale_writer_is_told_who_came_first(bench):
    test = standard.received(bench)

    refusal = refused(bench.lab.do, test.id, "dry", expect_version=1)

    assert (refusal.kind, test.version) == ("conflict", 2)
    assert "tech1" in refusal.message


def test_an_entry_over_fifteen_minutes_after_its_step_is_marked_late(bench):
    test = standard.started(bench)
    bench.clock.set("Mon 10:00")
    bench.lab.do(test.id, "receive", {"mass_g": 7000, "has_over_10mm": "нет"}, at="09:44")
    bench.lab.do(test.id, "dry", at="09:45")

    assert [e["late"] for e in bench.lab.history(test.id)["events"]] == [False, True, False]
    assert refused(bench.lab.do, test.id, "sieve", at="10:01").code == "rule.in-the-future"


def test_as_of_a_time_shows_what_the_store_held_then(bench):
    test = standard.received(bench)
    bench.clock.set("Mon 15:00")
    bench.lab.do(test.id, "dry", at="10:00")

    assert bench.lab.result(test.id, as_of="14:59")["state"] == "drying"
    assert bench.lab.result(test.id, as_of="15:00")["state"] == "sieving"
    states = [frame["test"]["state"] for frame in bench.lab.replay(test.id)["events"]]
    assert states == ["receiving", "drying", "sieving"]


def test_a_wait_is_real_time_across_a_clock_change(new_bench):
    bench = new_bench(tz="Europe/Berlin")
    test = standard.ready(bench).do("wet", at="2026-03-28T20:00:00+01:00", target_pct=12)

    assert test.prompt("layer")["not_before"] == "2026-03-29T09:00:00+02:00"
    assert test.refused("layer", at="2026-03-29T08:59:00+02:00").clause == "6.1.13"


def test_a_step_can_be_previewed_and_judged_without_being_stored(bench):
    test = standard.ready(bench, air_dry="2.0")
    version = test.version

    # 2550 g at 2 % hold 2500 g of dry soil, and 8 % of that is 200 g.
    preview = bench.lab.preview(test.id, "wet", {"target_pct": "10", "portion_g": "2550"})
    judged = bench.lab.consider(test.id, "wet", {"target_pct": "10", "portion_g": "2,55"})

    assert preview["suggested"]["water_g"] == "200.0"
    assert [finding["kind"] for finding in judged["findings"]] == ["unlikely"]
    assert test.version == version


def test_the_worklist_puts_overdue_before_due_before_waiting(bench):
    overdue = standard.ready(bench, "fine-sand").do("wet", target_pct=6)
    waiting = standard.ready(bench).do("wet", target_pct=12)
    due = standard.started(bench)
    bench.clock.set("Mon 12:00")

    assert [test["id"] for test in bench.lab.next()["tests"]] == [overdue.id, due.id, waiting.id]
