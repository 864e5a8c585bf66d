import json

import pymupdf
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from support.browser import PHONE, audit, control, fields_of, record, take_record
from support.office import imported
from support.places import RECORDS
from support.web import PASSWORD

EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))
POINTS_IN_MM = 72 / 25.4


def ready(page):
    expect(page.locator("html")).to_have_attribute("data-ready", "")
    return page


def test_a_compaction_test_goes_from_its_start_to_an_approved_pdf(site):
    _, start, lines = record("standard-sand-squeezed")
    page = site.visit("technician", "/start")
    page.get_by_role("link", name="Standard compaction").click()
    ready(page).locator("main summary").click()
    for name, value in (start | {"customer": "ООО «Мост»"}).items():
        field = page.locator(f"#f-{name}")
        field.select_option(value) if name == "soil" else field.fill(value)
    page.get_by_role("button", name="Start the test").dblclick()
    page.wait_for_url("**/tests/26-0001")

    take_record(site, page, "26-0001", lines)
    page.goto("/review")
    page.get_by_role("link", name="26-0001").click()
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("#decision")).to_contain_text("Your role does not let you approve")

    head = site.visit("reviewer", "/review")
    head.get_by_role("link", name="26-0001").click()
    head.get_by_label("Your position").fill("Head of the laboratory")
    head.get_by_label("Your password").fill(PASSWORD)
    head.get_by_role("button", name="Approve").click()
    head.get_by_role("link", name="Get the report").click()
    with head.expect_download() as saved:
        head.get_by_role("button", name="Download").click()

    with pymupdf.open(saved.value.path(), filetype="pdf") as pdf:
        text = " ".join(" ".join(sheet.get_text() for sheet in pdf).split())
    expected = EXPECTED["standard-sand-squeezed"]["result"]
    figures = expected["max_dry_density"], expected["optimum_moisture_pct"]
    assert saved.value.suggested_filename == "26-0001_1.pdf"
    for wanted in ("26-0001/1", "ООО «Мост»", "Head of the laboratory", "technician", *figures):
        assert wanted in text
    assert "draft" not in text.lower()
    assert len(site.lab.list()["tests"]) == 1


def test_the_start_form_outlives_a_reload(site):
    page = ready(site.visit("technician", "/start?method=standard-compaction"))
    page.locator("#f-sample").fill("П-114")
    page.locator("#f-soil").select_option("clay")

    page.reload()

    expect(page.locator("#f-sample")).to_have_value("П-114")
    ready(page).get_by_role("button", name="Start the test").click()
    expect(control(page, "mass_g")).to_be_visible()
    assert site.lab.next("26-0001")["start"] == {"sample": "П-114", "soil": "clay"}


def test_a_printed_label_is_read_and_opens_its_step(site):
    _, start, lines = record("standard-clay")
    running = site.bench.start("standard-compaction", separate_portions="yes", **start)
    for line in lines[:11]:
        site.bench.clock.set(line["at"])
        running.do(line["step"], **fields_of(line))
    page = site.visit("technician", f"/tests/{running.id}/labels?portion=24")

    with pymupdf.open(stream=page.pdf(prefer_css_page_size=True)) as pdf:
        sheets, size = len(pdf), pdf[0].rect
        picture = pdf[0].get_pixmap(dpi=254)
    found = zxingcpp.read_barcodes(Image.frombytes("RGB", picture.irect[2:], picture.samples))
    corners = {each.text.partition("code=")[2]: each.position.top_left for each in found}

    assert (sheets, len(corners)) == (2, 24)
    assert (size.width, size.height) == pytest.approx(
        (210 * POINTS_IN_MM, 297 * POINTS_IN_MM), 0.01
    )
    # At 254 dpi a pixel is 0.1 mm. These two are two columns and six rows apart.
    first, last = corners["26-0001-P3"], corners["26-0001-P23"]
    assert (last.x - first.x, last.y - first.y) == pytest.approx((2 * 700, 6 * 370), abs=5)
    (address,) = (each.text for each in found if each.text.endswith("-P1"))
    page.locator("#scan").fill(address)
    page.keyboard.press("Enter")
    expect(control(page, "blows", portion=1)).to_be_visible()


def test_axe_finds_nothing_serious_on_a_phone(site):
    test, twin = imported(site.web), imported(site.web, "standard-loam")
    lab = site.lab
    lab.correct(test, 1, {"location": "ПК 12+40"}, reason="уточнено")
    lab.submit(test)
    lab.add_equipment("О-1", "oedometer", {"verified_until": "01.03.2026"})
    lab.add_equipment("17", "tin")
    page = site.visit("administrator", viewport=PHONE, locale="ru")

    for address in (
        "/start", f"/start?like={test}", "/tests", f"/compare?test={test}&test={twin}",
        f"/check?test={test}&dry_density=1,7&required=0,95", "/curve", "/review", "/import",
        *(f"/tests/{test}/{name}" for name in ("review", "report", "labels")),
        "/equipment", "/equipment/new?kind=mould", "/equipment/card?id=О-1",
        "/equipment/affected?id=О-1", "/settings", "/verify", "/scan",
    ):  # fmt: skip
        assert page.goto(address).status == 200, address
        page.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")
        audit(page)
