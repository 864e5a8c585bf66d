"""The counts of docs/figures.md. A tap is a touch of the screen; keys, Enter too, are not."""

import json
from itertools import groupby

import pytest
from playwright.sync_api import expect

from support import standard
from support.browser import FORM, Tablet, audit, control, record
from support.clock import moment
from support.places import RECORDS
from support.web import PASSWORD

EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def counted(record_property):
    def note(work, tablet):
        record_property("taps", f"{work}: {tablet.forms} forms, {tablet.taps} taps")
        return tablet.forms, tablet.taps

    return note


def later(site, tablet, at):
    """The technician comes back to the tablet, which has stayed on its page."""
    site.clock.set(max(moment(at), site.clock()))
    site.sign_in(tablet.page)
    tablet.page.reload()


def tins(lines):
    return [line[name] for line in lines for name in ("tin", "empty_g", "wet_g")]


def test_a_whole_compaction_test_of_six_points(site, counted):
    _, start, lines = record("standard-clay")
    of = {step: [*own] for step, own in groupby(sorted(lines, key=step_of), step_of)}
    site.lab.add_equipment("1", "mould", {n: of["mould"][0][n] for n in ("mass_g", "volume_cm3")})
    tablet = Tablet(site.visit(path="/", has_touch=True))
    page, dry = tablet.page, {}
    for line in of["tin-dry"]:
        dry.setdefault(line["tin"], []).append(line["dry_g"])

    tablet.open("nav [href='/start']")
    tablet.open("[href*='standard-compaction']")
    tablet.type("[name=sample]", start["sample"])
    tablet.choose("[name=soil]", "clay")
    tablet.send("main form [type=submit]")
    tablet.type(control(page, "mass_g"), of["receive"][0]["mass_g"])
    tablet.tap(page.get_by_label("No", exact=True))
    tablet.send()

    later(site, tablet, of["sieve"][0]["at"])
    sieve, air_dry = of["sieve"][0], of["tin"][:2]
    sieved = (sieve.get(name, "") for name in ("total_g", "on_20_g", "on_10_g", "on_5_g"))
    tablet.type(control(page, "temperature_c"), "55°", *sieved, *tins(air_dry))
    audit(page)
    tablet.send()
    for turn, at in enumerate(("Tue 14:40", "Tue 16:40")):
        later(site, tablet, at)
        tablet.type(control(page, "dry_g").first, *(dry[each["tin"]][turn] for each in air_dry))
        tablet.send()
    tablet.type(control(page, "target_pct"), of["wet"][0]["target_pct"])
    tablet.send()

    later(site, tablet, of["mould"][0]["at"])
    tablet.send()
    for point, (trim, weigh) in enumerate(zip(of["trim"], of["weigh"], strict=True)):
        later(site, tablet, of["layer"][3 * point]["at"])
        tablet.send()
        site.clock.advance(minutes=18)
        own = of["tin"][2 + 3 * point :][:3]
        tablet.type(
            control(page, "excess_mm"), trim["excess_mm"], None, weigh["mass_g"], *tins(own)
        )
        for wet in of["wet"][point + 1 :][:1]:
            tablet.tap(control(page, "done"))
            expect(control(page, "target_pct")).to_be_visible()
            if float(control(page, "target_pct").input_value()) != float(wet["target_pct"]):
                tablet.type(control(page, "target_pct"), wet["target_pct"])
        if point == 1:
            audit(page)
        tablet.send()

    for turn, at in enumerate(("Thu 09:00", "Thu 11:00")):
        later(site, tablet, at)
        masses = (dry[each["tin"]][turn] for each in of["tin"][2:])
        tablet.type(control(page, "dry_g").first, *masses)
        tablet.send()
    tablet.send()

    result, expected = site.lab.result("26-0001")["result"], EXPECTED["standard-clay"]["result"]
    for name in ("max_dry_density", "optimum_moisture_pct"):
        assert result[name] == expected[name]
    events = site.lab.history("26-0001")["events"]
    assert sorted(map(step_of, events[1:])) == sorted(map(step_of, lines))
    assert [e["together"] for e in events if e["step"] == "layer"] == [False, True, True] * 6
    forms, taps = counted("a whole test", tablet)
    assert forms <= 24 and taps <= 60


