"""An engineer's own reading of the graph."""

import pytest

from soillab import Refusal
from support import standard
from support.records import as_file, doubts, imported
from support.reports import approve, correct, pages


def test_a_reading_is_the_result_and_all_that_follows_is_recomputed(bench):
    test = imported(bench, "standard-loam")

    test.do("read-off", max_dry_density="1,91", optimum_moisture_pct="13", reason="by hand")

    result = test["result"]
    assert (result["max_dry_density"], result["optimum_moisture_pct"]) == ("1.91", "13.0")
    # 1.91 × 2.62 / (2.62 − 0.082 × 0.71) = 1.953; 13.0 × 0.918 = 11.9; 1.95 × 1.06 = 2.07.
    assert (result["corrected_max_dry_density"], result["corrected_optimum_moisture_pct"]) == (
        "1.95",
        "11.9",
    )
    assert result["proctor_modified"]["max_dry_density"] == "2.07"
    assert (result["basis"], result["computed"]["max_dry_density"]) == ("read-off", "1.90")
    assert test["finished"] and doubts(test) == {}
    assert bench.lab.check(test.id, "1.95")["compaction_coefficient"] == "1.00"


@pytest.mark.parametrize(
    ("name", "key", "near", "far"),
    [
        ("standard-clay", "max_dry_density", "1.75", "1.80"),
        ("standard-clay", "optimum_moisture_pct", "17.5", "14.0"),
        ("proctor-a-loam", "optimum_moisture_pct", "17.0", "25.0"),
        ("swell-under-load", "swelling_pressure_mpa", "0.250", "0.190"),
        ("swell-under-load-extrapolated", "swelling_pressure_mpa", "0.150", "0.300"),
        ("shrinkage", "shrinkage_limit", "0.180", "0.250"),
    ],
)
def test_a_reading_that_the_points_cannot_support_is_a_doubt(bench, name, key, near, far):
    test = imported(bench, name).do("read-off", reason="by hand", **{key: far})
    (doubt,) = doubts(test).values()
    assert (test["result"][key], doubt["suspects"]) == (far, [test.version])

    test.do("read-off", reason="again", **{key: near})

    assert test["result"][key] == near and doubts(test) == {}


def test_a_reading_is_doubted_once_its_points_have_changed(bench):
    test = imported(bench, "standard-clay").do("read-off", max_dry_density="1.75", reason="by hand")
    test.lab.correct(test.id, 1, {"customer": "Example"}, reason="omitted")
    assert doubts(test) == {}

    correct(test, "weigh", mass_g="3835")
    assert list(doubts(test)) == ["doubt.read-off-outdated"]

    assert doubts(test.do("read-off", max_dry_density="1.74", reason="again")) == {}


def test_the_report_prints_both_values_with_the_name(bench):
    test = imported(bench, "shrinkage").do("read-off", shrinkage_limit="0.18", reason="the bend")
    approve(test)

    (row,) = (each.split("|") for each in pages(test).rows("Read off"))

    assert (row[1], row[3]) == ("0.180", "tech1") and abs(float(row[2]) - 0.173) <= 0.005
    assert "the bend" in pages(test).text
    assert (
        test.refused("read-off", shrinkage_limit="0.17", reason="late").code == "review.is-approved"
    )


def test_undo_withdraws_the_reading_and_reopen_the_finish(bench):
    test = standard.finished(bench).do("read-off", max_dry_density="1.73", reason="by hand")

    test.lab.reopen(test.id, reason="one more point")
    assert (test["finished"], test["provisional"]["max_dry_density"]) == (False, "1.73")

    test.lab.undo(test.id, reason="not wanted")
    assert test["provisional"]["max_dry_density"] == "1.72"


def test_a_reading_travels_with_its_record(new_bench):
    here, there = new_bench(), new_bench()
    test = imported(here, "standard-clay").do("read-off", max_dry_density="1.75", reason="by hand")

    (copy,) = there.imported(as_file(here.lab.export(test.id)))

    assert copy["result"] == test["result"]


@pytest.mark.parametrize(
    "fields",
    [{"reason": "none given"}, {"max_dry_density": "1.7"}, {"basis": "point", "reason": "x"}],
)
def test_a_reading_needs_a_figure_of_the_graph_and_a_reason(bench, fields):
    test = standard.finished(bench)

    with pytest.raises(Refusal) as caught:
        test.lab.do(test.id, "read-off", fields)

    assert caught.value.kind == "invalid"


def test_there_is_nothing_to_read_before_there_is_a_graph(bench):
    refusal = standard.weighed(bench).refused("read-off", max_dry_density="1.7", reason="a guess")

    assert refusal.code == "test.no-graph"
