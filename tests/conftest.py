import os
import shutil
from collections import Counter
from itertools import count

import pytest
from hypothesis import HealthCheck, settings

import made_up
from soillab import Laboratory
from support.bench import Bench
from support.instruments import Simulated
from support.postgresql import GIVEN, OwnServer, Server

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_outside_settings(monkeypatch, tmp_path):
    """No test may reach the developer's own laboratory."""
    for name in [name for name in os.environ if name.startswith("SOILLAB_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("SOILLAB_DB", str(tmp_path / "default.db"))
    monkeypatch.setenv("SOILLAB_BACKUP_DIR", str(tmp_path / "backups"))


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "lab.db"
    Laboratory(path).close()
    return path


@pytest.fixture(scope="session")
def own_postgresql():
    """A server that a test may stop and start."""
    server = OwnServer()
    try:
        server.start()
        yield server
    finally:
        server.remove()


@pytest.fixture(scope="session")
def postgresql(request):
    return Server(GIVEN) if GIVEN else request.getfixturevalue("own_postgresql")


@pytest.fixture(scope="session")
def empty_postgresql_store(postgresql):
    address = postgresql.create()
    Laboratory(address).close()
    yield address
    postgresql.drop(address)


@pytest.fixture
def database_kind():
    """Parametrize it with "postgresql" to put a test's benches there."""
    return "sqlite"


@pytest.fixture
def new_store(request, tmp_path, database_kind):
    """Gives the `--db` of an empty store or, unless `ready`, of one that is not yet made."""
    numbers = count()

    def make(kind=database_kind, *, ready=True):
        if kind == "sqlite":
            path = tmp_path / f"lab{next(numbers)}.db"
            return shutil.copy(request.getfixturevalue("empty_store"), path) if ready else path
        server = request.getfixturevalue("postgresql")
        address = server.create(ready and request.getfixturevalue("empty_postgresql_store"))
        request.addfinalizer(lambda: server.drop(address))
        return address

    return make


@pytest.fixture
def new_bench(new_store):
    """Makes a bench on a store of its own."""
    made = []

    def make(**options):
        made.append(Bench(new_store(), **options))
        return made[-1]

    yield make
    for bench in made:
        bench.lab.close()


@pytest.fixture
def connect():
    """Puts a simulated instrument into a laboratory's register."""
    made = []

    def connected(lab, id="B", kind="balance", protocol="mt-sics", card=(), **behaviour):
        made.append(Simulated(**behaviour))
        if lab:
            lab.add_equipment(id, kind, {"port": made[-1].port, "protocol": protocol, **dict(card)})
        return made[-1]

    yield connected
    for each in made:
        each.unplug()


@pytest.fixture
def made_up_methods():
    with made_up.installed():
        yield


@pytest.fixture
def bench(new_bench):
    return new_bench()


def pytest_terminal_summary(terminalreporter):
    """Where the kills of the fault tests landed, and the taps that the browser tests counted."""
    kills = Counter()
    for report in (each for reports in terminalreporter.stats.values() for each in reports):
        if getattr(report, "when", None) == "teardown":
            kills.update(dict(report.user_properties).get("kills", {}))
            if taps := dict(report.user_properties).get("taps"):
                terminalreporter.write_line(taps)
    if kills:
        places = ", ".join(f"{count} {place}" for place, count in kills.most_common())
        terminalreporter.write_line(f"{kills.total()} kills: {places}")
