"""Each failure gives a clear message, stores nothing or says that it may have, and passes."""

import shutil
import sqlite3
import sys
import tempfile
from pathlib import Path

import pytest
import sqlalchemy as sa

from soillab import Laboratory, Refusal
from soillab.adapters.store.database import connection as database
from soillab.adapters.store.database.postgresql import WRITE_LOCK
from support import workloads
from support.bench import Bench
from support.processes import Child
from support.storage import (
    RECEIVED,
    connected,
    on_postgresql,
    postgresql_only,
    refusal_of,
    sql,
    sqlite_only,
    wetted_clay,
)

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot do this to a file")


@pytest.fixture
def test(bench):
    return bench.start("standard-compaction", soil="clay")


def test_a_locked_store_says_so_and_can_still_be_read(new_bench, monkeypatch):
    monkeypatch.setattr(database, "LOCK_WAIT_S", 0.2)
    bench = new_bench()
    test = bench.start("standard-compaction", soil="clay")
    lock = f"SELECT pg_advisory_lock({WRITE_LOCK})"

    with connected(bench.db) as other:
        other.execute(lock if on_postgresql(bench.db) else "BEGIN IMMEDIATE")
        assert test.refused("receive", **RECEIVED).code == "store.locked"

    assert test.do("receive", **RECEIVED).version == 2


@sqlite_only
@posix_only
def test_a_full_disk_loses_nothing_and_work_goes_on_when_there_is_space(bench, test, tmp_path):
    bench.lab.close()

    *stored, step, backup, then = Child(workloads.fill_the_disk, bench.db, tmp_path / "b").finish()

    assert (step, backup) == ("store.full", "backup.cannot-write")
    assert stored and [*stored, then] == list(range(2, test.version + 1))
    assert bench.lab.verify()["ok"]
    assert [path for path in tmp_path.iterdir() if not path.name.startswith("lab0.db")] == []


@sqlite_only
def test_a_database_that_may_not_grow_is_full(bench, test):
    with bench.lab._session.store.database.reading() as connection:
        connection.exec_driver_sql("PRAGMA max_page_count = 1")

    with pytest.raises(Refusal, match="is full"):
        for _ in range(100):
            bench.lab.note(test.id, "x" * 500)

    bench.lab.close()
    assert bench.lab.note(test.id, "space again")["version"] == bench.lab.verify()["events"]


@sqlite_only
@pytest.mark.parametrize("folder_mode", [0o777, 0o555])
def test_a_read_only_file_says_so(bench, test, folder_mode):
    bench.lab.close()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        db = shutil.copy(bench.db, folder / "lab.db")
        db.chmod(0o444)
        folder.chmod(folder_mode)

        assert Child(workloads.write_without_the_right, db).finish() == ["store.read-only"]

        for path in (folder, *folder.iterdir()):
            path.chmod(0o700)
        with workloads.opened(db) as lab:
            assert lab.note(test.id, "writable again")["version"] == 2


@postgresql_only
def test_a_read_only_database_says_so(bench, test):
    with workloads.opened(f"{bench.db}?options=-cdefault_transaction_read_only%3Don") as lab:
        assert refusal_of(lab.note, test.id, "x").code == "store.not-allowed"
        assert lab.next(test.id)["version"] == 1


@sqlite_only
@pytest.mark.parametrize("harm", ["header", "events", "cut short"])
def test_a_damaged_file_points_to_restore_which_keeps_it(bench, test, tmp_path, harm):
    seal = bench.lab.backup(tmp_path / "b.db")["seal"]
    ((page,),) = sql(bench.db, "SELECT rootpage FROM sqlite_master WHERE name = 'events'")
    bench.lab.close()
    data = bytearray(bench.db.read_bytes())
    start = 0 if harm == "header" else 4096 * (page - 1)
    data[start : None if harm == "cut short" else start + 100] = b"\xff" * 100
    bench.db.write_bytes(data)

    def work():
        with workloads.opened(bench.db) as lab:
            lab.note(test.id, "x")

    assert "soillab restore" in refusal_of(work).message
    assert "--overwrite" in refusal_of(Laboratory.restore, tmp_path / "b.db", db=bench.db).message
    done = Laboratory.restore(tmp_path / "b.db", db=bench.db, overwrite=True)
    assert Path(done["replaced"]).read_bytes() == data
    work()
    assert bench.lab.verify(seal=seal)["ok"]


