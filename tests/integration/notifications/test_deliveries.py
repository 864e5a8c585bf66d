from urllib.parse import parse_qs

import pytest

from soillab import Refusal
from soillab.adapters.notifications import sending
from soillab.adapters.store.notifications.outbox import OutboxTable
from soillab.adapters.store.read_models import timers as timer_table
from soillab.domain.core.objections import failure
from support.bench import Bench


def states(bench):
    return [(each["channel"], each["state"]) for each in bench.lab.deliveries()["deliveries"]]


def test_each_channel_is_told_the_test_sample_action_and_link_in_its_language(
    bench, test, hook, mailbox
):
    bench.lab.add_channel("hook", hook.url, language="en")
    bench.lab.add_channel("mail", mailbox.url, language="ru")
    bench.lab.change_notifying(address="https://lab.example.org/")

    (timer,) = bench.rung("Tue 05:00")
    bench.rung("Tue 06:00")

    (posted,), (mail,) = hook.got, mailbox.got
    link = "https://lab.example.org/tests/26-0001"
    assert posted["title"] == "Test 26-0001 · sample 114"
    assert posted["message"].splitlines()[2:] == [timer["message"], "", link]
    assert (posted["test"], posted["sample"], posted["link"]) == ("26-0001", "114", link)
    assert posted["key"] == posted["headers"]["Idempotency-Key"] == timer["key"]
    assert (mail["To"], mail["Subject"]) == ("head@example.org", "Испытание 26-0001 · проба 114")
    assert mail["X-Soillab-Key"] == timer["key"]
    assert "уплотн" in mail.get_content() and link in mail.get_content()


@pytest.mark.parametrize("name", ["hook", "mailbox"])
def test_a_message_arrives_once_after_its_listener_was_down(bench, test, request, name):
    listener = request.getfixturevalue(name)
    bench.lab.add_channel(name, listener.url)
    listener.stop()
    bench.rung("Tue 05:00")
    (failed,) = bench.lab.deliveries(failed=True)["deliveries"]
    assert failed["cause"].startswith("Nothing listens")

    listener.start()
    restarted = Bench(bench.db)
    with restarted.lab:
        restarted.rung("Tue 05:00:09")
        assert listener.got == []
        restarted.rung("Tue 05:00:10")
        restarted.rung("Tue 06:00")

    assert len(listener.got) == 1
    assert states(bench) == [(name, "sent")]


def test_the_waits_double_up_to_a_quarter_of_an_hour_and_the_key_stays(bench, test, hook):
    bench.lab.add_channel("hook", hook.url)
    hook.status, times = 503, ["2026-03-03T05:00:00+03:00"]

    for _ in range(10):
        bench.rung(times[-1])
        times.append(bench.lab.deliveries()["deliveries"][0]["next_at"])

    assert [time[14:19] for time in times[1:]] == [
        "00:10", "00:20", "00:40", "01:20", "02:40", "05:20", "10:40", "21:20", "36:20", "51:20"
    ]  # fmt: skip
    assert len(hook.got) == 10 and len({posted["key"] for posted in hook.got}) == 1
    assert "HTTP status 503" in bench.lab.deliveries()["deliveries"][0]["cause"]


@pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])
def test_after_three_days_it_is_given_up_until_someone_retries_it(bench, test, hook):
    bench.lab.add_channel("hook", hook.url)
    hook.status = 500
    for at in ("Tue 05:00", "Fri 05:00", "Fri 09:00"):
        bench.rung(at)
    assert (len(hook.got), states(bench)) == (2, [("hook", "failed")])

    hook.status = 200

    assert bench.lab.retry_deliveries("HOOK") == {"retried": 1, "deliveries": []}
    assert "This was due at" in hook.got[-1]["message"]


def test_a_dead_channel_is_tried_once_for_its_whole_queue(bench, hook):
    bench.lab.add_channel("hook", hook.url)
    for _ in range(3):
        bench.lab.remind(bench.start("standard-compaction", soil="clay").id, "oven", after="1h")
    hook.status = 500
    bench.rung("Mon 10:00")
    assert len(hook.got) == 1

    hook.status = 200
    bench.rung("Mon 10:01")

    assert sorted(posted["test"] for posted in hook.got[1:]) == ["26-0001", "26-0002", "26-0003"]


