"""The language of a page, and the words that a page has in place of the terminal's."""

import html
import re
from string import Formatter

from support.web import PAGE, sign_in
from support.wording import catalogue


def language(answer):
    return re.search('<html lang="(.*?)"', answer.text)[1]


def test_the_sign_in_page_switches_language_for_the_device(web):
    client = web.client(headers={"Accept-Language": "en"})
    switch = re.search('href="([^"]*)" lang="ru"', client.get("/sign-in?next=/tests").text)[1]

    switched = client.get(html.unescape(switch))

    assert language(switched) == "ru" and 'name="next" value="/tests"' in switched.text
    assert language(client.get("/sign-in?lang=xx")) == "ru"
    sign_in(client, "technician")
    assert language(client.get("/")) == "ru"
    client.post("/account/language", data={"language": ""})
    assert language(client.get("/")) == "en"


def test_a_users_own_language_outranks_the_devices(web):
    client = web.client("technician")
    client.post("/account/language", data={"language": "en"})
    client.post("/sign-out")
    assert language(client.get("/sign-in?lang=ru")) == "ru"

    sign_in(client, "technician")

    assert language(client.get("/")) == "en"


def test_a_page_names_a_page_where_the_api_names_a_command(web):
    page = web.client("auditor").get("/tests/26-0099", headers=PAGE)
    error = web.api("auditor").get("/tests/26-0099").json()["error"]

    assert page.status_code == 404 and "the page Tests lists them all" in page.text
    assert "list shows them all" in error["message"]


def test_a_pages_own_text_stands_for_a_real_one_and_names_no_command():
    def names(text):
        return {name for _, name, _, _ in Formatter().parse(text) if name}

    own = {key: texts for key, texts in catalogue().items() if key.startswith("web-said.")}

    assert own
    for key, texts in own.items():
        for text, original in zip(texts, catalogue()[key.partition(".")[2]], strict=True):
            assert names(text) <= names(original), key
            assert not re.search(r"soillab |--|=|\([a-z]+\)", text), key
