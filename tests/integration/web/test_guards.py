import pytest

from soillab.adapters.store.database.tables import head
from support.web import PAGE, PASSWORD, serving, sign_in


@pytest.mark.parametrize("path", ["/sign-in", "/nowhere", "/static/base.css", "/api/v1/tests"])
def test_every_answer_has_the_safe_headers(web, path):
    headers = web.client().get(path, headers=PAGE).headers

    assert "default-src 'self'" in headers["content-security-policy"]
    assert "unsafe" not in headers["content-security-policy"]
    assert (headers["x-frame-options"], headers["x-content-type-options"]) == ("DENY", "nosniff")


def test_cookies_are_hidden_from_scripts_and_named_by_the_port(web):
    signing = {"name": "auditor", "password": PASSWORD}
    cookies = web.client().post("/session", json=signing).headers.get_list("set-cookie")

    assert len(cookies) == 2
    for cookie in cookies:
        assert f"-{web.port}=" in cookie and "HttpOnly" in cookie and "SameSite=lax" in cookie


def test_behind_tls_cookies_are_secure_and_the_public_name_is_known(bench):
    with serving(bench, users=(), public_url="https://lab.example") as web:
        answer = web.client().get("/session", headers={"Host": "lab.example"})

    assert answer.headers["set-cookie"].startswith("__Host-soillab-device=")
    assert "Secure" in answer.headers["set-cookie"]


def test_on_loopback_a_strange_host_name_is_refused(web):
    client = web.client()
    hosts = ("localhost:1", "[::1]:1", "other.example", "localhost.other.example", "a/b@localhost")

    statuses = [client.get("/session", headers={"Host": host}).status_code for host in hosts]

    assert statuses == [200, 200, 400, 400, 400]


def test_another_sites_page_cannot_post(web):
    client, origins = web.client("auditor"), (web.url, "null", "http://127.0.0.1:1")

    answers = [client.post("/account/language", headers={"Origin": each}) for each in origins]

    assert [answer.status_code for answer in answers] == [303, 403, 403]


def test_signing_in_leads_only_to_our_own_pages(web):
    for back in ("//other.example", "https://other.example", "/\\other.example", "/\t/x", "/a?b=c"):
        form = {"name": "auditor", "password": PASSWORD, "next": back}
        answer = web.client().post("/sign-in", data=form)

        assert answer.headers["location"] == (back if back == "/a?b=c" else "/")


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_is_limited_and_a_file_may_be_larger(web, chunked):
    def status(path, megabytes):
        parts = [b" " * 2**20] * megabytes + [b" "]
        return api.post(path, content=iter(parts) if chunked else b"".join(parts)).status_code

    api = web.api("technician")

    assert [status("/tests", 1), status("/import", 1), status("/import", 21)] == [413, 400, 413]


def test_a_fault_of_our_own_shows_no_detail(web, monkeypatch):
    monkeypatch.setattr("soillab.projections.reference.list_methods", lambda words: 1 / 0)

    answer = web.api("auditor").get("/methods")

    assert (answer.status_code, answer.json()["error"]["kind"]) == (500, "failed")
    assert "division" not in answer.text and "content-security-policy" in answer.headers


def test_health_tells_of_stalled_timers_and_of_a_failing_store(web):
    client = web.client()
    assert client.get("/healthz").json() == {"ok": True, "store": "ok", "timers": "ok"}

    web.site.stalled = lambda: True
    with web.lab._session.store.database.writing() as connection:
        head.drop(connection)

    answer = client.get("/healthz")
    assert answer.status_code == 503
    assert answer.json() == {"ok": False, "store": "failed", "timers": "stalled"}


def test_signing_in_by_plain_http_to_an_https_site_names_the_cause(bench):
    with serving(bench, public_url="https://lab.example") as web:
        browser = web.client(headers={"Origin": web.url})

        error = sign_in(browser, "technician").json()["error"]

    assert error["code"] == "web.not-https" and "https://lab.example" in error["message"]
