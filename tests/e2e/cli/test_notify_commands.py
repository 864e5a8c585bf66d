import pytest

from support.listeners import SECRET, Webhook


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Webhook() as listener:
        yield listener


def test_an_address_comes_from_the_line_or_standard_input_or_a_variable(soillab, hook, monkeypatch):
    outcomes = [soillab("notify add a", hook.url), soillab("notify add b", typing=[hook.url])]
    assert "No address was given" in soillab("notify add c").err
    monkeypatch.setenv("SOILLAB_NOTIFY_URL", hook.url)
    outcomes += [soillab("notify add c --for head --language ru"), soillab("notify --lang ru")]
    outcomes += [soillab("notify remove a"), soillab("notify set --delay 2h")]

    listed = soillab("notify list --json").json

    assert [outcome.code for outcome in outcomes] == [0] * 6
    assert SECRET not in repr(outcomes)
    assert [(c["name"], c["audience"], c["language"]) for c in listed["channels"]] == [
        ("b", "bench", "en"),
        ("c", "head", "ru"),
    ]
    assert listed["delay_min"] == 120


def test_a_failed_message_is_listed_with_its_cause_and_can_be_retried(started, hook):
    started.all(f"notify add Bench {hook.url}", "remind 26-0001 --in 1h oven")
    hook.status = 404
    assert started("notify test Bench").code == 1

    watched = started("watch --once --json", at="Mon 10:00")

    assert (watched.code, len(watched.lines)) == (0, 1)
    assert "HTTP status 404" in started("notify deliveries --failed").text
    assert started("notify retry").code == 1
    hook.status = 200
    assert started("notify retry").code == started("notify test Bench").code == 0
    assert "26-0001 · timer · sent" in started("notify deliveries").text
