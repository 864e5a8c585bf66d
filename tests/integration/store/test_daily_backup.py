from threading import Event

import pytest
from fastapi.testclient import TestClient

from soillab.adapters import bootstrap
from soillab.adapters.store.backup import daily as backups
from support.inside import daily_backup
from support.storage import refusal_of, sql


@pytest.fixture
def database_kind():
    return "sqlite"


def days(folder):
    return sorted(path.stem[-10:] for path in folder.glob("*-daily-*.db"))


def test_one_is_made_each_day_of_the_laboratorys_zone_whatever_the_restarts(bench, tmp_path):
    made = []
    for at in ("Mon 09:00", "Mon 23:59", "Tue 00:01", "Tue 12:00"):
        bench.clock.set(at)
        made.append(bool(daily_backup(bench.lab)()))

    assert made == [True, False, True, False]
    assert days(tmp_path / "backups") == ["2026-03-02", "2026-03-03"]


def test_the_newest_are_kept_and_so_are_todays_and_other_files(new_bench, tmp_path, monkeypatch):
    monkeypatch.setenv("SOILLAB_BACKUPS_KEPT", "2")
    bench, other = new_bench(), new_bench()
    others = daily_backup(other.lab)()

    for at in ("Wed 09:00", "Thu 09:00", "Fri 09:00", "Tue 09:00"):
        bench.clock.set(at)
        daily_backup(bench.lab)()

    others.unlink()
    assert days(tmp_path / "backups") == ["2026-03-03", "2026-03-06"]


def test_the_folder_is_beside_the_store_unless_it_is_set(bench, monkeypatch):
    monkeypatch.delenv("SOILLAB_BACKUP_DIR")

    assert str(daily_backup(bench.lab)().parent) == f"{bench.db}.backups"


def test_a_failure_stands_in_the_worklist_until_a_backup_is_made(bench, tmp_path, caplog):
    (tmp_path / "backups").write_bytes(b"a file is in the way")
    daily = daily_backup(bench.lab)

    assert daily() is daily() is None
    (notice,) = bench.lab.next()["notices"]
    assert "backup has failed" in notice and caplog.messages == [notice]

    (tmp_path / "backups").unlink()
    assert daily().exists()
    assert bench.lab.next()["notices"] == []


@pytest.mark.parametrize("typed", ["0", "-1", "many"])
def test_a_number_kept_that_makes_no_sense_is_refused(bench, monkeypatch, typed):
    monkeypatch.setenv("SOILLAB_BACKUPS_KEPT", typed)

    assert refusal_of(daily_backup, bench.lab).code == "backup.bad-count"


def test_a_stop_abandons_a_backup_and_leaves_no_file(bench, tmp_path):
    bench.start("standard-compaction", soil="clay")
    stop = Event()
    stop.set()

    assert daily_backup(bench.lab, stop)() is None

    assert [path.suffix for path in (tmp_path / "backups").iterdir()] == [".lock"]


def test_a_server_makes_the_backup_as_it_starts(bench, tmp_path, monkeypatch):
    server, made, back_up = bootstrap.server(bench.lab._session), Event(), backups.back_up
    monkeypatch.setattr(backups, "back_up", lambda *arguments: (back_up(*arguments), made.set()))

    with server._socket, TestClient(server._app):
        assert made.wait(60)

    assert days(tmp_path / "backups") == ["2026-03-02"]


def test_the_last_one_before_damage_outlives_its_turn(bench, tmp_path, monkeypatch):
    monkeypatch.setenv("SOILLAB_BACKUPS_KEPT", "1")
    for at in ("Mon 09:00", "Tue 09:00", "Wed 09:00", "Thu 09:00"):
        bench.start("standard-compaction", at=at, soil="clay")
        if at == "Wed 09:00":
            sql(bench.db, "UPDATE events SET topic = 'x' WHERE id = 1")
        assert daily_backup(bench.lab)()

    kept, latest = sorted((tmp_path / "backups").glob("*.db"))
    assert "daily-2026-03-03-kept-" in kept.name and latest.name.endswith("2026-03-05.db")
