import pymupdf
import pytest

from support.office import get, imported, post
from support.web import PASSWORD


@pytest.fixture
def test(web):
    return imported(web)


@pytest.fixture
def reviewer(web, test):
    return web.client("reviewer")


def status(web, test):
    return web.lab.next(test)["review"]["status"]


def approved(web, reviewer, test):
    web.lab.submit(test)
    return get(reviewer, f"/tests/{test}/review").send("/approve", password=PASSWORD)


def text_of(answer):
    with pymupdf.open(stream=answer.content) as pdf:
        return " ".join(page.get_text() for page in pdf)


def test_a_test_goes_through_the_queue_to_approval_whatever_is_tapped_twice(web, test, reviewer):
    technician, address = web.client("technician"), f"/tests/{test}/review"
    version = web.lab.next(test)["version"]

    def twice(client, action, **typed):
        page = get(client, address)
        assert [page.send(action, **typed).status for _ in range(2)] == [200, 200]
        return get(client, "/review").text

    assert "not yet submitted: 1" in get(technician, "/review").text
    assert "Awaiting review: 1" in twice(technician, "/submit")
    assert "Returned by reviewer: Name the customer" in twice(
        reviewer, "/return", reason="Name the customer"
    )
    twice(technician, "/submit")
    assert "Nothing is waiting" in twice(reviewer, "/approve", password=PASSWORD, position="Head")
    assert "Being amended: 1" in twice(reviewer, "/amend", reason="Wrong site")
    assert web.lab.next(test)["version"] == version + 5


@pytest.mark.parametrize("password", ["", "not the password"])
def test_approval_needs_the_password(web, test, reviewer, password):
    web.lab.submit(test)

    page = get(reviewer, f"/tests/{test}/review").send(
        "/approve", password=password, position="Head"
    )

    assert page.status in (400, 403) and status(web, test) == "submitted"
    assert (page.form("/approve")["position"], page.form("/approve")["password"]) == ("Head", "")


def test_only_the_version_shown_is_approved(web, test, reviewer):
    web.lab.submit(test)
    shown = get(reviewer, f"/tests/{test}/review")
    web.lab.return_(test, reason="Wrong site")
    web.lab.correct(test, 1, {"site": "Объект 2"}, reason="a slip")
    web.lab.submit(test)

    page = shown.send("/approve", password=PASSWORD)
    unversioned = shown.send("/approve", password=PASSWORD, seen="")

    assert page.status == 409 and "has changed since you opened" in page.text
    assert "Объект 1 → Объект 2" in page.text and "a slip" in page.text
    assert unversioned.status == 400 and status(web, test) == "submitted"


def test_the_page_says_why_someone_may_not_approve(web, test, reviewer):
    web.lab._session.by = "reviewer"
    web.lab.correct(test, 1, {"customer": "Мост"}, reason="added")
    version = web.lab.submit(test)["version"]

    own = get(reviewer, f"/tests/{test}/review")
    forced = post(reviewer, f"/tests/{test}/approve", {"password": PASSWORD, "seen": version})

    assert "You took part in this test" in own.text and "password" not in own.text
    assert "Your role does not" in get(web.client("technician"), f"/tests/{test}/review").text
    assert forced.status == 403 and status(web, test) == "submitted"


def test_a_reason_that_came_too_late_is_not_lost(web, test, reviewer):
    web.lab.submit(test)
    shown = get(reviewer, f"/tests/{test}/review")
    web.lab.return_(test, reason="Wrong site")

    page = shown.send("/return", reason="Tin 104 looks wrong")

    assert page.status == 409 and "Tin 104 looks wrong" in page.text


def test_deviations_and_late_entries_are_shown(web):
    running = web.bench.start("standard-compaction", soil="clay")
    web.clock.advance(hours=2)
    fields = {"mass_g": "3000", "has_over_10mm": "no"}
    web.lab.do(running.id, "receive", fields, at="09:30", deviation="all that was sent")

    page = get(web.client("auditor"), f"/tests/{running.id}/review")

    assert "Deviation: all that was sent" in page.text
    assert "entered late, at 2026-03-02 11:00" in page.text
    assert "not finished" in page.text and page.forms == []


@pytest.mark.parametrize("record", ["proctor-b-mix", "free-swell", "swell-under-load", "shrinkage"])
def test_each_method_is_shown_with_its_graph(web, record):
    test = imported(web, record)

    page = get(web.client("auditor"), f"/tests/{test}/review")

    assert page.status == 200 and 'class="graph"' in page.answer.text
    assert "_" not in page.text, page.text


@pytest.mark.parametrize("format", ["pdf", "html", "xlsx", "csv", "ags", "svg"])
def test_a_report_is_saved_and_never_runs_as_our_page(test, reviewer, format):
    answer = reviewer.get(f"/tests/{test}/report", params={"format": format, "download": 1})

    assert answer.headers["content-disposition"] == f'attachment; filename="{test}.{format}"'
    assert answer.headers["content-security-policy"].startswith("sandbox;")


def test_either_language_an_earlier_issue_and_the_history_can_be_had(web, test, reviewer):
    approved(web, reviewer, test).send("/amend", reason="Wrong site")
    web.lab.correct(test, 1, {"site": "Объект 2"}, reason="a slip of the pen")
    approved(web, reviewer, test)

    def report(**query):
        return text_of(reviewer.get(f"/tests/{test}/report", params={"download": 1, **query}))

    assert f'value="{test}/1"' in get(reviewer, f"/tests/{test}/report").answer.text
    assert "Объект 1" in report(number=f"{test}/1") and "Объект 2" not in report(number=1)
    assert "Максимальная плотность" in report(language="ru")
    assert "Maximum dry density" in report()
    assert len(report(audit="true")) > len(report()) + 1000
    assert get(reviewer, f"/tests/{test}/report", number=3).status == 400


def test_a_warning_of_the_writer_is_shown_before_the_file_is_given(web):
    test, client = imported(web, site="Объект 🚧"), web.client("auditor")
    address = f"/tests/{test}/report"
    form = get(client, address, format="html").form("/report")

    held = get(client, address, **form | {"format": "pdf", "download": 1})
    given = client.get(address, params=held.form("/report") | {"download": 1})

    assert "can't be printed" in held.text and "soillab settings" not in held.text
    assert given.content.startswith(b"%PDF")


def test_several_tests_make_one_report(web, test, reviewer):
    tests = [test, imported(web, "free-swell")]

    answer = reviewer.get("/report", params={"test": tests, "download": 1})

    assert "One report of 2 tests" in get(reviewer, "/report", test=tests).text
    assert all(name in text_of(answer) for name in tests)
