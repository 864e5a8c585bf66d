"""What Today and a test's page hold, as far as no browser is needed to see it."""

import re

import pytest

from support import proctor, standard


def test_a_reminder_on_a_finished_test_stays_for_a_shift_after_it_rings(web):
    test, rung = standard.finished(web.bench), []
    web.lab.remind(test.id, "wash the mould", after="1h")
    web.clock.advance(hours=1)
    web.lab.watch(rung.append, once=True)
    assert "remind" in [timer["step"] for timer in rung]

    page = web.client("technician").get("/").text
    assert "wash the mould" in page and rung[-1]["key"] in page

    web.clock.advance(hours=8)
    assert "wash the mould" not in web.client("technician").get("/").text


@pytest.mark.parametrize(
    ("soil", "mould", "tins"), [("medium-sand", "A", 3), ("coarse-grained", "B", 1)]
)
def test_the_form_has_a_row_for_each_tin_that_the_soil_wants(web, soil, mould, tins):
    test = proctor.ready(web.bench, mould, soil)
    proctor.weighed(proctor.filled(proctor.cured(test)), "2.0")

    page = web.client("technician").get(f"/tests/{test.id}?step=tin&point=1").text

    assert page.count('name="row"') == tins


@pytest.mark.parametrize(
    ("path", "back"), [("/users", "/"), ("/tests?sample=1", "/tests?sample=1")]
)
def test_the_next_user_at_a_tablet_is_not_led_to_a_page_of_the_administrator(web, path, back):
    page = web.client("administrator").get(path).text

    assert re.search('action="/sign-out".*?name="next" value="(.*?)"', page, re.DOTALL)[1] == back
