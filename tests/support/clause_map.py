"""The tables in docs/ that map each clause of a standard to its steps and rules."""

import re
from functools import cache
from typing import NamedTuple

from support.places import ROOT

PAGES = {
    "22733": ("standard-compaction.md",),
    "70456": ("modified-proctor.md",),
    "24143": ("swelling.md", "shrinkage.md", "equipment.md"),
}


class Row(NamedTuple):
    clauses: list
    steps: str
    rules: list


@cache
def rows(standard):
    found = []
    for page in PAGES[standard]:
        text = (ROOT / "docs" / page).read_text(encoding="utf-8").partition("\n## Clauses\n")[2]
        for line in [line for line in text.splitlines() if line.startswith("|")][2:]:
            clauses, _, steps, rules = line.strip().strip("|").split("|")
            listed = [clause.strip(" `") for clause in clauses.split(",")]
            found.append(Row(listed, steps, re.findall(r"`([a-z]+\.[a-z0-9-]+)`", rules)))
    return found


def mapped(clause, key):
    return any(clause in r.clauses and key in r.rules for name in PAGES for r in rows(name))
