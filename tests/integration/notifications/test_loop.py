from contextlib import contextmanager
from datetime import timedelta
from queue import SimpleQueue
from threading import Event, Thread

import pytest

from soillab.adapters.notifications.background import Watch
from soillab.adapters.notifications.jobs import Job, Scheduler
from soillab.adapters.store.read_models.timers import TimerTable
from soillab.domain.core.objections import failure
from soillab.workflows.services.timers import Ringer
from support.storage import race


@contextmanager
def serving(bench, **options):
    loop = Watch(bench.lab._session, address="http://127.0.0.1:8000/", **options)
    loop.start()
    try:
        yield loop
    finally:
        loop.stop()


def terminal(bench, heard):
    return Ringer(bench.lab._session, lambda timer: heard.append(timer.step))


def server(bench):
    return Ringer(bench.lab._session, None)


def test_a_hanging_channel_delays_no_other_channel_and_no_timer(bench, test, hook, other_hook):
    bench.lab.add_channel("a hanging one", other_hook.url)
    bench.lab.add_channel("hook", hook.url)
    other_hook.answering.clear()
    bench.clock.set("Tue 05:00")

    with serving(bench) as loop:
        other_hook.next()
        assert hook.next()["link"] == "http://127.0.0.1:8000/tests/26-0001"
        bench.lab.remind(test.id, "oven", after=timedelta(0))
        assert "oven" in hook.next()["message"]
        assert not loop.stalled()
        other_hook.answering.set()

    assert loop.stalled()


def test_a_running_watch_sends_too(bench, test, hook):
    bench.lab.add_channel("hook", hook.url)
    bench.clock.set("Tue 05:00")
    stop = Event()
    thread = Thread(target=lambda: bench.lab.watch(lambda timer: None, stop=stop))
    thread.start()
    try:
        assert hook.next()["message"].endswith("soillab run 26-0001")
    finally:
        stop.set()
        thread.join()


def test_the_loop_stalls_while_the_store_fails_and_then_goes_on(bench, test, hook, monkeypatch):
    bench.lab.add_channel("hook", hook.url)
    bench.clock.set("Tue 05:00")
    seconds, tries = [0], SimpleQueue()

    def broken(*arguments):
        tries.put(None)
        raise RuntimeError

    with monkeypatch.context() as patch:
        patch.setattr(TimerTable, "next_due", broken)
        with serving(bench, seconds=lambda: seconds[0]) as loop:
            tries.get(timeout=60)
            seconds[0] = 90
            assert not loop.stalled()
            seconds[0] = 91
            assert loop.stalled()
            patch.undo()
            assert hook.next()["test"] == test.id


def test_a_failure_is_told_once_a_spell():
    stop, told, outcomes = Event(), [], [failure("a.1"), failure("a.2"), None, failure("a.3")]

    def work():
        if len(outcomes) == 1:
            stop.set()
        if error := outcomes.pop(0):
            raise error

    Scheduler(
        [Job("work", work, timedelta(seconds=0.01), in_callers_thread=True)], told.append
    ).run(stop)

    assert [error.code for error in told] == ["a.1", "a.3"]


@pytest.mark.parametrize("now", ["Tue 04:00", "Wed 09:00"], ids=["as it was", "later set back"])
def test_what_a_server_rang_sounds_in_one_running_watch(bench, test, now):
    bench.clock.set(now)
    heard = []
    watches = [terminal(bench, heard), terminal(bench, heard)]
    bench.clock.set("Tue 05:00")

    server(bench).ring_due()
    for watch in watches:
        watch.ring_due()
        watch.echo()

    assert heard == ["layer"]
    assert len(bench.lab.history(test.id)["deliveries"]) == 1


def test_a_watch_started_afterwards_does_not_repeat_the_server(bench, test):
    bench.clock.set("Tue 05:00")
    server(bench).ring_due()
    bench.clock.set("Tue 05:01")
    heard = []

    terminal(bench, heard).echo()

    assert heard == bench.rung() == []


@pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])
def test_racing_processes_send_each_message_once(bench, hook):
    bench.lab.add_channel("hook", hook.url)
    for _ in range(12):
        bench.lab.remind(bench.start("standard-compaction", soil="clay").id, "oven", after="1h")
    bench.clock.set("Mon 10:00")
    server(bench).ring_due()
    script = (
        "from datetime import UTC, datetime\n"
        "lab = Laboratory(sys.argv[1], by='w', clock=lambda: datetime(2026, 3, 3, tzinfo=UTC))\n"
        "print(json.dumps(lab.watch(print, once=True)))"
    )

    race(script, 2, bench.db)

    assert len(hook.got) == len({posted["key"] for posted in hook.got}) == 12
