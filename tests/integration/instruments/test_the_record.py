"""What is kept of a value that was read, and what cannot be passed off as one."""

import pytest

from soillab.projections.working import leaves
from support import standard
from support.instruments import grams, millimetres
from support.records import imported
from support.storage import refusal_of

TIN = {"tin": "7", "empty_g": "20.00"}


@pytest.fixture
def test(bench):
    return standard.sieved(bench)


def last(test):
    return test.lab.history(test.id)["events"][-1]


def test_the_line_the_instrument_and_the_moment_are_kept_until_the_value_is_edited(
    bench, connect, test
):
    connect(bench.lab, answer=grams("71.00"))

    test.do("tin", **TIN, wet_g="@b").wait(hours=6)

    event = last(test)
    (reading,) = event["readings"].values()
    assert (event["fields"]["wet_g"], list(event["readings"])) == ("71.00", ["wet_g"])
    assert (reading["instrument"], reading["raw"], reading["at"]) == (
        "B",
        "S S      71.00 g",
        event["at"],
    )
    assert [each["id"] for each in bench.lab.affected("B")["tests"]] == [test.id]
    test.do("tin-dry", tin="7", dry_g="70.00", constant=True)
    page = bench.lab.report(test.id, format="html", audit=True).data.decode()
    assert "71.00°" in page and "20.00°" not in page and "B in entries 5" in page and "S S " in page

    bench.lab.correct(test.id, 5, {"empty_g": "20.10"}, reason="описка")
    assert "71.00°" in bench.lab.report(test.id, format="html").data.decode()
    bench.lab.correct(test.id, 5, {"wet_g": "71.10"}, reason="описка")
    assert "71.10*" in bench.lab.report(test.id, format="html").data.decode()


def test_explain_tells_a_read_value_from_a_typed_one(bench, connect):
    connect(bench.lab, answer=grams("3800"))
    test = standard.fill(standard.cure(standard.ready(bench).do("wet", target_pct=12)))
    test.do("trim", excess_mm=5).do("weigh", mass_g="@B")

    found = leaves(bench.lab.explain(test.id, "points.1.wet_density"))

    assert [
        (each["step"], each["reading"] and each["reading"]["instrument"]) for each in found
    ] == [("weigh", "B"), ("mould", None), ("mould", None)]


def test_a_lapsed_verification_is_caught(bench, connect, test):
    connect(bench.lab, card={"verified_until": "01.01.2026"}, answer=grams("71.00"))

    assert test.refused("tin", **TIN, wet_g="@B").code == "rule.verification-lapsed"


@pytest.mark.parametrize(
    ("answer", "codes"),
    [
        (b"ST,GS, 71.00 g", []),
        (b"ST,NT, 71.00 g", ["reading.net"]),
        (b"ST,GS, 71.0 g", ["reading.coarse-g"]),
    ],
)
def test_a_net_mass_or_a_coarse_balance_is_questioned(bench, connect, test, answer, codes):
    connect(bench.lab, protocol="cas", card={"ask": "P"}, answer=answer + b"\r\n")

    assert test.do("tin", **TIN, wet_g="@B").codes == codes


def test_a_gauge_cannot_give_a_mass_nor_one_weighing_serve_two_tins(bench, connect, test):
    connect(bench.lab, "G", "gauge", "mitutoyo", answer=millimetres(71))
    connect(bench.lab, answer=grams("70.00"))
    assert test.refused("tin", **TIN, wet_g="@G").code == "reading.other-unit"
    test.do("tin", **TIN, wet_g=71).do("tin", tin="8", empty_g=20, wet_g=71).wait(hours=6)

    assert refusal_of(bench.lab.oven, {"7": "@B", "8": "@B"}).code == "reading.twice"
    bench.lab.oven({"7": "@B", "8": "70.01"})
    assert ["readings" in each for each in bench.lab.history(test.id)["events"][-2:]] == [
        True,
        False,
    ]


def test_a_repeated_request_does_not_read_again(bench, connect, test):
    balance = connect(bench.lab, answer=grams("71.00"))
    first = bench.lab.do(test.id, "tin", TIN | {"wet_g": "@B"}, key="k")
    balance.unplug()

    assert bench.lab.do(test.id, "tin", TIN | {"wet_g": "@B"}, key="k") == first


def test_a_keyboards_line_and_a_files_word_are_no_proof(bench, connect, new_bench, test):
    connect(bench.lab, answer=grams("71.00"))
    assert "readings" not in last(test.do("tin", **TIN, wet_g="S S 71.00 g"))
    assert test.refused("tin", tin="8", empty_g=20, wet_g="ST,NT, 51.00 g").code == "input.net-line"
    lines = list(bench.lab.export(test.do("tin", tin="8", empty_g=20, wet_g="@B").id))

    copy = imported(new_bench(), lines)

    assert "readings" not in last(copy) and last(copy)["cited_readings"] == last(test)["readings"]
    assert "°" not in copy.lab.report(copy.id, format="html").data.decode().replace("°C", "")
    assert list(copy.lab.export(copy.id)) == lines
