import csv
import io
import json
from decimal import Decimal
from importlib.resources import files

import pytest

from soillab.adapters.reports.ags4.ascii import in_ascii
from soillab.adapters.reports.ags4.dictionary import groups as headings_of
from soillab.projections.report.journal import journal_of
from soillab.workflows.engine.registry import MODULES
from support import standard
from support.places import RECORDS

AGS4 = pytest.importorskip("python_ags4.AGS4", reason="CONTRIBUTING.md tells how to install it")

EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))


def groups_in(text):
    groups = {}
    for kind, *values in filter(None, csv.reader(io.StringIO(text))):
        if kind == "GROUP":
            rows = groups[values[0]] = []
        elif kind == "HEADING":
            headings = values
        elif kind == "DATA":
            rows.append(dict(zip(headings, values, strict=True)))
    return groups


def checked(lab, tests, folder):
    path = folder / "tests.ags"
    lab.write_report(*tests, file=path)
    found = AGS4.check_file(str(path))
    assert "Metadata" in found
    assert {rule: faults for rule, faults in found.items() if "Rule" in rule} == {}
    assert AGS4.count_errors(found)[0] == 0
    return groups_in(path.read_bytes().decode("ascii"))


def test_all_five_methods_pass_the_checker_with_their_results(recorded, tmp_path):
    labs, ids = recorded

    groups = checked(labs["ru"], ids.values(), tmp_path)

    rows = {row["SPEC_REF"]: row for name in ("CMPG", "CONG", "LSLT") for row in groups[name]}
    figures = {
        "max_dry_density": ("CMPG_MAXD", 1),
        "optimum_moisture_pct": ("CMPG_MCOP", 1),
        "free_swell": ("CONG_SATH", 100),
        "swelling_pressure_mpa": ("CONG_SPRS", 1000),
        "shrinkage_limit": ("LSLT_SLIM", 100),
    }
    for name, test in ids.items():
        result = labs["ru"].result(test)["result"]
        wanted = {h: Decimal(result[key]) * k for key, (h, k) in figures.items() if key in result}
        assert wanted and {h: Decimal(rows[test][h]) for h in wanted} == wanted, name
        assert rows[test]["TEST_STAT"] == "Draft"
    clay = [row for row in groups["CMPT"] if row["SPEC_REF"] == ids["standard-clay"]]
    assert (clay[0]["CMPT_MC"], clay[0]["CMPT_DDEN"]) == ("11.9", "1.610")


def test_running_tests_and_names_that_ascii_confuses_keep_their_keys_apart(bench, tmp_path):
    place = {"location": 'Скв. "№1",\r\n", =1+1|', "depth_m": "1.255", "sampled_on": "2026-02-27"}
    tests = [standard.started(bench, sample=name, **place).id for name in ("П-1", "P-1", "П-1")]
    tests += [
        bench.start(m, sample="土", structure="natural").id for m in ("free-swell", "shrinkage")
    ]

    groups = checked(bench.lab, tests, tmp_path)

    assert [row["SAMP_ID"] for row in groups["SAMP"]] == ["P-1", "P-1~2", "?"]
    assert [row["SAMP_ID"] for row in groups["CMPG"]] == ["P-1", "P-1~2", "P-1"]
    assert [row["LOCA_ID"] for row in groups["LOCA"]] == ['Skv. "No.1", ", =1+1|', "Not stated"]
    assert {(row["TEST_STAT"], row["CMPG_MAXD"]) for row in groups["CMPG"]} == {("Running", "")}


def test_only_approved_results_are_final(bench, tmp_path):
    test = standard.finished(bench)
    bench.lab.settings({"one_person": "yes", "lab_name": "Грунт", "lab_address": "Тверь"})
    bench.lab.submit(test.id)
    bench.lab.approve(test.id)

    groups = checked(bench.lab, [test.id], tmp_path)

    assert (groups["TRAN"][0]["TRAN_STAT"], groups["CMPG"][0]["TEST_STAT"]) == ("Final", "Approved")
    assert groups["CMPG"][0]["CMPG_LAB"] == "Grunt"


def test_headings_are_those_of_the_dictionary_but_for_the_precision_of_four():
    text = (files("python_ags4") / "Standard_dictionary_v4_1_1.ags").read_text(encoding="latin-1")
    theirs = {
        (row["DICT_GRP"], row["DICT_HDNG"]): (row["DICT_DTYP"], row["DICT_UNIT"])
        for row in groups_in(text)["DICT"]
    }

    different = {
        heading: (ours, theirs[group, heading])
        for group, headings in headings_of(journal_of(name).ags for name in MODULES).items()
        for heading, ours in headings.items()
        if ours != theirs[group, heading]
    }

    assert different == {
        "SAMP_DTIM": (("DT", "yyyy-mm-dd"), ("DT", "yyyy-mm-ddThh:mm")),
        "CMPG_MCOP": (("1DP", "%"), ("2SF", "%")),
        "CONG_SPRS": (("0DP", "kPa"), ("2SF", "kPa")),
        "LSLT_SLIM": (("1DP", "%"), ("2SF", "%")),
    }


@pytest.mark.parametrize(
    ("text", "latin"),
    [("Щучье, ЩПС", "Shchuche, SHCHPS"), ("«Объект» — г/см³", '"Obieekt" - g/sm3'), ("é\x07", "e")],
)
def test_text_is_spelled_in_latin_letters(text, latin):
    assert in_ascii(text) == latin
