import json
import subprocess
import sys
from queue import SimpleQueue
from threading import Event, Thread

import pytest

from support.bench import Bench
from support.storage import race, sql, wetted_clay


@pytest.fixture
def test(bench):
    return wetted_clay(bench)


def test_curing_rings_once_when_it_is_due_and_not_before(bench, test):
    assert bench.rung("Tue 04:59:59") == []

    (timer,) = bench.rung("Tue 05:00")

    assert (timer["test"], timer["step"], timer["late"]) == (test.id, "layer", False)
    assert timer["due"] == "2026-03-03T05:00:00+03:00"
    bench.lab.note(test.id, "a later event does not set it again")
    assert bench.rung("Tue 06:00") == []


def test_a_missed_timer_rings_late_after_a_restart_in_the_watchers_language(bench, test):
    bench.lab.remind(test.id, "{шкаф}", after="1h")
    bench.lab.close()
    restarted = Bench(bench.db, lang="ru")

    with restarted.lab:
        timers = restarted.rung("Wed 09:00")

    assert [(t["step"], t["late"]) for t in timers] == [("remind", True), ("layer", True)]
    assert timers[0]["message"] == "Напоминание: {шкаф}"


def test_a_step_that_is_done_rings_for_nobody_until_it_is_undone(bench, test):
    test.do("mould", mass_g="2027", volume_cm3="1000").do("layer", at="Tue 05:00")
    assert bench.rung() == []

    bench.lab.undo(test.id, reason="wrong test")

    assert [timer["step"] for timer in bench.rung()] == ["layer"]


def test_the_timer_of_an_undone_step_is_gone(bench, test):
    bench.lab.undo(test.id, reason="wrong test")

    assert bench.rung("Wed 09:00") == []


def test_a_timer_moves_with_a_corrected_time(bench, test):
    bench.lab.correct(test.id, 6, {"at": "16:00"}, reason="entered late")

    assert bench.rung("Tue 03:59") == []
    assert [timer["due"] for timer in bench.rung("Wed 09:00")] == ["2026-03-03T04:00:00+03:00"]


def test_a_cancelled_test_is_silent_until_it_is_reopened(bench, test):
    bench.lab.cancel(test.id, reason="spilt")
    assert bench.rung("Tue 05:00") == []

    bench.lab.reopen(test.id, reason="it was another")

    assert len(bench.rung()) == 1


def test_a_delivery_is_in_the_history_and_does_not_raise_the_version(bench, test):
    (timer,) = bench.rung("Tue 05:10")

    (delivery,) = bench.lab.history(test.id)["deliveries"]

    assert (delivery["key"], delivery["recorded_at"]) == (timer["key"], "2026-03-03T05:10:00+03:00")
    assert bench.lab.note(test.id, "no conflict", expect_version=6)["version"] == 7
    assert bench.lab.verify()["ok"]


def test_a_timer_that_one_watcher_is_ringing_is_not_rung_by_another(bench, test):
    other, heard = Bench(bench.db), []
    bench.clock.set("Tue 05:00")

    with other.lab:
        bench.lab.watch(lambda timer: heard.append(other.rung("Tue 05:00:29")), once=True)

    assert heard == [[]]


def test_racing_watchers_ring_each_timer_once(bench, test):
    for minutes in range(1, 30):
        bench.lab.remind(test.id, "oven", after=f"{minutes}m")
    script = (
        "from datetime import UTC, datetime\n"
        "from soillab.adapters.store.read_models import timers\n"
        "timers.BATCH, keys = 2, []\n"
        "lab = Laboratory(sys.argv[1], by='w', clock=lambda: datetime(2026, 4, 1, tzinfo=UTC))\n"
        "lab.watch(lambda timer: keys.append(timer['key']), once=True)\n"
        "print(json.dumps(keys))"
    )

    one, other = race(script, 2, bench.db)

    assert len(one + other) == len({*one, *other}) == 30
    assert len(bench.lab.history(test.id)["deliveries"]) == 30


def test_the_timer_of_a_watcher_that_died_rings_when_its_claim_runs_out(bench, test):
    script = (
        "import os, sys\n"
        "from datetime import UTC, datetime\n"
        "from soillab import Laboratory\n"
        "lab = Laboratory(sys.argv[1], by='w', clock=lambda: datetime(2026, 3, 3, 2, tzinfo=UTC))\n"
        "lab.watch(lambda timer: os._exit(9), once=True)"
    )
    assert subprocess.run([sys.executable, "-c", script, bench.db]).returncode == 9

    assert bench.rung("Tue 05:00:29") == []
    assert len(bench.rung("Tue 05:00:31")) == 1


def test_a_claim_made_before_the_clock_was_set_back_does_not_hold(bench, test):
    sql(bench.db, "UPDATE timers SET claimed_until = '2031-01-01 00:00:00.000000'")

    assert len(bench.rung("Tue 05:00")) == 1


def test_a_bell_that_fails_leaves_its_timer_and_the_later_ones_to_ring(bench, test):
    for text in ("first", "second"):
        bench.lab.remind(test.id, text, after="1h")
    bench.clock.set("Tue 05:00")

    def ring(timer):
        if "second" in timer["message"]:
            raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        bench.lab.watch(ring, once=True)

    second, curing = bench.rung()
    assert (second["message"], curing["step"]) == ("Reminder: second", "layer")


def test_a_running_watch_sees_a_timer_that_another_connection_sets(bench, test):
    ringer, heard, stop = Bench(bench.db), SimpleQueue(), Event()
    ringer.clock.set("Tue 05:00")
    thread = Thread(target=lambda: ringer.lab.watch(heard.put, stop=stop))
    thread.start()
    try:
        assert heard.get(timeout=60)["step"] == "layer"
        bench.lab.remind(test.id, "oven", after="1h")
        assert heard.get(timeout=60)["message"] == "Reminder: oven"
    finally:
        stop.set()
        thread.join()
        ringer.lab.close()


def test_an_imported_record_rings_only_the_reminders_that_are_still_ahead(
    bench, test, new_bench, tmp_path
):
    bench.lab.remind(test.id, "long past", after="1h")
    bench.lab.remind(test.id, "ahead", after="5h")
    record, other = tmp_path / "record.jsonl", new_bench()
    record.write_text("\n".join(map(json.dumps, bench.lab.export(test.id))), encoding="utf-8")
    other.clock.set("Mon 20:00")

    other.lab.import_files(record)
    other.lab.rebuild()

    assert [timer["message"] for timer in other.rung("Mon 23:00")] == ["Reminder: ahead"]
