"""A real `soillab serve` on loopback, with a user who has a token."""

import json
import subprocess
import sys
from contextlib import contextmanager

PASSWORD = "made-up words for a benchmark"


def soillab(db, *arguments):
    return [sys.executable, "-m", "soillab", *map(str, arguments), "--db", str(db), "--json"]


@contextmanager
def served(db, **options):
    """Yields the address, and the header that signs a request. `options` are for `Popen`."""
    add = soillab(db, "user", "add", "tech1")
    subprocess.run(add, input=PASSWORD.encode(), check=True, capture_output=True)
    issued = subprocess.check_output(soillab(db, "user", "token", "tech1", "benchmark"))
    server = subprocess.Popen(soillab(db, "serve", "--port", 0), stdout=subprocess.PIPE, **options)
    try:
        url = json.loads(server.stdout.readline())["url"]
        yield url, {"Authorization": f"Bearer {json.loads(issued)['token']}"}
    finally:
        server.terminate()
        server.communicate()
