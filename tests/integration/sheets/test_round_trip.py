import json

import pytest

from support import standard
from support.places import RECORDS

EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))
COMPACTIONS = [name for name in EXPECTED if name.startswith(("standard", "proctor"))]


def again(lab, other, extension, *tests):
    report = lab.report(*tests, format=extension)
    other.clock.set("2026-12-02T09:00:00+03:00")
    return other.lab.import_files((report.name, report.data))["tests"]


@pytest.mark.parametrize(("lang", "extension"), [("ru", "xlsx"), ("en", "csv")])
def test_the_journals_of_many_tests_import_again(recorded, bench, lang, extension):
    labs, ids = recorded

    tests = again(labs[lang], bench, extension, *(ids[n] for n in (*COMPACTIONS, "free-swell")))

    for name, test in zip(COMPACTIONS, tests, strict=True):
        assert EXPECTED[name]["result"].items() <= test["result"].items(), name
        assert test["points"] == labs[lang].result(ids[name])["points"]
        assert test["findings"] == []


@pytest.mark.parametrize(("lang", "extension"), [("en", "xlsx"), ("ru", "csv")])
def test_discards_and_awkward_names_survive(new_bench, lang, extension):
    bench = new_bench(lang=lang)
    names = {"sample": "=1+1", "site": "Сооружение: А; Б", "location": "Скважина у моста"}
    test = standard.ready(bench, depth_m="1.5", depth_to_m="2.0", peak="point", **names)
    for number, (moisture, density) in enumerate([(10, "1.500"), *standard.CLAY], start=1):
        standard.compact(test.do("wet", target_pct=moisture), density)
        for place in "abc":
            standard.dry_tin(test, f"{number}{place}", moisture)
        if number == 1:
            test.do("discard", point=1, reason="# dropped")
        if number == 4:
            standard.dry_tin(test, "spilt", 19, point=4).do("discard", tin="spilt", reason="spilt")
    test.do("finish")

    (copy,) = again(bench.lab, new_bench(), extension, test.id)

    assert [p["dry_density"] for p in copy["points"]] == ["1.60", "1.68", "1.72", "1.68", "1.60"]
    assert [p["point"] for p in copy["points"]] == [2, 3, 4, 5, 6]
    assert copy["result"] == test["result"]
    assert copy["start"] == test["start"] | {
        "tested_on": "2026-03-02",
        "tested_until": "2026-03-02",
    }


def test_a_moisture_that_was_determined_separately_imports_again(new_bench):
    test = standard.finished(new_bench())

    (copy,) = again(test.lab, new_bench(), "xlsx", test.id)

    assert (copy["points"], copy["result"]) == (test["points"], test["result"])
