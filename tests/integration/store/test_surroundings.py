"""What the store assumes of the computer: who may read it, and what else is running."""

import os
import sqlite3
import stat
from pathlib import Path

import pytest
import sqlalchemy as sa

from soillab import Laboratory
from soillab.adapters.store.database import installation, sqlite
from support.storage import connected, contents, refusal_of, sql, sqlite_only, wetted_clay
from support.web import PAGE, serving

posix_only = pytest.mark.skipif(os.name != "posix", reason="Windows has no such permission bits")


@pytest.fixture
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


@posix_only
def test_a_store_its_log_its_folder_and_its_copies_are_made_private(
    new_store, tmp_path, usual_umask
):
    folder = tmp_path / "laboratory"
    with Laboratory(folder / "lab.db") as lab:
        lab.settings({"lab_name": "x"})
        file = lab.backup(folder / "backup.db")["file"]
        Laboratory.restore(file, db=folder / "restored.db")
        replaced = Laboratory.restore(file, db=folder / "lab.db", overwrite=True)["replaced"]
        made = [folder, Path(replaced), *folder.iterdir()]

        assert folder / "lab.db-wal" in made
        assert [path for path in made if stat.S_IMODE(path.stat().st_mode) & 0o077] == []


@posix_only
@sqlite_only
@pytest.mark.parametrize(("mode", "warned"), [(0o644, 1), (0o640, 1), (0o660, 0), (0o600, 0)])
def test_a_store_that_others_can_read_is_warned_of(new_store, caplog, mode, warned):
    Path(db := new_store()).chmod(mode)

    with Laboratory(db) as lab:
        assert sum("chmod 600" in each for each in lab.verify()["notices"]) == warned

    assert sum(str(db) in message for message in caplog.messages) == warned


@posix_only
def test_so_is_a_backup(bench, tmp_path):
    file = Path(bench.lab.backup(tmp_path / "b.db")["file"])
    file.chmod(0o644)

    done = Laboratory.restore(file, db=bench.db, overwrite=True)
    Path(kept := Laboratory.restore(file, db=bench.db, overwrite=True)["replaced"]).chmod(0o644)

    assert str(file) in done["notices"][0]
    assert kept in bench.lab.verify()["notices"][0]


def test_a_store_that_must_exist_is_not_made(new_store, tmp_path, database_kind):
    db = tmp_path / "no folder" / "lab.db" if database_kind == "sqlite" else new_store(ready=False)

    for _ in range(2):
        assert refusal_of(Laboratory, db, create=False).code == "store.missing"
    assert not (tmp_path / "no folder").exists()


@pytest.mark.parametrize("upgraded", ["store.upgraded-meanwhile", "store.program-replaced"])
def test_a_server_that_runs_across_an_upgrade_stops_writing_and_says_why(
    bench, monkeypatch, upgraded
):
    test = wetted_clay(bench)
    with serving(bench) as web:
        api, browser = web.api("technician"), web.client("technician")
        if upgraded == "store.program-replaced":
            monkeypatch.setattr(installation, "_WITNESS", Path(__file__))
        else:
            sql(bench.db, "UPDATE alembic_version SET version_num = '9999'")
        before = contents(bench.db)

        answer = api.post(f"/tests/{test.id}/notes", json={"text": "x"})

        assert (answer.status_code, answer.json()["error"]["code"]) == (503, upgraded)
        assert "stopped writing" in browser.get("/", headers=PAGE).text
        assert browser.get("/healthz").status_code == 503
        assert contents(bench.db) == before


def test_a_program_of_an_earlier_format_is_stopped_by_the_store_itself(bench):
    """It knows of no such check, and writes an event and then the head."""
    wetted_clay(bench)
    event = "SELECT 7, originator_id, 7, topic, state, stream, hash, 'new' FROM events WHERE id = 6"
    columns = "id, originator_id, originator_version, topic, state, stream, hash, seal"

    with connected(bench.db) as connection, pytest.raises(Exception, match="restart this program"):
        connection.execute("BEGIN")
        connection.execute(f"INSERT INTO events ({columns}) {event}")
        connection.execute("UPDATE head SET position = 7, seal = 'new'")

    assert bench.lab.verify()["ok"]


@sqlite_only
def test_the_log_is_checkpointed_only_while_no_one_can_commit(new_store, monkeypatch):
    monkeypatch.setattr(sqlite, "LONGEST_LOG", 100_000)
    db, locked = new_store(), []

    def look(connection, cursor, statement, *_):
        if "wal_checkpoint" in statement:
            with connected(db) as other, pytest.raises(sqlite3.OperationalError, match="locked"):
                other.execute("PRAGMA busy_timeout=0")
                other.execute("BEGIN IMMEDIATE")
            locked.append(True)

    with Laboratory(db) as lab:
        sa.event.listen(lab._session.store.database.engine, "before_cursor_execute", look)
        for number in range(60):
            lab.settings({"lab_name": str(number)})
        with lab._session.store.reading() as connection:
            assert connection.exec_driver_sql("PRAGMA wal_autocheckpoint").scalar() == 0

        assert locked and Path(f"{db}-wal").stat().st_size < 200_000
