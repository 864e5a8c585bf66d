import csv
import runpy
from decimal import ROUND_HALF_UP, Decimal

from support.places import ROOT, outside_data


def test_real_masses_give_the_sources_moistures_and_findings_for_what_they_break(bench):
    path = outside_data("raw-masses.csv")
    with path.open(encoding="utf-8", newline="") as file:
        fractions = [Decimal(row["source_moisture_fraction"]) for row in csv.DictReader(file)]

    standard, modified = bench.imported(path, soil="sandy-loam")

    assert (standard["sample"], modified["sample"]) == ("standard", "modified")
    assert [point["moisture_pct"] for point in standard["points"] + modified["points"]] == [
        str((100 * fraction).quantize(Decimal("0.1"), ROUND_HALF_UP)) for fraction in fractions
    ]
    # Both have one tin a point, against 7.5. In the first the density falls once, against 7.7.
    breaches = [
        {finding["clause"] for finding in test.findings if finding["kind"] == "breach"}
        for test in (standard, modified)
    ]
    assert breaches == [{"7.5", "7.7"}, {"7.5"}]


def test_the_curve_answers_for_all_213_real_tests_and_agrees_in_87_per_cent():
    agreement = runpy.run_path(str(ROOT / "benchmarks" / "curve_agreement.py"))["agreement"]

    agreeing, answered, total = agreement(outside_data("compaction-points.csv").parent)

    assert (answered, total) == (213, 213)
    assert agreeing / total >= 0.87


def test_few_real_curves_get_a_finding(bench):
    tests = bench.lab.curve(outside_data("compaction-points.csv"))["tests"]

    assert 0 < sum(bool(test["findings"]) for test in tests) <= 0.15 * len(tests)
