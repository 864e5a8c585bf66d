import json

import pytest

from soillab import Laboratory, Refusal
from support import standard
from support.storage import chain_of, replaced_in_state, sql


@pytest.fixture
def exported(bench):
    """A test that shares the store with another, and the seal just after its approval."""
    test = standard.compacted(bench)
    standard.received(bench)
    test.do("finish")
    bench.lab.settings({"one_person": True})
    bench.lab.submit(test.id)
    bench.lab.approve(test.id)
    seal = bench.lab.verify()["seal"]
    bench.lab.note(test.id, "sent by post")
    return test, seal


def checked(tmp_path, history, seal=None):
    path = tmp_path / "history.json"
    path.write_text(json.dumps(history, indent=1), encoding="utf-16")
    return Laboratory.verify_history(path, seal=seal, lang="en")


def test_a_history_is_verified_against_a_reports_seal_with_no_store(exported, tmp_path):
    test, seal = exported

    found = checked(tmp_path, test.lab.export_history(test.id), seal[:16].upper())

    assert (found["ok"], found["sealed_at"]) == (True, test.version - 1)
    assert found["test"]["result"]["max_dry_density"] == "1.72"
    assert not (tmp_path / "default.db").exists()


def test_a_changed_removed_or_moved_entry_is_named(exported, tmp_path):
    test, _ = exported
    history = test.lab.export_history(test.id)
    first, second, third, *rest = history["events"]
    changed = second | {"state": second["state"].replace("12000", "13000")}

    for events, kind in (
        ([first, changed, third], "changed"),
        ([first, third], "misplaced"),
        ([first, third, second], "misplaced"),
    ):
        problem = checked(tmp_path, history | {"events": events + rest})["problems"][0]
        assert (problem["kind"], problem["version"]) == (kind, 2)


def test_a_history_that_is_rewritten_whole_agrees_with_itself_but_not_with_the_seal(
    exported, tmp_path
):
    test, seal = exported
    db = test.bench.db
    sql(db, f"UPDATE events SET state = {replaced_in_state(db, 12000, 13000)}")
    sql(db, *(f"UPDATE events SET hash='{h}', seal='{s}' WHERE id={n}" for n, h, s in chain_of(db)))
    history = test.lab.export_history(test.id)

    assert checked(tmp_path, history)["ok"]
    assert [p["kind"] for p in checked(tmp_path, history, seal)["problems"]] == ["other-seal"]


def test_a_file_of_another_kind_is_refused(tmp_path):
    with pytest.raises(Refusal) as caught:
        checked(tmp_path, {"step": "start"})

    assert caught.value.code == "history.not-one"


def test_a_test_that_has_lost_its_last_event_is_not_exported_short(bench):
    test = standard.dried(bench)
    sql(bench.db, "DELETE FROM events WHERE originator_version = 3")

    with pytest.raises(Refusal) as caught:
        list(bench.lab.export(test.id))

    assert caught.value.code == "store.test-damaged"
