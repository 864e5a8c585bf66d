import pytest
from argon2 import PasswordHasher

from soillab.adapters.store.accounts import credentials
from support.web import serving

CHEAP = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)


@pytest.fixture(scope="package", autouse=True)
def cheap_hashes():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(credentials, "HASHER", CHEAP)
        yield


@pytest.fixture
def web(bench):
    with serving(bench) as running:
        yield running
