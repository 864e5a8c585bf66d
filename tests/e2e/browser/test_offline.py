"""Entries that are made with no connection."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from support import standard, swell
from support.browser import FORM, audit, control, send
from support.clock import moment

UNSENT = "#banner-unsent"


@pytest.fixture
def test(site):
    """Its first portion has cured."""
    return standard.cured(site.bench)


def ready_to_go_offline(site, path, **options):
    page = site.visit(path=path, **options)
    page.context.clock.set_fixed_time(site.clock())
    page.wait_for_function("() => navigator.serviceWorker?.controller !== null")
    page.wait_for_selector("html[data-stocked]")
    return page


def hours_pass(site, page, hours):
    site.clock.advance(hours=hours)
    page.context.clock.set_fixed_time(site.clock())


def queue(page, count):
    page.locator(f"{FORM} .send").click()
    expect(page.locator(f"{UNSENT} [data-count]")).to_have_text(str(count))


def blank(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def steps(test, since):
    events = test.lab.history(test.id)["events"][since:]
    return [(event["step"], moment(event["at"])) for event in events]


def test_a_days_entries_arrive_once_each_and_in_order_after_reloads(site, test):
    other = standard.sieved(site.bench, sample="115")
    versions, began = (test.version, other.version), site.clock()
    page = ready_to_go_offline(site, f"/tests/{test.id}")
    site.web.stop()

    queue(page, 1)
    hours_pass(site, page, 1)
    page.reload()
    page.locator("[data-blank]").first.click()
    control(page, "excess_mm").focus()
    page.keyboard.type("5\n\n3800\n7\n20\n76")
    queue(page, 2)
    page.goto("/")
    page.locator(f"a.task[href*='{other.id}']").first.click()
    expect(page.locator("h1")).to_contain_text(other.id)
    control(page, "tin").first.focus()
    page.keyboard.type("8\n20\n71")
    queue(page, 3)
    for count, hours, masses in ((4, 5, ("70,10", "70,05")), (5, 2, ("70,09", "70,04"))):
        hours_pass(site, page, hours)
        page.goto("/oven")
        page.locator("#finder").focus()
        page.keyboard.type(f"7\n{masses[0]}\n8\n{masses[1]}\n")
        queue(page, count)
    page.reload()
    page.locator(f"{UNSENT} summary").click()
    expect(page.locator(f"{UNSENT} li").nth(1)).to_contain_text("3800")
    audit(page)

    site.web.start()
    page.reload()
    expect(page.locator(UNSENT)).to_be_hidden()

    one, six, eight = (began + timedelta(hours=hours) for hours in (1, 6, 8))
    point = [(step, one) for step in ("layer", "layer", "trim", "weigh", "tin")]
    weighings = [("tin-dry", six), ("tin-dry", eight)]
    assert steps(test, versions[0]) == [("layer", began), *point, *weighings]
    assert steps(other, versions[1]) == [("tin", one), *weighings]


def test_a_refusal_comes_back_with_its_values_and_holds_up_its_own_test_alone(site, test):
    other = standard.received(site.bench, sample="115")
    standard.fill(test).do("trim", excess_mm=5)
    version, began = test.version, site.clock()
    page = ready_to_go_offline(site, f"/tests/{test.id}")
    site.web.stop()
    control(page, "mass_g").fill("38o0")
    queue(page, 1)
    blank(page, "Wet a portion")
    control(page, "target_pct").fill("14")
    queue(page, 2)
    page.goto(f"/tests/{other.id}")
    queue(page, 3)
    hours_pass(site, page, 2)

    site.web.start()
    expect(page.locator(f"{UNSENT} [data-count]")).to_have_text("2")
    assert (other.state, test.version) == ("sieving", version)
    page.locator(f"{UNSENT} summary").click()
    page.locator(UNSENT).get_by_role("link", name="Open").click()
    expect(control(page, "mass_g")).to_have_value("38o0")
    page.reload()
    expect(control(page, "mass_g")).to_have_value("38o0")
    control(page, "mass_g").fill("3800")
    send(page)

    expect(page.locator(UNSENT)).to_be_hidden()
    assert steps(test, version) == [("weigh", began), ("wet", began)]


def test_own_readings_do_not_conflict_and_someone_elses_do(site):
    test = swell.soaked(site.bench).wait(minutes=5)
    page = ready_to_go_offline(site, f"/tests/{test.id}")
    site.web.stop()
    control(page, "dial_mm").fill("3,15")
    queue(page, 1)
    hours_pass(site, page, 0.5)
    blank(page, "Read the dials")
    control(page, "dial_mm").fill("3,25")
    queue(page, 2)
    site.web.start()
    expect(page.locator(".notice.good")).to_be_visible()

    site.web.stop()
    hours_pass(site, page, 0.5)
    control(page, "dial_mm").fill("3,35")
    queue(page, 1)
    test.do("reading", dial_mm="3.34")
    site.web.start()

    expect(page.locator(f"{FORM} [role=alert]")).to_contain_text("3.34")
    expect(control(page, "dial_mm")).to_have_value("3,35")
    page.get_by_role("link", name="Do not record").click()
    expect(page.locator(UNSENT)).to_be_hidden()
    read = [
        e["fields"]["dial_mm"]
        for e in site.lab.history(test.id)["events"]
        if e["step"] == "reading"
    ]
    assert read == [["3.15"], ["3.25"], ["3.34"]]


def test_another_person_on_the_tablet_does_not_send_them(site, test):
    version = test.version
    page = ready_to_go_offline(site, f"/tests/{test.id}")
    page.route(f"**/tests/{test.id}", lambda route: route.abort())
    queue(page, 1)

    page.request.get(site.web.link("reviewer"), max_redirects=0)
    page.unroute_all(behavior="ignoreErrors")
    page.wait_for_event("response", lambda each: each.status == 403)
    expect(page.locator("#banner-signed-out")).to_be_visible()
    page.reload()
    expect(page.locator("#banner-others")).to_contain_text("technician")
    page.wait_for_selector("html[data-stocked]")
    assert test.version == version

    site.sign_in(page)
    page.reload()
    expect(page.locator(".notice.good")).to_be_visible()
    assert [event["by"] for event in site.lab.history(test.id)["events"][version:]] == [
        "technician"
    ]


def test_with_no_service_worker_links_still_lead_to_the_copies(site, test):
    other = standard.received(site.bench, sample="115")
    page = site.visit(path=f"/tests/{test.id}", service_workers="block")
    page.wait_for_selector("html[data-stocked]")
    page.context.set_offline(True)
    queue(page, 1)

    page.locator("nav [href='/']").click()
    page.locator(f"a.task[href*='{other.id}']").click()
    queue(page, 2)
    page.locator("nav [href='/review']").click()
    expect(page.locator("#banner-not-kept")).to_be_visible()
    site.clock.advance(minutes=5)
    page.context.set_offline(False)

    expect(page.locator(UNSENT)).to_be_hidden()
    assert (test.state, other.state) == ("compacting", "sieving")
