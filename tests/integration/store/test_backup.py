import os
import stat
from pathlib import Path

import pytest

from soillab import Laboratory
from soillab.adapters.store.backup import restore as restoring
from soillab.adapters.store.database.schema import whole_schema
from support.bench import Bench
from support.storage import contents, failing, refusal_of, sql, sqlite_only, wetted_clay


@pytest.fixture
def test(bench):
    return wetted_clay(bench)


@pytest.fixture
def backup(bench, test, tmp_path):
    return Path(bench.lab.backup(tmp_path / "копия #1's.db")["file"])


def events_in(db):
    return sql(db, "SELECT count(*) FROM events")[0][0]


@pytest.mark.parametrize("target", ["sqlite", "postgresql"])
def test_a_laboratory_moves_with_its_seal_its_timers_and_every_table(
    bench, test, new_store, tmp_path, target
):
    bench.lab._session.store.accounts.users.add(
        "Анна", "reviewer", "made-up words for tests", bench.lab._session.metadata()
    )
    bench.lab.add_channel("chat", "json://127.0.0.1:9/secret")
    made = bench.lab.backup(tmp_path / "one.db")

    done = Laboratory.restore(made["file"], db=(db := new_store(target, ready=False)))

    assert done["seal"] == made["seal"] == bench.lab.verify()["seal"]
    assert (done["events"], done["replaced"]) == (bench.lab.verify()["events"], None)
    moved = Bench(db)
    with moved.lab:
        moved.lab.backup(tmp_path / "two.db")
        assert moved.lab.verify(seal=made["seal"])["sealed_at"] == made["events"]
        assert moved.lab.history(test.id)["events"] == bench.lab.history(test.id)["events"]
        assert sql(db, "SELECT step FROM timers") == [("layer",)]
    one, two = (contents(tmp_path / name, whole_schema().tables) for name in ("one.db", "two.db"))
    assert two["events"].pop()["topic"] == "store.restored/1"
    assert one | {"head": None} == two | {"head": None}
    assert (one["users"][0]["name"], one["channels"][0]["url"][-6:]) == ("Анна", "secret")


def test_a_backup_is_one_private_file_that_holds_its_seal(bench, backup):
    assert sql(backup, "SELECT seal, events FROM backup") == [(bench.lab.verify()["seal"], 6)]
    assert list(backup.parent.glob("*копия*")) == [backup]
    assert os.name != "posix" or stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_a_backup_neither_waits_for_a_writer_nor_holds_half_of_its_work(bench, test, tmp_path):
    with Bench(bench.db).lab as other, bench.lab._session.store.writing():
        bench.lab.note(test.id, "not yet committed")
        made = other.backup(tmp_path / "b.db")

    assert (made["events"], made["notices"], events_in(bench.db)) == (6, [], 7)


@pytest.mark.parametrize("database_kind", ["postgresql"])
def test_a_step_taken_between_two_tables_of_a_backup_is_in_neither(
    bench, test, tmp_path, monkeypatch
):
    from soillab.adapters.store.backup import copy as copying

    batches = copying._batches
    with Bench(bench.db).lab as other:

        def interrupted(*arguments):
            yield from batches(*arguments)
            other.note(test.id, "meanwhile")

        monkeypatch.setattr(copying, "_batches", interrupted)
        made = bench.lab.backup(tmp_path / "b.db")

    assert (made["events"], made["notices"]) == (6, [])
    assert events_in(bench.db) > 6


@sqlite_only
def test_a_backup_overwrites_only_when_told_and_never_the_store(bench, test, backup, tmp_path):
    bench.lab.note(test.id, "x")
    Path(f"{backup}-wal").write_bytes(Path(f"{bench.db}-wal").read_bytes())

    assert refusal_of(bench.lab.backup, backup).code == "backup.exists"
    assert bench.lab.backup(backup, overwrite=True)["events"] == 7
    assert not Path(f"{backup}-wal").exists()
    for place, code in {
        bench.db: "backup.own-store",
        f"{bench.db}-wal": "backup.own-store",
        tmp_path: "backup.not-a-file",
        tmp_path / "no folder" / "b.db": "backup.cannot-write",
    }.items():
        assert refusal_of(bench.lab.backup, place, overwrite=True).code == code


@pytest.mark.parametrize("loss", ["damage", "restore", "another store"])
def test_a_backup_with_history_that_its_replacement_lacks_is_kept_aside(
    bench, test, backup, new_bench, tmp_path, loss
):
    bench.lab.note(test.id, "x")
    file = Path(bench.lab.backup(tmp_path / "b.db")["file"])
    before = file.read_bytes()
    if loss == "damage":
        sql(bench.db, "DELETE FROM events WHERE id = 3")
    elif loss == "restore":
        Laboratory.restore(backup, db=bench.db, overwrite=True)
    lab = new_bench().lab if loss == "another store" else bench.lab

    made = lab.backup(file, overwrite=True)

    assert Path(made["kept"]).read_bytes() == before != file.read_bytes()
    assert made["kept"] in made["notices"][-1]
    assert lab.backup(file, overwrite=True)["kept"] is None
    assert list(tmp_path.glob("*.partial*")) == []


