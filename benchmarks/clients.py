"""Fifty clients entering steps with no pause, beside the same clients on an empty route.

python benchmarks/clients.py [URL of an empty PostgreSQL database]
"""

import http.client
import json
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from served import served
from workloads import steps_of

CLIENTS, REQUESTS = 50, 40
(_, STARTED_AT, START), *STEPS = list(steps_of("standard-clay"))[:REQUESTS]


class Client:
    def __init__(self, url, signed):
        self.connection = http.client.HTTPConnection(url.removeprefix("http://"), timeout=120)
        self.headers = signed | {"Content-Type": "application/json"}
        self.seconds, self.errors = [], 0

    def ask(self, path, body=None):
        began = time.perf_counter()
        verb, data = ("POST", json.dumps(body)) if body else ("GET", None)
        self.connection.request(verb, path, data, self.headers)
        answer = self.connection.getresponse()
        document = answer.read()
        self.seconds.append(time.perf_counter() - began)
        self.errors += answer.status >= 400
        return document

    def idle(self):
        for _ in range(REQUESTS):
            self.ask("/api/v1/me")

    def work(self):
        fields = {name: value for name, value in START.items() if name != "method"}
        start = {"method": START["method"], "fields": fields, "at": STARTED_AT}
        test = json.loads(self.ask("/api/v1/tests", start))["id"]
        for step, at, fields in STEPS:
            self.ask(f"/api/v1/tests/{test}/steps", {"step": step, "at": at, "fields": fields})


def measure(title, url, signed, task):
    clients, began = [Client(url, signed) for _ in range(CLIENTS)], time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(task, clients))
    took, seconds = time.perf_counter() - began, [s for c in clients for s in c.seconds]
    print(
        f"{title:12} {len(seconds)} requests, {sum(c.errors for c in clients)} errors, "
        f"{len(seconds) / took:4.0f} a second, "
        f"95th percentile {1000 * statistics.quantiles(seconds, n=20)[-1]:5.0f} ms"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["SOILLAB_BACKUP_DIR"] = scratch
        with served(sys.argv[1] if sys.argv[1:] else Path(scratch, "lab.db")) as (url, signed):
            measure("empty route", url, signed, Client.idle)
            measure("steps", url, signed, Client.work)
