import html
import re

import pytest
from argon2 import PasswordHasher, Type

from soillab.domain.accounts import Caller
from soillab.domain.core.objections import Refusal
from support.web import PAGE, PASSWORD, serving, sign_in

NEW = "quite other made-up words"
TWICE = {"password": NEW, "again": NEW}


def who(client):
    return (client.get("/session").json()["user"] or {}).get("name")


def form_in(page):
    inputs = re.findall(r'type="hidden" name="(.*?)" value="(.*?)"', page.text.split("<main")[1])
    return {name: html.unescape(value) for name, value in inputs}


def test_the_first_administrator_comes_from_a_link_that_works_once(bench):
    with serving(bench, users=()) as web:
        link, spare = (f"/welcome/{web.accounts.links.make(None, web.site.now())}" for _ in "12")
        client = web.client()

        assert client.post("/welcome/guess", data={"name": "A", **TWICE}).status_code == 403
        assert client.get(link).status_code == 200
        assert (
            client.post(link, data={"name": "A", "password": "x", "again": "x"}).status_code == 400
        )
        assert client.post(link, data={"name": "Заведующая", **TWICE}).status_code == 303

        assert client.get("/session").json()["user"]["role"] == "administrator"
        for used in (link, spare):
            assert web.client().post(used, data={"name": "B", **TWICE}).status_code == 403
        assert [user.name for user in web.accounts.users.all()] == ["Заведующая"]


def test_a_sign_in_link_works_once_and_for_a_day(web):
    link, late, first, second = web.link("auditor"), web.link("auditor"), web.client(), web.client()
    first.get(link), second.get(link)
    web.clock.advance(hours=24)
    second.get(late)

    assert second.get("/account").status_code == 401
    assert "soillab-session" in str(first.cookies)


def test_no_secret_is_stored_as_it_is_and_no_hash_is_in_an_event(web):
    client, api = web.client("technician"), web.api("administrator")
    secrets = [PASSWORD, *client.cookies.values(), api.headers["Authorization"][-43:]]
    stored = b"".join(file.read_bytes() for file in web.bench.db.parent.glob("lab*.db*"))

    assert b"$argon2id$" in stored
    assert [secret for secret in secrets if secret.encode() in stored] == []
    assert "argon2" not in api.get("/events").text
    assert PasswordHasher().type is Type.ID


def test_a_wrong_name_and_a_wrong_password_get_the_same_answer(web):
    web.accounts.users.set_disabled("auditor", True, web.lab._session.metadata())
    tries = [("nobody", PASSWORD), ("technician", NEW), ("auditor", PASSWORD)]

    answers = {(a.status_code, a.text) for a in (sign_in(web.client(), *each) for each in tries)}

    assert [status for status, _ in answers] == [403]


def test_a_name_is_taken_in_any_letter_case(web):
    assert sign_in(web.client(), " TECHNICIAN ").json()["user"]["name"] == "technician"


def test_guessing_is_stopped_and_the_users_own_tablet_is_not(web):
    tablet, stranger = web.client("reviewer"), web.client()

    statuses = [sign_in(stranger, "reviewer", NEW).status_code for _ in range(6)]

    assert statuses == [403] * 5 + [429]
    assert sign_in(stranger, "reviewer").status_code == 429
    assert sign_in(tablet, "reviewer").status_code == 200
    assert sign_in(stranger, "technician").status_code == 200
    web.clock.advance(minutes=15)
    assert sign_in(stranger, "reviewer").status_code == 200


@pytest.mark.parametrize(
    ("name", "address", "allowed"),
    [("reviewer", "192.0.2.{}", 20), ("name {}", "192.0.2.1", 30), ("reviewer", "2001:db8::{}", 5)],
)
def test_guesses_are_counted_by_name_and_by_address(web, name, address, allowed):
    codes = []
    for n in range(allowed + 1):
        with pytest.raises(Refusal) as caught:
            caller = Caller(address.format(n), "new")
            web.accounts.attempts.check(name.format(n), NEW, caller, web.site.now())
        codes.append(caught.value.objections[0].message.key)

    assert codes == ["account.wrong-password"] * allowed + ["account.too-many-attempts"]


def test_a_session_ends_after_twelve_idle_hours_or_a_week(web):
    idle, busy = web.client("technician"), web.client("technician")
    for hours in range(8, 7 * 24, 8):
        web.clock.advance(hours=8)
        assert who(busy) == "technician"
        assert hours != 16 or who(idle) is None
    web.clock.advance(hours=8)

    assert who(busy) is None


def test_a_page_signs_in_again_without_leaving(web):
    client = web.client("technician")
    old = client.headers["X-CSRF-Token"]
    web.clock.advance(hours=13)

    assert client.post("/account/language", headers=PAGE).status_code == 401
    assert sign_in(client, "technician").json()["csrf"] != old
    assert client.post("/account/language").status_code == 303


