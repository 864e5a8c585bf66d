from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from soillab.domain.standards.gost_24143_80.shrinkage.limit import fit


def pairs(text):
    return [tuple(map(Decimal, pair.split(":"))) for pair in text.split()]


def test_the_limit_is_where_the_two_lines_cross():
    # V = 60 + 10 W and V = 42 + 100 W meet at W = 18 / 90.
    branches = fit(pairs("0.4:82 0.3:72 0.25:67 0.15:61.5 0.1:61 0:60"))

    assert (branches.dry.slope, branches.dry.intercept) == pytest.approx((10, 60))
    assert (branches.wet.slope, branches.wet.intercept) == pytest.approx((100, 42))
    assert str(branches.limit) == "0.200"


def test_scattered_points_get_least_squares_lines():
    # Dry: the mean point is (0.05, 60.1) and the slope (60.2 - 60.2) / 0.1 = 0.
    # Wet: the mean point is (0.3, 72) and the slope (82.1 - 62.1) / 0.2 = 100.
    branches = fit(pairs("0:60.2 0.05:59.9 0.1:60.2 0.2:62.1 0.3:71.8 0.4:82.1"))

    assert (branches.dry.error, branches.wet.error) == pytest.approx((0.06, 0.06))
    assert str(branches.limit) == "0.181"


def test_a_crossing_halfway_between_thousandths_rounds_up():
    # 60 = 41.95 + 100 W at W = 0.1805.
    assert str(fit(pairs("0:60 0.1:60 0.2:61.95 0.3:71.95")).limit) == "0.181"


def test_a_point_on_both_lines_gives_the_same_limit_on_either_side():
    assert str(fit(pairs("0:60 0.1:60 0.2:60 0.3:70 0.4:80")).limit) == "0.200"


@pytest.mark.parametrize("text", ["", "0:60", "0:60 0.2:60 0.4:80", "0:60 0:61 0.2:60 0.4:80"])
def test_under_four_different_moistures_give_no_lines(text):
    assert fit(pairs(text)) is None


def test_points_of_equal_moisture_stay_on_one_line_and_each_counts():
    branches = fit(pairs("0:60 0.1:59.9 0.1:60.1 0.3:70 0.4:79.9 0.4:80.1"))

    assert (branches.dry.error, branches.wet.error) == pytest.approx((0.02, 0.02))
    assert str(branches.limit) == "0.200"


@pytest.mark.parametrize(
    ("wet_branch", "limit"), [("0.3:80 0.4:90", "None"), ("0.3:80.01 0.4:90.02", "0.200")]
)
def test_a_bend_needs_one_slope_more_than_twice_the_other(wet_branch, limit):
    assert str(fit(pairs(f"0:60 0.1:65 {wet_branch}")).limit) == limit


@pytest.mark.parametrize(
    "text",
    [
        "0:60 0.1:70 0.2:80 0.3:90",
        "0:60 0.1:60 0.2:60 0.3:60",
        "0:60 0.1:70 0.3:80 0.4:80",
        "0:80 0.1:80 0.3:70 0.4:60",
        "0:70 0.1:62 0.3:64 0.4:74",
    ],
    ids=["straight", "level", "steeper when dry", "grows as it dries", "a valley"],
)
def test_a_graph_that_does_not_flatten_as_it_dries_has_no_limit(text):
    branches = fit(pairs(text))

    assert (branches.bends, branches.limit) == (False, None)


@pytest.mark.parametrize(
    ("text", "crossing"),
    [("0:60 0.1:60 0.3:80 0.4:85", "-0.100"), ("0:60 0.1:60 0.3:50 0.4:55", "0.500")],
)
def test_lines_that_cross_outside_the_points_give_no_limit(text, crossing):
    branches = fit(pairs(text))

    assert (str(branches.crossing), branches.limit) == (crossing, None)


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(1, 9000)), max_size=12), st.randoms())
def test_any_points_in_any_order_give_one_answer_inside_their_range(raw, random):
    points = [(Decimal(w) / 20, Decimal(v) / 100) for w, v in raw]
    branches = fit(points)

    assert fit(random.sample(points, len(points))) == branches
    assert (branches is None) == (len({w for w, _ in raw}) < 4)
    if branches and branches.limit is not None:
        assert min(points)[0] < branches.limit < max(points)[0]
