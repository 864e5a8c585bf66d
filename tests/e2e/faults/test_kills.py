"""Kills at seeded moments. Most come after a random delay; one in four, at a random statement.

With SOILLAB_FAULTS=full there are 10,000: 7 kinds of work, on 2 databases, 5 kills to a store.
"""

import json
import random
import time
from collections import Counter
from datetime import timedelta

import pytest

from soillab import Laboratory
from support import workloads
from support.places import RECORDS
from support.processes import COMMITTING, FULL, IDLE, WRITING, Child
from support.storage import FIRST_TABLES, contents, in_the_first_format, sql
from support.workloads import CLAY, IMPORTED, LATER, opened

KILLS_EACH = 5
LANDINGS = {IDLE: "with nothing uncommitted", WRITING: "amid writes", COMMITTING: "in a commit"}


def stores(in_full):
    return pytest.mark.parametrize("store", range(in_full if FULL else 1))


class Killer:
    def __init__(self, seed):
        self._random, self.landed = random.Random(seed), Counter()

    def __call__(self, work, *arguments, within_s, statements=30, drafts=False):
        """Returns what the child had acknowledged."""
        aimed = self._random.random() < 0.25 if FULL else self.landed.total() == 3
        halt_at = self._random.randint(1, statements) if aimed else None
        child = Child(work, *arguments, halt_at=halt_at, drafts=drafts)
        try:
            child.wait_for_writes(halt_at or 1)
            time.sleep(0 if aimed else self._random.uniform(0, within_s))
        finally:
            told, phase = child.kill()
        assert not aimed or phase != IDLE
        self.landed["at a chosen statement" if aimed else LANDINGS[phase]] += 1
        return told


@pytest.fixture
def kill(request, record_property):
    killer = Killer(request.node.name)
    yield killer
    record_property("kills", dict(killer.landed))


def sound(db):
    """The events, once `verify` has passed."""
    # A server may still be finishing the dead client's commit, and the lock waits for that.
    with opened(db) as lab, lab._session.store.writing():
        assert lab.verify()["problems"] == []
    return [json.loads(row["state"]) for row in contents(db, ["events"])["events"]]


@stores(340)
def test_a_killed_writer_loses_and_doubles_no_step(new_store, kill, store):
    db, acknowledged = new_store(), 0
    for _ in range(KILLS_EACH):
        acknowledged += len(kill(workloads.enter_steps, db, acknowledged, within_s=0.08))

        keys = [int(event["key"]) for event in sound(db)]

        assert keys in (list(range(acknowledged)), list(range(acknowledged + 1)))


@stores(160)
def test_a_killed_import_is_there_whole_or_not_at_all(new_store, kill, tmp_path, store):
    db, acknowledged = new_store(), 0
    for _ in range(KILLS_EACH):
        acknowledged += len(kill(workloads.import_pairs, db, acknowledged, tmp_path, within_s=0.05))

        sound(db)

        stored = sql(db, "SELECT sample, version FROM tests ORDER BY id")
        whole = [(str(n), size) for n in range(acknowledged + 1) for size in IMPORTED.values()]
        assert stored in (whole, whole[: -len(IMPORTED)])


@stores(100)
def test_a_killed_rebuild_changes_nothing(new_store, kill, store):
    db = new_store()
    with opened(db) as lab:
        lab.import_files(RECORDS / "free-swell.jsonl", RECORDS / "shrinkage.jsonl")
        lab.remind(lab.start("standard-compaction", CLAY)["id"], "oven", after="1h")
    before = contents(db, FIRST_TABLES)
    assert before["timers"]

    for _ in range(KILLS_EACH):
        kill(workloads.rebuild, db, within_s=0.05)

        sound(db)
        assert contents(db, FIRST_TABLES) == before


@stores(100)
def test_a_killed_timer_loop_loses_no_timer(new_store, kill, store):
    db = new_store()
    with opened(db) as lab:
        test = lab.start("standard-compaction", CLAY)["id"]
    for day in range(KILLS_EACH):
        begin, as_a_server = LATER + timedelta(days=day), day == store % KILLS_EACH
        with opened(db) as lab:
            earlier = {each["key"] for each in lab.history(test)["deliveries"]}
        within_s = 0.8 if as_a_server else 0.1
        told = kill(workloads.set_and_ring, db, test, begin, as_a_server, within_s=within_s)

        sound(db)
        rang = [key for what, key in told if what == "rang"]
        with opened(db, lambda begin=begin: begin + timedelta(hours=23)) as lab:
            lab.watch(lambda timer, rang=rang: rang.append(timer["key"]), once=True)
            history = lab.history(test)

        delivered = [each["key"] for each in history["deliveries"]]
        assert len(delivered) == len(set(delivered)) == len(history["events"]) - 1
        assert all(version <= len(history["events"]) for what, version in told if what == "set")
        assert as_a_server or set(rang) == set(delivered) - earlier


@stores(100)
def test_a_killed_restore_is_whole_or_undone_and_no_number_is_given_twice(
    new_store, kill, tmp_path, store
):
    db, backups, given = new_store(), {}, []
    with opened(db) as lab:
        for name in ("one.db", "two.db"):
            given.append(lab.start("standard-compaction", CLAY)["id"])
            backups[lab.backup(tmp_path / name)["seal"]] = tmp_path / name

    for _ in range(KILLS_EACH):
        before = sound(db)
        told = kill(workloads.restore_in_turn, db, *backups.values(), within_s=0.06, statements=22)

        *events, last = sound(db)
        if told or [*events, last] != before:
            assert events == sound(backups[last["seal"]])
        with opened(db) as lab:
            given.append(lab.start("standard-compaction", CLAY)["id"])

    assert given == [f"26-{number:04}" for number in range(1, 3 + KILLS_EACH)]


@stores(100)
def test_a_killed_migration_loses_nothing_and_is_made_at_the_next_start(new_store, kill, store):
    with opened(source := new_store()) as lab:
        lab.import_files(RECORDS / "free-swell.jsonl")
        lab.remind(lab.start("standard-compaction", CLAY)["id"], "oven", after="1h")
        for _ in range(KILLS_EACH):
            db = in_the_first_format(lab, new_store(ready=False))

            kill(workloads.upgrade, db, within_s=0.06)

            sound(db)
            assert contents(db, FIRST_TABLES) == contents(source, FIRST_TABLES)


@stores(100)
def test_a_killed_backup_leaves_one_that_restores(new_store, kill, tmp_path, store):
    db, file = new_store(), tmp_path / "backup.db"
    with opened(db) as lab:
        test = lab.start("standard-compaction", CLAY)["id"]
        held = lab.backup(file)["events"]

    for turn in range(KILLS_EACH):
        work = workloads.note_and_back_up
        held = max([held, *kill(work, db, test, file, within_s=0.08, statements=12, drafts=True)])

        restored = Laboratory.restore(file, db=(copy := tmp_path / f"restored{turn}.db"))

        assert restored["events"] >= held
        assert sound(copy)[:-1] == sound(db)[: restored["events"]]
