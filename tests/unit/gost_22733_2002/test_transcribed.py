"""A paper journal: the rules that can be checked become findings."""

import pytest

from support.standard import CLAY


def transcribed(bench, tmp_path, points=CLAY, tins=3, **columns):
    names = "sample,point,mould_g,volume_cm3,mould_with_soil_g,empty_g,wet_g,dry_g"
    rows = [",".join([names, *columns])]
    for number, (moisture, density) in enumerate(points, start=1):
        full = 2000 + int(density.replace(".", ""))
        row = ["114", number, 2000, 1000, full, 20, 120 + moisture, 120, *columns.values()]
        rows += [",".join(map(str, row))] * tins
    path = tmp_path / "journal.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    (test,) = bench.imported(path, soil="clay")
    return test


def test_a_sound_journal_has_a_result_and_names_the_clauses_it_cannot_show(bench, tmp_path):
    test = transcribed(bench, tmp_path)

    assert (test["result"]["max_dry_density"], test.findings) == ("1.72", [])
    assert {"6.1.13", "7.2"} <= set(test["unchecked"])


def test_broken_rules_are_findings(bench, tmp_path):
    test = transcribed(bench, tmp_path, CLAY[:3], tins=2)

    broken = {"rule.too-few-points", "rule.stop-rule", "rule.no-peak", "rule.too-few-tins"}
    assert (test.state, set(test.codes)) == ("finished", broken)


@pytest.mark.parametrize(("last", "noted"), [(19.4, 1), (19.5, 0), (21.4, 0), (21.5, 1)])
def test_the_rise_is_judged_on_measured_moistures_to_a_whole_per_cent(bench, tmp_path, last, noted):
    test = transcribed(bench, tmp_path, (*CLAY[:4], (last, "1.920")))

    assert test.codes == ["rule.measured-rise"] * noted


@pytest.mark.parametrize(("stated", "noted"), [("1.72", 0), ("1.7", 0), ("1.73", 1)])
def test_a_stated_result_is_recomputed(bench, tmp_path, stated, noted):
    test = transcribed(bench, tmp_path, stated_max_dry_density=stated)

    assert test.codes == ["rule.journal-disagrees"] * noted
    assert test["result"]["max_dry_density"] == "1.72"
