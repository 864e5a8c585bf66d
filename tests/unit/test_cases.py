"""Made-up tests that did not go by the book, against what each must give."""

import json
from decimal import Decimal

import pytest

from support.records import CASES, doubts, imported, slipped

EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_what_it_must(bench, name):
    wanted, test = EXPECTED[name], imported(bench, name)
    result = test["result"]

    for key, span in wanted.get("result", {}).items():
        assert result[key] is None if span is None else span[0] <= float(result[key]) <= span[1]
    assert bool(doubts(test)) == wanted.get("doubt", False)
    if "suspect" in wanted:
        assert wanted["suspect"] in [each["suspects"][0] for each in doubts(test).values()]
    if wanted.get("measured_point"):
        assert result["optimum_moisture_pct"] in [p["moisture_pct"] for p in test["points"]]


# A tidy record, the step and its place among its like, the slip, the doubt, and the value meant.
SLIPS = [
    ("standard-clay", "weigh", 1, {"mass_g": "3818"}, "second-hump", "3918"),
    ("standard-clay", "weigh", 3, {"mass_g": "4175"}, "spike", None),
    ("standard-clay", "weigh", 2, {"mass_g": "3937"}, "sag", None),
    ("standard-clay", "mould", 0, {"mass_g": "2207"}, "far-from-saturation", None),
    ("standard-clay", "mould", 0, {"volume_cm3": "1010"}, "capacity", "1000"),
    ("standard-clay", "tin", 2, {"wet_g": "52.11"}, "odd-tin", None),
    ("standard-loam", "sieve", 0, {"on_10_g": "8280"}, "too-coarse", None),
    ("standard-loam", "sieve", 0, {"total_g": "5349"}, "little-sieved", None),
    ("standard-loam", "coarse", 0, {"density": "2.02"}, "coarse-density", None),
    ("standard-sandy-loam-highest-point", "sieve", 0, {"on_5_g": "51"}, "few-on-5-mm", None),
    ("standard-sandy-loam-highest-point", "sieve", 0, {"on_5_g": "0"}, "few-on-5-mm", None),
    ("proctor-b-mix", "sieve", 0, {"retained_g": "10938"}, "unlike-grading", None),
    ("proctor-b-mix", "mould", 0, {"mass_g": "7921"}, "all-unlike-layers", "7621"),
    ("proctor-b-mix", "weigh", 0, {"mass_g": "12240"}, "unlike-layers", None),
    ("proctor-b-mix", "tin", 0, {"wet_g": "959.27"}, "off-the-water", None),
    ("proctor-a-loam", "mould", 0, {"mass_g": "3007"}, "beyond-any-grains", None),
    ("free-swell", "drain", 0, {"mass_g": "88.00"}, "under-saturated", None),
    ("free-swell", "drain", 0, {"height_mm": "10.31"}, "control-height", None),
    ("free-swell", "soak", 0, {"correction_mm": "0.0"}, "control-height", None),
    ("swell-under-load", "specimen", 2, {"diameter_mm": "85.5"}, "twin-dry-density", None),
    ("shrinkage", "finish", 0, {"height_mm": "17.25"}, "odd-height", "18.25"),
    ("shrinkage", "specimen", 0, {"diameter_mm": "72.40;71.40;71.40"}, "out-of-round", "71.40"),
    ("shrinkage", "specimen", 0, {"mass_g": "181.78"}, "more-volume-than-water", None),
]  # fmt: skip


@pytest.mark.parametrize(("name", "step", "place", "fields", "code", "meant"), SLIPS)
def test_a_slip_is_doubted_and_its_entry_named_until_it_is_corrected(
    bench, name, step, place, fields, code, meant
):
    test, version = slipped(bench, name, step, place, **fields)
    doubt = doubts(test)[f"doubt.{code}"]

    assert doubt["suspects"][0] == version
    assert doubt["message"] == f"{doubt['fact']} {doubt['advice']}"
    assert meant is None or f"should have {meant}," in doubt["advice"]

    right = imported(bench, name)
    was = bench.lab.history(right.id)["events"][version - 1]["fields"]
    bench.lab.correct(test.id, version, {key: was[key] for key in fields}, reason="a slip")
    assert doubts(test) == {}


def test_a_doubt_marks_its_point_on_the_graph(bench):
    test = imported(bench, "one-bad-twin")

    assert test["graph"]["doubted"] == [["0.05", "-0.002"]]
    assert all(
        Decimal(y) > 0 for x, y in test["graph"]["lines"]["swell-curve"] if Decimal(x) < 0.24
    )
