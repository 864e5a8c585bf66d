"""Orders, their samples, and what a test takes from them."""

import pytest

from support import standard
from support.orders import ORDER, approved, opened, peaking
from support.storage import refusal_of

CLAY = {
    "sample": "П-1",
    "methods": "уплотнение; усадка",
    "soil": "глина",
    "structure": "природное",
    "depth_m": "1,0-1,5",
    "particle_density": "2,72",
    "liquid_limit_pct": "52",
}


@pytest.fixture(params=["sqlite", "postgresql"])
def database_kind(request):
    return request.param


def test_each_test_starts_with_the_fields_of_the_sample_that_its_method_has(bench):
    opened(bench, CLAY)

    compaction = bench.lab.start("standard-compaction", {"order": "о-26-1", "sample": "п-1"})
    shrinkage = bench.lab.start("shrinkage", {"order": ORDER, "sample": "П-1", "site": "Мост"})

    shared = {"sample": "П-1", "customer": "Дорстрой", "particle_density": "2.72"}
    shared |= {"depth_m": "1.0", "depth_to_m": "1.5"}
    assert compaction["start"] == {**shared, "site": "Обход", "soil": "clay"}
    assert shrinkage["start"] == {
        **shared,
        "site": "Мост",
        "structure": "natural",
        "liquid_limit_pct": "52",
    }
    order = bench.lab.order(ORDER)
    assert [(s["tests"], s["unstarted"]) for s in order["samples"]] == [
        (["26-0001", "26-0002"], [])
    ]
    assert [test["offers"] for test in order["tests"]] == [[], []]
    assert bench.lab.verify()["ok"]


def test_a_later_change_is_offered_to_open_tests_and_never_alters_an_issued_one(bench):
    opened(bench, {"sample": "114", "particle_density": "2.80"})
    issued, running = peaking(bench, order=ORDER), standard.started(bench, order=ORDER)
    approved(bench, issued.id)
    before = bench.lab.history(issued.id)

    offered = bench.lab.change_sample(ORDER, "114", {"particle_density": "2,78"})

    assert [(o["test"], o["sample"]) for t in offered["tests"] for o in t["offers"]] == [
        ("2.80", "2.78")
    ] * 2
    assert running["start"]["particle_density"] == "2.80"
    bench.lab.apply_samples(ORDER)
    assert running["start"]["particle_density"] == "2.78"
    assert bench.lab.history(issued.id) == before
    assert refusal_of(bench.lab.apply_samples, ORDER, issued.id).code == "review.is-approved"


@pytest.mark.parametrize(
    ("second", "code", "field"),
    [
        ({"sample": "a"}, "order.sample-twice", "sample"),
        ({"soil": "clay"}, "input.missing", "sample"),
        ({"sample": "B", "particle_density": "270"}, "value.too-large", "particle_density"),
        ({"sample": "B", "methods": "сдвиг"}, "input.not-a-choice", "methods"),
        ({"sample": "B", "soil": "cley"}, "input.not-a-choice", "soil"),
        ({"sample": "B", "depth_m": "3-2"}, "rule.depths-reversed", "depth_to_m"),
        ({"sample": "B", "colour": "red"}, "input.unknown-field", "colour"),
    ],
)
def test_one_bad_row_is_named_and_no_sample_is_stored(bench, second, code, field):
    opened(bench)

    refusal = refusal_of(bench.lab.add_samples, ORDER, [{"sample": "A"}, second])

    assert (refusal.code, refusal.field, refusal.line) == (code, field, 2)
    assert bench.lab.order(ORDER)["samples"] == []


def test_a_row_sent_again_may_add_to_a_sample_but_not_contradict_it(bench):
    version = opened(bench, CLAY)["version"]

    assert bench.lab.add_samples(ORDER, [CLAY])["version"] == version
    again = [CLAY | {"particle_density": "2.6"}]
    assert refusal_of(bench.lab.add_samples, ORDER, again).code == "order.sample-differs"


def test_a_soil_whose_class_is_open_is_asked_for_at_the_start(bench):
    order = opened(bench, {"sample": "1", "soil": "суглинок бурый"})

    assert order["samples"][0]["fields"] == {"soil_name": "суглинок бурый"}
    asked = {"order": ORDER, "sample": "1"}
    assert refusal_of(bench.lab.start, "standard-compaction", asked).field == "soil"
    assert bench.lab.order(ORDER)["tests"] == bench.lab.list()["tests"] == []


def test_an_issued_test_joins_an_order_unchanged_and_only_one_order(bench):
    test = peaking(bench, depth_m="2")
    approved(bench, test.id)
    before = bench.lab.report(test.id, format="html").data
    opened(bench)
    bench.lab.open_order({"customer": "Другой"})

    (sample,) = bench.lab.attach(ORDER, test.id, test.id)["samples"]

    assert (sample["sample"], sample["tests"], sample["fields"]["depth_m"]) == (
        "114",
        [test.id],
        "2",
    )
    assert bench.lab.report(test.id, format="html").data == before
    assert refusal_of(bench.lab.attach, "O-26-002", test.id).code == "order.in-another"
    bench.lab.detach(ORDER, test.id, reason="не тот заказ")
    assert bench.lab.attach("O-26-002", test.id)["tests"][0]["id"] == test.id
    assert bench.lab.remove_sample(ORDER, "114", reason="лишняя")["samples"] == []


def test_a_repeated_key_opens_one_order(bench):
    names = [bench.lab.open_order({"customer": "A"}, key=key)["id"] for key in ("k", "k", "l")]

    assert names == [ORDER, ORDER, "O-26-002"]


def test_lists_filter_by_customer_order_site_and_person(bench):
    opened(bench, "114")
    own, attached = standard.started(bench, order=ORDER), standard.started(bench)
    other = peaking(bench, sample="7", customer="Мостотряд 100%")
    bench.lab.attach(ORDER, attached.id)
    approved(bench, other.id)

    def found(**conditions):
        return [test["id"] for test in bench.lab.list(**conditions)["tests"]]

    assert (
        found(order=ORDER)
        == found(customer="ДОРСТРОЙ")
        == found(site="обход")
        == [own.id, attached.id]
    )
    assert found(customer="100%") == found(person="Head") == [other.id]
    assert [each["id"] for each in bench.lab.orders(customer="дор")["orders"]] == [ORDER]
    assert bench.lab.orders(site="мост")["orders"] == []
    assert bench.lab.verify()["ok"]
