"""Untidy tests that the first release approved, with what it then printed. Never rewritten.

The store holds the twenty cases and eleven more made-up tests. The other file has, for each test
and language, the text of the HTML report, the findings and the graph, as that release gave them.
"""

import gzip
import json
import re

import pytest

from soillab import Laboratory
from soillab.workflows.engine.review import differences
from support.frozen import OPTIONS
from support.places import FROZEN
from support.records import as_file, lines_of

FOLDER = FROZEN / "first-release"
ISSUED = json.loads(gzip.decompress((FOLDER / "issued.json.gz").read_bytes()))
SAND, SHRINKAGE, TIE = "26-0016", "26-0015", "26-0014"


@pytest.fixture
def store(tmp_path):
    path = tmp_path / "lab.db"
    path.write_bytes(gzip.decompress((FOLDER / "store.sqlite.gz").read_bytes()))
    return path


def opened(store, **options):
    return Laboratory(store, **OPTIONS | options)


def listed(lab):
    return [test["id"] for test in lab.list(review="reconsider")["tests"]]


@pytest.mark.parametrize("language", ISSUED)
def test_each_report_reprints_unchanged_in_any_zone(store, language):
    with opened(store, lang=language, tz=None) as lab:
        lab.settings({"zone": "Pacific/Honolulu"})
        for name, then in ISSUED[language].items():
            page = lab.report(name, format="html").data.decode("utf-8").partition("<body")[2]

            assert re.sub("<[^>]*>", " ", page).split() == then["text"].split(), name
    with opened(store, lang=language) as lab:
        for name, then in ISSUED[language].items():
            assert differences(then["test"], lab.result(name)) == []


def test_it_verifies_and_what_has_changed_goes_to_the_head(store):
    with opened(store) as lab:
        verdict, names = lab.verify(), listed(lab)

    moved = {(e["test"], e["name"]): (e["issued"], e["today"]) for e in verdict["reconsider"]}
    assert verdict["ok"] and verdict["problems"] == []
    assert moved[SAND, "result.optimum_moisture_pct"] == ("7.9", "12.5")
    assert moved[SHRINKAGE, "result.shrinkage_limit"] == ("0.019", "0.132")  # Made as 0.134.
    assert moved[TIE, "result.optimum_moisture_pct"] == ("9.0", "8.0")
    assert set(names) == {test for test, _ in moved} >= set(list(ISSUED["en"])[:20])


def test_the_heads_note_answers_it_and_a_performers_does_not(store):
    with opened(store, by="tech1") as lab:
        assert lab.note(SAND, "sent to the customer")["reconsider"] != []

    with opened(store, by="head") as lab:
        assert lab.note(SAND, "the customer used the density alone")["reconsider"] == []
        assert lab.result(SAND)["result"]["optimum_moisture_pct"] == "7.9"
        assert SAND not in listed(lab)


def test_an_amendment_answers_it_and_the_first_report_is_still_as_it_was(store):
    with opened(store, by="head") as head, opened(store, by="tech1") as technician:
        head.amend(SHRINKAGE, reason="a better rule")
        technician.submit(SHRINKAGE)
        amended = head.approve(SHRINKAGE)
        first, second = (head.report(SHRINKAGE, format="csv", number=n).data for n in (1, 2))

    assert (amended["result"]["shrinkage_limit"], amended["reconsider"]) == ("0.132", [])
    assert b"0.019" in first and b"0.132" not in first
    assert b"was 0.019, now 0.132" in second


@pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])
def test_a_backup_of_it_restores_with_its_list(store, new_store):
    target = new_store(ready=False)

    Laboratory.restore(store, db=target)

    with opened(target) as lab:
        assert SAND in listed(lab)
        assert lab.import_files(as_file(lines_of("proctor-tie")))["tests"][0]["imported"] == "known"
