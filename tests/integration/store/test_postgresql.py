import sys
import traceback

import pytest
import sqlalchemy as sa

from soillab import Laboratory
from soillab.adapters.store.database.tables import events
from support.bench import Bench
from support.storage import RECEIVED, refusal_of, sql
from support.web import PAGE, serving


@pytest.fixture
def database_kind():
    return "postgresql"


@pytest.mark.parametrize(
    ("form", "code"),
    [
        ("postgresql://lab:hush-hush@{place}", "store.unreachable"),
        ("postgres://lab@{place}?password=hush-hush", "store.unreachable"),
        ("postgresql://lab:x@hush-hush@{place}", "store.bad-location"),
        ("postgresql://lab:hush-hush/postgres", "store.bad-location"),
        ("postgresql:/lab:hush-hush@{place}", "store.bad-location"),
        ("dbname=lab password=hush-hush", "store.bad-location"),
    ],
)
def test_a_wrong_address_is_refused_without_its_password(own_postgresql, form, code):
    location = form.format(place=own_postgresql.address.partition("@")[2])

    refusal = refusal_of(Laboratory, location)

    assert refusal.code == code
    assert "hush" not in "".join(traceback.format_exception(refusal))


def test_a_missing_driver_names_the_extra(own_postgresql, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)

    assert "soillab[postgresql]" in refusal_of(Laboratory, own_postgresql.address).message


def test_a_database_that_cannot_hold_every_text_is_refused(own_postgresql):
    db = own_postgresql.create(options="ENCODING 'WIN1251'")

    assert refusal_of(Laboratory, db).code == "store.not-unicode"


def test_another_programs_tables_are_left_alone_even_by_restore(bench, new_store, tmp_path):
    sql(db := new_store(ready=False), "CREATE TABLE invoices (id int)")
    backup = bench.lab.backup(tmp_path / "b.db")["file"]

    assert refusal_of(Laboratory, db).code == "store.not-ours"
    assert refusal_of(Laboratory.restore, backup, db=db, overwrite=True).code == "store.not-ours"


def test_a_commit_is_synchronous_even_where_the_server_is_set_otherwise(bench):
    with (
        Laboratory(f"{bench.db}?options=-csynchronous_commit%3Doff") as lab,
        lab._session.store.writing() as connection,
    ):
        assert connection.exec_driver_sql("SHOW synchronous_commit").scalar() == "on"


def test_a_reader_keeps_its_snapshot_through_a_step_and_a_rebuild(bench):
    test = bench.start("standard-compaction", soil="clay")

    with Bench(bench.db).lab as other, bench.lab._session.store.database.reading() as connection:
        count = sa.select(sa.func.count()).select_from(events)
        assert connection.scalar(count) == 1
        other.do(test.id, "receive", RECEIVED)
        other.rebuild()
        assert (connection.scalar(count), len(bench.lab.list()["tests"])) == (1, 1)


def test_verify_reads_through_a_cursor_on_the_server(bench):
    bench.start("standard-compaction", soil="clay")
    cursors = []

    def look(done, total):
        with bench.lab._session.store.database.reading() as connection:
            cursors.extend(connection.exec_driver_sql("SELECT statement FROM pg_cursors").scalars())

    bench.lab.verify(progress=look)

    assert any("FROM events" in statement for statement in cursors)


def test_a_page_on_one_server_shows_a_step_entered_on_another(bench):
    test, second = bench.start("standard-compaction", soil="clay"), Bench(bench.db)
    with second.lab, serving(bench, users=["technician"]) as one, serving(second, users=[]) as two:
        browser, page = one.client("technician"), f"/tests/{test.id}"
        assert "7251" not in browser.get(page, headers=PAGE).text

        step = {"step": "receive", "fields": RECEIVED | {"mass_g": "7251"}}
        answer = two.api("technician").post(f"{page}/steps", json=step)

        assert answer.is_success, answer.text
        assert "7251" in browser.get(page, headers=PAGE).text
