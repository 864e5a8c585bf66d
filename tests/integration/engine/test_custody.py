"""Whose name stands on an entry, and what a file may bring with it."""

import json

import pytest

from soillab import Laboratory
from soillab.workflows.engine.aggregate import SoilTest
from support.places import RECORDS
from support.records import as_file, lines_of
from support.storage import RECEIVED, refusal_of
from support.web import PAGE, serving

TEST = "26-0001"
START = {"step": "start", "at": "2026-03-02T09:00:00+03:00", "by": "tech1"}
START |= {"method": "standard-compaction", "sample": "114", "soil": "clay"}
RECEIVE = {"step": "receive", "at": "2026-03-02T09:05:00+03:00", "by": "tech1", **RECEIVED}
BALANCE = {"id": "B-1", "kind": "balance", "verifications": [{"until": "2027-01-01"}]}


@pytest.fixture(params=["sqlite", "postgresql"])
def database_kind(request):
    return request.param


@pytest.fixture
def head(bench):
    bench.clock.set("2026-12-01T09:00:00+03:00")
    with Laboratory(bench.db, by="head", lang="en", clock=bench.clock) as lab:
        yield lab


@pytest.mark.parametrize(
    "line",
    [
        {"step": "correct", "versions": [1], "fields": {"customer": "x"}, "reason": "x"},
        {"step": "days-off", "holidays": ["2026-03-03"]},
        {"step": "note", "text": "x"},
    ],
    ids=lambda line: line["step"],
)
def test_whoever_imports_a_line_under_another_name_may_not_approve(bench, head, line):
    bench.imported(RECORDS / "free-swell.jsonl")
    added = {**line, "at": "2026-11-30T09:00:00+03:00", "by": "tech1"}

    (test,) = head.import_files(as_file([*head.export(TEST), added]))["tests"]
    bench.lab.submit(TEST)

    assert test["imported"] == "continued"
    assert head.review(TEST)["performers"] == ["tech1", "head"]
    assert refusal_of(head.approve, TEST).code == "review.own-work"


def test_history_and_report_tell_a_proved_name_from_a_declared_one_and_a_files(bench, head):
    with serving(bench) as web:
        record = "\n".join(map(json.dumps, [START | {"by": "Иванов"}]))
        web.api("reviewer").post("/import", content=record)
        web.api("technician").post(
            f"/tests/{TEST}/steps", json={"step": "receive", "fields": RECEIVED}
        )
        bench.lab.do(TEST, "dry")
        page = web.client("auditor").get(f"/tests/{TEST}/history?version=1", headers=PAGE).text

    events = head.history(TEST)["events"]
    assert [(e["by"], e["proof"], e["signed_in"], e["entered_by"]) for e in events] == [
        ("Иванов", "file", False, "reviewer"),
        ("technician", "signed-in", True, None),
        ("tech1", "declared", False, None),
    ]
    from_a_file = "name from a file brought by reviewer (signed in)"
    report = head.report(TEST, format="csv", audit=True).data.decode()
    assert from_a_file in page and f"import; {from_a_file}" in report
    assert f"Иванов — {from_a_file}. technician — signed in. tech1 — name declared" in report
    assert "Entered from a file by,reviewer" in report


def imported(lab, *lines):
    (test,) = lab.import_files(as_file(lines))["tests"]
    return [(each["code"], each["kind"], each["message"]) for each in test["findings"]]


def test_a_file_cannot_hide_a_lapsed_balance(head):
    head.add_equipment("B-1", "balance", {"verified_until": "01.02.2026"})
    weighed = RECEIVE | {"equipment": ["B-1"], "instruments": [BALANCE]}

    differs, hidden = imported(head, START, weighed)

    assert differs[:2] == ("file.instrument-differs", "unlikely")
    assert "2027-01-01 in the file, 2026-02-01 in the register" in differs[2]
    assert hidden[0] == "file.hides-breach" and "B-1" in hidden[2]
    assert [each["suspects"] for each in head.review(TEST)["findings"]] == [[2], [2]]
    assert differs[2][:-1] in head.report(TEST, format="csv").data.decode()
    assert head.undo(TEST, reason="x")["findings"] == []


