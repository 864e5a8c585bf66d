"""Only a true reading is taken from a wire, and it goes to one person."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from soillab.adapters.instruments import exchange
from soillab.projections.queries.instruments import survey
from soillab.workflows.services.readings import await_print
from support.instruments import grams, until
from support.storage import refusal_of


@pytest.fixture
def pool():
    with ThreadPoolExecutor() as running:
        yield running


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(exchange.ask, "__defaults__", (0.8,))


def listening(pool, bench, person):
    return pool.submit(
        await_print, replace(bench.lab._session, by=person), "B", f"tablet of {person}"
    )


@pytest.mark.parametrize("wire", ["socket", "pty"])
@pytest.mark.parametrize("stale", [b"55.55 g\r\n", b"1"], ids=["line", "part"])
def test_what_lay_in_the_buffer_is_not_taken(bench, connect, wire, stale):
    balance = connect(
        bench.lab,
        protocol="ohaus",
        card={"line": "2400 7E1"},
        answer=b"92.21 g\r\n",
        stale=stale,
        wire=wire,
    )

    found = bench.lab.read_equipment("B")

    assert (found["value"], found["unit"], found["raw"]) == ("92.21", "g", "92.21 g")
    assert set(balance.requests) == {b"P\r\n"}


def test_it_is_asked_again_until_it_is_stable(bench, connect):
    answers = iter([b"S D  99.87 g\r\n", b"T S  21.30 g\r\n", grams("100.00")])
    connect(bench.lab, answer=lambda request: next(answers))

    assert bench.lab.read_equipment("B")["value"] == "100.00"


@pytest.mark.parametrize(
    ("answer", "code", "words"),
    [
        (b"", "reading.silent", "sends nothing"),
        (b"S S  100.0", "reading.cut-off", "no whole line"),
        (b"S +\r\n", "reading.none", "overloaded"),
        (b"S S " + b"9" * 5000 + b" g\r\n", "reading.none", "not a reading"),
    ],
    ids=["silent", "cut", "overloaded", "long"],
)
def test_no_reading_is_a_failure_that_says_why(bench, connect, impatient, answer, code, words):
    connect(bench.lab, answer=answer)

    refusal = refusal_of(bench.lab.read_equipment, "B")

    assert (refusal.kind, refusal.code, words in refusal.message) == ("failed", code, True)


def test_an_unplugged_instrument_is_named_and_is_read_again_once_it_is_back(bench, connect):
    balance = connect(bench.lab, answer=grams("1.00"))
    bench.lab.read_equipment("B")
    balance.unplug()

    assert refusal_of(bench.lab.read_equipment, "B").code == "reading.unreachable"
    connect(None, answer=grams("2.00"), port=balance.number)
    assert bench.lab.read_equipment("B")["value"] == "2.00"


def test_a_second_person_who_asks_meanwhile_gets_nothing(bench, connect, pool):
    balance = connect(bench.lab)
    first = pool.submit(bench.lab.read_equipment, "B")
    until(lambda: balance.requests)

    assert refusal_of(bench.lab.read_equipment, "B").code == "reading.busy"
    balance.send(grams("20.15"))
    assert first.result()["value"] == "20.15"


def test_a_print_out_goes_to_the_one_who_listens_and_not_an_answer_to_another(bench, connect, pool):
    balance = connect(bench.lab, answer=grams("77.77"))
    heard = listening(pool, bench, "Анна")
    balance.press_print(b"")

    assert bench.lab.read_equipment("B")["value"] == "77.77"
    balance.press_print(b"SNR 1234\r\n" + grams("20.15") + b"T S 1.00 g\r\n")
    assert str(heard.result().value) == "20.15"


def test_with_two_listening_a_print_out_goes_to_neither(bench, connect, pool):
    balance = connect(bench.lab)
    both = [listening(pool, bench, person) for person in ("Анна", "Борис")]

    balance.press_print(grams("20.15"), listeners=2)

    assert [each.exception().code for each in both] == ["reading.two-people"] * 2


def test_a_balance_that_sends_all_the_time_fills_no_field_by_itself(
    bench, connect, pool, monkeypatch
):
    monkeypatch.setattr(exchange, "LISTENS_S", 1.5)
    balance = connect(bench.lab, protocol="cas")
    asked = pool.submit(bench.lab.read_equipment, "B")
    until(lambda: balance._peer)
    heard = None
    while not (heard and heard.done()):
        balance.send(b"ST,GS,+ 20.15 g\r\n")
        heard = heard or (asked.done() and listening(pool, bench, "Анна"))
        time.sleep(0.05)

    assert (asked.result()["value"], heard.result()) == ("20.15", None)


@pytest.mark.parametrize(
    "port",
    [
        "spy://COM1?file=x",
        "loop://",
        "alt://x",
        "hwgrep://.*",
        "socket://127.0.0.1:1?logging=debug",
        "socket://127.0.0.1",
        "/dev/null",
        "/dev/tty",
        "/dev/pts/../zero",
        "lab.db",
        "C:\\lab.db",
        "/a/spy://b",
    ],
)
def test_a_port_is_a_serial_device_or_a_box_and_nothing_else(bench, port):
    refusal = refusal_of(bench.lab.add_equipment, "B", "balance", {"port": port, "protocol": "cas"})

    assert (refusal.code, bench.lab.equipment()["equipment"]) == ("connection.not-a-port", [])


@pytest.mark.parametrize(
    "fields", [{}, {"protocol": "custom"}, {"protocol": "custom", "pattern": "*a*b*{value}"}]
)
def test_a_connection_must_be_whole(bench, fields):
    assert (
        refusal_of(bench.lab.add_equipment, "B", "balance", {"port": "COM3", **fields}).kind
        == "invalid"
    )


def test_the_survey_finds_the_protocol_and_its_line_settings(bench, connect):
    balance = connect(
        None, answer=lambda request: b"+   20.150 g  \r\n" * (request == b"\x1bP\r\n"), wire="pty"
    )

    found = survey(bench.lab._session, {"port": balance.port})

    assert (found["protocol"], found["line"], found["value"]) == ("sbi", "1200 7O1", "20.150")
