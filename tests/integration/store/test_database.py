import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from soillab import Laboratory, Refusal
from soillab.adapters.store.database import tables
from soillab.adapters.store.database.schema import whole_schema
from soillab.domain.core import events
from support.bench import Bench
from support.places import RECORDS
from support.storage import RECEIVED, contents, failing, refusal_of, sql, sqlite_only, wetted_clay


def not_opened(location):
    return refusal_of(Laboratory, location, lang="en")


def test_a_store_makes_itself_and_its_folder_and_keeps_a_test(tmp_path):
    path = tmp_path / "новая папка 100% #1?" / "lab.db"
    with Laboratory(path, by="tech1") as lab:
        name = lab.start("standard-compaction", {"sample": "114", "soil": "clay"})["id"]
        lab.do(name, "receive", {"mass_g": "7250,50", "has_over_10mm": "no"})

    with Laboratory(path) as lab:
        assert lab.history(name)["events"][1]["fields"]["mass_g"] == "7250.50"


@sqlite_only
def test_a_url_reaches_the_same_file_as_a_path(bench):
    test = bench.start("standard-compaction", soil="clay")

    with Laboratory(f"sqlite:///{bench.db}") as lab:
        assert lab.next(test.id)["sample"] == "114"


def test_the_migrations_give_the_declared_tables(bench):
    with bench.lab._session.store.database.reading() as connection:
        context = MigrationContext.configure(connection, opts={"compare_type": True})

        assert compare_metadata(context, whole_schema()) == []
        assert context.get_current_revision() == tables.REVISION


@sqlite_only
def test_a_commit_is_written_ahead_and_fully_synchronous_even_in_a_restored_copy(bench, tmp_path):
    copy = tmp_path / "copy.db"
    sql(bench.db, f"VACUUM INTO '{copy}'")

    with Laboratory(copy) as restored:
        for lab in (bench.lab, restored):
            with lab._session.store.database.reading() as connection:
                assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
                assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2


@pytest.mark.parametrize("change", ["UPDATE ON head", "UPDATE ON tests", "DELETE ON timers"])
def test_a_failure_half_way_through_a_step_stores_nothing(bench, change):
    test = wetted_clay(bench)
    before = contents(bench.db)

    with failing(bench.db, change), pytest.raises(Refusal) as caught:
        bench.lab.undo(test.id, reason="wrong test")

    assert caught.value.kind == "failed"
    assert contents(bench.db) == before
    assert bench.lab.undo(test.id, reason="wrong test")["version"] == 7


def test_a_newer_store_is_refused(bench):
    sql(bench.db, "UPDATE alembic_version SET version_num = '9999'")

    assert not_opened(bench.db).code == "store.newer"


@pytest.mark.parametrize(
    "statements",
    [
        ["CREATE TABLE invoices (id)"],
        ["CREATE TABLE events (id)", "CREATE TABLE alembic_version AS SELECT 'ae10' version_num"],
    ],
)
def test_another_programs_database_is_refused_and_left_alone(tmp_path, statements):
    path = tmp_path / "other.db"
    sql(path, *statements)
    before = path.read_bytes()

    assert not_opened(path).code == "store.not-ours"
    assert path.read_bytes() == before


def test_a_file_that_is_no_database_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "journal.csv"
    path.write_bytes(b"sample;point\n" * 50)

    refusal = not_opened(path)

    assert (refusal.kind, refusal.code) == ("failed", "store.not-ours")
    assert path.read_bytes() == b"sample;point\n" * 50


@sqlite_only
def test_a_folder_or_a_path_through_a_file_cannot_be_a_store(bench, tmp_path):
    assert not_opened(tmp_path).code == "store.cannot-open"
    assert not_opened(bench.db / "lab.db").code == "store.cannot-open"


@pytest.mark.parametrize("url", ["://", "sqlite+x:///a.db", "mysql://lab@127.0.0.1/lab"])
def test_an_address_of_no_known_database_is_refused(url):
    assert not_opened(url).code == "store.bad-location"


@pytest.mark.parametrize("location", [":memory:", "sqlite://", "sqlite:///:memory:"])
def test_a_store_in_memory_is_refused(location):
    assert not_opened(location).code == "store.in-memory"


