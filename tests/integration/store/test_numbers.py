"""No number is given twice, whatever is restored."""

from pathlib import Path

import pytest

from soillab import Laboratory
from support.places import RECORDS
from support.storage import refusal_of, sql, sqlite_only
from support.web import PAGE, serving

FIRST = "26-0001"


def issue(bench, test=FIRST, db=None):
    """Returns the report's number."""
    with Laboratory(db or bench.db, by="head", clock=bench.clock) as head:
        if head.next(test)["review"]["status"] == "approved":
            head.amend(test, reason="a change")
        head.submit(test)
        return head.approve(test)["review"]["reports"][-1]["number"]


def start(lab):
    return lab.start("standard-compaction", {"sample": "1", "soil": "clay"})["id"]


@pytest.fixture
def backup(bench, tmp_path):
    """It holds 26-0001 as a draft. After it come 26-0001/1, 26-0001/2 and 26-0002/1."""
    bench.imported(RECORDS / "free-swell.jsonl")
    file = bench.lab.backup(tmp_path / "old.db")["file"]
    bench.imported(RECORDS / "shrinkage.jsonl")
    given = [issue(bench), issue(bench), issue(bench, "26-0002")]
    assert given == ["26-0001/1", "26-0001/2", "26-0002/1"]
    return file


def restore(bench, backup, db=None):
    return Laboratory.restore(
        backup, db=db or bench.db, overwrite=True, by="admin", clock=bench.clock
    )


def test_numbers_go_on_from_those_of_the_replaced_store(bench, backup):
    done = restore(bench, backup)

    assert done["numbers_used"] == ["26-0002", "26-0001/2", "26-0002/1"]
    assert not done["numbers_asked"] and bench.lab.next()["notices"] == []
    assert "26-0001/2 was issued" in bench.lab.review(FIRST)["notices"][-1]
    assert (issue(bench), start(bench.lab)) == ("26-0001/3", "26-0003")
    assert "up to 26-0001/2" in bench.lab.report(FIRST, format="csv").data.decode()
    assert bench.lab.verify()["ok"]


def test_so_they_do_through_a_rebuild_and_a_second_restore(bench, backup):
    restore(bench, backup)
    restore(bench, backup)
    sql(bench.db, "DELETE FROM numbering")
    bench.lab.rebuild()

    assert (issue(bench), start(bench.lab)) == ("26-0001/3", "26-0003")


def test_a_damaged_test_still_tells_its_numbers(bench, backup):
    sql(bench.db, "UPDATE events SET hash = 'x' WHERE id = 2", "DROP TABLE tests")

    assert not restore(bench, backup)["numbers_asked"]
    assert issue(bench) == "26-0001/3"


def test_the_restore_is_an_event_that_the_auditor_sees(bench, backup):
    done = restore(bench, backup)
    later = start(bench.lab)

    (event,) = bench.lab.verify()["store_history"]
    assert (event["step"], event["by"]) == ("restored", "admin")
    assert done["seal"][:16] in event["message"]
    assert bench.lab.history(FIRST)["store_history"] == [event]
    assert bench.lab.history(later)["store_history"] == []


@pytest.mark.parametrize("loss", ["missing", "begun anew", "cut short"])
def test_where_the_store_cannot_tell_the_head_is_asked(bench, backup, new_store, loss):
    db = bench.db if loss == "cut short" else new_store(ready=False)
    sql(bench.db, "DELETE FROM events WHERE topic LIKE 'test.approved%'")
    if loss == "begun anew":
        with Laboratory(db, clock=bench.clock) as empty:
            start(empty)

    assert restore(bench, backup, db)["numbers_asked"]

    with Laboratory(db, by="head", lang="en", clock=bench.clock) as head:
        for notices in (head.next()["notices"], head.review(FIRST)["notices"]):
            assert "soillab numbers" in notices[-1]
        assert not head.numbers(["26-2", "26-0001/2"])["numbers_asked"]
        assert head.next()["notices"] == []
        assert (issue(bench, db=db), start(head)) == ("26-0001/3", "26-0003")
        assert head.verify()["ok"]


@sqlite_only
def test_a_file_that_cannot_be_read_at_all_is_asked_about(bench, backup):
    bench.lab.close()
    Path(bench.db).write_bytes(b"not a database" * 100)

    assert restore(bench, backup)["numbers_asked"]


@pytest.mark.parametrize(("answer", "number"), [(["26-0002/1"], "26-0001/2"), ([], "26-0001/1")])
def test_if_work_was_lost_any_older_test_may_have_had_its_first_report(
    bench, backup, new_store, answer, number
):
    restore(bench, backup, db := new_store(ready=False))

    with Laboratory(db, clock=bench.clock) as lab:
        lab.numbers(answer)

    assert issue(bench, db=db) == number


def test_a_late_answer_names_what_was_given_twice(bench, backup, new_store):
    restore(bench, backup, db := new_store(ready=False))
    with Laboratory(db, lang="en", clock=bench.clock) as lab:
        start(lab), start(lab), issue(bench, db=db)

        (notice,) = lab.numbers(["26-0002 26-0001/2"])["notices"]

    assert ": 26-0002, 26-0001/1." in notice


def test_an_answer_must_be_numbers_and_follow_a_restore(bench):
    assert refusal_of(bench.lab.numbers, ["26-0001"]).code == "numbers.never-restored"
    assert refusal_of(bench.lab.numbers, ["57"]).code == "numbers.not-one"
    assert refusal_of(bench.lab.numbers, ["26-999999"]).code == "numbers.not-one"


def test_only_a_reviewer_answers_in_the_browser_or_through_the_api(bench, backup):
    sql(bench.db, "DELETE FROM events WHERE id = 3")
    restore(bench, backup)

    with serving(bench) as web:
        technician, reviewer = web.api("technician"), web.client("reviewer")
        assert "Check the store" in reviewer.get("/", headers=PAGE).text
        assert technician.post("/numbers", json={"numbers": []}).status_code == 403
        assert reviewer.post("/numbers", data={"numbers": ""}).status_code == 400
        assert reviewer.post("/numbers", data={"numbers": "26-0057"}).status_code == 200
        assert not technician.get("/numbers").json()["numbers_asked"]

    assert start(bench.lab) == "26-0058"


def test_a_stale_copy_cannot_tell_what_followed_a_newer_backup(bench, backup, new_store, tmp_path):
    restore(bench, backup, spare := new_store(ready=False))
    with Laboratory(spare) as lab:
        lab.numbers([])

    assert restore(bench, bench.lab.backup(tmp_path / "newer.db")["file"], spare)["numbers_asked"]
