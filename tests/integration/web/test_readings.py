"""Who may connect an instrument, and what a page can claim."""

from support import standard
from support.instruments import grams
from support.web import PAGE


def test_only_an_administrator_sets_a_port_or_takes_one_back(web, connect):
    port = connect(web.lab).port
    reviewer, fields = web.api("reviewer"), {"port": port, "protocol": "cas"}

    refused = [
        reviewer.post("/equipment", json={"id": "C", "kind": "balance", "fields": fields}),
        reviewer.post("/equipment/B/entries", json={"fields": {"protocol": "cas"}}),
        reviewer.post("/equipment/B/withdraw", json={"version": 2, "reason": "x"}),
    ]

    assert [each.status_code for each in refused] == [403] * 3
    assert (
        web.api("administrator")
        .post("/equipment/B/entries", json={"fields": fields})
        .json()["protocol"]
        == "cas"
    )


def test_a_receipt_serves_its_own_person_control_and_value_once(web, bench, connect):
    connect(web.lab, answer=grams("71.00"))
    test, own, other = standard.sieved(bench), web.client("technician"), web.client("reviewer")

    def is_read(browser, value, receipt):
        form = {
            "action": "step",
            "step": "tin",
            "key": f"k{test.version}",
            "seen": test.version,
            "row": "0.tin",
        }
        typed = {"tin": test.version, "empty_g": "20", "wet_g": value, "wet_g:read": receipt}
        form |= {f"0.tin:{each}": text for each, text in typed.items()}
        assert browser.post(f"/tests/{test.id}", data=form, headers=PAGE).status_code == 303
        return "readings" in bench.lab.history(test.id)["events"][-1]

    def taken(control="0.tin:wet_g"):
        return own.post("/readings", data={"instrument": "B", "control": control}).json()["receipt"]

    assert [is_read(own, "71,00", receipt) for receipt in [taken()] * 2] == [True, False]
    assert not is_read(other, "71,00", taken())
    assert not is_read(own, "71,01", taken())
    assert not is_read(own, "71,00", taken("0.tin:empty_g"))
