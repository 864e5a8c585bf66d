"""The oven and the dials across tests, and a tin that two tests claim."""

import json

import pytest

from support import standard, swell
from support.records import as_file, imported, lines_of
from support.storage import refusal_of

pytestmark = pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])


def with_tins(bench, *tins):
    test = standard.weighed(bench)
    for tin in tins:
        test.do("tin", tin=tin, empty_g=20, wet_g=76)
    return test


def labels(view, key="drying"):
    return [(each["test"], each["label"]) for each in view[key]]


def test_tins_and_specimens_of_any_test_are_weighed_in_one_go(bench):
    clay, first, second = swell.drained(bench), with_tins(bench, "7"), with_tins(bench, "А8")
    bench.clock.advance(hours=16)
    assert sorted(labels(bench.lab.oven())) == [
        (clay.id, f"{clay.id}-S1"),
        (first.id, "7"),
        (second.id, "А8"),
    ]
    assert {each["prompt"]["urgency"] for each in bench.lab.oven()["drying"]} == {"due"}

    bench.lab.oven({"7": "70,10", "a8": "70 г", "26-1-s1": "80"})
    after = bench.clock.advance(hours=2) or bench.lab.oven({"7": "70,09", "tin:А8": "69,90"})

    assert sorted(labels(after)) == [(clay.id, f"{clay.id}-S1"), (second.id, "А8")]
    assert [event["together"] for event in bench.lab.history(first.id)["events"][-2:]] == [True] * 2


@pytest.mark.parametrize(
    ("second", "code"),
    [
        ({"8": "99"}, "rule.dry-over-wet"),
        ({"9": "70"}, "round.not-at-oven"),
        ({"tin:7": "70"}, "round.twice"),
    ],
)
def test_all_are_recorded_or_none(bench, second, code):
    tests = with_tins(bench, "7"), with_tins(bench, "8")
    versions = [test.version for test in tests]

    refusal = refusal_of(bench.lab.oven, {"7": "70", **second})

    assert (refusal.code, refusal.line) == (code, 2)
    assert next(iter(second)).removeprefix("tin:") in refusal.message
    assert [test.version for test in tests] == versions


def test_a_repeated_key_records_nothing_even_when_the_tin_is_dry(bench):
    test = with_tins(bench, "7")
    bench.lab.oven({"7": {"dry_g": 70, "constant": True}}, key="k")
    version = test.version

    assert bench.lab.oven({"7": 70}, key="k")["drying"] == []
    assert test.version == version


def test_a_tin_that_is_drying_in_another_test_is_a_doubt_that_names_it(bench, new_bench):
    first, second = with_tins(bench, "7"), with_tins(bench, "7")

    (doubt,) = (each for each in second.findings if each["code"] == "rule.tin-in-another-test")
    assert (doubt["kind"], first.id in doubt["message"]) == ("unlikely", True)
    assert refusal_of(bench.lab.oven, {"7": 70}).code == "round.which"
    assert [each["ref"] for each in bench.lab.oven()["drying"]] == [
        f"{first.id}/7",
        f"{second.id}/7",
    ]
    assert bench.lab.oven({f"{first.id}/7": 70})["recorded"][0]["test"] == first.id
    exported = json.loads(json.dumps(list(bench.lab.export(second.id))))
    assert "rule.tin-in-another-test" in new_bench().imported(as_file(exported))[0].codes

    bench.lab.correct(second.id, second.version, {"tin": "17"}, reason="misread")
    assert "rule.tin-in-another-test" not in second.codes


@pytest.mark.parametrize("registered", [False, True])
def test_a_tin_is_free_once_it_is_dry(bench, registered):
    if registered:
        bench.lab.add_equipment("7", "tin", {"mass_g": 20})
    first = with_tins(bench, "7")
    second = with_tins(bench, "7")
    bench.lab.cancel(second.id, reason="a slip")
    assert "rule.tin-in-another-test" in second.codes
    first.do("tin-dry", tin="7", dry_g=70, constant=True)

    assert "rule.tin-in-another-test" not in with_tins(bench, "7").codes


def test_dials_and_shrinkage_specimens_are_read_in_one_round(bench):
    twins = imported(bench, lines_of("swell-under-load")[:90])
    shrinking = imported(bench, lines_of("shrinkage")[:9])
    waiting = {each["label"]: each["prompt"]["urgency"] for each in bench.lab.dials()["reading"]}
    assert waiting[f"{twins.id}-S1"] == waiting[f"{shrinking.id}-S1"] == "overdue"

    bench.lab.dials({f"{twins.id}-S1": "3,18 3,64", shrinking.id: "164/18,7/65,4/65,5/65,6"})

    last = [bench.lab.history(test.id)["events"][-1]["fields"] for test in (twins, shrinking)]
    assert last == [
        {"specimen": 1, "dial_mm": ["3.18", "3.64"]},
        {"mass_g": "164", "height_mm": "18.7", "diameter_mm": ["65.4", "65.5", "65.6"]},
    ]
