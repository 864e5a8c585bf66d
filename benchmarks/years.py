"""Daily work and whole-store work, with 2,000 and with 20,000 finished tests.

python benchmarks/years.py [SMALL LARGE]
"""

import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import psutil
from fastapi.testclient import TestClient
from served import PASSWORD, soillab
from workloads import MIX, OPTIONS, enter, finished_tests, steps_of

from soillab import Laboratory
from soillab.adapters.web.app import create_app

ROUNDS = 60
STEPS = list(steps_of("standard-clay"))
EXPORT = """
import sys, soillab
lab = soillab.Laboratory(sys.argv[1])
for line in lab.export(*sys.stdin.read().split()): print(line)
"""


def daily_work(path, stack):
    lab = stack.enter_context(Laboratory(path, **OPTIONS))
    for record in (*MIX, "swell-under-load"):
        enter(lab, list(steps_of(record))[:20])
    test, later = enter(lab, STEPS[:10]), iter(STEPS[10:])
    app = create_app(lab._session)
    app.state.site.accounts.users.add("tech1", "technician", PASSWORD, lab._session.metadata())
    browser = stack.enter_context(TestClient(app, "http://127.0.0.1"))
    token = {"X-CSRF-Token": browser.get("/session").json()["csrf"]}
    browser.post("/session", json={"name": "tech1", "password": PASSWORD}, headers=token)

    def step():
        name, at, fields = next(later)
        lab.do(test, name, fields, at=at)

    def page(address):
        return lambda: browser.get(address, follow_redirects=False).raise_for_status()

    return {
        "step": step,
        "worklist": lab.next,
        "test page": page(f"/tests/{test}"),
        "search page, the newest": page("/tests"),
        "search page, one sample": page("/tests?sample=s-00017"),
    }


def timed(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def process(command, given):
    """Seconds, and the most megabytes seen resident."""
    began, most = time.perf_counter(), 0
    with given.open("rb") as names:
        child = psutil.Popen(command, stdin=names, stdout=subprocess.DEVNULL)
        while child.poll() is None:
            most = max(most, child.memory_info().rss)
            time.sleep(0.05)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return time.perf_counter() - began, most / 2**20


def main(folder, counts):
    stores = [folder / f"{count}.db" for count in counts]
    for store, count in zip(stores, counts, strict=True):
        names, events = finished_tests(store, count)
        store.with_suffix(".ids").write_text("\n".join(names), encoding="ascii")
        print(f"{count} tests: {events} events, {store.stat().st_size / 2**20:.0f} MB", flush=True)
    with ExitStack() as stack:
        small, large = (daily_work(store, stack) for store in stores)
        for name in small:
            pairs = [(timed(small[name]), timed(large[name])) for _ in range(ROUNDS)]
            first, second = (1000 * statistics.median(each) for each in zip(*pairs, strict=True))
            ratio = statistics.median(b / a for a, b in pairs)
            print(f"{name:24} {first:6.1f} ms {second:6.1f} ms   {ratio:.2f} times", flush=True)
    commands = {
        "verify": lambda db: soillab(db, "verify"),
        "backup": lambda db: soillab(db, "backup", db.with_suffix(".copy")),
        "export": lambda db: [sys.executable, "-c", EXPORT, db],
    }
    for name, command in commands.items():
        (a, a_mb), (b, b_mb) = (process(command(db), db.with_suffix(".ids")) for db in stores)
        sizes = f"{a:6.1f} s {a_mb:4.0f} MB {b:6.1f} s {b_mb:4.0f} MB"
        print(f"{name:8} {sizes}   {b / a:.1f} times", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), [int(count) for count in sys.argv[1:]] or [2000, 20000])
