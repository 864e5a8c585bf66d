"""Replay of stored events, beside raw sqlite3 with json.loads.

python benchmarks/replay.py
"""

import json
import sqlite3
import statistics
import tempfile
import time
from contextlib import closing
from pathlib import Path

from workloads import finished_tests

from soillab.adapters.store.database.connection import Database
from soillab.adapters.store.unit_of_work import SqlUnitOfWork
from soillab.domain.core.events import stream_id

TESTS, ROUNDS = 400, 7
QUERY = "SELECT state FROM events WHERE originator_id = ? ORDER BY originator_version"


def main(path):
    names, events = finished_tests(path, TESTS)
    store = SqlUnitOfWork(Database(str(path)))
    with closing(sqlite3.connect(path)) as raw, closing(store.database):
        ids = {name: stream_id(name).hex for name in names}
        contenders = {
            "raw sqlite3, json.loads": lambda name: [
                json.loads(state) for (state,) in raw.execute(QUERY, [ids[name]])
            ],
            "events: hashed and validated": store.events.read,
            "tests: also folded and judged": store.tests.get,
        }

        def rate(read):
            began = time.perf_counter()
            for name in names:
                read(name)
            return events / (time.perf_counter() - began)

        rounds = [[rate(read) for read in contenders.values()] for _ in range(ROUNDS)]
    for place, name in enumerate(contenders):
        speed = statistics.median(each[place] for each in rounds)
        ratio = statistics.median(each[place] / each[0] for each in rounds)
        print(f"{name:30} {speed:8.0f} events a second   {ratio:.2f} of raw")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "lab.db"))
