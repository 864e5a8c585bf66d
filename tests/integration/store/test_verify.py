import pytest

from soillab import Laboratory, Refusal
from support.storage import (
    RECEIVED,
    chain_of,
    contents,
    replaced_in_state,
    sql,
    sqlite_only,
    wetted_clay,
)

A, B, C = "26-0001", "26-0002", "26-0003"


def change_mass(db):
    return f"UPDATE events SET state = {replaced_in_state(db, 7250, 7520)} WHERE id = 5"


@pytest.fixture
def store(bench):
    """Three tests of three events each, at positions 1-3, 4-6 and 7-9."""
    for _ in range(3):
        bench.start("standard-compaction", soil="clay").do("receive", **RECEIVED).do("dry")
    return bench


def found(bench, *statements, seal=None):
    if statements:
        sql(bench.db, *statements)
    verdict = bench.lab.verify(seal=seal)
    assert verdict["ok"] == (not verdict["problems"])
    for problem in verdict["problems"]:
        assert (problem["test"] or "") in problem["message"]
    return [(each["kind"], each["test"], each["version"]) for each in verdict["problems"]]


def rechain(db):
    for position, digest, seal in list(chain_of(db)):
        sql(db, f"UPDATE events SET hash = '{digest}', seal = '{seal}' WHERE id = {position}")
    sql(db, f"UPDATE head SET seal = '{seal}'")


def test_an_empty_store_is_sound(bench):
    assert found(bench) == []


def test_hashes_and_seal_follow_the_documented_formula(store):
    chain = list(chain_of(store.db))

    verdict = store.lab.verify()

    assert (verdict["ok"], verdict["events"], verdict["seal"]) == (True, 9, chain[-1][2])
    hashes = [event["hash"] for event in store.lab.history(B)["events"]]
    assert hashes == [digest for _, digest, _ in chain[3:6]]


def test_a_changed_event_is_named_and_gives_no_result(store):
    assert found(store, change_mass(store.db)) == [("changed", B, 2)]
    with pytest.raises(Refusal) as caught:
        store.lab.result(B)
    assert caught.value.code == "store.test-damaged"
    assert [test["id"] for test in store.lab.next()["tests"]] == [A, C]


@sqlite_only
@pytest.mark.parametrize("value", ["'x'", "x'00ff'", "-1", "1.5"])
@pytest.mark.parametrize(
    "column", ["originator_id", "originator_version", "topic", "state", "stream", "hash", "seal"]
)
def test_any_value_in_any_column_is_found(store, column, value):
    assert found(store, f"UPDATE events SET {column} = {value} WHERE id = 5")


@pytest.mark.parametrize(
    ("position", "test", "version"), [(1, A, 1), (5, B, 2), (6, B, 3), (9, C, 3)]
)
def test_a_removed_event_is_named(store, position, test, version):
    assert ("removed", test, version) in found(store, f"DELETE FROM events WHERE id = {position}")


def test_a_test_that_lost_its_last_event_takes_no_more_steps(store):
    sql(store.db, "DELETE FROM events WHERE id = 6")

    with pytest.raises(Refusal) as caught:
        store.lab.do(B, "dry")

    assert caught.value.code == "store.test-damaged"


@pytest.mark.parametrize("position", [7, 10])
def test_an_inserted_event_is_named(store, position):
    state = replaced_in_state(store.db, '"version":3', '"version":4')
    problems = found(
        store,
        f"UPDATE events SET id = -id - 1 WHERE id >= {position}",
        "UPDATE events SET id = -id WHERE id < 0",
        f"INSERT INTO events SELECT {position}, originator_id, 4,"
        f" {state}, topic, stream, hash, seal"
        " FROM events WHERE id = 6",
    )

    assert problems[0] == ("inserted", B, 4)


def test_an_event_that_was_added_with_a_true_hash_lies_past_the_head(store):
    ((position, seal),) = sql(store.db, "SELECT position, seal FROM head")
    store.lab.note(B, "added")

    problems = found(store, f"UPDATE head SET position = {position}, seal = '{seal}'")

    assert problems == [("beyond-head", None, None)]


@pytest.mark.parametrize(("column", "total"), [("id", 11), ("originator_version", 5)])
def test_reordered_events_are_named(store, column, total):
    problems = found(
        store,
        f"UPDATE events SET {column} = {column} - {total} WHERE id IN (5, 6)",
        f"UPDATE events SET {column} = -{column} WHERE {column} < 0",
    )

    assert {("reordered", B, 2), ("reordered", B, 3)} & set(problems)
    assert "inserted" not in {kind for kind, _, _ in problems}