def test_a_step_done_while_the_channel_was_down_is_not_sent_late(bench, test, hook):
    bench.lab.add_channel("hook", hook.url)
    hook.stop()
    bench.rung("Tue 05:00")
    test.do("mould", mass_g="2027", volume_cm3="1000").do("layer", at="Tue 05:01")
    hook.start()

    bench.rung("Tue 05:02")

    assert (hook.got, states(bench)) == ([], [("hook", "dropped")])


def test_timers_of_one_test_that_fall_together_are_one_message(bench, test, hook, monkeypatch):
    monkeypatch.setattr(timer_table, "BATCH", 4)
    bench.lab.add_channel("hook", hook.url)
    for tin in range(17):
        bench.lab.remind(test.id, f"tin {tin}", after="1h")

    assert len(bench.rung("Mon 18:00")) == 17

    (posted,) = hook.got
    assert posted["message"].count("Reminder: tin") == 15
    assert "And 2 more." in posted["message"]


def test_a_timer_is_not_marked_rung_unless_its_message_is_queued(bench, test, hook, monkeypatch):
    def full(*arguments):
        raise failure("store.full", store="lab.db")

    bench.lab.add_channel("hook", hook.url)
    with monkeypatch.context() as patch, pytest.raises(Refusal):
        patch.setattr(OutboxTable, "post", full)
        bench.rung("Tue 05:00")
    assert bench.lab.history(test.id)["deliveries"] == []

    assert len(bench.rung("Tue 05:01")) == len(hook.got) == 1


@pytest.mark.parametrize(("later", "sent"), [("05:01:59", 0), ("05:02", 1), ("03:00", 1)])
def test_a_dead_senders_claim_holds_until_it_runs_out_or_the_clock_goes_back(
    bench, test, hook, later, sent
):
    bench.lab.add_channel("hook", hook.url)
    hook.stop()
    bench.rung("Tue 05:00")
    bench.lab.retry_deliveries(wait=False)
    assert bench.lab._session.store.outbox.claim("hook", bench.clock)
    hook.start()

    bench.rung(f"Tue {later}")

    assert len(hook.got) == sent


@pytest.mark.parametrize("limit", ["SOCKET_WAIT_S", "LONGEST_SENDING_S"])
def test_a_service_that_never_answers_times_out(bench, hook, monkeypatch, limit):
    monkeypatch.setattr(sending, limit, 0.2)
    bench.lab.add_channel("hook", hook.url)
    hook.answering.clear()

    assert bench.lab.test_channel("hook")["cause"] == "The service did not answer in time."


def test_a_wrong_mail_password_is_named(bench, mailbox):
    bench.lab.add_channel("mail", mailbox.url)
    mailbox.password = "another"

    assert "name or the password" in bench.lab.test_channel("mail")["cause"]


def test_a_redirect_is_a_failure_and_is_not_followed(bench, hook):
    bench.lab.add_channel("hook", hook.url)
    hook.status = 307

    assert "307" in bench.lab.test_channel("hook")["cause"]
    assert len(hook.got) == 1


def test_a_form_webhook_gets_the_same_fields(bench, test, hook):
    bench.lab.add_channel("form", hook.url.replace("json", "form"))

    (timer,) = bench.rung("Tue 05:00")

    fields = parse_qs(hook.got[0]["form"])
    assert (fields["key"], fields["sample"]) == ([timer["key"]], ["114"])


def test_messages_are_kept_for_thirty_days(bench, test, hook):
    bench.lab.add_channel("hook", hook.url)
    bench.rung("Tue 05:00")

    bench.rung("Thu+4 05:00")
    assert len(states(bench)) == 1
    bench.rung("Thu+4 05:01")
    assert states(bench) == []


def test_a_rebuild_keeps_the_channels_and_sends_nothing_again(bench, test, hook):
    bench.lab.add_channel("hook", hook.url)
    bench.rung("Tue 05:00")

    bench.lab.rebuild()
    bench.lab.remind(test.id, "oven", after="1h")
    bench.rung("Tue 06:00")

    assert [posted["key"].split("/")[1] for posted in hook.got] == ["layer", "remind"]
    assert bench.lab.verify()["ok"]
