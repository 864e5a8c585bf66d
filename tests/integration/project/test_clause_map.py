"""A rule whose clause is not a literal is checked where a test meets it: see support.bench."""

import re

import pytest

from soillab.workflows.engine.registry import CALIBRATIONS, MODULES, method_named
from support.clause_map import STANDARDS, mapped, rows
from support.places import ROOT
from support.source import calls, literal

METHODS = [method_named(name) for name in (*MODULES, *CALIBRATIONS)]
TEXTS = {
    "22733": ("gost-22733-2002.md", "45678"),
    "70456": ("gost-r-70456-2022.md", ("5", "6", "7", "8", "9", "10", "11")),
    "24143": ("gost-24143-80.txt", "12345"),
}


def rules_in_the_code():
    return {
        (literal(call.args[0]), literal(call.args[1]))
        for name, call in calls("domain", "workflows")
        if name in ("breach", "remark") and literal(call.args[1])
    }


def test_each_rule_in_the_code_is_in_the_map_under_its_clause():
    listed = {key for standard in STANDARDS for row in rows(standard) for key in row.rules}
    rules = rules_in_the_code()

    assert len(rules) > 50
    assert {(c, key) for c, key in rules if not (mapped(c, key) if c else key in listed)} == set()


@pytest.mark.parametrize("standard", STANDARDS)
def test_each_row_names_real_steps_and_rules(standard):
    steps = {"start"} | {s for m in METHODS if m.standard == standard for s in m.step_named}
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "domain").rglob("*.py"))
    keys = set(re.findall(r'"([a-z]+\.[a-z0-9-]+)"', source))

    for row in rows(standard):
        assert set(row.steps) <= steps, row
        assert set(row.rules) <= keys, row


@pytest.mark.parametrize("standard", STANDARDS)
def test_each_numbered_clause_of_the_standard_has_a_row(standard):
    file, sections = TEXTS[standard]
    path = ROOT.parent / "shared" / "standards" / file
    if not path.exists():
        pytest.skip(f"{file} is not in ../shared/standards")
    text = path.read_text(encoding="utf-8")
    numbered = set(re.findall(r"^\**(\d+(?:\.\d+)+)\.?\** +[А-Я]", text, re.MULTILINE))
    headings = {clause.rpartition(".")[0] for clause in numbered}
    wanted = {clause for clause in numbered - headings if clause.split(".")[0] in sections}

    assert len(wanted) > 20
    assert wanted - {clause for row in rows(standard) for clause in row.clauses} == set()