@pytest.mark.parametrize("with_its_row", [False, True])
@pytest.mark.parametrize("test", [A, B, C])
def test_a_removed_test_is_named_once_and_its_id_is_not_given_again(store, test, with_its_row):
    problems = found(
        store,
        f"DELETE FROM events WHERE stream = '{test}'",
        f"DELETE FROM tests WHERE id = '{test}' AND {with_its_row}",
    )

    assert problems == [("positions-removed", None, None), ("test-removed", test, None)]
    assert store.start("standard-compaction", soil="clay").id == "26-0004"
    assert ("test-removed", test, None) in found(store)


def test_a_wholly_rewritten_chain_is_caught_only_by_a_seal_kept_elsewhere(store):
    seal = store.lab.verify()["seal"]
    sql(store.db, change_mass(store.db))
    rechain(store.db)

    assert found(store) == []
    assert found(store, seal=seal) == [("seal", None, None)]


def test_a_seal_does_not_hold_over_a_changed_event(store):
    assert ("seal", None, None) in found(
        store, change_mass(store.db), seal=store.lab.verify()["seal"]
    )


def test_an_earlier_seal_holds_after_more_work_in_full_or_by_its_beginning(store):
    seal = store.lab.verify()["seal"]
    store.lab.note(A, "more work")

    for typed in (seal, f"{seal[:8]} {seal[8:16]}".upper()):
        verdict = store.lab.verify(seal=typed)
        assert (verdict["ok"], verdict["sealed_at"], verdict["events"]) == (True, 9, 10)
        assert verdict["seal"] != seal


@pytest.mark.parametrize("typed", ["", "abc", "z" * 64])
def test_what_is_not_a_seal_is_refused(store, typed):
    with pytest.raises(Refusal) as caught:
        store.lab.verify(seal=typed)

    assert caught.value.kind == "invalid"


def test_damaged_settings_do_not_keep_verify_from_naming_them(store):
    store.lab.settings({"zone": "Asia/Omsk"})
    sql(store.db, "UPDATE events SET state = 'x' WHERE stream = 'settings'")

    with Laboratory(store.db) as lab:
        assert [problem["test"] for problem in lab.verify()["problems"]] == ["settings"]


@pytest.mark.parametrize(
    "statements",
    [
        ["DELETE FROM tests", "DELETE FROM timers", "DELETE FROM numbering", "DELETE FROM head"],
        ["DROP TABLE tests", "DROP TABLE timers", "DROP TABLE numbering", "DROP TABLE head"],
        ["DELETE FROM tests"],
        ["UPDATE tests SET state = 'x', open = false, version = 99"],
        ["UPDATE tests SET id = 'x'", "UPDATE timers SET message = '7'"],
        ["UPDATE numbering SET last = 5"],
    ],
)
def test_rebuild_restores_derived_rows_with_pending_timers_and_no_rung_ones(bench, statements):
    rebuilt_after(bench, statements)


@sqlite_only
def test_rebuild_mends_values_of_the_wrong_type(bench):
    columns = ("tests SET version", "numbering SET last", "timers SET due")
    rebuilt_after(bench, [f"UPDATE {column} = 'x'" for column in columns])


def rebuilt_after(bench, statements):
    test = wetted_clay(bench)
    bench.lab.remind(test.id, "oven", after="1h")
    assert len(bench.rung("Mon 18:00")) == 1
    before = contents(bench.db)
    assert found(bench, *statements)

    assert bench.lab.rebuild() == {"tests": 1, "events": 8}

    assert contents(bench.db) == before
    assert found(bench) == []
    assert [timer["step"] for timer in bench.rung("Tue 05:00")] == ["layer"]


@pytest.mark.parametrize(
    "statement",
    [
        "DROP TABLE tests",
        "DELETE FROM head",
        "DELETE FROM numbering",
        "UPDATE timers SET message = '7'",
    ],
)
def test_work_on_lost_derived_rows_asks_for_a_rebuild(bench, statement):
    wetted_clay(bench)
    sql(bench.db, statement)

    with pytest.raises(Refusal, match="soillab rebuild"):
        bench.start("standard-compaction", soil="clay")
        bench.rung("Tue 05:00")
