"""Orders through the pages' forms and the API."""

from support.orders import ORDER, approved, opened, peaking
from support.web import PAGE, PASSWORD

ADDRESS = f"/orders/{ORDER}"


def test_a_test_that_changed_after_it_was_shown_stops_the_whole_approval(web, bench):
    one, other = peaking(bench, sample="1"), peaking(bench, sample="2")
    bench.lab.submit(one.id, other.id)
    shown, head = {test.id: test.version for test in (one, other)}, web.api("reviewer")
    bench.lab.note(other.id, "трещина")

    assert head.post("/approve", json={"tests": shown, "password": PASSWORD}).status_code == 409
    shown[other.id] += 1
    assert head.post("/approve", json={"tests": shown, "password": "wrong"}).status_code == 403
    assert one["review"]["status"] == "submitted"
    done = head.post("/approve", json={"tests": shown, "password": PASSWORD}).json()
    assert [test["review"]["status"] for test in done["tests"]] == ["approved"] * 2


def test_an_order_is_approved_only_as_it_was_read(web, bench):
    technician, head = web.api("technician"), web.api("reviewer")
    given = {
        "fields": {"customer": "Дорстрой"},
        "samples": [{"sample": "114", "methods": ["standard-compaction"]}],
    }
    assert technician.post("/orders", json=given).headers["location"] == f"/api/v1{ADDRESS}"
    test = peaking(bench, order=ORDER)
    approved(bench, test.id)
    read = technician.post(f"{ADDRESS}/submit", json={}).json()["fingerprint"]
    technician.post(
        f"/tests/{test.id}/densities", json={"fields": {"location": "ПК 1", "dry_density": "1.6"}}
    )

    assert (
        head.post(
            f"{ADDRESS}/approve", json={"password": PASSWORD, "fingerprint": read}
        ).status_code
        == 409
    )
    read = head.get(ADDRESS).json()["fingerprint"]
    assert head.post(f"{ADDRESS}/approve", json={"password": PASSWORD, "fingerprint": read}).json()[
        "answered"
    ]
    assert "ПК 1" in head.get(f"{ADDRESS}/report?format=csv").text


def test_the_pages_change_a_sample_offer_it_and_keep_a_field_density(web, bench):
    opened(bench, "<b>7</b>")
    test, browser = peaking(bench, order=ORDER, sample="<b>7</b>"), web.client("technician")

    def post(address, **fields):
        return browser.post(address, data=fields, headers=PAGE, follow_redirects=True).text

    offered = post(f"{ADDRESS}/sample?name=<b>7</b>", sample="<b>7</b>", depth_m="2,5")
    assert "the order now has 2.5 m" in offered and "<b>7" not in offered
    post(f"{ADDRESS}/apply", test=test.id)
    assert test["start"]["depth_m"] == "2.5"
    approved(bench, test.id)
    assert "1.67 / 1.70 = 0.98" in post(
        f"/tests/{test.id}/densities", location="ПК 1", dry_density="1,67"
    )
    assert "withdrawn: описка" in post(
        f"/tests/{test.id}/densities/withdraw", version=1, reason="описка"
    )
    assert browser.get(f"/scan?code={ORDER}-N1").headers["location"] == f"{ADDRESS}#{ORDER}-N1"