def test_a_second_store_used_during_a_transaction_keeps_its_own_events(new_bench):
    one, other = new_bench(), new_bench()

    with one.lab._session.store.writing():
        other.start("standard-compaction", soil="clay")

    assert (one.lab.verify()["events"], other.lab.verify()["events"]) == (0, 1)


def together(bench, work):
    """Does `work` on four connections at once. A refusal gives its kind."""
    gate = Barrier(4)

    def one(_):
        with Bench(bench.db).lab as lab:
            gate.wait(60)
            try:
                return work(lab)
            except Refusal as refusal:
                return refusal.kind

    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(one, range(4)))


def test_racing_retries_of_one_key_record_once_and_get_one_answer(bench):
    fields = {"sample": "114", "soil": "clay"}

    starts = together(bench, lambda lab: lab.start("standard-compaction", fields, key="s"))
    steps = together(bench, lambda lab: lab.do("26-0001", "receive", RECEIVED, key="r"))

    assert starts == [starts[0]] * 4
    assert steps == [steps[0]] * 4
    assert (steps[0]["version"], bench.lab.verify()["events"]) == (2, 2)


def test_of_racing_writers_who_expect_one_version_only_one_succeeds(bench):
    test = bench.start("standard-compaction", soil="clay")

    answers = together(bench, lambda lab: lab.note(test.id, "x", expect_version=1)["version"])

    assert sorted(map(str, answers)) == ["2", "conflict", "conflict", "conflict"]


def test_racing_writers_who_expect_no_version_lose_nothing(bench):
    test = bench.start("standard-compaction", soil="clay")

    answers = together(bench, lambda lab: [lab.note(test.id, "x")["version"] for _ in range(5)])

    assert sorted(version for each in answers for version in each) == list(range(2, 22))
    assert bench.lab.verify()["ok"]


def test_an_event_of_an_older_schema_is_upcast_and_stays_as_stored(bench, monkeypatch):
    test = bench.start("standard-compaction", soil="clay")
    bench.lab.note(test.id, "old")
    before = contents(bench.db)

    def upcast(stored, from_version):
        return stored | {"text": f"{stored['text']}, {from_version} to {from_version + 1}"}

    monkeypatch.setattr(events.Noted, "schema_version", 3)
    monkeypatch.setattr(events.Noted, "upcast", upcast)

    with Bench(bench.db).lab as lab:
        assert lab.history(test.id)["events"][1]["fields"] == {"text": "old, 1 to 2, 2 to 3"}
    assert contents(bench.db) == before


def test_an_event_of_a_newer_schema_is_refused(bench, monkeypatch):
    test = bench.start("standard-compaction", soil="clay")
    with monkeypatch.context() as newer:
        newer.setattr(events.Noted, "schema_version", 2)
        bench.lab.note(test.id, "from the future")

    with Bench(bench.db).lab as lab:
        assert refusal_of(lab.next, test.id).code == "store.unknown-event"


@sqlite_only
def test_no_query_of_daily_work_scans_a_table(bench):
    queries = {}

    @sa.event.listens_for(bench.lab._session.store.database.engine, "before_cursor_execute")
    def keep(connection, cursor, statement, parameters, context, many):
        queries[statement] = parameters[0] if many else parameters

    test = wetted_clay(bench)
    bench.lab.start("standard-compaction", {"sample": "2", "soil": "clay"}, key="k")
    bench.lab.next(), bench.lab.next("1"), bench.lab.list(state="curing")
    bench.rung("Tue 05:00"), bench.lab.history(test.id)
    bench.imported(RECORDS / "journal-as-saved.csv")

    with closing(sqlite3.connect(bench.db)) as connection:
        plans = {
            row[3]
            for statement, parameters in queries.items()
            for row in connection.execute(f"EXPLAIN QUERY PLAN {statement}", parameters)
        }
    # The head is one row, and the search for the earliest timer stops at the first that is free.
    scans = {plan.replace(" TABLE", "") for plan in plans if plan.startswith("SCAN")}
    # Channels are a handful, only open tests are followed up, and damage is at most 1,000 rows.
    few = ("channels", "follow_ups", "damage", "alembic_version", "CONSTANT")
    assert {scan for scan in scans if scan.split()[1] not in few} == {
        "SCAN head",
        "SCAN timers USING INDEX timers_by_due",
    }
