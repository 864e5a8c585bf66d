import socket
import ssl

import pytest
import trustme

from support.listeners import SECRET, Mailbox


@pytest.fixture(params=["sqlite", "postgresql"])
def database_kind(request):
    return request.param


def received(mailbox):
    return sorted(mail["To"].partition("@")[0] for mail in mailbox.got)


@pytest.mark.parametrize("dead", ["head", "second", "copy"])
def test_one_dead_recipient_brings_the_others_no_repeat_and_no_delay(bench, test, mailbox, dead):
    bench.lab.add_channel("mail", f"{mailbox.url},second@example.org&cc=copy@example.org")
    bench.clock.set("Tue 04:00")
    bench.lab.remind(bench.start("standard-compaction", soil="clay").id, "oven", after="1h")
    mailbox.dead = {f"{dead}@example.org"}
    living = sorted({"head", "second", "copy"} - {dead})

    bench.rung("Tue 05:00")
    assert received(mailbox) == sorted(living * 2)
    bench.rung("Tue 05:30")
    assert received(mailbox) == sorted(living * 2)
    assert len(bench.lab.deliveries(failed=True)["deliveries"]) == 2

    mailbox.dead.clear()
    bench.rung("Tue 06:00")
    assert received(mailbox) == sorted([*living, dead] * 2)
    assert bench.lab.deliveries(failed=True)["deliveries"] == []


def test_port_465_is_spoken_to_in_tls_from_the_first_byte(bench, monkeypatch):
    """Only root may listen on that port, so the connection is led to another."""
    context, connect = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), socket.create_connection
    trustme.CA().issue_cert("127.0.0.1").configure_cert(context)
    addresses = "from=lab@example.org&to=head@example.org&verify=no"
    bench.lab.add_channel("mail", f"mailtos://lab:{SECRET}@127.0.0.1:465?{addresses}")

    with Mailbox(context) as mailbox:
        moved = {("127.0.0.1", 465): ("127.0.0.1", mailbox.port)}
        monkeypatch.setattr(
            socket, "create_connection", lambda to, *rest: connect(moved[to], *rest)
        )

        assert bench.lab.test_channel("mail")["cause"] is None
        assert received(mailbox) == ["head"]
