import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from soillab import Laboratory
from support.bench import Bench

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


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "lab.db"
    Laboratory(path).close()
    return path


@pytest.fixture
def new_bench(tmp_path, empty_store):
    """Makes a bench on a store of its own."""
    made = []

    def make(**options):
        made.append(Bench(shutil.copy(empty_store, tmp_path / f"lab{len(made)}.db"), **options))
        return made[-1]

    yield make
    for bench in made:
        bench.lab.close()


@pytest.fixture
def bench(new_bench):
    return new_bench()
