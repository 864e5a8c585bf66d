"""Kills at seeded moments. Most come after a random delay; one in four, at a random statement."""

import json
import random
import time
from collections import Counter
from datetime import timedelta

import pytest

from support import workloads
from support.places import RECORDS
from support.processes import COMMITTING, FULL, IDLE, WRITING, Child
from support.storage import contents, sql
from support.workloads import CLAY, IMPORTED, LATER, opened

STORES, KILLS_EACH = (25, 5) if FULL else (1, 4)
TABLES = ("events", "head", "tests", "numbering", "timers", "uses")


class Killer:
    def __init__(self, seed):
        self._random, self.landed = random.Random(seed), Counter()

    def __call__(self, work, *arguments, within_s):
        """Returns what the child had acknowledged."""
        aimed = self.landed.total() % 4 == 3
        halt_at = self._random.randint(1, 30) if aimed else None
        child = Child(work, *arguments, halt_at=halt_at)
        try:
            child.wait_for_writes(halt_at or 1)
            time.sleep(0 if aimed else self._random.uniform(0, within_s))
        finally:
            told, phase = child.kill()
        assert not aimed or phase != IDLE
        self.landed["aimed" if aimed else phase] += 1
        return told


@pytest.fixture
def kill(request, capsys):
    killer = Killer(request.node.name)
    yield killer
    landed = killer.landed
    if FULL:
        with capsys.disabled():
            print(
                f"\n{request.node.name}: {landed.total()} kills; {landed['aimed']} at a statement,"
                f" {landed[WRITING]} amid writes, {landed[COMMITTING]} in a commit,"
                f" {landed[IDLE]} with nothing uncommitted"
            )
        assert landed[WRITING] + landed[COMMITTING]


def sound(db):
    """The events, once `verify` has passed and each derived row is the one that they give."""
    with opened(db) as lab:
        with (
            lab._session.store.writing()
        ):  # A server may still be finishing the dead client's commit.
            assert lab.verify()["problems"] == []
        before = contents(db, TABLES)
        lab.rebuild()
    for timer in before["timers"]:
        timer["claimed_until"] = None
    assert contents(db, TABLES) == before
    return [json.loads(row["state"]) for row in before["events"]]


def test_a_killed_writer_loses_and_doubles_no_step(new_store, kill):
    for _ in range(STORES):
        db, acknowledged = new_store(), 0
        for _ in range(KILLS_EACH):
            told = kill(workloads.enter_steps, db, acknowledged, within_s=0.15)
            acknowledged += len(told)

            keys = [int(event["key"]) for event in sound(db)]

            assert keys in (list(range(acknowledged)), list(range(acknowledged + 1)))


def test_a_killed_import_is_there_whole_or_not_at_all(new_store, kill, tmp_path):
    for _ in range(STORES):
        db, acknowledged = new_store(), 0
        for _ in range(KILLS_EACH):
            told = kill(workloads.import_pairs, db, acknowledged, tmp_path, within_s=0.1)
            acknowledged += len(told)

            sound(db)

            stored = sql(db, "SELECT sample, version FROM tests ORDER BY id")
            whole = [(str(n), size) for n in range(acknowledged + 1) for size in IMPORTED.values()]
            assert stored in (whole, whole[: -len(IMPORTED)])


def test_a_killed_rebuild_changes_nothing(new_store, kill):
    db = new_store()
    with opened(db) as lab:
        lab.import_files(RECORDS / "free-swell.jsonl", RECORDS / "shrinkage.jsonl")
        lab.remind(lab.start("standard-compaction", CLAY)["id"], "oven", after="1h")
    before = contents(db, TABLES)
    assert before["timers"]

    for _ in range(STORES * KILLS_EACH):
        kill(workloads.rebuild, db, within_s=0.1)

        assert contents(db, TABLES) == before
        with opened(db) as lab:
            assert lab.verify()["ok"]


def test_a_killed_timer_loop_loses_no_timer(new_store, kill):
    for store in range(STORES):
        db = new_store()
        with opened(db) as lab:
            test = lab.start("standard-compaction", CLAY)["id"]
        for day in range(KILLS_EACH):
            begin, as_a_server = LATER + timedelta(days=day), (store + day) % 3 == 2
            with opened(db) as lab:
                earlier = {each["key"] for each in lab.history(test)["deliveries"]}
            within_s = 0.8 if as_a_server else 0.15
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


def test_a_killed_restore_leaves_one_backup_or_the_other(new_store, kill, tmp_path):
    db, backups, seals = new_store(), [], []
    with opened(db) as lab:
        for name in IMPORTED:
            lab.import_files(RECORDS / f"{name}.jsonl")
            backups.append(tmp_path / f"{name}.db")
            seals.append(lab.backup(backups[-1])["seal"])

    for _ in range(max(STORES, KILLS_EACH)):
        kill(workloads.restore_in_turn, db, *backups, within_s=0.1)

        sound(db)
        assert sql(db, "SELECT seal FROM head")[0][0] in seals
