"""Reaching a store from outside the program: by SQL, and from other processes."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from hashlib import sha256

import pytest
from sqlalchemy import inspect

from soillab import Refusal
from soillab.adapters.store.database.connection import Database
from soillab.adapters.store.database.schema import whole_schema
from soillab.adapters.store.migrations.runner import migrate

RECEIVED = {"mass_g": "7250", "has_over_10mm": False}
FIRST_TABLES = ("events", "head", "tests", "numbering", "timers", "uses")


sqlite_only = pytest.mark.parametrize("database_kind", ["sqlite"])
postgresql_only = pytest.mark.parametrize("database_kind", ["postgresql"])


def on_postgresql(db):
    return str(db).startswith("postgres")


def connected(db):
    """Each statement is committed as it runs."""
    if on_postgresql(db):
        import psycopg

        return closing(psycopg.connect(db, autocommit=True))
    return closing(sqlite3.connect(db, isolation_level=None, timeout=60))


def sql(db, *statements):
    """The rows of the last statement."""
    with connected(db) as connection:
        for statement in statements:
            cursor = connection.execute(statement)
            rows = cursor.fetchall() if cursor.description else []
    return rows


def contents(db, tables=("events", "head", "tests", "numbering", "timers")):
    found = {}
    with connected(db) as connection:
        for table in tables:
            cursor = connection.execute(f"SELECT * FROM {table} ORDER BY 1")
            names = [column[0] for column in cursor.description]
            found[table] = [dict(zip(names, row, strict=True)) for row in cursor]
    return found


def replaced_in_state(db, old, new):
    """SQL for an event's bytes with one text put for another."""
    if on_postgresql(db):
        return f"convert_to(replace(convert_from(state, 'UTF8'), '{old}', '{new}'), 'UTF8')"
    return f"replace(state, '{old}', '{new}')"


@contextmanager
def failing(db, change):
    """Makes a change such as "UPDATE ON head" fail."""
    if on_postgresql(db):
        sql(
            db,
            "CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN RAISE 'x'; END$$",
            f"CREATE TRIGGER t BEFORE {change} FOR EACH ROW EXECUTE FUNCTION fail()",
        )
    else:
        sql(db, f"CREATE TRIGGER t BEFORE {change} BEGIN SELECT RAISE(FAIL, 'disk'); END")
    yield
    sql(db, "DROP FUNCTION fail CASCADE" if on_postgresql(db) else "DROP TRIGGER t")


def refusal_of(work, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        work(*arguments, **options)
    return caught.value


def chain_of(db):
    """The hash and seal of each position, worked out by the formula in docs/guide/audit.md."""
    last, seal = {}, "0" * 64
    column = "state" if on_postgresql(db) else "CAST(state AS BLOB)"
    query = f"SELECT id, stream, topic, {column} FROM events ORDER BY id"
    for position, stream, topic, state in sql(db, query):
        previous = last.get(stream, "0" * 64)
        last[stream] = sha256(f"{previous}\n{topic}\n".encode() + state).hexdigest()
        seal = sha256(f"{seal}\n{last[stream]}".encode()).hexdigest()
        yield position, last[stream], seal


def race(script, count, *arguments):
    """Runs `script` in several processes, released together. Returns the JSON that each prints."""
    ready = (
        "import json, sys\n"
        "import alembic.command\n"
        "from soillab import Laboratory, Refusal\n"
        "print(flush=True); sys.stdin.readline()\n"
    )
    command = [sys.executable, "-c", ready + script, *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    processes = [subprocess.Popen(command, **pipes) for _ in range(count)]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write("\n")
        process.stdin.flush()
    return [json.loads(process.communicate(timeout=120)[0]) for process in processes]


def wetted_clay(bench):
    """Wetted on Monday at 17:00, so cured on Tuesday at 05:00 (GOST 22733, 6.1.13)."""
    test = bench.start("standard-compaction", at="Mon 09:00", soil="clay")
    test.do("receive", **RECEIVED).do("dry")
    test.do("sieve", total_g="7000", on_10_g="0", on_5_g="0").do("moisture", moisture_pct="3.0")
    return test.do("wet", at="Mon 17:00", target_pct="12", portion_g="2500")


def in_the_first_format(source, db):
    """Makes `db` in the first format, with the tests of the laboratory `source`."""
    with Database(str(db)) as old, old.writing() as target:
        migrate(target, "0001")
        with source._session.store.reading() as present:
            for table in (whole_schema().tables[name] for name in FIRST_TABLES):
                target.execute(table.delete())
                then = [column["name"] for column in inspect(target).get_columns(table.name)]
                for row in present.execute(table.select()).mappings():
                    target.execute(table.insert(), {name: row[name] for name in then})
    return db
