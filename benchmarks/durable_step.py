"""A durable step through the whole engine, beside raw sqlite3 commits and DBOS steps.

python benchmarks/durable_step.py [FOLDER on the disk to measure]
"""

import sqlite3
import statistics
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from dbos import DBOS
from workloads import OPTIONS, enter, steps_of

from soillab import Laboratory

ROUNDS = 15
STEPS = list(steps_of("standard-clay"))
ROW = "x" * 250


def durable(path):
    db = sqlite3.connect(path, isolation_level=None)
    db.execute("PRAGMA journal_mode=WAL")
    db.execute("PRAGMA synchronous=FULL")
    return db


@DBOS.step()
def dbos_step():
    return ROW


@DBOS.workflow()
def dbos_workflow():
    for _ in STEPS:
        dbos_step()


def rate(work):
    began = time.perf_counter()
    work()
    return len(STEPS) / (time.perf_counter() - began)


def main(folder):
    durable(folder / "dbos.db").close()
    url = f"sqlite:///{folder / 'dbos.db'}"
    DBOS(config={"name": "benchmark", "system_database_url": url, "log_level": "ERROR"})
    DBOS.launch()
    with (
        closing(durable(folder / "raw.db")) as raw,
        Laboratory(folder / "lab.db", **OPTIONS) as lab,
    ):
        raw.execute("CREATE TABLE rows (id INTEGER PRIMARY KEY, body TEXT)")
        contenders = {
            "raw sqlite3": lambda: [
                raw.execute("INSERT INTO rows VALUES (NULL, ?)", [ROW]) for _ in STEPS
            ],
            "DBOS": dbos_workflow,
            "soillab": lambda: enter(lab, STEPS),
        }
        # In turns, so that a slow moment of the machine falls on all alike. The first warms up.
        rounds = [
            {name: rate(work) for name, work in contenders.items()} for _ in range(ROUNDS + 1)
        ]
    DBOS.destroy()
    for name in contenders:
        speed = statistics.median(each[name] for each in rounds[1:])
        ratio = statistics.median(each[name] / each["raw sqlite3"] for each in rounds[1:])
        print(f"{name:12} {speed:7.0f} a second   {ratio:.2f} of raw")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=sys.argv[1] if sys.argv[1:] else None) as scratch:
        main(Path(scratch))
