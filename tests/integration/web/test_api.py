import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.places import ROOT
from support.web import PASSWORD

START = {"method": "standard-compaction", "fields": {"sample": "114", "soil": "clay"}}
RECEIVE = {"step": "receive", "fields": {"mass_g": 7000, "has_over_10mm": False}}
TEST = "/tests/26-0001"
RECORD = ROOT / "tests/records/standard-loam.jsonl"


@pytest.fixture
def api(web):
    client = web.api("technician")
    assert client.post("/tests", json=START).headers["location"] == f"/api/v1{TEST}"
    return client


def test_a_step_is_signed_by_the_tokens_user_and_keeps_its_zeros(web, api):
    body = '{"step": "receive", "fields": {"mass_g": 7250.50, "has_over_10mm": false}}'

    answer = api.post(f"{TEST}/steps", content=body)

    event = api.get(f"{TEST}/history").json()["events"][-1]
    assert answer.json() == web.lab.next("26-0001")
    assert (event["by"], event["channel"], event["signed_in"]) == ("technician", "api", True)
    assert event["fields"]["mass_g"] == "7250.50"
    assert api.get(TEST, params={"as_of": 1}).json()["version"] == 1


def test_the_same_key_sent_by_several_at_once_records_one_step(api):
    def send(_):
        return api.post(f"{TEST}/steps", json=RECEIVE, headers={"Idempotency-Key": "k"})

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(send, range(6)))

    assert {(answer.status_code, answer.json()["version"]) for answer in answers} == {(200, 2)}
    assert api.get(TEST).headers["etag"] == '"2"'


def test_an_expected_version_may_be_in_the_body_or_in_if_match(api):
    def status(match=None, **more):
        headers = {"If-Match": match} if match else {}
        return api.post(f"{TEST}/notes", json={"text": "x", **more}, headers=headers).status_code

    assert [status('"1"'), status('"1"'), status(expect_version=1)] == [200, 409, 409]
    assert [status("soon"), status('"2"', expect_version=1), status('"2"')] == [400, 400, 200]


def test_a_breach_is_422_in_the_language_asked_and_passes_with_a_deviation(api):
    api.post(f"{TEST}/steps", json=RECEIVE)
    hot = {"step": "dry", "fields": {"temperature_c": 90}}

    answer = api.post(f"{TEST}/steps", json=hot, headers={"Accept-Language": "en;q=0.5, ru-RU"})

    assert (answer.status_code, answer.json()["error"]["kind"]) == (422, "out-of-standard")
    assert "ГОСТ" in answer.json()["error"]["message"]
    assert api.post(f"{TEST}/steps", json=hot | {"deviation": "why"}).status_code == 200


def test_steps_together_are_all_stored_or_none_and_can_be_mended(api):
    refused = api.post(f"{TEST}/steps/together", json={"steps": [RECEIVE, {"step": "layer"}]})
    stored = api.post(f"{TEST}/steps/together", json={"steps": [RECEIVE, {"step": "dry"}]})
    api.post(f"{TEST}/corrections", json={"version": 2, "fields": {"mass_g": 7100}, "reason": "r"})
    for action in ("undo", "cancel", "reopen"):
        api.post(f"{TEST}/{action}", json={"reason": "r"})
    api.post(f"{TEST}/reminders", json={"text": "oven", "after": "4h"})

    assert (refused.json()["error"]["line"], stored.json()["version"]) == (2, 3)
    steps = [event["step"] for event in api.get(f"{TEST}/replay").json()["events"]]
    assert steps[3:] == ["correct", "undo", "cancel", "reopen", "remind"]


