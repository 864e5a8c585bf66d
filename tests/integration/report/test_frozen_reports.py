"""What was issued stays, whatever the rules become."""

from decimal import Decimal

import pytest

from soillab import Laboratory
from soillab.domain.soil.compaction import doubts as rules
from soillab.domain.soil.compaction import formulas
from support.records import doubts, imported
from support.reports import approve, pages

FORMATS = ("html", "csv", "ags", "svg", "pdf", "xlsx")


def files(test):
    return [test.lab.report(test.id, format=each).data for each in FORMATS]


def change_the_rules(monkeypatch):
    """Every dry density is 0.1 less, and the old doubts about the curve are gone."""
    usual = formulas.dry_density
    monkeypatch.setattr(formulas, "dry_density", lambda *given: usual(*given) - Decimal("0.1"))
    monkeypatch.setattr(rules, "_curve", lambda *given: ())


@pytest.mark.parametrize("language", ["en", "ru"])
def test_an_issued_report_and_its_findings_outlive_a_change_of_rules(
    new_bench, monkeypatch, language
):
    test = imported(new_bench(lang=language), "two-humps")
    approve(test)
    issued, said = files(test), [test[key] for key in ("findings", "result", "graph")]
    assert test["reconsider"] == []

    change_the_rules(monkeypatch)

    assert files(test) == issued
    assert [test[key] for key in ("findings", "result", "graph")] == said
    verdict = test.lab.verify()
    assert verdict["ok"] and verdict["reconsider"] == test["reconsider"]
    assert {(each["kind"], each["name"]) for each in verdict["reconsider"]} >= {
        ("figure", "result.max_dry_density"),
        ("new-finding", "doubt.far-from-saturation"),
        ("withdrawn-finding", "doubt.second-hump"),
    }


def test_an_issued_report_keeps_its_times_in_another_zone(bench):
    test = imported(bench, "free-swell")
    approve(test)

    with Laboratory(bench.db, lang="en", tz="Asia/Vladivostok", clock=bench.clock) as far:
        assert far.report(test.id, format="html").data == files(test)[0]


def test_a_doubt_stands_beside_the_result_without_its_advice_and_marks_the_graph(bench):
    test = imported(bench, "mould-mass-slip")
    (doubt,) = doubts(test).values()

    results, beside = (each for each in pages(test).report.sections if each.kind == "results")

    assert (results.title, beside.title) == ("Results", "Doubts about the results")
    assert doubt["fact"].removesuffix(".") in beside.blocks[1].items[0]
    assert doubt["advice"] not in pages(test).text
    assert "doubted" in [s.style for s in pages(imported(bench, "two-humps")).plots[0].series]
    assert "in doubt" in bench.lab.check(test.id, "1.5")["notices"][0]
