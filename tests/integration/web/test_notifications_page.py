import pytest

from support.listeners import SECRET, Webhook
from support.storage import wetted_clay
from support.web import PAGE


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Webhook() as listener:
        yield listener


def channel(url, name="<b>Bench"):
    return {"name": name, "password": url, "language": "ru", "audience": "bench"}


def test_an_administrator_adds_tries_and_removes_a_channel(web, hook):
    client = web.client("administrator", follow_redirects=True)

    added = client.post("/notifications/add", data=channel(hook.url))
    tried = client.post("/notifications/test", data={"channel": "<b>Bench"})
    client.post("/notifications/remove", data={"channel": "<b>Bench"})

    assert "&lt;b&gt;Bench" in added.text and "<b>Bench" not in added.text + tried.text
    assert SECRET not in added.text + tried.text
    assert hook.got[0]["message"] == "Канал «<b>Bench» работает."
    events = web.lab._session.store.events.read("notifications")
    assert [(event.by, event.signed_in) for event in events] == [("administrator", True)] * 2


def test_neither_a_refusal_nor_an_expired_sign_in_shows_the_address(web):
    form = channel(f"https://example.org/{SECRET}", "Kept")
    stranger = web.client()
    del stranger.headers["X-CSRF-Token"]

    refused = web.client("administrator").post("/notifications/add", data=form)
    expired = stranger.post("/notifications/add", data=form, headers=PAGE)

    assert (refused.status_code, expired.status_code) == (400, 401)
    assert 'value="Kept"' in refused.text and "jsons://" in refused.text
    assert SECRET not in refused.text + expired.text


def test_a_failure_is_shown_and_is_queued_again_by_the_button(web, hook):
    wetted_clay(web.bench)
    web.lab.add_channel("Bench", hook.url)
    hook.status = 502
    web.bench.rung("Tue 05:00")
    client = web.client("administrator")
    assert "HTTP status 502" in client.get("/notifications").text

    hook.status = 200
    client.post("/notifications/settings", data={"address": "http://lab:8000", "delay": "45"})
    client.post("/notifications/retry")
    web.bench.rung()

    assert [posted["link"] for posted in hook.got] == ["", "http://lab:8000/tests/26-0001"]
    assert web.lab.channels()["delay_min"] == 45
