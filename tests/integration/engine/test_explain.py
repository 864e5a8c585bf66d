"""Every figure explains itself, down to each entry that can move it."""

import ast
import operator
import random
from dataclasses import replace
from decimal import Decimal

import pytest

from soillab.projections.working import leaves
from soillab.workflows.engine.review import results
from support.orders import approved, head_of
from support.places import RECORDS
from support.records import imported, lines_of
from support.storage import refusal_of

NAMES = sorted(path.stem for path in RECORDS.glob("*.jsonl"))
SIGNS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def flat(result, path=""):
    for key, value in result.items():
        yield from (
            flat(value, f"{path}{key}.") if isinstance(value, dict) else [(path + key, value)]
        )


def nodes(tree):
    yield tree
    for each in tree["inputs"]:
        yield from nodes(each)


def others(value, chance):
    """What might have been typed instead."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, tuple) and value and isinstance(value[0], Decimal):
        return [(each, *value[1:]) for each in others(value[0], chance)]
    if not isinstance(value, Decimal):
        return []
    shares = (
        chance.uniform(0.002, 0.03) * chance.choice((-1, 1)),
        chance.uniform(0.05, 0.3),
        -chance.uniform(0.05, 0.3),
    )
    return [((value or 1) * (1 + Decimal(share))).quantize(Decimal("0.001")) for share in shares]


def moved_by(test, version, field, value):
    """The result with that value in the entry, or none if no result can then be had."""
    entry, copy = test.entries[version], test.as_of(1)
    changed = replace(entry, step=entry.step.model_copy(update={field: value}))
    try:
        copy.refold({**test.entries, version: changed})
        return dict(flat(results(copy)["result"] or {}))
    except (ArithmeticError, LookupError, ValueError, AssertionError, StopIteration):
        return {}


@pytest.mark.parametrize("name", NAMES)
def test_each_entry_that_can_move_a_result_is_among_its_leaves(bench, name):
    running, chance = imported(bench, name), random.Random(name)
    test, result = bench.lab._session.store.tests.get(running.id), dict(flat(running["result"]))
    trees = {key: bench.lab.explain(running.id, key) for key in result}
    found = {key: {(e["version"], e["field"]) for e in leaves(tree)} for key, tree in trees.items()}

    movers = {
        (key, version, field)
        for version, entry in test.entries.items()
        for field in sorted(entry.step.model_fields_set)
        for value in others(getattr(entry.step, field), chance)
        for key, then in moved_by(test, version, field, value).items()
        if then is not None and result.get(key) not in (None, then)
    }

    assert {key: tree["value"] for key, tree in trees.items()} == result
    assert len({version for _, version, _ in movers}) >= 4
    assert sorted(each for each in movers if each[1:] not in found[each[0]]) == []


def worked_out(node):
    if isinstance(node, ast.BinOp):
        return SIGNS[type(node.op)](worked_out(node.left), worked_out(node.right))
    return -worked_out(node.operand) if isinstance(node, ast.UnaryOp) else node.value


@pytest.mark.parametrize("name", NAMES)
def test_each_formula_with_its_numbers_gives_the_value_beside_it(bench, name):
    test = imported(bench, name)
    trees = [bench.lab.explain(test.id, key) for key, _ in flat(test["result"])]
    sums = {
        (n["formula"], n["value"]) for t in trees for n in nodes(t) if " = " in (n["formula"] or "")
    }

    assert sums
    for formula, value in sums:
        text = formula.rpartition(" = ")[2].translate(
            str.maketrans({"−": "-", "×": "*", "²": "**2", "π": "3.14159265"})
        )
        half = 10.0 ** Decimal(value).as_tuple().exponent / 2
        assert worked_out(ast.parse(text, mode="eval").body) == pytest.approx(
            float(value), abs=half + 1e-6
        ), formula


def test_a_leaf_says_who_when_with_what_and_how_it_was_corrected(bench):
    lines = lines_of("standard-loam")
    test, version = imported(bench, lines), [each["step"] for each in lines].index("weigh") + 1
    bench.lab.correct(test.id, version, {"mass_g": 3820}, reason="описка")

    tree = bench.lab.explain(test.id, "points.1.wet_density")

    assert (tree["value"], tree["clause"]) == ("1.916", "7.4")
    assert tree["formula"].endswith("= (3820 − 1904) / 1000")
    leaf = tree["inputs"][0]
    assert (leaf["version"], leaf["field"], leaf["by"], leaf["at"]) == (
        version,
        "mass_g",
        lines[version - 1]["by"],
        lines[version - 1]["at"],
    )
    assert [(c["before"], c["after"], c["by"], c["reason"]) for c in leaf["corrections"]] == [
        ("3817", "3820", "tech1", "описка")
    ]
    assert refusal_of(bench.lab.explain, test.id, "density").code == "working.no-such-key"


def test_an_issued_report_is_explained_as_it_was_issued(bench):
    test = imported(bench, "free-swell")
    issued = test["result"]["free_swell"]
    approved(bench, test.id)
    with head_of(bench) as head:
        head.amend(test.id, reason="высота")
    bench.lab.correct(test.id, 2, {"height_mm": "10.9"}, reason="высота")

    assert bench.lab.explain(test.id, "free_swell", number=1)["value"] == issued
    assert (
        bench.lab.explain(test.id, "free_swell")["value"] == test["result"]["free_swell"] != issued
    )
