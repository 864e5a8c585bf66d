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
    expect(page.locator(".instruction")).to_contain_text("245,1")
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


def test_a_mould_from_the_register_fills_its_mass_and_is_offered_again(site):
    for name in ("M-1", "M-2"):
        site.lab.add_equipment(name, "mould", {"mass_g": f"214{name[-1]}", "volume_cm3": "998"})
    test, second = standard.sieved(site.bench), standard.sieved(site.bench)
    page = site.visit(path=f"/tests/{test.id}?step=mould")

    page.get_by_label("M-2").check()

    expect(control(page, "mass_g")).to_have_value("2142")
    expect(control(page, "volume_cm3")).to_have_value("998")
    send(page)
    page.goto(f"/tests/{second.id}?step=mould")
    expect(page.get_by_label("M-2")).to_be_checked()
    expect(control(page, "mass_g")).to_have_value("2142")


def test_all_of_a_points_errors_show_at_once_and_nothing_is_stored(site):
    test = standard.cured(site.bench).do("layer")
    page, version = site.visit(path=f"/tests/{test.id}"), test.version
    expect(control(page, "excess_mm")).to_be_focused()
    page.keyboard.type("\n\n38o0\n7\n20\n15\n8\n20\n")

    send(page)

    faulty = page.locator("[aria-invalid]").evaluate_all("all => all.map(each => each.name)")
    assert [name.rpartition(":")[2] for name in faulty] == ["excess_mm", "mass_g", "wet_g", "wet_g"]
    assert (page.locator(f"{ALERT} p").count(), test.version) == (4, version)
    audit(page)


@pytest.mark.parametrize(
    ("soil", "typed", "steps"),
    [
        ("fine-sand", "", ["layer", "tin"]),
        ("light-loam", "5\n\n3800", ["layer", "layer", "trim", "weigh", "tin"]),
    ],
)
def test_after_squeezing_only_the_steps_that_were_done_are_recorded(site, soil, typed, steps):
    test = standard.ready(site.bench, soil, separate_portions=True)
    for target in (6, 8) if soil == "fine-sand" else (8, 10):
        test.do("wet", target_pct=target)
    version = standard.cure(test).do("layer").version
    page = site.visit(path=f"/tests/{test.id}")
    page.keyboard.type(typed)
    control(page, "squeezed", portion=1).first.uncheck()
    control(page, "squeezed").first.check()
    control(page, "tin").first.focus()
    page.keyboard.type("7\n20\n76")

    send(page)

    assert [e["step"] for e in site.lab.history(test.id)["events"][version:]] == steps


def test_a_time_for_late_entries_stays_for_the_next_form_in_sight(site):
    test = standard.started(site.bench).wait(hours=26)
    page = site.visit(path=f"/tests/{test.id}", locale="ru")
    control(page, "mass_g").fill("12 кг")
    page.get_by_label("Нет", exact=True).check()
    page.locator("#more summary").click()
    page.locator("[name=at]").fill("вчера в 17.05")
    send(page)

    expect(page.locator(".earlier [name=at]")).to_have_value("02.03.2026 17:05")
    send(page)
    page.get_by_role("link", name="Вернуться к текущему времени").click()

    expect(page.locator(".earlier")).to_have_count(0)
    times = [moment(event["at"]) for event in site.lab.history(test.id)["events"][1:]]
    assert times == [moment("Mon 17:05")] * 2


def test_a_phone_can_type_a_minus_and_each_dial_in_its_own_field(site):
    method, start, _ = record("free-swell")
    address = f"/tests/{site.bench.start(method, **start).id}?step=specimen"
    page = site.visit(path=address, viewport=PHONE, has_touch=True, is_mobile=True, locale="ru")
    control(page, "dial_mm").tap()

    page.keyboard.type("1,5")
    page.locator(".keys").get_by_text("Далее").tap()
    page.keyboard.type("2")
    page.locator(".keys").get_by_text("±").tap()

    expect(control(page, "dial_mm")).to_have_value("1,5")
    expect(control(page, "dial_mm#2")).to_have_value("-2")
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
        assert page.locator(ALERT).all_inner_texts() == []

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
