import csv
import io
import zipfile
from datetime import datetime

import pytest

from soillab import Refusal
from support import standard
from support.workbooks import opened, saved

TEXTS = ["=1+1", "+x", "@x", "-x", "<b>", "#x", "<r>&P</r>", 'a"b;c,d\ne', "## x", "'=1"]


def cells(book):
    return [c for sheet in book for row in sheet.iter_rows() for c in row if c.value is not None]


def noted(bench, texts):
    return [standard.started(bench, sample=text, site=text).id for text in texts]


def test_a_workbook_has_real_numbers_and_dates_a_chart_and_the_draft_mark(recorded):
    labs, ids = recorded
    data = labs["ru"].report(ids["standard-clay"], format="xlsx").data

    book = opened(data)

    shown = [(cell.value, cell.number_format) for cell in cells([book["Журнал"]])]
    assert {(48.5, "0.00"), (1.798, "0.000"), (3825, "0")} <= set(shown)
    assert datetime.fromisoformat("2026-03-02") in dict(shown)
    assert all(sheet["A2"].value == "ПРОЕКТ" for sheet in book)
    assert b"<c:scatterChart>" in zipfile.ZipFile(io.BytesIO(data)).read("xl/charts/chart1.xml")


def test_several_tests_begin_with_a_summary_and_a_negative_number_stays_a_number(recorded):
    labs, ids = recorded
    tests = ids["shrinkage"], ids["free-swell"]

    book = opened(labs["en"].report(*tests, format="xlsx", audit=True).data)
    text = labs["ru"].report(*tests, format="csv").data

    assert book.sheetnames[0] == "Summary"
    assert {*tests, 0.173, 0.08} <= {cell.value for cell in cells([book["Summary"]])}
    # The consistency index before swelling: (20.6 - 25) / (54 - 25).
    assert -0.15 in [cell.value for cell in cells(book)]
    assert text.startswith(b"\xef\xbb\xbf") and b";-0,15;" in text and b"\r\n" in text


def test_users_text_stays_text_in_a_workbook(bench):
    book = opened(bench.lab.report(*noted(bench, [*TEXTS, "a\x07b"]), format="xlsx").data)

    texts = {cell.value for cell in cells(book) if cell.data_type == "s"}
    assert {*TEXTS, "a_x0007_b"} <= texts
    assert [cell.value for cell in cells(book) if cell.data_type in "fe"] == []


@pytest.mark.parametrize(("lang", "separator"), [("en", ","), ("ru", ";")])
def test_users_text_stays_text_in_csv(new_bench, lang, separator):
    bench = new_bench(lang=lang)
    data = bench.lab.report(*noted(bench, [*TEXTS, "a\x1bb"]), format="csv").data

    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=separator))

    found = {cell for row in rows for cell in row}
    assert {"'=1+1", "'+x", "'@x", "'-x", "<b>", "#x", 'a"b;c,d\ne', "a\ufffdb"} <= found
    assert [cell for cell in found if cell.startswith(("=", "+", "@", "-"))] == []
    assert len({len(row) for row in rows}) == 1


@pytest.mark.parametrize("method", ["standard-compaction", "modified-proctor"])
@pytest.mark.parametrize("lang", ["en", "ru"])
def test_a_blank_journal_imports_once_it_is_filled_in(new_bench, lang, method):
    lab = new_bench(lang=lang).lab
    blank = lab.template(method)
    with pytest.raises(Refusal) as caught:
        lab.import_files((blank.name, blank.data))
    assert caught.value.code == "file.no-rows"
    book = opened(blank.data)
    sheet = book.worksheets[0]
    tinted = [c for row in sheet.iter_rows() for c in row if c.fill.fgColor.rgb == "FFFFF8DC"]
    sample, soil, volume, *weighed = tinted
    sample.value, volume.value = "007", 1000
    for rule in sheet.data_validations.dataValidation:
        if rule.type == "list" and "!" in rule.formula1 and soil.coordinate in rule.sqref:
            soil.value = book.worksheets[1][rule.formula1.partition("!")[2]][-1][0].value
    for number, (moisture, density) in enumerate(standard.CLAY):
        masses = {2: 2000, 3: 2000 + float(density) * 1000, 7: 20, 8: 70 + moisture / 2, 9: 70}
        for column, mass in masses.items():
            sheet.cell(weighed[0].row + 3 * number, column, mass)

    (test,) = lab.import_files(("filled.xlsx", saved(book)))["tests"]

    assert (test["method"], test["sample"]) == (method, "007")
    peak = test["result"]["max_dry_density"], test["result"]["optimum_moisture_pct"]
    assert peak == ("1.72", "16.0")


@pytest.mark.parametrize(
    ("method", "name", "code"),
    [
        ("standard-compaction", "filled.xlsx", "sheets.template-exists"),
        ("standard-compaction", "blank.csv", "sheets.template-name"),
        ("standard-compaction", "missing/blank.xlsx", "report.cannot-write"),
        ("granite", "blank.xlsx", "sheets.no-template"),
    ],
)
def test_a_blank_journal_replaces_no_file(bench, tmp_path, method, name, code):
    (tmp_path / "filled.xlsx").write_bytes(b"work")

    with pytest.raises(Refusal) as caught:
        bench.lab.template(method, file=tmp_path / name)

    assert (caught.value.code, (tmp_path / "filled.xlsx").read_bytes()) == (code, b"work")
