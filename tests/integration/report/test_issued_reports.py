import io
from datetime import timedelta
from decimal import Decimal

import pytest
from PIL import Image

from soillab import Refusal
from soillab.domain.soil.compaction import formulas
from support import standard
from support.inside import composed
from support.places import RECORDS
from support.reports import approve, correct, pages

DENSITY = "Maximum dry density, g/cm³"


def picture(colour):
    png = io.BytesIO()
    Image.new("RGB", (4, 4), colour).save(png, "PNG")
    return png.getvalue()


@pytest.fixture
def test(bench):
    bench.lab.settings({"lab_name": "Lab", "lab_address": "1 Made-up St", "logo": picture("red")})
    return standard.finished(bench, customer="Roads Ltd", sampled_on="2026-02-27", site="1.5")


def amended(test):
    approve(test).wait(days=1).lab.amend(test.id, reason="a mass was misread")
    return correct(test, "weigh", 2, mass_g=4020)


def test_an_approved_report_has_what_iso_17025_asks(test):
    report = pages(approve(test))
    issued = test.bench.clock().date()

    assert (report.report.number, report.report.stamp, report.warnings) == ("26-0001/1", None, [])
    assert report.report.laboratory == ["Lab", "1 Made-up St"]
    assert report.report.seal == test.lab.verify()["seal"]
    assert report.report.seal in report.report.footer
    for text in (
        "Customer: Roads Ltd",
        "Sample number: 114",
        "Date of sampling: 2026-02-27",
        "Date of receipt: 2026-03-02",
        f"Date of issue: {issued}",
        "Method: Standard compaction; GOST 22733-2002",
        f"{DENSITY}: 1.72",
        "The results apply only to the sample tested",
        "Performed by|tech1|",
        f"Approved by: head of the laboratory|chief|{issued}",
        "Sampling place: —",
    ):
        assert text in report.text
    assert report.blocks[-1].text == "End of report No. 26-0001/1"


def test_an_unapproved_report_is_a_draft_that_nobody_has_signed(test):
    report = pages(test)

    assert (report.report.draft, report.report.stamp) == (True, "DRAFT")
    assert "Approved by||" in report.text
    assert "Date of issue" not in report.text


def test_a_running_test_has_only_provisional_figures(bench):
    report = pages(standard.compacted(bench))

    assert f"{DENSITY}: 1.72" in report.under("Provisional results")
    assert report.line("Maximum dry density ρd max, g/cm³") == ""
    assert report.plots[0].mark.label.endswith("(provisional)")


def test_a_cancelled_test_has_its_journal_and_no_result(bench):
    test = standard.compacted(bench)
    bench.lab.cancel(test.id, reason="wrong sample")
    report = pages(test)

    assert report.report.stamp == "CANCELLED"
    assert "wrong sample" in report.warnings[0]
    assert report.under("Results") == ["The test gave no result."]
    assert (len(report.rows("Journal")), report.plots[0].mark) == (5, None)


def test_an_issued_report_is_the_same_whatever_happens_later(test):
    before = pages(approve(test))
    test.wait(days=400).lab.settings({"lab_name": "Renamed", "logo": picture("blue")})
    test.lab.note(test.id, "a later note")
    after = pages(test)

    assert after.report.sections == before.report.sections
    assert (after.report.seal, after.report.logo) == (before.report.seal, before.report.logo)
    assert after.report.laboratory[0] == "Lab"
    assert composed(test.lab, [test.id]).made_at == test.bench.clock() - timedelta(days=400)


def test_issued_figures_are_printed_as_they_were_if_the_arithmetic_has_changed(test, monkeypatch):
    approve(test)
    today = formulas.dry_density
    monkeypatch.setattr(formulas, "dry_density", lambda *given: today(*given) + Decimal("0.05"))
    report = pages(test)

    assert report.line(DENSITY) == "1.72"
    assert report.rows("Journal")[2].endswith("|1.72")
    assert report.plots[0].mark.at[1] == Decimal("1.72")
    assert not report.warnings
    assert any("1.77" in notice for notice in test.lab.report(test.id, format="html").notices)


