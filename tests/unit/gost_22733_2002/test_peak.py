"""The peak and the zero-air-voids line, on bare numbers."""

from decimal import Decimal

import pytest

from soillab.domain.soil.compaction.formulas import saturated_density
from soillab.domain.soil.compaction.peak import highest_point, open_side, top_of_curve


def points(text):
    return [tuple(map(Decimal, pair.split(":"))) for pair in text.split()]


def printed(peak):
    return str(peak.density), str(peak.moisture_pct)


def test_the_curve_peaks_between_two_equal_points_and_above_them():
    # The slopes at 12 and 14 are ±0.05 × 0.075 / 0.125 = ±0.03, so the rise is 2 × 0.03 / 4.
    found = top_of_curve(points("8:1.60 10:1.70 12:1.80 14:1.80 16:1.70 18:1.60"))

    assert printed(found) == ("1.82", "13.0")


def test_a_plateau_gives_its_middle():
    found = top_of_curve(points("8:1.70 10:1.80 12:1.80 14:1.80 16:1.80 18:1.70"))

    assert printed(found) == ("1.80", "13.0")


def test_points_are_sorted_and_equal_moistures_averaged():
    assert printed(top_of_curve(points("14:1.70 12:1.78 10:1.70 12:1.82"))) == ("1.80", "12.0")


@pytest.mark.parametrize("text", ["12:1.80", "10:1.70 12:1.80"])
def test_one_or_two_points_give_the_higher(text):
    assert printed(top_of_curve(points(text))) == ("1.80", "12.0")


def test_a_tie_for_the_highest_point_gives_the_middle_of_its_moistures():
    assert printed(highest_point(points("10:1.70 12:1.80 14.1:1.80 16:1.7"))) == ("1.80", "13.1")


@pytest.mark.parametrize(
    ("text", "side"),
    [
        ("10:1.79 12:1.80 14:1.79", None),
        ("10:1.80 12:1.80 14:1.79", "drier"),
        ("10:1.79 12:1.80 14:1.80", "wetter"),
    ],
)
def test_a_peak_is_marked_only_above_both_ends(text, side):
    assert open_side(points(text)) == side


@pytest.mark.parametrize(
    ("grains", "moisture", "density"),
    [("2.65", 2, "2.52"), ("2.65", 10, "2.09"), ("2.70", 20, "1.75"), ("2.58", 30, "1.45")],
)
def test_the_zero_air_voids_line_follows_formula_7(grains, moisture, density):
    assert str(saturated_density(Decimal(grains), Decimal(moisture))) == density
