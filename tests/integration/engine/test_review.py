import io
import json
from decimal import Decimal

import pytest
from PIL import Image

from soillab import Laboratory, Refusal
from support import standard


@pytest.fixture
def head(bench):
    with Laboratory(bench.db, by="head", lang="en", tz="Europe/Moscow", clock=bench.clock) as lab:
        yield lab


def code(call, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        call(*arguments, **options)
    return caught.value.code


def approved(bench, head):
    test = standard.finished(bench)
    bench.lab.submit(test.id)
    head.approve(test.id)
    return test


def test_only_a_finished_test_is_submitted_and_only_a_submitted_one_approved(bench, head):
    test = standard.compacted(bench)
    assert code(bench.lab.submit, test.id) == "review.not-finished"

    test.do("finish")
    assert code(head.approve, test.id) == "review.not-submitted"
    assert bench.lab.submit(test.id)["review"]["status"] == "submitted"
    assert code(bench.lab.submit, test.id) == "review.is-submitted"


def test_what_awaits_review_cannot_change_until_it_is_returned(bench, head):
    test = standard.finished(bench)
    bench.lab.submit(test.id)
    assert code(bench.lab.correct, test.id, 1, {"site": "A"}, reason="r") == "review.is-submitted"

    returned = head.return_(test.id, reason="name the site")

    assert returned["review"]["returned"] == {"by": "head", "reason": "name the site"}
    assert bench.lab.correct(test.id, 1, {"site": "A"}, reason="r")["site"] == "A"


def test_whoever_performed_or_corrected_a_test_may_not_approve_it(bench, head):
    test = standard.finished(bench)
    head.correct(test.id, 1, {"site": "A"}, reason="r")
    bench.lab.submit(test.id)

    with Laboratory(bench.db, by=" TECH1", clock=bench.clock) as shouting:
        assert code(shouting.approve, test.id) == "review.own-work"
    assert code(head.approve, test.id) == "review.own-work"
    head.settings({"one_person": "да"})
    assert head.approve(test.id)["review"]["status"] == "approved"


def test_the_approver_is_shown_deviations_corrections_and_late_entries(bench, head):
    test = standard.started(bench)
    bench.clock.set("Mon 11:00")
    fields = {"mass_g": 5000, "has_over_10mm": False}
    bench.lab.do(test.id, "receive", fields, at="09:30", deviation="all there was")
    bench.lab.correct(test.id, 2, {"mass_g": 5500}, reason="misread")

    shown = head.review(test.id)

    assert [each["clause"] for each in shown["deviations"]] == ["6.1.1"]
    assert [each["reason"] for each in shown["corrections"]] == ["misread"]
    assert [each["version"] for each in shown["late_entries"]] == [2]
    assert (shown["performers"], len(shown["notices"])) == (["tech1"], 2)


def test_an_approved_test_is_locked_but_takes_a_note(bench, head):
    test, lab = approved(bench, head), bench.lab

    for call in (lab.undo, lab.reopen, lab.cancel, lab.return_):
        assert code(call, test.id, reason="r") == "review.is-approved"
    assert code(lab.correct, test.id, 1, {"site": "A"}, reason="r") == "review.is-approved"
    assert lab.note(test.id, "sent by post")["review"]["status"] == "approved"


def test_an_amendment_is_approved_under_a_new_number(bench, head):
    test = approved(bench, head)

    head.amend(test.id, reason="wrong site")
    bench.lab.correct(test.id, 1, {"site": "B"}, reason="wrong site")
    bench.lab.submit(test.id)
    reports = head.approve(test.id)["review"]["reports"]

    assert [report["number"] for report in reports] == ["26-0001/1", "26-0001/2"]


def test_an_issued_result_stands_when_the_arithmetic_changes_and_verify_tells(
    bench, head, monkeypatch
):
    test = approved(bench, head)
    assert head.verify()["ok"]

    monkeypatch.setattr(
        "soillab.domain.soil.compaction.formulas.dry_density", lambda wet, moisture: Decimal("1.50")
    )

    assert test["result"]["max_dry_density"] == "1.72"
    verdict = head.verify()
    moved = {each["name"]: (each["issued"], each["today"]) for each in verdict["reconsider"]}
    assert verdict["ok"] and moved["result.max_dry_density"] == ("1.72", "1.50")


def test_an_imported_approval_is_history_and_approves_nothing(bench, head, new_bench, tmp_path):
    test = approved(bench, head)
    record = tmp_path / "record.jsonl"
    record.write_text("\n".join(map(json.dumps, head.export(test.id))), encoding="utf-8")

    (copy,) = new_bench().imported(record)

    assert copy["review"] == {"status": "draft", "returned": None, "reports": []}
    assert copy.lab.history(copy.id)["events"][-1]["fields"] == {"number": "26-0001/1"}
    assert head.import_files(record)["tests"][0]["imported"] == "known"


def test_a_logo_is_a_picture_and_a_bad_one_changes_no_setting(bench):
    jpeg = io.BytesIO()
    Image.new("CMYK", (40, 20)).save(jpeg, "JPEG")

    assert code(bench.lab.settings, {"lab_name": "A", "logo": b"<svg/>"}) == "review.not-a-logo"
    assert bench.lab.settings()["settings"]["lab_name"] is None
    assert bench.lab.settings({"logo": jpeg.getvalue()})["settings"]["logo"] is True
    assert bench.lab.settings({"logo": ""})["settings"]["logo"] is False
