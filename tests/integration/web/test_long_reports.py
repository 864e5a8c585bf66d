import html
import re
from threading import Event

import pytest

from soillab.adapters import reports
from soillab.adapters.web.pages import reports as report_pages
from support.storage import RECEIVED
from support.web import PAGE


@pytest.fixture
def order(web):
    names = [web.bench.start("standard-compaction", soil="clay").id for _ in range(6)]
    return {"test": names, "format": "html", "download": "1"}


@pytest.fixture
def writing(monkeypatch):
    """No file is finished until it is set."""
    may_end, write = Event(), reports.write

    def held(*arguments):
        written = write(*arguments)
        assert may_end.wait(60)
        return written

    monkeypatch.setattr(reports, "write", held)
    monkeypatch.setattr(report_pages, "LOOKS_AGAIN_S", 0.02)
    yield may_end
    may_end.set()


def onward(page):
    found = re.search(r'http-equiv="refresh" content="0; url=(.*?)"', page.text)
    return found and html.unescape(found[1])


def test_a_browser_is_shown_progress_while_steps_go_on_and_then_gets_the_file(web, order, writing):
    browser = web.client("technician")
    page = browser.get("/report", params=order, headers=PAGE)
    while 'value="85"' not in page.text:  # A tenth for loading, and five tests of six.
        page = browser.get(onward(page), headers=PAGE)

    assert web.lab.do("26-0001", "receive", RECEIVED)["version"] == 2
    writing.set()
    while onward(page):
        page = browser.get(onward(page), headers=PAGE)

    assert "ready to download" in page.text
    form = dict(re.findall('name="(job|told)" value="(.*?)"', page.text))
    file = browser.get("/report", params=order | form, headers=PAGE)
    assert "26-0001+5.html" in file.headers["content-disposition"]


def test_two_are_made_at_a_time_and_a_second_tap_starts_none(web, order, writing):
    browser = web.client("technician")

    formats = ("html", "html", "csv", "xlsx")
    pages = [browser.get("/report", params=order | {"format": f}, headers=PAGE) for f in formats]

    assert [page.status_code for page in pages] == [200, 200, 200, 429]
    assert onward(pages[0]) == onward(pages[1]) != onward(pages[2])


def test_a_program_waits_for_the_file(web, order):
    answer = web.client("auditor").get("/report", params=order)

    assert "attachment" in answer.headers["content-disposition"]
