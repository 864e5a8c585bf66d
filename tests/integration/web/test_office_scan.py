import re

import pytest

from support.office import AFTER_THE_RECORDS, get
from support.places import RECORDS


@pytest.fixture
def scan(web):
    def go(code):
        answer = client.get("/scan", params={"code": code})
        return answer.headers.get("location") or get(client, "/scan", code=code)

    web.clock.set(AFTER_THE_RECORDS)
    client = web.client("technician")
    return go


def begun(web, record, lines, **fields):
    text = (RECORDS / f"{record}.jsonl").read_text(encoding="utf-8").splitlines()[:lines]
    data = "\n".join(text).replace('"101"', '"Б-1"').encode()
    return web.lab.import_files(("part.jsonl", data), fields=fields)["tests"][0]["id"]


@pytest.mark.parametrize(
    "code",
    [
        "102",
        " 102 ",
        "http://lab.example:8000/scan?code=tin%3A102",
        "реезЖ..дфиюучфьздуЖ8000.ысфт,сщву=ешт%3Ф102",
        "HTTP://LAB.EXAMPLE/SCAN?CODE=TIN%3a102",
    ],
)
def test_a_tin_opens_its_weighing_however_it_is_entered(web, scan, code):
    begun(web, "standard-clay", 6)

    assert scan(code) == "/tests/26-0001?step=tin-dry&tin=102"


def test_a_russian_tin_is_found_in_either_case(web, scan):
    begun(web, "standard-clay", 6)

    assert scan("б-1") == "/tests/26-0001?step=tin-dry&tin=%D0%91-1"


def test_a_tin_in_two_tests_gives_a_choice(web, scan):
    tests = [begun(web, "standard-clay", 6, sample=sample) for sample in "AB"]

    assert scan("102").links == [f"/tests/{test}?step=tin-dry&tin=102" for test in tests]


def test_a_number_that_is_no_waiting_tin_is_never_taken_for_a_test(web, scan):
    begun(web, "standard-clay", 4)

    page = scan("1")

    assert page.status == 404 and "no such tin is drying" in page.text
    assert page.links[0].startswith("/tests/26-0001?step=tin&") and "tin=1" in page.links[0]
    assert page.links[1] == "/tests/26-0001"


def test_a_tests_id_opens_it_and_a_wrong_one_is_explained(web, scan):
    begun(web, "standard-clay", 1)

    assert scan("26-1") == scan("реезЖ..дфи.ысфт,сщву=26-0001") == "/tests/26-0001"
    assert "There is no test 26-0002" in scan("26-0002-P1").text
    assert scan("я" * 1500).status == 404


def test_a_portion_opens_its_first_layer(web, scan):
    begun(web, "standard-clay", 12, separate_portions="yes")

    assert scan("26-0001-P1") == scan("26-0001-З1") == "/tests/26-0001?step=layer&portion=1"
    assert "No step is waiting for portion 4" in scan("26-0001-р4").text


def test_a_specimen_opens_its_own_reading(web, scan):
    begun(web, "swell-under-load", 30)

    assert scan("26-0001-S2") == "/tests/26-0001?step=reading&specimen=2"


def test_the_only_specimen_opens_the_next_step(web, scan):
    begun(web, "shrinkage", 4)

    assert scan("26-0001-S1") == "/tests/26-0001?step=measure"


def codes(page):
    return re.findall('aria-label="QR code (.*?)"', page.answer.text)


def test_a_sheet_has_a_label_for_the_container_and_each_part(web):
    web.bench.start("swell-under-load", structure="natural", pressures_mpa="0.05;0.1;0.2")
    web.bench.start("modified-proctor", soil="clay")
    client = web.client("auditor")

    swell = get(client, "/tests/26-0001/labels")
    proctor = get(client, "/tests/26-0002/labels", portion=2, skip=22)

    assert codes(swell) == ["26-0001", "26-0001-S1", "26-0001-S2", "26-0001-S3"]
    assert codes(proctor) == ["26-0002", "26-0002-P1", "26-0002-P2"]
    assert proctor.answer.text.count('class="sheet"') == 2
    assert "only this computer can open" in swell.text and "style=" not in swell.answer.text
    assert get(client, "/tests/26-0002/labels", portion=10**6).status == 400


def test_the_tins_in_service_get_labels(web):
    web.lab.add_equipment("17", "tin")
    web.lab.add_equipment("18", "tin", {"retired_on": "today"})
    web.lab.add_equipment("В-1", "balance")

    assert codes(get(web.client("auditor"), "/equipment/labels")) == ["tin:17"]
