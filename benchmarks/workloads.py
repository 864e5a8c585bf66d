"""Made-up work for the benchmarks: the steps of a whole test, and stores of many tests."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from soillab import Laboratory
from soillab.domain.core.chain import ORIGIN, event_hash, next_seal
from soillab.domain.core.events import Started, stream_id
from soillab.workflows.engine.records import signature

RECORDS = Path(__file__).resolve().parents[1] / "tests" / "records"
MIX = ("standard-sand-squeezed", "proctor-c-mix", "free-swell", "shrinkage")
OPTIONS = {"by": "tech1", "lang": "ru", "tz": "Europe/Moscow"}
A_YEAR = 5000


def steps_of(record):
    """Each as its name, its time and its fields. The first is the start."""
    for line in (RECORDS / f"{record}.jsonl").read_text(encoding="utf-8").splitlines():
        fields = json.loads(line)
        del fields["by"]
        yield fields.pop("step"), fields.pop("at"), fields


def enter(lab, steps):
    (_, at, fields), *later = steps
    start = {name: value for name, value in fields.items() if name != "method"}
    test = lab.start(fields["method"], start, at=at)["id"]
    for step, at, fields in later:
        lab.do(test, step, fields, at=at)
    return test


def finished_tests(path, count, mix=MIX):
    """Copies of a few finished tests under new ids and samples, with a true chain.

    The rows are written directly, since entering them would take hours. `verify` accepts them.
    Returns the ids, and the number of events.
    """
    with Laboratory(path, **OPTIONS) as lab:
        lab.import_files(*(RECORDS / f"{name}.jsonl" for name in mix))
    with closing(sqlite3.connect(path)) as db, db:
        db.row_factory = sqlite3.Row
        query = "SELECT topic, state FROM events WHERE stream = ? ORDER BY id"
        rows = [dict(row) for row in db.execute("SELECT * FROM tests ORDER BY number")]
        models = [(row, db.execute(query, [row["id"]]).fetchall()) for row in rows]
        constants = db.execute("SELECT test, thing, value, at FROM constants").fetchall()
        for table in ("events", "tests", "numbering", "constants"):
            db.execute(f"DELETE FROM {table}")
        position, seal = 0, ORIGIN
        for index in range(count):
            row, events = models[index % len(models)]
            year, number = 10 + index // A_YEAR, 1 + index % A_YEAR
            name, sample = f"{year}-{number:04}", f"s-{index:05}"
            copies, digest, originator = [], ORIGIN, stream_id(name).hex
            for version, (topic, state) in enumerate(events, start=1):
                state = state.replace(f'"{row["id"]}"'.encode(), f'"{name}"'.encode(), 1)
                if version == 1:
                    started = json.loads(state)
                    started["fields"]["sample"] = sample
                    state = json.dumps(started).encode()
                    begins = signature(Started.model_validate(started))
                digest = event_hash(digest, topic, state)
                position, seal = position + 1, next_seal(seal, digest)
                copies.append((position, originator, version, topic, state, name, digest, seal))
            columns = "id, originator_id, originator_version, topic, state, stream, hash, seal"
            db.executemany(f"INSERT INTO events ({columns}) VALUES (?,?,?,?,?,?,?,?)", copies)
            own = [(name, *rest) for test, *rest in constants if test == row["id"]]
            db.executemany("INSERT INTO constants (test, thing, value, at) VALUES (?,?,?,?)", own)
            row = row | {
                "id": name,
                "year": year,
                "number": number,
                "sample": sample,
                "signature": begins,
            }
            db.execute(f"INSERT INTO tests VALUES ({','.join(f':{c}' for c in row)})", row)
            db.execute("REPLACE INTO numbering (year, last) VALUES (?, ?)", (year, number))
        db.execute("UPDATE head SET position = ?, seal = ?", (position, seal))
        names = [name for (name,) in db.execute("SELECT id FROM tests ORDER BY year, number")]
    return names, position
