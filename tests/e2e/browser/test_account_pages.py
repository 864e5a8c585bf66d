"""The pages of accounts and notifications, on a phone and in Russian."""

from playwright.sync_api import expect

from support.browser import PHONE, audit
from support.web import serving


def test_axe_finds_nothing_serious_once_signed_in_or_after_a_change_of_user(site):
    site.web.accounts.tokens.issue("administrator", "выгрузка", site.lab._session.metadata())
    site.lab.add_channel("Стол", f"json://127.0.0.1:{site.web.port}/never-sent")
    page = site.visit("administrator", viewport=PHONE, locale="ru")

    for address in ("/notifications", "/users", "/account"):
        assert page.goto(address).status == 200, address
        page.evaluate("document.querySelectorAll('main details').forEach(d => d.open = true)")
        audit(page)
    revoke = page.get_by_role("button", name="Отозвать").bounding_box()
    assert revoke["x"] + revoke["width"] <= PHONE["width"]

    page.locator(".who").click()
    page.get_by_role("link", name="English").click()
    expect(page.get_by_role("button", name="Sign in")).to_be_visible()
    audit(page)


def test_axe_finds_nothing_serious_on_the_first_administrators_page(browser, bench):
    with serving(bench, users=()) as web, browser.new_context(viewport=PHONE) as context:
        page = context.new_page()
        page.goto(f"{web.url}/welcome/{web.accounts.links.make(None, web.site.now())}?lang=en")
        page.get_by_role("link", name="Русский").click()

        expect(page.locator("h1")).to_have_text("Первый администратор")
        audit(page)
