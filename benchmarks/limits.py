"""The largest report and the largest record, with each process capped at 1 GB. Linux only.

python benchmarks/limits.py [TESTS [FORMAT…]]
"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path

import httpx
import psutil
from served import served, soillab
from workloads import RECORDS, finished_tests

CAP, RECORD_LINES = 10**9, 200_000
START = {"method": "standard-compaction", "fields": {"sample": "114", "soil": "clay"}}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


def resident_mb():
    """Of all the processes that this one has started."""
    total = 0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            total += child.memory_info().rss
    return total // 10**6


def wait_for_a_start(client):
    began = time.perf_counter()
    client.post("/tests", json=START).raise_for_status()
    return time.perf_counter() - began


def report(db, names, formats):
    with served(db, preexec_fn=capped) as (url, headers), ThreadPoolExecutor() as pool:
        client = httpx.Client(
            base_url=f"{url}/api/v1", headers=headers, timeout=None, trust_env=False
        )
        alone = statistics.median(wait_for_a_start(client) for _ in range(9))
        for format in formats:
            began, peak, waits = time.perf_counter(), 0, []
            asked = {"test": names, "format": format, "audit": True}
            answer = pool.submit(client.get, "/report", params=asked)
            for turn in count():
                if answer.done():
                    break
                peak = max(peak, resident_mb())
                waits += [wait_for_a_start(client)] if turn % 20 == 0 else []
                time.sleep(0.05)
            size = len(answer.result().raise_for_status().content)
            print(
                f"{len(names)} tests with their audit trails as {format}: {size / 10**6:.0f} MB in"
                f" {time.perf_counter() - began:.0f} s, {peak} MB of memory. A start meanwhile:"
                f" {statistics.median(waits) / alone:.1f} times, {max(waits):.1f} s at most"
            )


def record(folder):
    start, _, steps = (RECORDS / "standard-clay.jsonl").read_text(encoding="utf-8").partition("\n")
    tests = RECORD_LINES // (1 + steps.count("\n"))
    file, began, peak = folder / "record.jsonl", time.perf_counter(), 0
    starts = (json.dumps(json.loads(start) | {"sample": str(n)}) for n in range(tests))
    file.write_text("".join(f"{each}\n{steps}" for each in starts), encoding="utf-8")
    command = soillab(folder / "imported.db", "import", file)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=capped) as process:
        while process.poll() is None:
            peak = max(peak, resident_mb())
            time.sleep(0.05)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    took, size = time.perf_counter() - began, file.stat().st_size / 10**6
    print(f"a record of {tests} tests, {size:.0f} MB: {took:.0f} s, {peak} MB of memory")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        store, tests = Path(scratch, "lab.db"), int(sys.argv[1]) if sys.argv[1:] else 500
        mix = ("standard-clay", "proctor-a-loam", "swell-under-load-extrapolated")
        report(store, finished_tests(store, tests, mix)[0], sys.argv[2:] or ["pdf"])
        record(Path(scratch))