def test_lost_derived_rows_are_noted_by_backup_and_made_again_by_restore(bench, test, tmp_path):
    sql(bench.db, "DROP TABLE tests")

    made = bench.lab.backup(tmp_path / "b.db")
    Laboratory.restore(made["file"], db=bench.db, overwrite=True)

    assert "soillab rebuild" in made["notices"][0]
    assert [each["id"] for each in bench.lab.next()["tests"]] == [test.id]


def test_restore_replaces_only_when_told_keeps_a_copy_and_a_running_program_goes_on(
    bench, test, backup
):
    bench.lab.note(test.id, "after the backup")
    before = backup.read_bytes()

    assert refusal_of(Laboratory.restore, backup, db=bench.db).code == "restore.in-use"
    assert test.version == 7
    done = Laboratory.restore(backup, db=bench.db, overwrite=True)

    assert bench.lab.note(test.id, "after the restore")["version"] == 7
    assert bench.lab.verify(seal=done["seal"])["ok"]
    assert backup.read_bytes() == before
    Laboratory.restore(done["replaced"], db=bench.db, overwrite=True)
    assert bench.lab.history(test.id)["events"][-1]["fields"] == {"text": "after the backup"}


def test_a_store_with_a_damaged_history_is_restored_and_the_damage_is_kept(bench, backup):
    sql(bench.db, "DELETE FROM events WHERE id = 3")

    done = Laboratory.restore(backup, db=bench.db, overwrite=True)

    assert (events_in(bench.db), events_in(done["replaced"])) == (6 + 1, 5)


def test_a_restore_that_fails_half_way_changes_nothing(bench, test, backup):
    bench.lab.note(test.id, "after the backup")
    before = contents(bench.db)

    with failing(bench.db, "INSERT ON timers"):
        assert refusal_of(Laboratory.restore, backup, db=bench.db, overwrite=True).kind == "failed"

    assert contents(bench.db) == before


@sqlite_only
@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ("UPDATE events SET state = replace(state, '7250', '7520')", "restore.damaged"),
        ("DELETE FROM events WHERE id = 6", "restore.damaged"),
        (f"UPDATE backup SET seal = '{'a' * 64}'", "restore.damaged"),
        ("UPDATE backup SET seal = 'x'", "restore.not-a-backup"),
        ("UPDATE backup SET made_at = 'x'", "restore.not-a-backup"),
        ("DROP TABLE events", "restore.not-a-backup"),
        ("UPDATE alembic_version SET version_num = '9999'", "store.newer"),
    ],
)
def test_a_backup_that_was_changed_is_refused_before_anything_is_touched(
    backup, tmp_path, statement, code
):
    sql(backup, statement)

    assert refusal_of(Laboratory.restore, backup, db=tmp_path / "new.db").code == code
    assert list(tmp_path.glob("*new.db*")) == []


@sqlite_only
def test_what_is_no_backup_is_refused(bench, backup, tmp_path):
    def code(file):
        return refusal_of(Laboratory.restore, file, db=bench.db, overwrite=True).code

    for data in (b"", b"sample;point\n" * 50, backup.read_bytes()[:50_000]):
        backup.write_bytes(data)
        assert code(backup) == "restore.not-a-backup"
    assert code(tmp_path / "missing.db") == code(tmp_path) == "restore.no-file"
    assert code(bench.db) == "backup.own-store"
    assert events_in(bench.db) == 6


@sqlite_only
@pytest.mark.skipif(os.name != "posix", reason="Windows does not move a file that is open")
def test_a_running_program_follows_a_damaged_file_that_is_replaced(
    bench, test, backup, monkeypatch
):
    bench.lab.note(test.id, "in the old file's log")
    monkeypatch.setattr(restoring, "file_faults", lambda connection: ["page 7"])

    done = Laboratory.restore(backup, db=bench.db, overwrite=True)

    assert bench.lab.note(test.id, "in the new file")["version"] == 7
    bench.lab.close()
    for db, text in ((bench.db, "in the new file"), (done["replaced"], "in the old file's log")):
        with Bench(db).lab as lab:
            assert lab.history(test.id)["events"][-1]["fields"] == {"text": text}


@sqlite_only
def test_a_garbled_timer_in_a_backup_is_made_again_from_the_events(bench, backup):
    sql(backup, "UPDATE timers SET due = 'x'")

    Laboratory.restore(backup, db=bench.db, overwrite=True)

    assert [timer["step"] for timer in bench.rung("Tue 05:00")] == ["layer"]
