"""A rebuild holds the write lock a batch at a time."""

import pytest

from soillab import Laboratory
from soillab.adapters.store.audit import rebuild
from support.storage import RECEIVED, contents, sql, wetted_clay


@pytest.fixture
def three(bench, monkeypatch):
    monkeypatch.setattr(rebuild, "BATCH", 1)
    wetted_clay(bench)
    return [bench.start("standard-compaction", soil="clay") for _ in range(2)]


def test_work_goes_on_during_a_rebuild(bench, three):
    meanwhile = [
        lambda lab: lab.do("26-0003", "receive", RECEIVED),
        lambda lab: lab.start("shrinkage", {"sample": "9", "structure": "natural"}),
    ]

    def progress(done, total):
        with Laboratory(bench.db, by="other", clock=bench.clock) as other:
            if meanwhile:
                meanwhile.pop()(other)

    bench.lab.rebuild(progress=progress)

    assert bench.lab.verify()["ok"]
    assert [test["version"] for test in bench.lab.list()["tests"]] == [6, 1, 2, 1]


def test_one_that_is_cut_short_leaves_a_sound_store_as_it_was(bench, three):
    before = contents(bench.db)

    def progress(done, total):
        if total == 30:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bench.lab.rebuild(progress=progress)

    assert contents(bench.db) == before


def test_stray_rows_and_rows_in_anothers_place_go(bench, three):
    before = contents(bench.db)
    sql(
        bench.db,
        "DELETE FROM tests WHERE id = '26-0001'",
        "UPDATE tests SET number = 1 WHERE id = '26-0003'",
        "UPDATE timers SET test = '26-0099'",
    )

    bench.lab.rebuild()

    assert contents(bench.db) == before
