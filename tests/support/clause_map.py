"""Each standard's `clauses.csv`, which maps its clauses to steps and rules."""

import csv
from functools import cache
from typing import NamedTuple

from support.places import ROOT

STANDARDS = {"22733": "gost_22733_2002", "70456": "gost_r_70456_2022", "24143": "gost_24143_80"}


class Row(NamedTuple):
    clauses: list
    steps: list
    rules: list


@cache
def rows(standard):
    with (ROOT / "domain/standards" / STANDARDS[standard] / "clauses.csv").open(
        encoding="utf-8"
    ) as file:
        return [Row(*(row[name].split() for name in Row._fields)) for row in csv.DictReader(file)]


def mapped(clause, key):
    return any(clause in r.clauses and key in r.rules for name in STANDARDS for r in rows(name))
