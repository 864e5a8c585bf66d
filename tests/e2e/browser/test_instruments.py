"""Whole tests with no mass or reading typed."""

import re

from playwright.sync_api import expect

from support import standard
from support.browser import FORM, audit, control, record, send, take_record
from support.instruments import grams, millimetres


def by_instruments(balance, gauge=None):
    """An empty tin or ring goes by the Print key, and the rest by the button."""

    def enter(cell, text):
        unit = cell.get_attribute("data-takes")
        if not unit:
            return cell.fill(text)
        cell.page.wait_for_selector("html[data-ready]")
        instrument, line = (balance, grams(text)) if unit == "g" else (gauge, millimetres(text))
        instrument.answer = line
        if cell.get_attribute("name").endswith(("empty_g", "ring_g")):
            cell.focus()
            cell.page.wait_for_timeout(200)
            instrument.press_print(line)
        else:
            cell.locator("xpath=following-sibling::span[@class='take'][1]").get_by_role(
                "button"
            ).click()
        return expect(cell).to_have_class(re.compile("was-read"))

    return enter


def typed_amounts(site, test):
    """Those not read. The page itself offers the water, and an empty sieve."""
    return [
        (event["step"], name)
        for event in site.lab.history(test)["events"]
        for name, value in event["fields"].items()
        if name.endswith(("_g", "dial_mm"))
        and (event["step"], value) != ("sieve", "0")
        and event["step"] != "wet"
        and name not in event.get("readings", ())
    ]


def test_a_whole_compaction_test_is_weighed_over_a_pseudo_terminal(site, connect):
    balance = connect(site.lab, wire="pty")
    method, fields, lines = record("standard-sand-squeezed")
    test = site.lab.start(method, fields)["id"]

    take_record(site, site.visit(), test, lines, by_instruments(balance))

    result = site.lab.result(test)
    assert (result["result"]["max_dry_density"], result["result"]["optimum_moisture_pct"]) == (
        "1.68",
        "12.2",
    )
    assert typed_amounts(site, test) == []


def test_a_whole_free_swell_is_read_over_loopback(site, connect):
    balance, gauge = connect(site.lab), connect(site.lab, "G", "gauge", "mitutoyo")
    method, fields, lines = record("free-swell")
    test, page = site.lab.start(method, fields)["id"], site.visit()

    take_record(site, page, test, lines, by_instruments(balance, gauge))

    assert (site.lab.result(test)["result"]["free_swell"], typed_amounts(site, test)) == (
        "0.080",
        [],
    )
    expect(page.locator(".journal .read").first).to_be_visible()


def test_emptying_the_oven_is_scan_weigh_print_and_typing_goes_on_without_the_balance(
    site, connect
):
    balance, test = connect(site.lab), standard.sieved(site.bench)
    for tin in "789":
        test.do("tin", tin=tin, empty_g=20, wet_g=71)
    test.wait(hours=6)
    page = site.visit(path="/oven")

    for tin, mass in (("8", "70.02"), ("7", "70.01")):
        expect(page.locator("#finder")).to_be_focused()
        page.keyboard.type(f"{tin}\n")
        page.wait_for_timeout(200)
        balance.press_print(grams(mass))
        expect(control(page, "dry_g", tin=tin)).to_have_value(mass)
    audit(page)
    control(page, "dry_g", tin="8").fill("70.03")
    balance.unplug()
    page.get_by_role("button", name="Take from the balance").last.click()
    expect(page.locator(f"{FORM} .taken").last).to_contain_text("cannot be reached")
    control(page, "dry_g", tin="9").fill("Ы Ы   70ю04 п")
    send(page)

    events = site.lab.history(test.id)["events"][-3:]
    assert [(e["fields"]["dry_g"], "readings" in e) for e in events] == [
        ("70.01", True),
        ("70.03", False),
        ("70.04", False),
    ]


def test_the_set_up_page_suggests_the_protocol_and_takes_a_trial_reading(site, connect):
    balance = connect(None, answer=b"ST,+00029.84  g\r\n")
    site.lab.add_equipment("B", "balance")
    page = site.visit("administrator", "/equipment/card?id=B")
    page.get_by_role("link", name="Connection").click()
    page.get_by_label("Port").fill(balance.port)

    page.get_by_role("button", name="Find the protocol").click()

    expect(page.locator("#arrived")).to_contain_text("ST,+00029.84")
    expect(page.get_by_label("Protocol", exact=True)).to_have_value("and")
    audit(page)
    balance.answer = b"ST,+00031.00  g\r\n"
    page.get_by_role("button", name="Take a trial reading").click()
    expect(page.locator("#arrived")).to_contain_text("It reads 31.00 g")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".facts")).to_contain_text(balance.port)
