"""Whole made-up tests, against results that were worked out separately."""

import json
from decimal import Decimal

import pytest

from soillab.workflows.engine.registry import MODULES
from support.places import RECORDS

EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))
TOLERANCE = {
    "optimum_moisture_pct": Decimal("0.1"),
    "corrected_optimum_moisture_pct": Decimal("0.1"),
    "swelling_pressure_mpa": Decimal("0.001"),
    "shrinkage_limit": Decimal("0.003"),
}
CONTINUED_BY_HAND_MPA = Decimal("0.005")
FINDINGS = {
    "free-swell": ("clay.properties-missing",),
    "swell-under-load": ("clay.properties-missing",),
    "swell-under-load-extrapolated": ("clay.properties-missing",),
    "shrinkage": ("clay.properties-missing", "shrinkage.short-days"),
}
"""The codes of the findings that a record is meant to have. The others have none."""


def path_of(name):
    return RECORDS / f"{name}.jsonl"


def method_of(name):
    return json.loads(path_of(name).read_text(encoding="utf-8").splitlines()[0])["method"]


NAMES = [name for name in EXPECTED if method_of(name) in MODULES]


def assert_gives(found, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_gives(found[key], value)
        elif key in TOLERANCE and value is not None:
            within = CONTINUED_BY_HAND_MPA if expected.get("extrapolated") else TOLERANCE[key]
            assert abs(Decimal(found[key]) - Decimal(value)) <= within, key
        else:
            assert found[key] == value, key


def test_every_method_has_a_record():
    assert {method_of(name) for name in NAMES} == set(MODULES)


@pytest.mark.parametrize("name", NAMES)
def test_a_record_gives_its_expected_points_and_result(bench, name):
    (test,) = bench.imported(path_of(name))
    found = bench.lab.result(test.id)

    assert found["finished"]
    for point, expected in zip(found["points"], EXPECTED[name]["points"], strict=True):
        assert_gives(point, expected)
    assert_gives(found["result"], EXPECTED[name]["result"])
    assert set(test.codes) == set(FINDINGS.get(name, ()))


@pytest.mark.parametrize("name", NAMES)
def test_an_exported_record_gives_the_same_test_in_another_store(new_bench, tmp_path, name):
    here, there = new_bench(), new_bench()
    (test,) = here.imported(path_of(name))
    exported = tmp_path / "exported.jsonl"
    lines = (json.dumps(line) + "\n" for line in here.lab.export(test.id))
    exported.write_text("".join(lines), encoding="utf-8")

    (copy,) = there.imported(exported)

    assert there.lab.result(copy.id) == here.lab.result(test.id)
