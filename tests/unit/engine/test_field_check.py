import pytest

from soillab import Refusal
from support import standard


@pytest.mark.parametrize(
    ("density", "required", "coefficient", "passes", "notices"),
    [
        ("1,72", None, "1.00", None, 0),
        ("1.64", "0.95", "0.95", True, 0),  # 0.9535
        ("1.63", "0.95", "0.95", True, 1),  # 0.9477: met only after rounding, and said so
        ("1.62", "0.95", "0.94", False, 0),
        ("1.64", "0.955", "0.953", False, 0),
        ("2.00", None, "1.16", None, 1),
    ],
)
def test_a_field_density_over_a_maximum_of_1_72(
    bench, density, required, coefficient, passes, notices
):
    checked = bench.lab.check(standard.finished(bench).id, density, required=required)

    assert (checked["compaction_coefficient"], checked["passes"]) == (coefficient, passes)
    assert len(checked["notices"]) == notices


def test_the_maximum_is_the_one_corrected_for_coarse_particles(bench):
    test = standard.compacted(bench, on_10_g=2000).do("coarse", moisture_pct="2.0", density="2.60")

    # K = 20 %, so 1.72 × 2.60 / (2.60 − 0.2 × 0.88) = 1.8449.
    checked = bench.lab.check(test.do("finish").id, "1.75")

    assert (checked["max_dry_density"], checked["compaction_coefficient"]) == ("1.84", "0.95")


def test_an_unfinished_test_and_impossible_figures_are_refused(bench):
    running, done = standard.compacted(bench), standard.finished(bench)

    for test, density, required in (
        (running, "1.6", None),
        (done, "1640", None),
        (done, "1.6", 95),
    ):
        with pytest.raises(Refusal) as caught:
            bench.lab.check(test.id, density, required=required)
        assert caught.value.kind == "invalid"
