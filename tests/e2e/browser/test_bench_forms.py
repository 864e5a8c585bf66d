import json

import pytest
from playwright.sync_api import expect

from support import standard
from support.bench import Running
from support.browser import FORM, PHONE, audit, control, fields_of, record, send, take_record
from support.clock import moment
from support.places import RECORDS

EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))
ALERT = f"{FORM} [role=alert]"


def last_fields(test):
    return test.lab.history(test.id)["events"][-1]["fields"]


def test_a_calibration_uses_the_same_page(site):
    site.lab.add_equipment("D-1", "swell-device")
    test = Running(site.bench, site.lab.calibrate("D-1")["id"])
    page = site.visit(path=f"/tests/{test.id}")

    control(page, "dial_mm").fill("3,00")
    send(page)

    assert last_fields(test) == {"dial_mm": ["3.00"]}


def test_three_tins_are_one_form_worked_by_enter_and_a_refusal_names_its_row(site):
    test = standard.weighed(site.bench)
    page, version = site.visit(path=f"/tests/{test.id}"), test.version
    expect(control(page, "tin").first).to_be_focused()
    page.keyboard.type("7\n20\n51,2\n8\n20,1\n5l\n\n\n\n")

    expect(page.locator(ALERT)).to_contain_text("Row 2")
    expect(control(page, "wet_g").nth(1)).to_be_focused()
    assert test.version == version
    audit(page)

    page.keyboard.type("51")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".notice.good")).to_contain_text("× 2")
    assert last_fields(test) == {"tin": "8", "empty_g": "20.1", "wet_g": "51", "point": 1}
    expect(control(page, "tin")).to_have_count(1)


def test_a_broken_rule_offers_the_deviation(site):
    test = standard.ready(site.bench).do("wet", target_pct=12)
    page = site.visit(path=f"/tests/{test.id}?step=layer")
    send(page)
    expect(page.locator(ALERT)).to_contain_text("6.1.13")

    control(page, "deviation").fill("<b>urgent</b>")
    send(page)

    expect(page.locator(".findings")).to_contain_text("Deviation: <b>urgent</b>")


def test_an_unlikely_value_is_queried_before_it_is_stored(site):
    test = standard.sieved(site.bench)
    page, version = site.visit(path=f"/tests/{test.id}?step=mould"), test.version
    control(page, "volume_cm3").fill("1000")
    control(page, "mass_g").fill("2,14")
    send(page)
    control(page, "mass_g").fill("2,15")
    send(page)
    expect(page.locator(ALERT)).to_contain_text("Not recorded yet")
    assert test.version == version

    send(page)
    assert last_fields(test)["mass_g"] == "2.15"


def test_the_water_follows_the_target_as_it_is_typed(site):
    """2500 g at 2 % hold 2451.0 g of dry soil, and 10 % more of that is 245.1 g."""
    test = standard.ready(site.bench)
    page = site.visit(path=f"/tests/{test.id}?step=wet", locale="ru")

    control(page, "target_pct").fill("12")

    expect(control(page, "water_g")).to_have_value("245,1")
    send(page)
    assert last_fields(test)["water_g"] == "245.1"


def test_without_scripts_a_form_works_and_water_offered_for_another_target_is_not_stored(site):
    test = standard.ready(site.bench)
    page = site.visit(path=f"/tests/{test.id}?step=wet", java_script_enabled=False)
    control(page, "target_pct").fill("12")
    page.locator(".send").click()
    expect(control(page, "water_g")).to_have_value("245.1")
    assert test.state == "wetting"

    page.locator(".send").click()
    expect(page.locator(".notice.good")).to_be_visible()
    assert last_fields(test)["water_g"] == "245.1"


def test_a_mould_from_the_register_fills_its_mass(site):
    site.lab.add_equipment("M-1", "mould", {"mass_g": "2140", "volume_cm3": "998"})
    test = standard.sieved(site.bench)
    page = site.visit(path=f"/tests/{test.id}?step=mould")

    page.get_by_label("M-1").check()

    expect(control(page, "mass_g")).to_have_value("2140")
    expect(control(page, "volume_cm3")).to_have_value("998")


def test_a_phone_can_type_a_minus_and_several_values(site):
    method, start, _ = record("free-swell")
    address = f"/tests/{site.bench.start(method, **start).id}?step=specimen"
    page = site.visit(path=address, viewport=PHONE, has_touch=True, is_mobile=True, locale="ru")
    control(page, "dial_mm").tap()

    page.keyboard.type("1,5")
    page.locator(".keys").get_by_text(";").tap()
    page.keyboard.type("2")
    page.locator(".keys").get_by_text("±").tap()

    expect(control(page, "dial_mm")).to_have_value("1,5; -2")
    audit(page)


def test_a_note_a_reminder_an_undo_a_cancellation_and_a_reopening_are_entered(site):
    test = standard.dried(site.bench)
    page = site.visit(path=f"/tests/{test.id}")
    for action, typed in (
        ("note", {"text": "roots"}),
        ("remind", {"text": "oven", "after": "4 ч"}),
        ("undo", {"reason": "still damp"}),
        ("cancel", {"reason": "withdrawn"}),
        ("reopen", {"reason": "ordered again"}),
    ):
        page.locator(f"[href$='action={action}']").click()
        for name, text in typed.items():
            control(page, name).fill(text)
        send(page)

    steps = [event["step"] for event in site.lab.history(test.id)["events"]]
    assert steps[3:] == ["note", "remind", "undo", "cancel", "reopen"]


def test_a_standard_compaction_test_goes_through_the_pages_to_its_result(site):
    method, start, lines = record("standard-loam")
    test, page = site.bench.start(method, **start), site.visit()

    take_record(site, page, test.id, lines)

    expected = EXPECTED["standard-loam"]["result"]
    for name in ("max_dry_density", "optimum_moisture_pct"):
        assert test["result"][name] == expected[name]
        expect(page.locator(".result")).to_contain_text(expected[name])
    expect(page.locator("svg.graph")).to_be_visible()
    audit(page)


@pytest.mark.parametrize(
    "name", ["proctor-c-mix", "free-swell", "swell-under-load-extrapolated", "shrinkage"]
)
def test_each_step_of_another_method_can_be_entered_in_its_form(site, name):
    """The first of each run of steps that has not been seen yet is typed; the rest are stored."""
    method, start, lines = record(name)
    test, page, typed = site.bench.start(method, **start), site.visit(), set()

    while lines:
        step, at = lines[0]["step"], lines[0]["at"]
        count = next((n for n, e in enumerate(lines) if (e["step"], e["at"]) != (step, at)), 999)
        run, lines = lines[:count], lines[count:]
        if step in typed:
            site.clock.set(max(moment(at), site.clock()))
            site.lab.do_together(test.id, [{"step": step, "fields": fields_of(e)} for e in run])
        else:
            site.sign_in(page)
            page.goto("about:blank")
            take_record(site, page, test.id, run)
            typed.add(step)

    expected = {k: v for k, v in EXPECTED[name]["result"].items() if isinstance(v, str)}
    if test["result"].get("extrapolated"):
        pressure = float(test["result"]["swelling_pressure_mpa"])
        assert pressure == pytest.approx(float(expected["swelling_pressure_mpa"]), abs=0.005)
    else:
        assert expected and expected.items() <= test["result"].items()
