"""Each column of each table is changed in turn: `verify` names it, or the auditor's guide does."""

import re
from datetime import datetime, timedelta
from uuid import uuid4

import pytest
import sqlalchemy as sa

from soillab import Laboratory
from soillab.adapters.store.database.schema import whole_schema
from support import standard
from support.places import RECORDS, ROOT
from support.storage import refusal_of, sql
from support.web import PASSWORD

GUIDE = (ROOT / "docs/guide/audit.md").read_text(encoding="utf-8")
_ROWS = GUIDE.partition("| Not covered |")[2].partition("\n\n")[0].splitlines()[2:]
NOT_COVERED = {name for row in _ROWS for name in re.findall("`(.+?)`", row.split("|")[1])}
TABLES = whole_schema().tables


@pytest.fixture
def lab(bench):
    """With a row in each table that `verify` covers."""
    lab, session = bench.lab, bench.lab._session
    bench.imported(RECORDS / "free-swell.jsonl")
    lab.add_equipment("M-1", "mould", {"mass_g": 2000, "volume_cm3": 1000})
    standard.ready(bench).do("mould", equipment="M-1").do("wet", target_pct=13, deviation="x")
    session.store.accounts.users.add("Анна", "technician", PASSWORD, session.metadata())
    session.store.accounts.tokens.issue("Анна", "LIMS", session.metadata())
    lab.add_channel("chat", "json://127.0.0.1:9/made-up")
    assert lab.verify()["ok"]
    return lab


def other(value):
    match value:
        case bool():
            return not value
        case int():
            return value + 1000
        case datetime():
            return value + timedelta(seconds=1)
        case bytes():
            return value + b" "
        case str() | None:
            return f"{value}x"
    return uuid4()


class Undone(Exception):
    pass


def is_named(lab, statement):
    """The change is made, checked and rolled back in one transaction."""
    with pytest.raises(Undone) as caught, lab._session.store.writing() as connection:
        assert connection.execute(statement).rowcount == 1
        raise Undone(not lab.verify()["ok"])
    return caught.value.args[0]


def test_a_change_to_any_column_is_named_unless_the_guide_lists_it(lab):
    silent = set()
    for table in (table for name, table in TABLES.items() if name not in NOT_COVERED):
        with lab._session.store.reading() as connection:
            rows = connection.execute(table.select().order_by(*table.primary_key)).all()
        for row in {rows[0], rows[-1]}:
            this = [column == row._mapping[column] for column in table.primary_key]
            assert is_named(lab, table.delete().where(*this)), table.name
            for column in table.c:
                value = row._mapping[column]
                unset = value is None and isinstance(column.type, sa.TypeDecorator)
                new = lab._session.here.now if unset else other(value)
                if not is_named(lab, table.update().where(*this).values({column: new})):
                    silent.add(f"{table.name}.{column.name}")

    assert silent == NOT_COVERED - set(TABLES)


@pytest.mark.parametrize(
    ("statement", "kind", "named"),
    [
        ("UPDATE tests SET open = false", "worklist", "26-0002"),
        ("UPDATE tests SET review = 'approved' WHERE number = 1", "worklist", "26-0001"),
        ("DELETE FROM timers", "timers", "26-0002"),
        ("DELETE FROM uses", "uses", "26-0002"),
        ("INSERT INTO uses (instrument, test) VALUES ('b-1', '26-0001')", "uses", "26-0001"),
        ("INSERT INTO uses (instrument, test) VALUES ('b-1', '26-0009')", "derived", "uses"),
        ("UPDATE users SET role = 'administrator'", "account", "Анна"),
        ("INSERT INTO users VALUES ('x', 'X', 'reviewer', '', 'ru', false)", "account", "x"),
        ("UPDATE tokens SET owner = 'x'", "token", ""),
        ("UPDATE channels SET audience = 'head'", "channel", "chat"),
    ],
)
def test_it_says_what_and_whose_shows_it_on_today_and_a_rebuild_mends_it(
    bench, lab, statement, kind, named
):
    sql(bench.db, statement)

    (problem,) = lab.verify()["problems"]

    assert problem["kind"] == kind and named in problem["message"]
    assert lab.next()["notices"] == [problem["message"]]
    assert "problems" not in lab.rebuild()
    assert lab.next()["notices"] == lab.verify()["problems"] == []


def test_a_password_that_was_put_in_by_hand_is_named_until_a_new_one_is_set(bench, lab):
    sql(bench.db, "UPDATE users SET password_hash = 'x'")

    assert [problem["kind"] for problem in lab.rebuild()["problems"]] == ["password"]
    lab._session.store.accounts.users.set_password("Анна", PASSWORD, lab._session.metadata())
    assert lab.verify()["ok"]


@pytest.mark.parametrize("database_kind", ["sqlite"])
def test_a_value_that_only_looks_true_hides_no_test(bench, lab):
    sql(bench.db, "UPDATE tests SET open = 2 WHERE open")

    assert [problem["test"] for problem in lab.verify()["problems"]] == ["26-0002"]


@pytest.mark.parametrize("revision", ["0004", "9999", "x"])
def test_a_store_whose_format_was_changed_does_not_open(bench, revision):
    sql(bench.db, f"UPDATE alembic_version SET version_num = '{revision}'")

    assert refusal_of(Laboratory, bench.db).kind == "failed"