def test_an_amendment_cites_the_report_that_it_replaces_and_what_changed(test):
    report = pages(approve(amended(test)))
    replaces, change, *results = report.under("Amendment")

    assert report.report.number == "26-0001/2"
    assert "No. 26-0001/1" in replaces and replaces.endswith("a mass was misread")
    assert "was 3995.000, now 4020" in change
    assert results[0] == f"{DENSITY}: was 1.72, now 1.74"  # 2.020 / 1.16


@pytest.mark.parametrize("number", [1, "26-0001/1"])
def test_an_earlier_report_is_printed_again_as_superseded(test, number):
    report = pages(approve(amended(test)), number=number)

    assert (report.report.stamp, report.line(DENSITY)) == ("SUPERSEDED", "1.72")
    assert "26-0001/2" in report.warnings[0]
    assert "4020" not in report.text


def test_while_an_amendment_is_open_the_issued_report_stays_in_force(test):
    draft, issued = pages(amended(test)), pages(test, number=1)

    assert (draft.report.number, draft.report.draft) == ("26-0001/2", True)
    assert issued.report.stamp is None and "not yet approved" in issued.warnings[0]


def test_a_number_that_was_never_issued_is_refused(test):
    with pytest.raises(Refusal, match="no approved report"):
        pages(test, number=1)
    with pytest.raises(Refusal, match="It has: 26-0001/1"):
        pages(approve(test), number="2")


def test_a_deviation_is_told_with_its_clause_and_reason(bench):
    test = standard.ready(bench).do("wet", target_pct=12).wait(hours=2)
    (deviation,) = pages(test.do("layer", deviation="urgent")).under("Deviations from the method")

    assert deviation.startswith("Portion 1 was compacted 10 h before the end of its curing")
    assert "GOST 22733-2002, 6.1.13" in deviation and deviation.endswith("Reason: urgent")


def test_equipment_has_the_verification_that_held_on_the_day(bench):
    dates = {"verified_on": "2026-01-10", "verified_until": "2027-01-09", "certificate": "C-7"}
    bench.lab.add_equipment("B-1", "balance", {"name": "Made-up 510", "serial": "42", **dates})
    test = standard.started(bench).do("receive", mass_g=7000, has_over_10mm=False, equipment="B-1")

    assert pages(test.do("dry", equipment="B-1")).rows("Equipment") == [
        "Balance: Made-up 510|B-1|42|C-7|2026-01-10|2027-01-09|—"
    ]


def test_a_transcribed_journal_names_what_was_not_checked_and_makes_up_no_date(bench):
    report = pages(bench.imported(RECORDS / "journal-as-saved.csv")[0])

    assert "could not be checked: 6.1.1, 6.1.2" in report.text
    assert report.line("Date of the test (start)") == ""
    assert "Performed by||\nTranscribed by|tech1|" in report.text


def test_the_audit_has_every_entry_with_its_marks_and_hash(bench):
    test = standard.started(bench).wait(hours=1)
    bench.lab.do(test.id, "receive", {"mass_g": 7000, "has_over_10mm": False}, at="09:10")
    correct(test, "receive", mass_g=7100).do("dry").lab.undo(test.id, reason="not dry yet")
    rows = [row.split("|") for row in pages(test, audit=True).rows("History")]
    hashes = [event["hash"] for event in bench.lab.history(test.id)["events"]]

    assert [row[7].replace("\n", "") for row in rows] == hashes
    assert (rows[1][1][11:16], rows[1][2][11:16]) == ("09:10", "10:00")
    assert rows[1][3] == "tech1\nprogram; name declared, with no sign-in"
    assert rows[1][6] == "late entry\ncorrected by entry 3"
    assert "was 7000, now 7100" in rows[2][5]
    assert (rows[3][4], rows[3][6]) == ("~Dry the soil~", "withdrawn by entry 5")
    assert pages(test).tables("History") == []
