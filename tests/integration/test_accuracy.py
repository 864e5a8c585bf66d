"""The benchmark's soils, in small numbers. The soils' own laws give the expected values."""

import sys
from collections import Counter
from random import Random

import pytest

from support.places import ROOT

sys.path.append(str(ROOT / "benchmarks"))
import accuracy
import soils


@pytest.mark.parametrize(
    ("title", "least"),
    [
        ("Shrinkage limit within 0.01, S-shaped", 0.9),
        ("Shrinkage limit within 0.01, others", 0.9),
        ("Swelling pressure within 10 %, extrapolated", 0.7),
    ],
)
def test_results_come_near_the_known_answer(title, least):
    make, families, fits = accuracy.RESULTS[title]

    hits = accuracy.near(make, families, Random(7), 15, fits)

    assert sum(hits.values()) >= least * 15 * len(families)


@pytest.mark.parametrize("method", soils.MAKERS)
def test_a_careful_technician_is_not_doubted(method):
    (make, families), random = soils.MAKERS[method], Random(7)

    found = [accuracy.judged(make(random, family).lines)[1] for family in 2 * families]

    assert [each.objection.message.key for own in found for each in own if each.suspects] == []


def test_few_slips_move_a_result_unnoticed():
    random, outcomes = Random(7), Counter()
    for make, families in soils.MAKERS.values():
        lines = make(random, families[0]).lines
        outcomes.update(outcome for _, _, outcome in accuracy.slips(random, lines, 8))

    moving = outcomes["silent"] + outcomes["found"] + outcomes["named"]
    assert moving > 30
    assert outcomes["silent"] <= 0.15 * moving
