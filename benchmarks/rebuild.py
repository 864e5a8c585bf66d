"""The longest that a technician waits while another process rebuilds the store.

python benchmarks/rebuild.py [TESTS]
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from served import soillab
from workloads import OPTIONS, finished_tests

from soillab import Laboratory

PAUSE_S = 0.25


def wait_for_a_start(lab):
    time.sleep(PAUSE_S)
    began = time.perf_counter()
    lab.start("standard-compaction", {"sample": "114", "soil": "clay"})
    return time.perf_counter() - began


def main(path, count):
    finished_tests(path, count)
    with Laboratory(path, **OPTIONS) as lab:
        alone = statistics.median(wait_for_a_start(lab) for _ in range(9))
        began, waits = time.perf_counter(), []
        with subprocess.Popen(soillab(path, "rebuild"), stdout=subprocess.DEVNULL) as rebuild:
            while rebuild.poll() is None:
                waits.append(wait_for_a_start(lab))
    if rebuild.returncode:
        raise subprocess.CalledProcessError(rebuild.returncode, rebuild.args)
    print(f"{count} tests rebuilt in {time.perf_counter() - began:.0f} s")
    print(f"a start alone: {1000 * alone:.0f} ms")
    print(f"{len(waits)} starts meanwhile: the longest took {1000 * max(waits):.0f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "lab.db"), int(sys.argv[1]) if sys.argv[1:] else 20_000)
