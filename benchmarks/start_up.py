"""Whole processes, beside the bare import of the libraries that the engine stands on.

python benchmarks/start_up.py
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from workloads import MIX, OPTIONS, enter, steps_of

from soillab import Laboratory

ROUNDS = 15
IMPORTS = "import eventsourcing.application, sqlalchemy, transitions, pydantic.main, typer"


def seconds(arguments):
    began = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def main(path):
    with Laboratory(path, **OPTIONS) as lab:
        for record in (*MIX, "standard-clay", "swell-under-load"):
            enter(lab, list(steps_of(record))[:20])
    contenders = {
        "the imports": ["-c", IMPORTS],
        "next, with six tests open": ["-m", "soillab", "next", "--db", path, "--lang", "ru"],
        "--help": ["-m", "soillab", "--help"],
    }
    rounds = [[seconds(each) for each in contenders.values()] for _ in range(ROUNDS)]
    for place, name in enumerate(contenders):
        took = statistics.median(each[place] for each in rounds)
        ratio = statistics.median(each[place] / each[0] for each in rounds)
        print(f"{name:26} {1000 * took:5.0f} ms   {ratio:.2f} times the imports")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch, "lab.db"))