def test_nor_can_a_correction_in_it(head):
    head.add_equipment("B-1", "balance", {"verified_until": "01.02.2026"})
    mended = {"step": "correct", "at": RECEIVE["at"], "by": "tech1", "versions": [2], "reason": "x"}
    mended |= {"fields": {"equipment": ["B-1"]}, "instruments": [BALANCE]}

    assert "file.hides-breach" in [code for code, *_ in imported(head, START, RECEIVE, mended)]


def test_an_instrument_that_only_the_file_knows_is_named(head):
    ((code, kind, message),) = imported(
        head, START | {"equipment": ["B-1"], "instruments": [BALANCE]}
    )

    assert (code, kind) == ("file.unknown-instruments", "remark") and "B-1" in message


def test_a_verification_that_was_made_since_is_no_difference(head):
    head.add_equipment("B-1", "balance", {"verified_until": "01.01.2027"})
    head.change_equipment("B-1", {"verified_on": "01.11.2026", "verified_until": "01.11.2027"})

    assert imported(head, START | {"equipment": ["B-1"], "instruments": [BALANCE]}) == []


@pytest.mark.parametrize(
    ("own", "filed", "said"),
    [
        ({}, {"constant_mass_g": "5"}, "5 in the file, 0.02 in this laboratory"),
        ({"constant_mass_g": "0.01"}, {"working_days": "mon-fri"}, "0.02 in the file, 0.01 in"),
        ({"zone": "Asia/Omsk"}, {"zone": "+03:00"}, "+03:00 in the file, Asia/Omsk in"),
        ({}, {"holidays": "2026-03-03"}, "2026-03-03 in the file, — in"),
    ],
)
def test_each_setting_that_differs_is_a_doubt(head, own, filed, said):
    head.settings(own)

    ((code, kind, message),) = imported(head, START | {"settings": filed})

    assert (code, kind) == ("file.setting-differs", "unlikely") and said in message


def test_so_are_days_off_that_come_later_in_the_file(head):
    days = {"step": "days-off", "at": RECEIVE["at"], "by": "tech1", "holidays": ["2026-03-03"]}

    assert [code for code, *_ in imported(head, START, days)] == ["file.setting-differs"]


def test_the_same_settings_under_another_name_of_the_zone_are_not(head):
    head.settings({"zone": "Europe/Moscow", "constant_mass_g": "0.010"})

    assert imported(head, START | {"settings": {"zone": "+03:00", "constant_mass_g": "0.01"}}) == []


@pytest.mark.parametrize("format", ["pdf", "html", "xlsx", "csv", "ags"])
def test_an_issued_report_keeps_its_dates_when_the_zone_changes(bench, head, format):
    head.settings({"zone": "Europe/Moscow"})
    bench.imported(RECORDS / "free-swell.jsonl")
    bench.lab.submit(TEST)
    bench.clock.set("2026-12-01T23:30:00+03:00")
    head.approve(TEST)
    before = head.report(TEST, format=format, audit=True).data

    head.settings({"zone": "Asia/Kamchatka"})

    assert head.report(TEST, format=format, audit=True).data == before


def test_an_import_from_before_such_checks_is_checked_for_its_approver(head, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(SoilTest, "hold_against", lambda *_: None)
        assert imported(head, START | {"settings": {"constant_mass_g": "5"}}) == []

    assert "5 in the file, 0.02 in this laboratory" in head.review(TEST)["notices"][-1]


@pytest.mark.parametrize(("day", "listed"), [("2026-03-04", True), ("2026-12-31", False)])
def test_a_day_off_that_is_declared_after_the_fact_stands_among_the_corrections(
    bench, head, day, listed
):
    bench.imported(as_file(lines_of("free-swell")[:12]))

    head.settings({"holidays": day})

    assert [event["step"] for event in head.review(TEST)["corrections"]] == ["days-off"] * listed
    assert ("head. " in head.report(TEST, format="csv").data.decode()) == listed
