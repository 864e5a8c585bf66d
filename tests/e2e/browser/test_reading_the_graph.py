from playwright.sync_api import expect

from support.browser import audit, control, send
from support.records import imported


def test_a_tap_on_the_graph_reads_the_result_off(site):
    test = imported(site.bench, "standard-clay")
    page = site.visit(path=f"/tests/{test.id}")
    page.get_by_role("link", name="Read it off the graph").click()
    audit(page)

    # The point at 15.9 % and 1.70 g/cm³.
    page.locator("[data-reads] .points circle").nth(2).click(force=True)

    expect(control(page, "max_dry_density")).to_have_value("1.70")
    assert abs(float(control(page, "optimum_moisture_pct").input_value()) - 15.9) < 0.15
    control(page, "reason").fill("by hand")
    send(page)
    expect(page.locator("form [role=alert]")).to_contain_text("The points do not support")
    send(page)
    assert test["result"]["max_dry_density"] == "1.70"


def test_a_doubt_leads_to_its_entry(site):
    test = imported(site.bench, "two-humps")
    page = site.visit(path=f"/tests/{test.id}")
    audit(page)

    page.locator("#step .suspects a").first.click()

    expect(control(page, "mass_g")).to_have_value("4294")
