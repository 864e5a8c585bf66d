"""Twelve samples and three methods, from the pasted grid to the issued report."""

from datetime import datetime

from playwright.sync_api import expect

from support.browser import PHONE, audit, fields_of, record
from support.orders import ORDER
from support.printing import pages, words_of
from support.web import PASSWORD

WANTED = {
    "Уплотнение": ("standard-loam", range(1, 9)),
    "Свободное набухание": ("free-swell", range(7, 13)),
    "Усадка": ("shrinkage", range(11, 13)),
}
PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const options = { clipboardData, bubbles: true, cancelable: true };
  cell.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def paste(page, cell, rows):
    page.wait_for_selector("html[data-ready]")
    with page.expect_navigation():
        page.locator(f"[name='{cell}']").evaluate(
            PASTE, "".join("\t".join(row) + "\r\n" for row in rows)
        )
    page.wait_for_selector("html[data-ready]")


def carry_out(site, test, name):
    """The bench has tests of its own, so here the steps go by the Python API."""
    for line in record(name)[2]:
        site.bench.clock.now = datetime.fromisoformat(line["at"])
        site.lab.do(test, line["step"], fields_of(line))


def test_an_order_goes_from_a_pasted_grid_to_its_issued_report(site, tmp_path):
    site.bench.clock.set("2026-03-01T09:00:00+03:00")
    page = site.visit(path="/orders/new")
    page.get_by_label("Customer").fill("Дорстрой")
    rows = [
        [
            f"П-{n}",
            f"скв. {n}",
            "1,5",
            "суглинок лёгкий",
            "природное",
            *("+" * (n in wanted) for _, wanted in WANTED.values()),
        ]
        for n in range(1, 13)
    ]
    paste(
        page, "1.sample", [["Проба", "Скважина", "Глубина, м", "Грунт", "Сложение", *WANTED], *rows]
    )
    expect(page.get_by_label("Sample 12")).to_have_value("П-12")
    audit(page)
    page.get_by_role("button", name="Open the order").click()
    expect(page.locator(".sample-row")).to_have_count(12)

    names = [name for n in range(1, 13) for name, wanted in WANTED.values() if n in wanted]
    for _ in names:
        page.goto(f"/orders/{ORDER}")
        page.get_by_role("link", name="Start:").first.click()
        page.wait_for_selector("html[data-ready]")
        page.locator("form[data-safe] [type=submit]").click()
        page.wait_for_url("**/tests/*")
    for number, name in enumerate(names, start=1):
        carry_out(site, f"26-{number:04}", name)
    site.bench.clock.set("2026-03-20T09:00:00+03:00")
    page = site.visit(path=f"/orders/{ORDER}")
    page.get_by_role("button", name="Submit").click()

    page = site.visit("reviewer", "/review")
    expect(page.locator(".reviewed svg[role=img]")).to_have_count(16)
    for box in page.locator(".reviewed [type=checkbox]").all()[10:]:
        box.uncheck()
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Approve the ticked").click()
    expect(page.locator(".reviewed")).to_have_count(6)
    audit(page)
    page.get_by_role("link", name=ORDER).click()
    audit(page)
    page.get_by_label("Your password").fill(PASSWORD)
    page.get_by_role("button", name="Approve and issue").click()
    page.locator("#samples a.computed").first.click()
    expect(page.locator("h2.line")).to_contain_text("1.90")
    audit(page)

    page.get_by_role("search").get_by_role("textbox").fill(f"{ORDER}/1")
    page.keyboard.press("Enter")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    printed = pages(download.value.path().read_bytes())
    text = " ".join(words_of(each) for each in printed)
    assert len(printed) <= 2 and f"No. {ORDER}/1" in text and "reviewer" in text
    assert [n for n in range(1, 17) if f"26-{n:04}/1" not in text] == []


def test_bare_cells_go_where_they_are_pasted_and_a_fault_is_marked_in_its_cell(site):
    page = site.visit(path="/orders/new", viewport=PHONE)
    page.get_by_label("Customer").fill("Дорстрой")
    paste(page, "1.sample", [["7"], ["8"]])
    paste(page, "1.depth_m", [["1,5", "глина"], ["два", "глина"]])
    page.get_by_label("Shrinkage for all samples").check()
    page.get_by_label("Shrinkage 1", exact=True).uncheck()
    page.get_by_role("button", name="Open the order").click()

    expect(page.locator("[aria-invalid]")).to_have_attribute("name", "2.depth_m")
    page.locator("[aria-invalid]").fill("2")
    page.get_by_role("button", name="Open the order").click()
    page.wait_for_url(f"**/orders/{ORDER}")
    samples = site.lab.order(ORDER)["samples"]
    assert [(s["sample"], s["fields"]["depth_m"], s["methods"]) for s in samples] == [
        ("7", "1.5", []),
        ("8", "2", ["shrinkage"]),
    ]
    for path in (
        f"/orders/{ORDER}",
        f"/orders/{ORDER}/sample?name=7",
        f"/orders/{ORDER}/labels",
        "/orders",
        "/week",
    ):
        page.goto(path)
        audit(page)
