"""Today and History: the pages that are read."""

from playwright.sync_api import expect

from soillab import Laboratory
from support import standard
from support.browser import FORM, PHONE, audit

NEXT_TICK = "new Promise(done => document.addEventListener('tick', () => done()))"
COUNT_NOTES = """
window.notes = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (when) { window.notes += 1; start.call(this, when); };
"""


def in_the_oven(bench):
    test = standard.weighed(bench)
    for tin in "789":
        test.do("tin", tin=tin, empty_g=20, wet_g=51)
    return test


def test_today_follows_the_servers_clock_and_chimes_once(site):
    in_the_oven(site.bench)
    page = site.visit()
    page.add_init_script(COUNT_NOTES)
    page.goto("/")
    tins = page.locator(".task", has_text="Tin 7, 8, 9")
    expect(tins).to_contain_text("in 5 h")
    page.get_by_role("button", name="Turn sound on").click()
    expect(page.get_by_role("button", name="Sound is on")).to_be_visible()
    page.evaluate("window.notes = 0")

    site.clock.advance(hours=5)
    expect(page.locator("section.due").get_by_text("Tin 7, 8, 9")).to_be_visible()
    page.evaluate(NEXT_TICK)
    assert page.evaluate("window.notes") > 1
    audit(page)

    page.reload()
    page.locator("h1").click()
    expect(page.get_by_role("button", name="Sound is on")).to_be_visible()
    page.evaluate(NEXT_TICK)
    assert page.evaluate("window.notes") == 0


def test_today_shows_new_work_and_a_lost_connection(site):
    page = site.visit(path="/?wall=1", viewport=PHONE, color_scheme="dark", locale="ru")
    test = standard.sieved(site.bench).do("tin", tin="7", empty_g=20, wet_g=51).wait(hours=6)
    site.lab.remind(test.id, "шкаф", after="1h")
    expect(page.locator("section.due")).to_contain_text(test.id)
    expect(page.locator("#work")).to_contain_text("шкаф")

    page.context.set_offline(True)
    expect(page.locator("#banner-offline")).to_be_visible()
    audit(page)
    page.context.set_offline(False)
    expect(page.locator("#banner-offline")).to_be_hidden()


def test_a_page_is_sent_again_only_when_the_store_or_the_minute_changes(site):
    client = site.web.client("auditor")

    def status_after(change):
        tag = client.get("/").headers["ETag"]
        change()
        return client.get("/", headers={"If-None-Match": tag}).status_code

    assert status_after(lambda: site.clock.advance(seconds=30)) == 304
    assert status_after(lambda: site.clock.advance(seconds=30)) == 200
    assert status_after(lambda: standard.started(site.bench)) == 200


def test_the_auditor_sees_no_form_and_steps_through_a_correction(site, tmp_path):
    test = standard.received(site.bench)
    site.lab.correct(test.id, 2, {"mass_g": 12100}, reason="misread")
    page = site.visit("auditor", f"/tests/{test.id}")
    expect(page.locator("#step-title")).to_be_visible()
    expect(page.locator(f"{FORM}, [href*='correct='], [href*='action=']")).to_have_count(0)

    page.get_by_role("link", name="History").click()
    expect(page.locator("del")).to_contain_text("12000")
    expect(page.locator("ins")).to_contain_text("12100")
    expect(page.locator("#frame")).to_contain_text("name declared")
    audit(page)
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#frame")).to_contain_text("Entry 2 of 3")
    expect(page.locator("#frame")).not_to_contain_text("12100")

    with page.expect_download() as download:
        page.get_by_role("link", name="Download the history").click()
    download.value.save_as(tmp_path / "history.json")
    assert Laboratory.verify_history(tmp_path / "history.json")["ok"]
