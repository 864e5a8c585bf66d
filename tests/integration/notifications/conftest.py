import pytest

from support.listeners import Mailbox, Webhook
from support.storage import wetted_clay


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def test(bench):
    """Its curing ends on Tuesday at 05:00."""
    return wetted_clay(bench)


@pytest.fixture
def hook():
    with Webhook() as listener:
        yield listener


@pytest.fixture
def other_hook():
    with Webhook() as listener:
        yield listener


@pytest.fixture
def mailbox():
    with Mailbox() as listener:
        yield listener
