import pytest
from playwright.sync_api import expect

from support.browser import control, record, send, take_record

pytestmark = pytest.mark.usefixtures("made_up_methods")


def test_a_sixth_method_goes_from_the_start_page_to_its_result(site):
    page = site.visit(path="/start")
    page.get_by_role("link", name="Loose density").click()
    page.locator("[name=sample]").fill("7")
    page.get_by_role("button", name="Start the test").click()
    for mass in ("1412", "1398", "1421"):
        control(page, "soil_g").fill(mass)
        send(page)
    send(page)

    expect(page.locator(".result")).to_contain_text("1.41")  # 4231 / 3000
    expect(page.locator("svg.graph")).to_be_visible()
    assert page.request.get("/tests/26-0001/report?download").body().startswith(b"%PDF")


def test_a_second_edition_is_offered_and_cited(site):
    _, start, lines = record("standard-loam")
    test, page = site.bench.start("standard-compaction-2099", **start), site.visit(path="/start")
    expect(page.locator("main")).to_contain_text("GOST 22733-2099")

    take_record(site, page, test.id, lines[:8])

    assert test.version == 9
    expect(page.locator("#step .clause").first).to_contain_text("GOST 22733-2099")
