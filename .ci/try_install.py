"""Uses an installed soillab as a new user would. Takes the folder of made-up records."""

import json
import subprocess
import sys
import tempfile
from http.client import HTTPConnection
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
    for extension in ("pdf", "html", "xlsx", "ags"):
        assert soillab("report", tests[0]["id"], "-o", Path(folder, f"a.{extension}"), *db)["bytes"]
    serve = [COMMAND, "serve", "--port", "0", "--json", *db]
    with subprocess.Popen(serve, stdout=subprocess.PIPE) as server:
        try:
            address = json.loads(server.stdout.readline())["url"].removeprefix("http://")
            for path in ("/sign-in", "/static/base.css", "/static/sending.js", "/openapi.json"):
                browser = HTTPConnection(address, timeout=120)
                browser.request("GET", path)
                assert browser.getresponse().status == 200, path
        finally:
            server.terminate()
    print(f"{len(tests)} records imported and verified; reports written; pages served")
