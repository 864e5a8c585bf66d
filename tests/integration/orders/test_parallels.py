"""4.5 of GOST 22733: 1.5 % in density and 10 % in moisture, of the mean."""

import pytest

from support.orders import ORDER, approved, head_of, opened, peaking, printed
from support.storage import refusal_of


def parallel(bench, test):
    return bench.lab.review(test.id)["parallel"]


def test_two_that_agree_give_their_mean_to_the_approver_and_both_reports(bench):
    opened(bench, "114")
    one, other = (peaking(bench, density, order=ORDER) for density in ("1.70", "1.72"))

    found = parallel(bench, one)

    # 0.02 / 1.71 = 1.17 %
    assert (found["agree"], found["clause"], found["figures"]["density_difference_pct"]) == (
        True,
        "4.5",
        "1.17",
    )
    assert found["message"] in bench.lab.review(other.id)["notices"]
    approved(bench, ORDER)
    assert "1.71,16.0,mean" in printed(bench)
    assert "Their mean is 1.71 g/cm³ at 16.0 %" in printed(bench, one.id)


def test_two_that_disagree_call_for_another_test_and_must_be_opened(bench):
    one, other = peaking(bench, "1.70"), peaking(bench, "1.73")
    bench.lab.submit(one.id, other.id)

    with head_of(bench) as head:
        assert refusal_of(head.approve, one.id, other.id).code == "review.to-open"
        head.approve(one.id)

    # 0.03 / 1.715 = 1.75 %
    assert parallel(bench, other)["figures"]["max_dry_density"] is None
    issued = printed(bench, one.id)
    assert "1.75 % in density" in issued and "additional test" in issued and other.id in issued
    third = peaking(bench, "1.74")
    assert parallel(bench, one)["counted"] == [other.id, third.id]
    assert "not agreeing with them: 26-0001" in parallel(bench, third)["message"]
    assert printed(bench, one.id) == issued


@pytest.mark.parametrize(
    "other", [{"sample": "115"}, {"site": "Мост"}, {"depth_m": 2}, {"customer": "Б"}]
)
def test_tests_of_other_samples_are_not_parallel(bench, other):
    one = peaking(bench, depth_m=1)
    peaking(bench, "1.80", **other)

    assert parallel(bench, one) is None


def test_a_number_used_again_months_later_or_in_another_order_is_another_sample(bench):
    old = peaking(bench)
    bench.clock.advance(days=100)
    one, other = peaking(bench), peaking(bench)
    assert (parallel(bench, old), parallel(bench, one)["tests"]) == (None, [one.id, other.id])

    for test in (one, other):
        bench.lab.attach(bench.lab.open_order({"customer": "А"})["id"], test.id)

    assert parallel(bench, one) is None