@sqlite_only
@posix_only
def test_a_file_removed_under_a_running_program_takes_no_entry(bench, test, tmp_path):
    bench.lab.backup(tmp_path / "b.db")
    bench.lab.note(test.id, "only in the log")
    bench.db.unlink()

    for _ in range(2):
        assert refusal_of(bench.lab.note, test.id, "x").code == "store.gone"
    done = Laboratory.restore(tmp_path / "b.db", db=bench.db)

    assert b"only in the log" in Path(done["replaced"]).read_bytes()
    assert bench.lab.note(test.id, "goes on")["version"] == 2
    assert sql(bench.db, "SELECT count(*) FROM events") == [(3,)]  # With the restore.


@postgresql_only
@pytest.mark.parametrize("mode", ["fast", "immediate"])
def test_work_goes_on_after_postgresql_restarts(own_postgresql, database_kind, mode):
    bench = Bench(own_postgresql.create())
    idle = Bench(bench.db)
    with bench.lab, idle.lab:
        test = wetted_clay(bench)
        own_postgresql.stop(mode)
        try:
            refusal = refusal_of(bench.lab.note, test.id, "x")
        finally:
            own_postgresql.start()

        assert (refusal.kind, refusal.code) == ("failed", "store.unreachable")
        assert bench.lab.note(test.id, "x")["version"] == 7
        assert [timer["step"] for timer in idle.rung("Tue 05:00")] == ["layer"]


@postgresql_only
def test_a_connection_lost_before_the_commit_stores_nothing(bench, test):
    @sa.event.listens_for(bench.lab._session.store.database.engine, "after_cursor_execute")
    def lose(connection, cursor, statement, *_):
        if statement.startswith("INSERT INTO events"):
            own = cursor.connection.info.backend_pid
            sql(bench.db, f"SELECT pg_terminate_backend({own}, 60000)")

    assert test.refused("receive", **RECEIVED).code == "store.unreachable"


@pytest.mark.parametrize("stored", [False, True])
def test_a_commit_with_no_answer_is_not_called_unstored(bench, test, monkeypatch, stored):
    def commit(connection):
        if stored:
            connection.commit()
        if on_postgresql(bench.db):
            connection.execute("SELECT pg_terminate_backend(pg_backend_pid())")
        connection.rollback()
        error = sqlite3.OperationalError("disk I/O error")
        error.sqlite_errorcode = sqlite3.SQLITE_IOERR_FSYNC
        raise error

    with monkeypatch.context() as patched:
        patched.setattr(bench.lab._session.store.database.engine.dialect, "do_commit", commit)
        refusal = refusal_of(bench.lab.note, test.id, "x", key="k")

    assert refusal.code == "store.unconfirmed"
    assert "--key" in refusal.message and "Nothing was stored" not in refusal.message
    assert test.version == 1 + stored
    assert bench.lab.note(test.id, "x", key="k")["version"] == test.version == 2


@sqlite_only
def test_a_step_refused_because_the_clock_went_back_names_the_clock(bench, test):
    refusal = test.refused("receive", at="2020-01-01T00:00:00+03:00", **RECEIVED)

    assert "clock shows" in refusal.message and "2020" in refusal.message
    assert test.do("receive", at="Mon 09:05", **RECEIVED).version == 2


@sqlite_only
def test_a_step_timed_by_a_clock_that_ran_ahead_is_corrected_and_work_goes_on(bench, caplog):
    test = wetted_clay(bench).do("mould", mass_g="2027", volume_cm3="1000")
    test.do("layer", at="2031-01-01T09:00:00+03:00")

    assert f"soillab correct {test.id} 8 at=" in test.refused("layer", at="Tue 06:00").message
    bench.lab.correct(test.id, 8, {"at": "05:55"}, reason="the clock was wrong")

    assert test.do("layer").version == 10
    assert "clock" not in caplog.text


@sqlite_only
def test_an_entry_that_is_accepted_while_the_clock_is_behind_gets_a_warning(bench, test, caplog):
    bench.clock.set("Mon 08:00")

    assert bench.lab.note(test.id, "x")["version"] == 2
    assert "clock shows" in caplog.text
