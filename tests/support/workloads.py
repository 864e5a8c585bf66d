"""What the child processes of the fault tests do. Each tells what has been acknowledged to it."""

import json
import logging
import os
import time
from datetime import UTC, datetime, timedelta
from functools import cache
from importlib import import_module
from itertools import count, cycle
from pathlib import Path

from soillab import Laboratory, Refusal
from support.clock import Clock
from support.places import RECORDS

LATER = datetime(2026, 12, 1, 9, tzinfo=UTC)
"""After the end of every record."""
CLAY = {"sample": "114", "soil": "clay"}
IMPORTED = {"free-swell": 12, "shrinkage": 9}
"""The first lines of two records, cut where the tests wait for a timer."""


def opened(db, clock=lambda: LATER):
    return Laboratory(db, by="tech1", lang="en", tz="Europe/Moscow", clock=clock)


@cache
def record(name):
    lines = (RECORDS / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line, parse_float=str) for line in lines]


def enter_steps(tell, db, first):
    """One record over and over. The key of a step is its number, so a retry is safe."""
    logging.disable()
    lines = record("standard-clay")
    with opened(db) as lab:
        for number in count(first):
            test, place = divmod(number, len(lines))
            fields = dict(lines[place])
            step, _ = fields.pop("step"), fields.pop("by")
            given = {name: fields.pop(name, None) for name in ("at", "deviation")}
            if step == "start":
                lab.start(fields.pop("method"), fields, key=str(number), **given)
            else:
                lab.do(f"26-{test + 1:04}", step, fields, key=str(number), **given)
            tell(number)


def import_pairs(tell, db, first, folder):
    with opened(db) as lab:
        for number in count(first):
            lines = []
            for name, length in IMPORTED.items():
                start, *steps = record(name)[:length]
                lines += [start | {"sample": str(number)}, *steps]
            file = Path(folder, "pair.jsonl")
            file.write_text("\n".join(map(json.dumps, lines)), encoding="utf-8")
            lab.import_files(file)
            tell(number)


def rebuild(tell, db):
    with opened(db) as lab:
        while True:
            tell(lab.rebuild())


def restore_in_turn(tell, db, *backups):
    for backup in cycle(backups):
        tell(Laboratory.restore(backup, db=db, overwrite=True)["seal"])


def upgrade(tell, db):
    logging.disable()
    opened(db).close()
    time.sleep(120)


def note_and_back_up(tell, db, test, file):
    with opened(db) as lab:
        while True:
            lab.note(test, "x")
            tell(lab.backup(file, overwrite=True)["events"])


def set_and_ring(tell, db, test, begin, as_a_server):
    from soillab.adapters.notifications.background import Watch

    clock = Clock(begin)
    with opened(db, clock) as lab:
        if as_a_server:
            Watch(opened(db, clock)._session, address="http://127.0.0.1").start()
        while True:
            for _ in range(3):
                tell(("set", lab.remind(test, "oven", after="1m")["version"]))
            clock.advance(minutes=1)
            if not as_a_server:
                lab.watch(lambda timer: tell(("rang", timer["key"])), once=True)


def start_and_note(tell, number, db, rounds):
    with opened(db) as lab:
        for _ in range(rounds):
            name = lab.start("standard-compaction", CLAY)["id"]
            lab.note(name, str(number))
            tell(name)


def note_on_one(tell, number, db, rounds):
    with opened(db) as lab:
        for each in range(rounds):
            text = f"{number}/{each}"
            tell((lab.note("26-0001", text)["version"], text))


def take_one_step(tell, number, db):
    with opened(db) as lab:
        try:
            lab.do("26-0001", "receive", {"mass_g": 7000 + number, "has_over_10mm": False})
            tell(7000 + number)
        except Refusal as refusal:
            tell(refusal.code)


def ring_all(tell, number, db):
    from soillab.adapters.store.read_models import timers as timer_table

    timer_table.BATCH = 2
    with opened(db, lambda: LATER + timedelta(days=1)) as lab:
        lab.watch(lambda timer: tell(timer["key"]), once=True)


def back_up_daily(tell, number, db):
    from support.inside import daily_backup

    with opened(db) as lab:
        tell((daily_backup(lab)(), lab.next()["notices"]))


def fill_the_disk(tell, db, backup):
    """The system refuses this process a file over a size, as a full disk or a quota does."""
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with opened(db) as lab:
        try:
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
            while True:
                tell(lab.note("26-0001", "x" * 500)["version"])
        except Refusal as refusal:
            tell(refusal.code)
        try:
            lab.backup(backup)
        except Refusal as refusal:
            tell(refusal.code)
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        tell(lab.note("26-0001", "space again")["version"])


def write_without_the_right(tell, db):
    """Root may write to anything, so the child gives that up first."""
    import_module("soillab.adapters.store.archive")  # Python itself may be root's to read.
    import_module("soillab.adapters.store.backup.upgrade")
    import_module("soillab.workflows.methods.gost_22733_2002")
    if os.name == "posix" and os.geteuid() == 0:
        os.setuid(65534)
    try:
        with opened(db) as lab:
            lab.note("26-0001", "x")
    except Refusal as refusal:
        tell(refusal.code)


def serve_timers(tell, number, db):
    """The timer loop of `serve`, until no timer is left."""
    from soillab.adapters.notifications.background import Watch
    from soillab.adapters.store.read_models import timers as timer_table

    timer_table.BATCH = 2
    with opened(db, lambda: LATER + timedelta(days=1)) as lab:
        loop = Watch(lab._session, address="http://127.0.0.1")
        loop.start()
        while lab.next()["reminders"]:
            time.sleep(0.05)
        loop.stop()
