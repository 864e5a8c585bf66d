"""Section 8, and parallel tests (4.5)."""

import pytest

from soillab import Refusal
from support.standard import CLAY, compacted, cure, finished

# The dry densities rise in a straight line: 1.60, 1.62, 1.64, 1.66, 1.68.
FINE_SAND = ((6, "1.696"), (8, "1.750"), (10, "1.804"), (12, "1.859"), (14, "1.915"))
MEDIUM_SAND = ((4, "1.664"), (6, "1.717"), (8, "1.771"), (10, "1.826"), (12, "1.882"))
# The dry densities are those of CLAY.
LOAM = ((8, "1.728"), (10, "1.848"), (12, "1.926"), (14, "1.915"), (16, "1.856"))


def peak(result, prefix=""):
    return result[f"{prefix}max_dry_density"], result[f"{prefix}optimum_moisture_pct"]


def test_a_symmetric_series_peaks_at_its_middle_and_needs_no_correction(bench):
    result = finished(bench)["result"]

    assert peak(result) == peak(result, "corrected_") == ("1.72", "16.0")
    assert (result["basis"], result["coarse_pct"]) == ("curve", "0.0")
    assert result["zero_air_voids"] == "unchecked"


def test_coarse_particles_raise_the_density_and_lower_the_moisture(bench):
    test = compacted(bench, on_10_g=1500).do("coarse", moisture_pct="0.5", density="2.65")

    result = test.do("finish")["result"]

    assert result["coarse_pct"] == "15.2"  # 15 × 1.02 / 1.005 = 15.22
    # 1.72 × 2.65 / (2.65 − 0.152 × 0.93) = 1.817; 16.0 × 0.848 = 13.57
    assert peak(result, "corrected_") == ("1.82", "13.6")
    # 1.82 × 1.06 = 1.929; 13.6 × 0.88 = 11.97
    assert peak(result["proctor_modified"]) == ("1.93", "12.0")


@pytest.mark.parametrize(
    ("soil", "points", "standard", "modified"),
    [
        ("sandy-loam", LOAM, ("1.70", "12.2"), ("1.81", "10.1")),
        ("light-loam", LOAM, ("1.65", "12.4"), ("1.82", "10.2")),
        ("heavy-loam", CLAY, ("1.65", "16.5"), ("1.82", "13.6")),
        ("clay", CLAY, ("1.67", "16.3"), ("1.82", "14.1")),
    ],
)
def test_the_proctor_values_use_the_factors_of_the_soil(bench, soil, points, standard, modified):
    result = finished(bench, soil, points)["result"]

    assert peak(result["proctor_standard"]) == standard
    assert peak(result["proctor_modified"]) == modified


@pytest.mark.parametrize(
    ("soil", "points", "found", "modified"),
    [
        ("fine-sand", FINE_SAND, ("1.67", "12.5"), ("1.70", "10.9")),
        ("medium-sand", MEDIUM_SAND, ("1.67", "11.0"), ("1.70", "9.6")),
    ],
)
def test_a_squeezed_sand_has_its_optimum_just_below_the_squeezing(
    bench, soil, points, found, modified
):
    result = finished(bench, soil, points, squeezed=True)["result"]

    assert (peak(result), result["basis"]) == (found, "squeeze")
    assert (peak(result["proctor_standard"]), peak(result["proctor_modified"])) == (found, modified)


def test_a_squeezed_sand_with_a_marked_peak_keeps_that_peak(bench):
    points = ((6, "1.696"), (8, "1.814"), (10, "1.892"), (12, "1.882"), (14, "1.824"))

    result = finished(bench, "fine-sand", points, squeezed=True)["result"]

    assert (peak(result), result["basis"]) == (("1.72", "10.0"), "curve")


def test_a_squeezed_clay_still_needs_a_peak(bench):
    points = ((10, "1.760"), (12, "1.814"), (14, "1.870"), (16, "1.926"), (18, "1.982"))

    assert compacted(bench, points=points, squeezed=True).refused("finish").code == "rule.no-peak"


@pytest.mark.parametrize(
    ("moisture", "optimum", "codes"),
    [("13.5", "12.0", []), ("13.6", "12.1", ["standard.optimum-off-the-curve"])],
)
def test_past_the_last_density_that_density_is_taken(bench, moisture, optimum, codes):
    test = cure(compacted(bench, "fine-sand", FINE_SAND[:4]).do("wet", target_pct=14))

    test.do("layer", blows=9, squeezed=True).do("moisture", moisture_pct=moisture).do("finish")

    assert (peak(test["result"]), test.codes) == (("1.66", optimum), codes)


@pytest.mark.parametrize(
    ("grains", "verdict", "clauses"), [("2.40", "clear", []), ("2.39", "crossed", ["8.5"])]
)
def test_a_point_beyond_the_zero_air_voids_line_is_a_finding(bench, grains, verdict, clauses):
    # At 18 %, where the point has 1.68: 2.40 / 1.432 = 1.676 and 2.39 / 1.4302 = 1.671.
    test = finished(bench, particle_density=grains)

    assert test["result"]["zero_air_voids"] == verdict
    assert [finding["clause"] for finding in test.findings] == clauses
    assert set(test["graph"]["lines"]) == {"curve", "zero-air-voids"}


def peaking_at(bench, density, moisture):
    """A test of one point, whose result is that point."""
    test = compacted(bench, points=((12, "1.9"),), peak="point")
    wet_g = 2000 + round(10 * density * (100 + moisture))
    versions = [test.version - 1, test.version]
    for version, fields in zip(
        versions, [{"mass_g": wet_g}, {"moisture_pct": moisture}], strict=True
    ):
        bench.lab.correct(test.id, version, fields, reason="to set the result")
    return test.do("finish", deviation="one point will do").id


@pytest.mark.parametrize(
    ("one", "other", "means"),
    [
        ((1.99, 19), (2.01, 21), ("2.00", "20.0")),  # 1 % and exactly 10 %
        ((1.99, 19), (2.01, 21.1), None),
        ((1.99, 15), (2.02, 15), ("2.01", "15.0")),  # 1.496 %
        ((1.98, 15), (2.01, 15), None),  # 1.504 %
    ],
)
def test_parallel_tests_give_their_means_only_when_they_agree(bench, one, other, means):
    found = bench.lab.compare(peaking_at(bench, *one), peaking_at(bench, *other))

    assert found["agree"] == bool(means)
    assert peak(found) == (means or (None, None))


def test_an_unfinished_test_cannot_be_compared(bench):
    with pytest.raises(Refusal) as caught:
        bench.lab.compare(finished(bench).id, compacted(bench).id)
    assert caught.value.code == "test.not-finished"
