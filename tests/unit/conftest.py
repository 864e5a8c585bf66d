import pytest

from support.memory import MemoryBench


@pytest.fixture
def new_bench():
    return MemoryBench


@pytest.fixture(autouse=True)
def no_outside_settings(monkeypatch):
    """In place of the one for all tests: here no store can be opened at all."""
    monkeypatch.setattr("soillab.adapters.bootstrap.open_session", None)
