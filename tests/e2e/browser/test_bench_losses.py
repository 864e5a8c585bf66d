"""Nothing typed is lost or doubled."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from support import standard
from support.browser import FORM, control, send
from support.clock import moment
from support.web import PASSWORD


@pytest.fixture
def test(site):
    """Its full mould is about to be weighed."""
    return standard.fill(standard.cured(site.bench)).do("trim", excess_mm=5)


@pytest.fixture
def page(site, test):
    page = site.visit(path=f"/tests/{test.id}")
    control(page, "mass_g").fill("3800,5")
    return page


def stored(test, step):
    return [event for event in test.lab.history(test.id)["events"] if event["step"] == step]


def masses(test):
    return [event["fields"]["mass_g"] for event in stored(test, "weigh")]


def recorded(page):
    expect(page.locator(".notice.good")).to_contain_text("Recorded")


def lose_answers(page, test):
    """The server gets the form, but the browser never hears of it."""

    def lose(route):
        if route.request.method == "POST":
            route.fetch(max_redirects=0)
        route.abort()

    page.route(f"**/tests/{test.id}", lose)
    page.locator(".send").click()
    expect(page.locator("#banner-unsent")).to_be_visible()


def test_a_double_tap_records_one_layer_even_if_the_next_form_is_there_by_then(site):
    test = standard.cured(site.bench)
    page = site.visit(path=f"/tests/{test.id}")
    tap_again = "document.addEventListener('shown', () => document.querySelector('.send').click())"
    page.evaluate(tap_again)

    page.locator(".send").dblclick()
    recorded(page)

    expect(page.locator(".send")).to_be_enabled()
    assert len(stored(test, "layer")) == 1


def test_a_reload_keeps_what_was_typed_for_that_user_alone(site, test, page):
    page.reload()
    expect(control(page, "mass_g")).to_have_value("3800,5")
    expect(page.locator("[data-restored]")).to_be_visible()

    page.request.get(site.web.link("reviewer"), max_redirects=0)
    page.reload()
    expect(control(page, "mass_g")).to_have_value("")


def test_an_entry_made_with_no_connection_keeps_the_time_of_its_first_sending(site, test, page):
    sent = site.clock()
    page.clock.set_fixed_time(sent)
    page.context.set_offline(True)
    page.locator(".send").click()
    expect(page.locator("#banner-unsent")).to_be_visible()

    site.clock.advance(minutes=40)
    page.clock.set_fixed_time(sent + timedelta(minutes=40))
    page.wait_for_event("requestfailed", lambda r: "waited_ms=2400000" in (r.post_data or ""))
    page.context.set_offline(False)
    recorded(page)

    [event] = stored(test, "weigh")
    assert (moment(event["at"]), event["late"], event["signed_in"]) == (sent, True, True)


def test_a_lost_answer_and_a_reload_do_not_double_the_entry(site, test, page):
    lose_answers(page, test)
    page.unroute_all(behavior="ignoreErrors")
    page.reload()

    expect(page.locator(".notice.good")).to_contain_text("has not been doubled")
    assert masses(test) == ["3800.5"]


def test_a_form_sent_again_with_other_values_is_neither_stored_nor_dropped(site, test, page):
    sent = page.locator(FORM).evaluate("form => Object.fromEntries(new FormData(form))")
    first = {name: sent[name] for name in ("action", "step", "key", "seen", "csrf")}
    first |= {"row": "0.weigh", "0.weigh:mass_g": "3800,5"}
    page.request.post(f"/tests/{test.id}", form=first)
    control(page, "mass_g").fill("3900")
    send(page)

    expect(page.locator(f"{FORM} [role=alert]")).to_contain_text("already been recorded")
    expect(page.locator(f"{FORM} [role=alert]")).to_contain_text("3800.5")
    expect(control(page, "mass_g")).to_have_value("3900")
    assert masses(test) == ["3800.5"]


def test_an_entry_outlives_a_restart_of_the_server(site, test, page):
    site.web.stop()
    page.locator(".send").click()
    expect(page.locator("#banner-unsent")).to_be_visible()
    site.clock.advance(minutes=5)
    site.web.start()

    recorded(page)
    assert masses(test) == ["3800.5"]


def test_an_expired_sign_in_is_renewed_in_place(site, test, page):
    site.clock.advance(hours=13)
    page.locator(".send").click()
    page.locator("#again-password").fill("a slip")
    page.keyboard.press("Enter")
    expect(page.locator("dialog .notice")).to_be_visible()
    assert masses(test) == []

    page.locator("#again-password").fill(PASSWORD)
    page.keyboard.press("Enter")

    recorded(page)
    assert [event["by"] for event in stored(test, "weigh")] == ["technician"]


def test_a_stale_tab_keeps_what_was_typed_and_overwrites_nothing(site, test, page):
    test.do("weigh", mass_g=3790)
    expect(page.locator("#beneath")).to_contain_text("3790")
    expect(control(page, "mass_g")).to_have_value("3800,5")
    expect(control(page, "mass_g")).to_be_focused()

    send(page)

    expect(page.locator(f"{FORM} [role=alert]")).to_contain_text("3790")
    expect(control(page, "mass_g")).to_have_value("3800,5")
    assert masses(test) == ["3790"]


def test_a_stale_correction_does_not_replace_a_newer_one(site, test):
    version = test.do("weigh", mass_g=3790).version
    page = site.visit(path=f"/tests/{test.id}")
    page.get_by_role("link", name="3790").click()
    expect(control(page, "mass_g")).to_be_focused()
    control(page, "mass_g").fill("3780")
    control(page, "why").fill("misread")
    site.lab.correct(test.id, version, {"mass_g": 3795}, reason="weighed again")

    send(page)
    expect(page.locator(FORM)).to_contain_text("now 3795")
    assert len(stored(test, "correct")) == 1

    send(page)
    [change] = stored(test, "correct")[-1]["changes"]
    assert (change["before"], change["after"]) == ("3795", "3780")


def test_two_people_weigh_different_tins_of_one_test(site):
    test = standard.weighed(site.bench)
    for tin in "789":
        test.do("tin", tin=tin, empty_g=20, wet_g=51)
    test.wait(hours=5)
    address = f"/tests/{test.id}?step=tin-dry&tin="
    first, second = site.visit(path=address + "7"), site.visit("reviewer", address + "9")
    expect(control(second, "dry_g", tin=9)).to_be_focused()
    control(first, "dry_g", tin=7).fill("47,70")
    control(second, "dry_g", tin=9).fill("47,65")

    send(first)
    send(second)

    weighed = [(e["by"], e["fields"]["tin"], e["fields"]["dry_g"]) for e in stored(test, "tin-dry")]
    assert weighed == [("technician", "7", "47.70"), ("reviewer", "9", "47.65")]
