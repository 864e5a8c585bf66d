"""A real browser at a real server, and a technician who types a record into the pages."""

import json
import re
from datetime import timedelta
from urllib.parse import parse_qsl, urlencode

from playwright.sync_api import expect

from .clock import moment
from .places import RECORDS

TABLET = {"width": 1024, "height": 768}
PHONE = {"width": 390, "height": 844}
FORM = "form[data-safe]"
_SUBJECTS = ("tin", "specimen", "portion", "point")
_TOGETHER = ("tin", "tin-dry", "reading")
# A refusal, an ended session and a cut connection are answers that the pages expect.
_EXPECTED = re.compile(r"Failed to load resource: (net::|.* status of (40[0139]|422|504))")


class Site:
    """`web`, `bench`, `lab` and `clock` reach the same store without the browser."""

    def __init__(self, web, browser):
        self.web, self.url, self.bench = web, web.url, web.bench
        self.lab, self.clock = web.lab, web.clock
        self._browser, self._contexts, self._users = browser, [], {}
        self.faults = []
        """Script errors, and breaches of the content security policy."""

    def visit(self, user="technician", path=None, **options):
        """A browser of its own, signed in."""
        options = {"viewport": TABLET, "locale": "en", "base_url": self.url, **options}
        context = self._browser.new_context(**options)
        self._contexts.append(context)
        context.on("weberror", lambda error: self.faults.append(str(error.error)))
        context.on("console", self._hear)
        page = context.new_page()
        self._users[page] = user
        if user:
            self.sign_in(page)
        if path:
            page.goto(path)
        return page

    def sign_in(self, page):
        page.request.get(self.web.link(self._users[page]), max_redirects=0)

    def close(self):
        for context in self._contexts:
            context.close()

    def _hear(self, message):
        if message.type == "error" and not _EXPECTED.match(message.text):
            self.faults.append(f"{message.text} at {message.location['url']}")


def control(page, field, **subject):
    """A field's control: in each row or, given a subject, in that row."""
    row = f"&{urlencode(subject)}" if subject else ""
    return page.locator(f'{FORM} [name$="{row}:{field}"]')


def send(page):
    """Presses the form's button, and waits for the answer."""
    page.evaluate("document.querySelector('main').dataset.sent = ''")
    page.locator(f"{FORM} .send").click()
    page.wait_for_selector("main:not([data-sent])")


class Tablet:
    """A page that is worked by touch, counting the taps and the forms."""

    def __init__(self, page):
        self.page, self.taps, self.forms = page, 0, 0

    def tap(self, target):
        self.page.wait_for_selector("html[data-ready]")
        (self.page.locator(target) if isinstance(target, str) else target).tap()
        self.taps += 1

    def open(self, link):
        self.page.evaluate("document.querySelector('main').dataset.sent = ''")
        self.tap(link)
        self.page.wait_for_selector("html[data-ready] main:not([data-sent])")

    def choose(self, select, option):
        self.page.locator(select).select_option(option)
        self.taps += 2

    def type(self, field, *values):
        """Into that field, or the one in focus, and on by Enter. None leaves what is offered."""
        if field is not None:
            self.tap(field)
        self.page.keyboard.press("ControlOrMeta+a")
        for place, value in enumerate(values):
            if place:
                self.page.keyboard.press("Enter")
            if value not in (None, ""):
                self.page.keyboard.insert_text(str(value))

    def send(self, button=f"{FORM} .send"):
        self.open(button)
        self.forms += 1
        assert self.page.locator("main [role=alert]").all_inner_texts() == []


def record(name):
    """A made-up record: the method, the fields of its start, and its other lines."""
    text = (RECORDS / f"{name}.jsonl").read_text(encoding="utf-8")
    start, *lines = map(json.loads, text.splitlines())
    return start["method"], fields_of(start, "method"), lines


def fields_of(line, *but):
    return {name: v for name, v in line.items() if name not in ("step", "at", "by", *but)}


def take_record(site, page, test, lines, enter=lambda cell, text: cell.fill(text)):
    """Enters each line at its own time, step by step. Like steps go as one form."""
    lines = list(lines)
    csrf = page.request.get("/session").json()["csrf"]
    page.request.post("/pace", form={"pace": "steps", "csrf": csrf}, max_redirects=0)
    while lines:
        line, was = lines[0], site.clock()
        site.clock.set(max(moment(line["at"]), was))
        if site.clock() - was > timedelta(hours=1):
            site.sign_in(page)
            page.goto("about:blank")
        if not _rows_for(page, line):
            subject = {name: line[name] for name in _SUBJECTS if name in line}
            page.goto(f"/tests/{test}?{urlencode({'step': line['step'], **subject})}")
        used = []
        while lines and (lines[0]["step"], lines[0]["at"]) == (line["step"], line["at"]):
            free = [row for row in _rows_for(page, lines[0]) if row not in used]
            if not free or (used and line["step"] not in _TOGETHER):
                break
            used.append(free[0])
            _fill(page, free[0], lines.pop(0), enter)
        assert used, line
        send(page)
        assert page.locator(f"{FORM} [role=alert]").all_inner_texts() == [], line


def _rows_for(page, line):
    rows = page.evaluate(
        """step => [...document.querySelectorAll('form[data-safe] [name=row]')]
            .filter(row => row.form.elements.step.value === step).map(row => row.value)""",
        line["step"],
    )
    return [row for row in rows if all(str(line.get(n, v)) == v for n, v in parse_qsl(row))]


def _fill(page, row, line, enter):
    """A value that the record leaves out is left as the page offers it."""
    for name, value in fields_of(line, *dict(parse_qsl(row))).items():
        found = page.locator(f'[name="{row}:{name}"]')
        kind, folded = found.first.evaluate("e => [e.type, !!e.closest('details:not([open])')]")
        if folded:
            page.locator("#more summary").click()
        text = str(value).lower() if isinstance(value, bool) else value
        if kind == "checkbox":
            found.set_checked(value)
        elif kind == "radio":
            found.and_(page.locator(f"[value={text}]")).check()
        elif kind == "select-one":
            found.select_option(text)
        else:
            cells = page.locator(f'[name="{row}:{name}"], [type=text][name^="{row}:{name}#"]').all()
            for cell, each in zip(cells, text if isinstance(text, list) else [text], strict=False):
                enter(cell, str(each))


def audit(page):
    """Fails on what axe rates serious or critical, and on a page wider than its screen."""
    from axe_playwright_python.sync_playwright import Axe

    expect(page.locator("html")).to_have_attribute("data-ready", "")
    serious = [
        (found["id"], [node["html"] for node in found["nodes"]][:3])
        for found in Axe().run(page).response["violations"]
        if found["impact"] in ("serious", "critical")
    ]
    assert serious == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
