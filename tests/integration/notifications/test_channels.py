import json
import logging

import pytest
import requests

from soillab import Refusal
from soillab.adapters.notifications import sending
from soillab.adapters.notifications.composing import Note
from support.listeners import SECRET

TELEGRAM = f"tgram://123456789:{SECRET}/-100200300"
MARKUP = "<b>x</b> &amp; *y* _z_ [a](b) \\n :smile: {test}"


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        (TELEGRAM, "tgram://…/-100200300"),
        (f"jsons://{SECRET}@hooks.example.org/{SECRET}?-k={SECRET}", "jsons://hooks.example.org/…"),
        (f"form://127.0.0.1:81?+Authorization={SECRET}", "form://127.0.0.1:81/…"),
        (
            f"mailtos://lab:{SECRET}@example.org?smtp=mx.example.org&to=head@example.org",
            "mailtos://mx.example.org:587/…",
        ),
    ],
)
def test_a_channel_is_shown_and_recorded_without_its_secret(bench, url, shown):
    assert bench.lab.add_channel("one", url)["channel"]["description"] == shown
    bench.lab.remove_channel("one")

    added, removed = bench.lab._session.store.events.read("notifications")

    assert (added.description, removed.description, added.by) == (shown, shown, "tech1")
    assert SECRET not in repr((added, removed))
    assert bench.lab.channels()["channels"] == []


@pytest.mark.parametrize(
    ("url", "code"),
    [
        (f"https://example.org/{SECRET}", "scheme"),
        (f"syslog://{SECRET}", "scheme"),
        (f"dbus://{SECRET}", "scheme"),
        (f"file:///{SECRET}", "scheme"),
        (SECRET, "scheme"),
        (f"json://example.org/{SECRET} dbus://", "url-characters"),
        (f"json://example.org/{SECRET}\nx", "url-characters"),
        (f"json://example.org/{SECRET * 200}", "url-characters"),
        (f"{TELEGRAM}?template=made-up.json", "option"),
        (f"{TELEGRAM}?format=markdown", "option"),
        (f"mailto://a:{SECRET}@example.org?PGPprv=made-up.asc", "option"),
        (f"tgram://123456789:{SECRET}", "bad-telegram"),
        ("tgram://123456789:", "bad-telegram"),
        (f"mailto://lab:pa/{SECRET}@example.org", "bad-mail"),
        (f"json://lab:{SECRET}#1@example.org", "bad-webhook"),
        ("json://", "bad-webhook"),
    ],
)
def test_an_address_that_is_not_taken_is_refused_without_being_repeated(bench, caplog, url, code):
    caplog.set_level(1)

    with pytest.raises(Refusal) as caught:
        bench.lab.add_channel("one", url)

    assert caught.value.code == f"notify.{code}"
    assert SECRET not in caught.value.message + caplog.text
    assert bench.lab.channels()["channels"] == []


def test_a_name_is_taken_once_in_any_case_and_is_never_an_address(bench):
    bench.lab.add_channel("Лаборанты", TELEGRAM)

    for name, code in ("лаборанты ", "notify.name-taken"), (TELEGRAM, "notify.url-as-name"):
        with pytest.raises(Refusal) as caught:
            bench.lab.add_channel(name, TELEGRAM)
        assert caught.value.code == code and SECRET not in caught.value.message


@pytest.mark.parametrize(
    "change",
    [{"address": "lab.example.org"}, {"address": "https://a:b@example.org"}, {"delay": "169h"}],
)
def test_a_setting_that_cannot_work_is_refused(bench, change):
    with pytest.raises(Refusal) as caught:
        bench.lab.change_notifying(**change)

    assert caught.value.field in change


def test_no_log_or_answer_holds_a_secret_whether_sending_works_or_fails(
    bench, test, hook, mailbox, caplog
):
    caplog.set_level(1)
    caplog.set_level(logging.CRITICAL, "mail.log")  # The listener's own.
    caplog.handler.setLevel(1)
    lab = bench.lab
    answers = [lab.add_channel("hook", hook.url), lab.add_channel("mail", mailbox.url)]
    answers += [lab.test_channel("hook"), lab.test_channel("mail")]
    hook.stop()
    mailbox.stop()

    bench.rung("Tue 05:00")

    answers += [lab.channels(), lab.deliveries(), lab.history(test.id), lab.retry_deliveries()]
    assert "A message to “hook” was not sent" in caplog.text
    assert hook.got[0]["path"] == f"/{SECRET}"
    assert SECRET not in json.dumps(answers) + caplog.text


def test_users_text_stays_text_in_a_webhook_and_in_a_mail(bench, hook, mailbox):
    bench.lab.add_channel("hook", hook.url)
    bench.lab.add_channel("mail", mailbox.url)
    test = bench.start("standard-compaction", soil="clay", sample="=?utf-8?q?x?= <i>\r\nBcc: a@b.c")
    bench.lab.remind(test.id, MARKUP, after="1h")

    bench.rung("Mon 10:00")

    (posted,), (mail,) = hook.got, mailbox.got
    assert MARKUP in posted["message"] and MARKUP in mail.get_content()
    assert (mail.get_content_type(), mail["Bcc"]) == ("text/plain", None)
    assert mail["Subject"] == "Test 26-0001 · sample =?utf-8?q?x?= <i> Bcc: a@b.c"


def test_the_request_made_for_telegram_has_users_text_escaped(monkeypatch):
    """The request is caught before it leaves: Telegram itself is not tried."""
    bodies = []

    def post(url, data, **options):
        bodies.append(json.loads(data))
        response = requests.Response()
        response.status_code = 200
        return response

    monkeypatch.setattr(requests, "post", post)
    monkeypatch.setattr(requests.Session, "send", None)

    assert sending.send(TELEGRAM, Note("key", "a <i>", f"{MARKUP}\nnext", {})).cause is None

    escaped = "&lt;b&gt;x&lt;/b&gt; &amp;amp; *y* _z_ [a](b) \\n :smile: {test}"
    assert [(body["parse_mode"], body["text"].replace("\r", "")) for body in bodies] == [
        ("HTML", f"<b>a &lt;i&gt;</b>\n{escaped}\nnext")
    ]
