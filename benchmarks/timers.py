"""How soon 500 timers ring among 10,000 pending ones, and what the loop costs while it waits.

python benchmarks/timers.py [--pending N] [--due N] [--idle SECONDS]
"""

import argparse
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread

from soillab import Laboratory
from soillab.adapters.notifications.background import Watch

START = datetime(2026, 3, 2, 6, tzinfo=UTC)
LEAD = timedelta(seconds=1.3)


class Clock:
    """Stands at START until it is set, and then runs."""

    ahead = None

    def __call__(self):
        return START if self.ahead is None else datetime.now(UTC) + self.ahead

    def set(self, at):
        self.ahead = at - datetime.now(UTC)


def fill(lab, pending, due):
    """Each made-up test has a reminder after one hour and after two; the rest are far off."""
    with lab._session.store.writing():
        for number in range(due):
            test = lab.start("standard-compaction", {"sample": str(number), "soil": "clay"})["id"]
            for hours in (1, 2, *range(24, 24 + pending // due - 1)):
                lab.remind(test, "oven", after=timedelta(hours=hours))


def by_watch(lab, clock, at, due):
    """The lateness of each ring."""
    late, stop = [], Event()

    def ring(timer):
        late.append((clock() - at).total_seconds())
        if len(late) == due:
            stop.set()

    clock.set(at - LEAD)
    thread = Thread(target=lambda: lab.watch(ring, stop=stop))
    thread.start()
    thread.join()
    return sorted(late)


def by_server(lab, clock, at, idle):
    """The share of a core while nothing is due, and when the last ring was committed."""
    table, loop = lab._session.store.timers, Watch(lab._session)
    clock.set(at - LEAD - timedelta(seconds=idle + 1))
    loop.start()
    time.sleep(1)
    before = time.process_time()
    time.sleep(idle)
    share = (time.process_time() - before) / idle
    while (first := table.next_due(clock())) and first <= at:
        time.sleep(0.02)
    late = (clock() - at).total_seconds()
    loop.stop()
    return share, late


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("--pending", 10_000), ("--due", 500), ("--idle", 20)):
        parser.add_argument(name, type=int, default=default)
    given, clock = parser.parse_args(), Clock()
    with (
        TemporaryDirectory() as folder,
        Laboratory(Path(folder) / "lab.db", by="tech1", tz="+03:00", clock=clock) as lab,
    ):
        fill(lab, given.pending, given.due)
        late = by_watch(lab, clock, START + timedelta(hours=1), given.due)
        share, last = by_server(lab, clock, START + timedelta(hours=2), given.idle)
    print(f"{given.pending} pending timers, {given.due} due at once, each in a test of its own")
    print(f"watch: 99 % rung within {late[-(-99 * len(late) // 100) - 1]:.3f} s")
    print(f"serve: all rung and stored within {last:.3f} s")
    print(f"idle: {100 * share:.2f} % of a core")


if __name__ == "__main__":
    main()
