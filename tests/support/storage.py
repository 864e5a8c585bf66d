"""Reaching a store from outside the program: by SQL, and from other processes."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from hashlib import sha256

RECEIVED = {"mass_g": "7250", "has_over_10mm": False}


def sql(db, *statements):
    """The rows of the last statement."""
    with closing(sqlite3.connect(db)) as connection, connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


def contents(db):
    tables = ("events", "head", "tests", "numbering", "timers")
    with closing(sqlite3.connect(db)) as connection:
        connection.row_factory = lambda cursor, row: dict(sqlite3.Row(cursor, row))
        return {t: connection.execute(f"SELECT * FROM {t} ORDER BY 1").fetchall() for t in tables}


def chain_of(db):
    """The hash and seal of each position, worked out by the formula in docs/auditor.md."""
    last, seal = {}, "0" * 64
    query = "SELECT id, stream, topic, CAST(state AS BLOB) FROM events ORDER BY id"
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
