from playwright.sync_api import expect

from support.browser import PHONE, audit

# Made up. Moistures are 3 / 30, 3.6 / 30 and 4.2 / 30.
SHEET = """Проба;{}
Грунт;глина
Вместимость формы, см3;1000
<b>Крупных</b>, %;18
Опыт;Масса формы;Масса формы с грунтом;Вес бюкса;До;Бюкс с сухим
1;2000;3900;20;53;50
2;2000;4000;20;53,6;50
3;2000;3950;20;54,2;50
"""


def file(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def test_an_upload_is_shown_and_a_column_is_pointed_at_once(site):
    page = site.visit("technician", "/import", viewport=PHONE)
    expect(page.locator("html")).to_have_attribute("data-ready", "")
    preview = page.locator("#preview")

    page.locator("[name=files]").set_input_files(file("a.csv", SHEET.format(114)))
    expect(preview).to_contain_text("lacks these columns")
    expect(preview.locator("[data-cell=D5]")).to_contain_text("empty tin")
    preview.locator("[data-cell=E6]").click()
    preview.get_by_label("Read as").select_option("wet_g")
    preview.get_by_role("button", name="Remember").click()

    expect(preview.locator("svg[role=img]")).to_be_visible()
    expect(preview).to_contain_text("<b>Крупных</b>, % | 18")
    expect(preview.locator("[data-cell=E6]")).to_have_class("use-value")
    expect(page.locator("#layouts")).to_contain_text("The heading “До”: tin with wet soil")
    audit(page)
    assert site.lab.list()["tests"] == []

    page.locator("[name=files]").set_input_files(
        [file("b.csv", SHEET.format(115)), file("c.csv", "?")]
    )
    preview.get_by_label("Import those that were read").check()
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.locator("#imported")).to_contain_text("26-0001 · 115")
    page.get_by_role("button", name="Forget").click()
    expect(page.locator("#layouts")).to_contain_text("No layout is saved")
