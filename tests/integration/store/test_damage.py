"""Damage to one test leaves the rest of the laboratory working and backed up."""

import pytest

from soillab import Laboratory
from soillab.adapters.store.audit import damage
from support.bench import Bench
from support.places import RECORDS
from support.storage import (
    RECEIVED,
    contents,
    refusal_of,
    replaced_in_state,
    sql,
    sqlite_only,
)
from support.web import PAGE, PASSWORD, serving

DAMAGED, OTHER = "26-0001", "26-0002"
LAST = f"(SELECT max(id) FROM events WHERE stream = '{DAMAGED}')"
DAMAGE = {
    "changed": "UPDATE events SET state = {state} WHERE id = 1",
    "removed": "DELETE FROM events WHERE id = 5",
    "cut short": f"DELETE FROM events WHERE id = {LAST}",
    "topic": "UPDATE events SET topic = 'x' WHERE id = 5",
    "hash": "UPDATE events SET hash = 'x' WHERE id = 5",
}


@pytest.fixture
def lab(bench):
    """A finished test, which no worklist loads, and a running one."""
    bench.imported(RECORDS / "free-swell.jsonl")
    bench.start("standard-compaction", soil="clay")
    return bench.lab


def spoil(bench, how="changed"):
    sql(bench.db, DAMAGE[how].format(state=replaced_in_state(bench.db, "tech1", "tech2")))


def named(notices):
    return any(DAMAGED in notice for notice in notices)


@pytest.mark.parametrize("how", DAMAGE)
def test_the_rest_is_backed_up_rebuilt_and_restored_with_the_damage_named(
    bench, lab, new_store, tmp_path, monkeypatch, how
):
    monkeypatch.setattr(damage, "NEWEST", 0)
    spoil(bench, how)
    evidence = sql(bench.db, f"SELECT * FROM tests WHERE id = '{DAMAGED}'")
    sql(bench.db, f"DELETE FROM tests WHERE id = '{OTHER}'")

    made = lab.backup(tmp_path / "b.db")
    assert named(made["notices"]) and named(lab.next()["notices"])
    rebuilt = lab.rebuild()
    restored = Laboratory.restore(made["file"], db=(db := new_store(ready=False)))

    assert rebuilt["tests"] == 1 and named(rebuilt["notices"]) and named(restored["notices"])
    assert sql(bench.db, f"SELECT * FROM tests WHERE id = '{DAMAGED}'") == evidence
    for place in (bench.db, db):
        with Laboratory(place, by="tech1", clock=bench.clock) as each:
            assert named(each.next()["notices"])
            assert each.do(OTHER, "receive", RECEIVED)["version"] == 2
            assert each.start("standard-compaction", {"sample": "1", "soil": "clay"})
            assert {problem["test"] for problem in each.verify()["problems"]} - {None} == {DAMAGED}


@sqlite_only
@pytest.mark.parametrize("value", ["'x'", "x'00ff'", "1.5"])
@pytest.mark.parametrize("column", ["originator_id", "originator_version", "state", "stream"])
def test_so_it_is_with_a_value_that_fits_no_column(bench, lab, tmp_path, column, value):
    sql(bench.db, f"UPDATE events SET {column} = {value} WHERE id = 1")

    made = lab.backup(tmp_path / "b.db")
    assert made["problems"] and lab.rebuild()["problems"] and lab.next()["notices"]
    Laboratory.restore(made["file"], db=tmp_path / "new.db")

    with Bench(tmp_path / "new.db").lab as restored:
        assert [test["id"] for test in restored.next()["tests"]] == [OTHER]


def test_today_names_new_damage_before_any_check_and_forgets_it_after_a_restore(
    bench, lab, tmp_path
):
    good = lab.backup(tmp_path / "good.db")["file"]
    spoil(bench)
    assert named(lab.next()["notices"])
    lab.verify()

    Laboratory.restore(good, db=bench.db, overwrite=True)

    assert lab.next()["notices"] == []


def test_damage_that_was_done_to_the_backup_afterwards_is_still_refused(bench, lab, tmp_path):
    spoil(bench)
    file = lab.backup(tmp_path / "b.db")["file"]
    sql(file, f"UPDATE events SET topic = 'x' WHERE stream = '{OTHER}'")

    assert refusal_of(Laboratory.restore, file, db=tmp_path / "new.db").code == "restore.damaged"


def test_the_damaged_tests_record_can_be_brought_in_again(bench, lab):
    spoil(bench)

    (again,) = bench.imported(RECORDS / "free-swell.jsonl")

    assert (again.id, again.state) == ("26-0003", "finished")


def test_every_list_opens_beside_a_damaged_calibration(bench):
    lab = bench.lab
    lab.add_equipment("P-1", "swell-device")
    lab.calibrate("P-1")
    sql(bench.db, "UPDATE tests SET state = 'finished', open = false")
    sql(bench.db, f"UPDATE events SET topic = 'x' WHERE stream = '{DAMAGED}'")

    with serving(bench) as web:
        client = web.client("administrator")
        pages = ("/", "/tests", "/review", "/equipment", "/start?method=free-swell", "/settings")
        answers = [client.get(page, headers=PAGE) for page in pages]

    assert [answer.status_code for answer in answers] == [200] * len(pages)
    assert DAMAGED in answers[0].text
    assert named(lab.equipment("P-1")["notices"])


@pytest.mark.parametrize("change", ["position = position - 1", "seal = 'x'"])
def test_a_rebuild_that_moves_the_end_of_the_chain_says_so_for_good(bench, lab, change):
    sql(bench.db, f"UPDATE head SET {change}")
    before = contents(bench.db)["events"]

    lab.rebuild()

    verdict = lab.verify()
    assert verdict["ok"] and [each["step"] for each in verdict["store_history"]] == ["end-mended"]
    assert contents(bench.db)["events"][:-1] == before
    assert lab.do(OTHER, "receive", RECEIVED)["version"] == 2


@pytest.mark.parametrize(
    "statement",
    ["DROP TABLE sessions", "DROP TABLE damage", "INSERT INTO links VALUES ('x', NULL, 'x')"],
)
def test_a_spoilt_table_beside_the_history_is_named_restored_and_mended(
    bench, lab, tmp_path, statement, database_kind
):
    good = lab.backup(tmp_path / "b.db")["file"]
    sql(bench.db, statement if database_kind == "sqlite" else "DROP TABLE links")

    assert [problem["kind"] for problem in lab.verify()["problems"]] == ["side-tables"]
    lab.backup(good, overwrite=True)
    assert Laboratory.restore(good, db=tmp_path / "new.db")["problems"] == []
    assert "problems" not in lab.rebuild() and lab.next()["notices"] == []


def test_the_last_backup_with_the_passwords_is_kept(bench, lab, tmp_path):
    lab._session.store.accounts.users.add("Анна", "reviewer", PASSWORD, lab._session.metadata())
    file = lab.backup(tmp_path / "b.db")["file"]
    sql(bench.db, "DELETE FROM users")

    assert sql(lab.backup(file, overwrite=True)["kept"], "SELECT name FROM users") == [("Анна",)]
