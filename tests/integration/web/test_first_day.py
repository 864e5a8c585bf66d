"""Setting a laboratory up, what Today shows each person, and the search box."""

import pytest

from support import standard
from support.records import imported
from support.storage import refusal_of
from support.web import PAGE, PASSWORD, sign_in


def test_a_range_adds_its_tins_with_a_pasted_column_of_masses(bench):
    added = bench.lab.add_equipment("А08-А10", "бюкс", {"mass_g": "20,15\r\n20,52\r\n19,87\r\n"})

    assert added["added"] == ["А08", "А09", "А10"]
    assert [tin["mass_g"] for tin in bench.lab.equipment()["equipment"]] == [
        "20.15",
        "20.52",
        "19.87",
    ]


@pytest.mark.parametrize(
    ("id", "masses", "code"),
    [
        ("1-3", "20;21", "equipment.masses"),
        ("1-3", "20\nx\n21", "input.not-a-number"),
        ("1-9999", "", "equipment.long-range"),
        ("3-5", "", "equipment.exists"),
    ],
)
def test_a_faulty_range_adds_none(bench, id, masses, code):
    bench.lab.add_equipment("5", "tin")

    assert refusal_of(bench.lab.add_equipment, id, "tin", {"mass_g": masses}).code == code
    assert len(bench.lab.equipment()["equipment"]) == 1


def test_mould_1_and_tin_1_are_two_things(bench):
    lab = bench.lab
    lab.add_equipment("1", "tin", {"mass_g": "20"})
    lab.add_equipment("1", "mould", {"mass_g": "2000", "volume_cm3": "1000"})
    lab.change_equipment("форма:1", {"mass_g": "2140"})
    test = standard.sieved(bench).do("mould", equipment="1").do("tin", tin="1", wet_g=71)

    mould, tin = (event["fields"] for event in lab.history(test.id)["events"][-2:])
    assert (mould["mass_g"], tin["empty_g"]) == ("2140", "20")
    assert "tin:1, mould:1" in refusal_of(lab.equipment, "1").message
    assert [use["step"] for use in lab.affected("mould:1")["tests"][0]["steps"]] == ["mould"]
    assert lab.verify()["ok"]


def test_a_name_signs_in_whatever_its_letter_case(web):
    web.add_user("Пётр Иванов", "technician")

    assert sign_in(web.client(), " ПЕТР иванов").json()["user"]["name"] == "Пётр Иванов"


def test_the_checklist_shows_every_fault_and_stores_nothing_until_there_is_none(web):
    client = web.client("administrator")
    form = {"lab_name": "Lab", "zone": "Атлантида", "tin.id": "1-3", "tin.mass_g": "20"}
    form |= {"person-0.name": "Anna", "person-0.role": "reviewer", "person-0.password": "short"}
    assert "/first-run" in client.get("/", headers=PAGE).text.partition("<main")[2]

    refused = client.post("/first-run", data=form, headers=PAGE)
    assert (refused.status_code, refused.text.count('aria-invalid="true"')) == (400, 3)
    assert web.lab.settings()["settings"]["lab_name"] is None

    form |= {"zone": "пермь", "tin.mass_g": "20 21 22", "person-0.password": PASSWORD}
    assert client.post("/first-run", data=form, headers=PAGE).status_code == 303
    assert web.lab.settings()["settings"]["zone"] == "Asia/Yekaterinburg"
    assert "/first-run" not in client.get("/", headers=PAGE).text.partition("<main")[2]


def test_the_balance_that_was_used_last_is_ticked_for_the_next_test(web):
    for name in ("B-1", "B-2"):
        web.lab.add_equipment(name, "balance")
    standard.started(web.bench, equipment="B-2")

    page = web.client("technician").get("/start?method=free-swell", headers=PAGE).text

    assert 'name="equipment:B-2" value="true" data-offered="yes" checked' in page
    assert 'name="equipment:B-1" value="true" data-offered="yes">' in page


def test_today_has_returned_tests_and_for_a_reviewer_those_to_approve(web):
    returned, waiting = (imported(web.bench, name).id for name in ("free-swell", "shrinkage"))
    for test in (returned, waiting):
        web.lab.submit(test)
    web.lab.return_(returned, reason="weigh it again")

    def today(role):
        return web.client(role).get("/", headers=PAGE).text

    assert "weigh it again" in today("technician") and waiting not in today("technician")
    assert f"/tests/{waiting}/review" in today("reviewer")
    assert [test["id"] for test in web.lab.next()["submitted"]] == [waiting]


def test_the_search_box_takes_a_test_a_sample_a_tin_a_report_and_a_seal(web):
    issued = imported(web.bench, "free-swell")
    web.lab.settings({"one_person": True})
    web.lab.submit(issued.id)
    version = web.lab.approve(issued.id)["version"]
    seal = web.lab.report(issued.id, format="csv").reports[0]["seal"]
    running = standard.sieved(web.bench, sample="114").do("tin", tin="7", empty_g=20, wet_g=71)
    client = web.client("technician")

    def found(code):
        answer = client.get("/scan", params={"code": code}, headers=PAGE)
        return answer.headers.get("location", answer.status_code)

    assert found("26-1") == found("п-109") == f"/tests/{issued.id}"
    assert found("114") == f"/tests/{running.id}"
    assert found("7") == f"/tests/{running.id}?step=tin-dry&tin=7"
    assert found("№ 26-0001/1") == f"/tests/{issued.id}/report?number=26-0001%2F1"
    assert (
        found(seal.upper()) == found(seal[:16]) == f"/tests/{issued.id}/history?version={version}"
    )
    assert found("26-0001/2") == found("0" * 64) == 404


def test_an_amendment_warns_that_whoever_corrects_cannot_approve(web):
    test = imported(web.bench, "free-swell").id
    web.lab.submit(test)
    api = web.api("reviewer")
    api.post(f"/tests/{test}/approve", json={"password": PASSWORD}).raise_for_status()

    assert "cannot approve" in web.client("reviewer").get(f"/tests/{test}/review").text
    (notice,) = api.post(f"/tests/{test}/amend", json={"reason": "a slip"}).json()["notices"]
    assert "cannot approve" in notice