def test_a_faulty_body_is_refused_with_its_cause(api):
    mass = b'{"step": "receive", "fields": {"has_over_10mm": false, "mass_g": %s}}'
    faults = {
        b"{": "web.not-json",
        b"[]": "input.not-an-object",
        b"\xff": "web.not-utf-8",
        b"[" * 100_000: "web.too-deep",
        b'{"step": "a", "step": "b"}': "input.given-twice",
        b'{"step": 5}': "api.wrong-type",
        b'{"step": "dry", "fields": []}': "api.wrong-type",
        b'{"step": "dry", "mass_g": 5}': "api.unknown-key",
        b'{"step": "dry", "expect_version": 99999999999999999999}': "api.out-of-range",
        b'{"step": "\\ud800"}': "input.broken-text",
        b'{"\\u0000": 1}': "input.broken-text",
        b"{}": "input.missing",
        mass % (b"9" * 5000): "web.bad-number",
        mass % b"1e999999999": "web.bad-number",
        mass % b"NaN": "web.bad-number",
        mass % b'{"a": 1}': "input.not-a-number",
    }

    answers = [api.post(f"{TEST}/steps", content=body) for body in faults]

    assert [answer.json()["error"]["code"] for answer in answers] == list(faults.values())
    assert {answer.status_code for answer in answers} == {400}
    assert api.get(TEST).json()["version"] == 1
    assert [api.get(path).status_code for path in ("/tests/9", "/tests/%00")] == [404, 400]


def test_pages_reach_every_test_once_while_new_ones_start(api):
    for _ in range(4):
        api.post("/tests", json=START)
    pages, query = [], {"limit": 2}
    while query.get("before", True):
        page = api.get("/tests", params=query).json()
        pages.append([test["id"][-1] for test in page["tests"]])
        query["before"] = page["next_before"]
        api.post("/tests", json=START)

    assert pages == [["4", "5"], ["2", "3"], ["1"]]


def test_an_imported_test_is_approved_with_the_password_and_reported(web):
    web.clock.set("2026-12-01T09:00:00+03:00")
    technician, reviewer = web.api("technician"), web.api("reviewer")
    as_form = technician.post("/import", files={"file": ("a.jsonl", RECORD.read_bytes())})
    again = technician.post("/import", content=RECORD.read_bytes())
    technician.post(f"{TEST}/submit")

    assert as_form.json()["tests"][0]["finished"]
    assert again.json()["tests"][0]["imported"] == "known"
    assert reviewer.post(f"{TEST}/approve", json={"password": "guess"}).status_code == 403
    approved = reviewer.post(f"{TEST}/approve", json={"password": PASSWORD}).json()
    assert approved["review"]["reports"][0]["by"] == "reviewer"
    assert reviewer.get(f"{TEST}/report").content.startswith(b"%PDF")
    assert json.loads(reviewer.get(f"{TEST}/export").text.splitlines()[0])["step"] == "start"


def test_the_feed_goes_by_position_and_keeps_accounts_for_administrators(web, api):
    api.post(f"{TEST}/steps", json=RECEIVE)
    auditor = web.api("auditor")

    first = auditor.get("/events", params={"limit": 1}).json()
    rest = auditor.get("/events", params={"after": first["next_after"]}).json()

    assert (first["more"], rest["more"]) == (True, False)
    topics = [event["topic"] for event in first["events"] + rest["events"]]
    assert topics == ["test.started/1", "test.step-recorded/1"]
    everything = web.api("administrator").get("/events").json()["events"]
    assert [event["position"] for event in everything] == list(range(1, 10))
    assert everything[-1]["seal"] == auditor.get("/verify").json()["seal"]


def test_a_setting_holds_for_the_next_request_and_the_logo_is_never_a_path(web, tmp_path):
    from PIL import Image

    Image.new("RGB", (4, 4)).save(picture := tmp_path / "logo.png")
    api = web.api("administrator")

    assert api.patch("/settings", json={"settings": {"logo": str(picture)}}).status_code == 400
    assert api.put("/settings/logo", content=picture.read_bytes()).json()["settings"]["logo"]
    api.patch("/settings", json={"settings": {"lab_name": "Made up"}})
    assert api.get("/settings").json()["settings"]["lab_name"] == "Made up"