def test_a_plain_form_sent_after_the_session_ended_is_kept_through_signing_in(web):
    browser = web.client("technician")
    csrf = browser.headers.pop("X-CSRF-Token")
    web.clock.advance(hours=13)

    typed = {"csrf": csrf, "language": "ru", "password": NEW}
    asked = browser.post("/account/language", data=typed, headers=PAGE)
    signing = form_in(asked) | {"name": "technician", "password": PASSWORD}
    offered = browser.post("/sign-in", data=signing, headers=PAGE)
    browser.post("/account/language", data=form_in(offered), headers=PAGE)

    assert NEW not in asked.text
    assert web.accounts.users.named("technician").language == "ru"


def test_changing_user_ends_the_old_session_and_offers_both_names(web):
    tablet, copy = web.client("technician"), web.client()
    copy.cookies, old_page = dict(tablet.cookies), {"X-CSRF-Token": tablet.headers["X-CSRF-Token"]}
    web.clock.advance(minutes=1)

    assert sign_in(tablet, "reviewer").json()["names"] == ["reviewer", "technician"]
    assert copy.get("/account").status_code == 401
    assert tablet.post("/account/language", headers=old_page).status_code == 403
    assert "name=technician&amp;next=%2Freview" in tablet.get("/sign-in?next=/review").text
    assert web.client().get("/session").json()["names"] == []


@pytest.mark.parametrize(
    ("path", "change"),
    [("password", {"current": PASSWORD, **TWICE}), ("access", {"disabled": "yes"})],
)
def test_a_new_password_or_disabling_ends_sessions_and_tokens(web, path, change):
    browser, program = web.client("technician"), web.api("technician")

    web.client("administrator").post(f"/users/{path}", data={"user": "technician", **change})

    assert who(browser) is None
    assert program.get("/me").status_code == 401
    assert sign_in(browser, "technician").status_code == 403


def test_changing_ones_password_takes_the_old_one_and_keeps_only_this_session(web):
    here, elsewhere = web.client("auditor"), web.client("auditor")

    assert here.post("/account/password", data={"current": NEW, **TWICE}).status_code == 403
    assert here.post("/account/password", data={"current": PASSWORD, **TWICE}).status_code == 303
    assert (who(here), who(elsewhere)) == ("auditor", None)
    assert sign_in(elsewhere, "auditor", NEW).status_code == 200


@pytest.mark.parametrize("change", [("role", "role", "reviewer"), ("access", "disabled", "yes")])
def test_the_last_administrator_stays(web, change):
    client, (path, field, value) = web.client("administrator"), change
    form = {"user": "administrator", field: value}

    assert "only administrator" in client.post(f"/users/{path}", data=form).text
    web.add_user("deputy", "administrator")
    assert client.post(f"/users/{path}", data=form).status_code == 303


@pytest.mark.parametrize(
    "fault",
    [{"name": "Reviewer"}, {"name": "a\u202eb"}, {"name": " "}, {"role": "king"}, {"again": "x"}]
    + [{"password": weak, "again": weak} for weak in ("short", "1234567890", "abababababab")],
)
def test_a_faulty_user_is_not_added(web, fault):
    form = {"name": "new", "role": "auditor", **TWICE, **fault}

    assert web.client("administrator").post("/users", data=form).status_code == 400
    assert len(web.accounts.users.all()) == 4


def test_a_change_of_role_is_an_event_and_holds_at_once(web):
    program = web.api("technician")

    web.client("administrator").post("/users/role", data={"user": "technician", "role": "auditor"})

    event = web.lab._session.store.events.read("accounts")[-1]
    assert (event.by, event.signed_in, event.channel) == ("administrator", True, "web")
    assert (event.user, event.role) == ("technician", "auditor")
    assert program.post("/tests", json={}).status_code == 403
    assert web.lab.verify()["ok"]


def test_a_token_is_shown_once_and_only_its_owner_revokes_it(web):
    client = web.client("technician")
    page = client.post("/account/tokens", data={"label": "<b>LIMS", "current": PASSWORD}).text
    token, id_ = re.search(r"(soillab_([0-9a-f]+)_[\w-]+)", page).groups()
    program = web.client(headers={"Authorization": f"Bearer {token}"})

    assert "<b>LIMS" not in page and token not in client.get("/account").text
    assert web.client("auditor").post("/account/tokens/revoke", data={"token": id_}).is_error
    assert program.get("/api/v1/me").json()["name"] == "technician"
    assert program.get("/account").status_code == 401
    client.post("/account/tokens/revoke", data={"token": id_})
    assert program.get("/api/v1/me").status_code == 401


@pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])
def test_two_servers_on_one_store_share_sessions_tokens_and_limits(web):
    with serving(web.bench, users=()) as other:
        browser, stranger = web.client("technician"), web.client()
        behind_one_name = {"Host": f"127.0.0.1:{web.port}"}
        for _ in range(5):
            sign_in(stranger, "reviewer", NEW)
        for _ in "12":
            web.bench.start("standard-compaction", soil="clay")
        program = web.api("auditor")

        assert browser.get(f"{other.url}/account", headers=behind_one_name).status_code == 200
        assert browser.get(f"{other.url}/account").status_code == 401
        assert sign_in(other.client(), "reviewer").status_code == 429
        assert len(program.get(f"{other.url}/api/v1/events").json()["events"]) == 2
        assert len(program.get("/tests?before=26-0002").json()["tests"]) == 1
