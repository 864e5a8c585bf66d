"""A new method and a new edition need no change to the terminal, the importer or the reports."""

import json

import pymupdf
import pytest

from support.places import RECORDS

pytestmark = pytest.mark.usefixtures("made_up_methods")
FORMATS = ("pdf", "html", "xlsx", "csv", "svg", "ags")
LATER = "standard-compaction-2099"


def reported(soillab, tmp_path, test="26-0001"):
    """The text of the PDF, in Russian, and of the AGS4 file. Every format is written."""
    soillab.all(f"submit {test}", f"approve {test} --by head")
    for each in FORMATS:
        assert soillab(f"report {test} --lang ru -o", tmp_path / f"report.{each}").code == 0
    pages = "".join(page.get_text() for page in pymupdf.open(tmp_path / "report.pdf"))
    return " ".join(pages.split()), (tmp_path / "report.ags").read_text(encoding="ascii")


def test_a_sixth_method_runs_at_the_terminal_and_into_a_report(soillab, tmp_path):
    soillab.all("equipment add B-1 balance verified_until=01.01.2026")
    soillab.all("start loose-density sample=7")
    soillab.all("do 26-0001 pour soil_g=1412 equipment=B-1 --deviation lapsed")
    early = soillab("do 26-0001 finish --json")
    run = soillab("run 26-0001", typing=["1398", "1421", ""])
    pdf, ags = reported(soillab, tmp_path)

    assert (early.code, early.json["error"]["clause"]) == (3, "3.2")
    assert "Fill the vessel" in run.text
    test = soillab("result 26-0001 --json").json
    assert test["result"] == {"loose_density": "1.41"}  # 4231 / 3000
    assert [each["clause"] for each in test["findings"]] == ["2.1"]
    assert "Насыпная плотность, г/см³ 1,41" in pdf and "МУ 1-2099" in pdf
    assert '"GROUP","LDEN"' in ags and '"1.41"' in ags


def test_its_record_imports(soillab, tmp_path):
    steps = [{"step": "start", "method": "loose-density", "sample": "7"}]
    steps += [
        *({"step": "pour", "soil_g": mass} for mass in (1500, 1510, 1520)),
        {"step": "finish"},
    ]
    lines = (json.dumps(step | {"at": "2026-03-02T08:00:00+03:00", "by": "t"}) for step in steps)
    (tmp_path / "r.jsonl").write_text("\n".join(lines), encoding="utf-8")

    (test,) = soillab("import --json", tmp_path / "r.jsonl").json["tests"]

    assert test["result"] == {"loose_density": "1.51"}


def test_two_editions_judge_one_record_each_by_its_own_rules(soillab, tmp_path):
    record = RECORDS / "standard-clay.jsonl"
    (new,) = soillab(f"import --json --set method={LATER}", record, at="Fri 09:00").json["tests"]
    (old,) = soillab("import --json", record).json["tests"]
    pdf, ags = reported(soillab, tmp_path)

    assert (old["edition"], new["edition"]) == ("GOST 22733-2002", "GOST 22733-2099")
    assert (old["findings"], [each["clause"] for each in new["findings"]]) == ([], ["9.9"])
    assert new["result"] == old["result"]
    assert "ГОСТ 22733-2099" in pdf and "22733-2002" not in pdf and "требует 7 точек" in pdf
    assert '"G2099","G2099"' in ags


def test_the_later_edition_starts_at_the_terminal(soillab):
    soillab.all(f"start {LATER} sample=7 soil=clay")

    refusal = soillab("do 26-0001 receive mass_g=100 has_over_10mm=no")

    assert refusal.code == 3 and "GOST 22733-2099, 6.1.1" in refusal.err


def test_its_journal_comes_back_as_the_same_edition(soillab, tmp_path):
    soillab(f"import --set method={LATER}", RECORDS / "standard-clay.jsonl", at="Fri 09:00")
    soillab("report 26-0001 -o", tmp_path / "journal.xlsx")

    (copy,) = soillab("import --json", tmp_path / "journal.xlsx").json["tests"]

    assert (copy["method"], copy["transcribed"]) == (LATER, True)
    assert soillab(f"template --method {LATER}", tmp_path / "blank.xlsx").code == 0
