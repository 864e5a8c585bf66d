"""Uses an installed soillab as a new user would. Takes the folder of made-up records."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

RECORDS = Path(sys.argv[1])
COMMAND = Path(sys.executable).with_name("soillab")


def soillab(*arguments):
    done = subprocess.run([COMMAND, *arguments, "--json"], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


with tempfile.TemporaryDirectory() as folder:
    db = ("--db", Path(folder, "lab.db"), "--lang", "ru")
    soillab("demo", "--db", Path(folder, "demo.db"))
    tests = soillab("import", *sorted(RECORDS.glob("*.jsonl")), *db)["tests"]
    assert tests and all(test["result"] for test in tests)
    assert soillab("verify", *db)["ok"]
    print(f"{len(tests)} records imported and verified")