def step_of(line):
    return line["step"]


def test_eighteen_tins_of_six_tests_out_of_the_oven(site, counted):
    tests = [standard.weighed(site.bench, sample=f"S{n}") for n in range(6)]
    for tin in range(18):
        tests[tin // 3].do("tin", tin=101 + tin, empty_g=20, wet_g=76)
    site.clock.advance(hours=16)
    tablet = Tablet(site.visit(path="/", has_touch=True))
    expect(tablet.page.locator(".overdue")).to_have_count(0)

    tablet.open(".rounds [href='/oven']")
    as_they_come = [7 * n % 18 for n in range(18)]
    tablet.type("#finder", *(each for n in as_they_come for each in (101 + n, f"70,{n:02}")))
    audit(tablet.page)
    tablet.send()

    expect(tablet.page.locator("main")).to_contain_text("Back into the oven: 101, 102")
    weighed = [e for t in tests for e in site.lab.history(t.id)["events"] if e["step"] == "tin-dry"]
    assert [(e["fields"]["tin"], e["fields"]["dry_g"]) for e in weighed] == [
        (str(101 + n), f"70.{n:02}") for n in range(18)
    ]
    assert counted("the oven", tablet)[0] == 1


@pytest.mark.parametrize("users", [()])
def test_from_the_first_start_to_the_first_step_with_thirty_tins(site, counted):
    page = site.visit(None, has_touch=True, locale="ru")
    page.goto(f"/welcome/{site.web.accounts.links.make(None, site.clock())}")
    tablet, masses = Tablet(page), "\n".join(f"20,{n:02}" for n in range(30))
    for name, text in (("name", "Начальник"), ("password", PASSWORD), ("again", PASSWORD)):
        tablet.type(f"[name={name}]", text)
    tablet.send("main [type=submit]")

    laboratory = "Лаборатория", "Адрес", "Москва", "8-17"
    tablet.type("[name=lab_name]", *laboratory, "Лаборант", PASSWORD)
    tablet.type("[name='balance.id']", "1", "01.06.2027", "1", "", "1", "2140", "1000", "101-130")
    tablet.tap("[name='tin.mass_g']")
    page.keyboard.insert_text(masses + "\n")
    audit(page)
    tablet.send("main [type=submit]")

    tablet.open("nav [href='/start']")
    tablet.open("[href*='standard-compaction']")
    tablet.type("[name=sample]", "114")
    tablet.choose("[name=soil]", "clay")
    tablet.send("main form [type=submit]")
    tablet.type(control(page, "mass_g"), "7250 гр")
    tablet.tap(page.get_by_label("Нет", exact=True))
    tablet.send()

    start, received = site.lab.history("26-0001")["events"]
    assert [(each["kind"], each["id"]) for each in start["instruments"]] == [
        ("balance", "1"),
        ("oven", "1"),
    ]
    assert (start["settings"]["zone"], received["fields"]["mass_g"]) == ("Europe/Moscow", "7250")
    assert site.lab.equipment("130")["mass_g"] == "20.29"
    assert counted("the first day", tablet)[1] <= 30


def test_from_a_tests_page_to_a_corrected_mass(site, counted):
    test = standard.weighed(site.bench)
    for tin, wet_g in (("7", "76.10"), ("8", "79.05"), ("9", "76.02")):
        test.do("tin", tin=tin, empty_g=20, wet_g=wet_g).do(
            "tin-dry", tin=tin, dry_g=70, constant=True
        )
    tablet = Tablet(site.visit(path=f"/tests/{test.id}", has_touch=True))
    expect(tablet.page.locator("#journal .doubted", has_text="79.05")).to_be_visible()

    tablet.open(tablet.page.locator("#journal a", has_text="79.05"))
    tablet.type(None, "76,05", "misread")
    tablet.send(f"{FORM} .send")

    # (56.10 + 56.05 + 56.02) / 3 over 50 g of dry soil
    assert test["points"][0]["moisture_pct"] == "12.1"
    expect(tablet.page.locator("#journal .doubted")).to_have_count(0)
    expect(tablet.page.locator("#journal td", has_text="76.05")).to_contain_text("*")
    assert counted("a correction", tablet)[1] == 2
