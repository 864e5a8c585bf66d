import re
from datetime import date

import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from support.workbooks import archive, repacked, saved, workbook

# Made up. Densities are 1.900 and 2.000; moistures are 3 / 30 and 3.6 / 30.
HEAD = [["Проба", 114], ["Грунт", "глина"], ["Вместимость формы, см3", 1000]]
COLUMNS = ["point", "mould_g", "mould_with_soil_g", "empty_g", "wet_g", "dry_g", "Плотность сухого"]
JOURNAL = [*HEAD, COLUMNS, [1, 2000, 3900, 20, 53, 50], [2, 2000, 4000, 20, 53.6, 50]]
POINTS = [("10.0", "1.900"), ("12.0", "2.000")]
# Symmetrical, so the peak is the middle point.
CURVE = [["Влажность, %", "Плотность сухого грунта"], [10, 1.6], [12, 1.7], [14, 1.6]]


def points(test):
    return [(point["moisture_pct"], point["wet_density"]) for point in test["points"]]


def journal(rows=JOURNAL, formats=(), struck=(), **cells):
    book = workbook(Лист=rows)
    for place, value in cells.items():
        book.active[place] = value
    for place, code in dict(formats).items():
        book.active[place].number_format = code
    for place in struck:
        book.active[place].font = Font(strike=True)
    return book


def with_xml(old, new, **cells):
    def change(xml):
        changed = re.sub(old, new, xml)
        assert changed != xml
        return changed

    return repacked(saved(journal(**cells)), change)


def test_each_sheet_with_a_journal_is_a_test_and_the_others_are_named(desk):
    book = workbook(Титул=[["Отчёт"]], Один=JOURNAL, Два=JOURNAL, Бланк=JOURNAL[:4], Старый=JOURNAL)
    book["Два"]["B1"], book["Старый"].sheet_state = 115, "hidden"

    found = desk.imported(saved(book))

    assert [(t["sample"], points(t)) for t in found["tests"]] == [("114", POINTS), ("115", POINTS)]
    assert found["notices"][-1].endswith("Титул, Бланк, Старый.")


@pytest.mark.parametrize(("place", "value"), [("F6", 60), ("F6", "5о"), ("F4", "?")])
def test_a_fault_on_a_later_sheet_names_it_and_stores_nothing(desk, place, value):
    book = workbook(Один=JOURNAL, Два=JOURNAL)
    book["Два"][place] = value

    refusal = desk.refused(saved(book))

    assert (refusal.line, "sheet “Два”" in refusal.message) == (int(place[1]), True)


@pytest.mark.parametrize(
    ("value", "code", "read"),
    [
        (53.6, "0.00", "53.60"),
        (53.604, "0.0", "53.604"),
        (3853.6 - 3800, "General", "53.6"),
        (53.6, '#,##0.000" g";[Red]-0', "53.600"),
        (53.6, r"0.0\%", "53.6"),
        (" 53,60\xa0", "@", "53.60"),
    ],
)
def test_a_number_keeps_its_digits_and_the_zeros_that_are_shown(desk, value, code, read):
    test = desk.one(saved(journal(E6=value, formats={"E6": code})))

    assert [line["wet_g"] for line in desk.lab.export(test["id"]) if "wet_g" in line][1] == read


def test_a_real_number_is_never_taken_for_thousands_and_text_among_them_is_ambiguous(desk):
    assert points(desk.one(saved(journal(B3=999.999)))) == POINTS
    assert desk.refused(saved(journal(C5="3,900"))).code == "file.number-ambiguous"


@pytest.mark.parametrize("epoch", [None, CALENDAR_MAC_1904])
def test_real_dates_and_leading_zeros_are_read_as_shown(desk, epoch):
    book = journal([["Дата отбора", date(2026, 2, 3)], *JOURNAL], formats={"B2": "00000"})
    book.epoch = epoch or book.epoch

    start = desk.one(saved(book))["start"]

    assert (start["sampled_on"], start["sample"]) == ("2026-02-03", "00114")


@pytest.mark.parametrize(
    ("place", "value", "code"),
    [
        ("D6", date(2026, 5, 20), "file.turned-into-date"),
        ("B1", date(2026, 2, 1), "file.turned-into-date"),
        ("E6", "#REF!", "file.error-cell"),
        ("B3", "#N/A", "file.error-cell"),
        ("E6", "=50+3.6", "file.formula-without-value"),
    ],
)
def test_what_a_spreadsheet_put_in_place_of_a_value_is_refused_by_place(desk, place, value, code):
    refusal = desk.refused(saved(journal(**{place: value})))

    assert (refusal.code, refusal.line) == (code, int(place[1]))
    assert "column “" in refusal.message and "sheet “Лист”" in refusal.message


def test_a_formula_gives_its_stored_value_and_a_spoiled_computed_column_is_left_out(desk):
    cells = {"E6": "=50+3.6", "G5": "=C5/B5", "G6": "#DIV/0!", "A7": 3, "G7": "#DIV/0!"}

    test = desk.one(with_xml(rb"3\.6</f><v ?(/>|></v>)", b"3.6</f><v>53.6</v>", **cells))

    assert points(test) == POINTS


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (rb'<dimension ref="[^"]*"', b'<dimension ref="A1"'),
        (rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"'),
        (rb' r="[A-Z]*\d+"', b""),
        (b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
    ],
)
def test_wrong_dimensions_and_missing_references_change_nothing(desk, old, new):
    assert points(desk.one(with_xml(old, new))) == POINTS


def test_a_formulas_saved_zero_is_no_mass(desk):
    data = with_xml(rb"<v ?(/>|></v>)", b"<v>0</v>", D5="=10+10")
    data = repacked(data, lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""), "xl/workbook.xml")

    assert (refusal := desk.refused(data)).code == "file.formula-gives-zero"
    assert refusal.line == 5


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("xl/styles.xml", b"<fill>", b'<fill odd="1"><unknown/>'),
        ("xl/styles.xml", b'<family val="2"', b'<family val="34"'),
        ("xl/workbook.xml", b"<workbookView", b'<workbookView odd="1"'),
        ("xl/worksheets/sheet1.xml", b"<sheetView ", b'<sheetView odd="1" '),
    ],
)
def test_what_other_programs_add_to_a_package_does_not_hide_a_struck_cell(desk, part, old, new):
    book = journal([*JOURNAL, [None, None, None, 20, 59, 50]], struck=["D7", "E7", "F7"])

    data = repacked(saved(book), lambda xml: xml.replace(old, new), part)

    assert data != repacked(saved(book), bytes)
    assert points(desk.one(data)) == POINTS


def test_what_lies_under_a_merged_cell_is_not_read(desk):
    merged = b'</sheetData><mergeCells><mergeCell ref="B5:B6"/></mergeCells>'

    assert points(desk.one(with_xml(b"</sheetData>", merged, B6=1500))) == POINTS


def test_a_hidden_row_is_refused_only_if_it_has_measurements(desk):
    book = journal(A7=3)
    book.active.row_dimensions[7].hidden = True
    assert points(desk.one(saved(book))) == POINTS

    book.active.row_dimensions[6].hidden = True
    refusal = desk.refused(saved(book))

    assert (refusal.code, refusal.line) == ("file.hidden-row", 6)


def test_a_struck_tin_is_left_out_and_tins_under_a_struck_point_join_no_other(desk):
    rows = [*JOURNAL, [None, None, None, 20, 59, 50]]

    found = desk.imported(saved(journal(rows, struck=["D7", "E7", "F7"])))
    refusal = desk.refused(saved(journal(rows, struck=[f"{c}6" for c in "ABCDEF"])))

    assert points(found["tests"][0]) == POINTS
    assert "struck through were left out, in lines 7" in found["notices"][0]
    assert (refusal.field, refusal.line) == ("point", 7)


@pytest.mark.parametrize(
    ("above", "method"),
    [
        (["Журнал по ГОСТ Р 70456-2022"], "modified-proctor"),
        (["Метод испытания", "Модифицированный метод Проктора"], "modified-proctor"),
        (["Метод", "ГОСТ 22733-2002"], "standard-compaction"),
        (["Объект", "Дорога по ГОСТ Р 70456"], "standard-compaction"),
    ],
)
def test_the_title_or_a_line_names_the_method(desk, above, method):
    assert desk.one(saved(journal([above, *JOURNAL])))["method"] == method


def test_a_title_with_both_methods_needs_a_choice(desk):
    data = saved(journal([["ГОСТ 22733, ГОСТ Р 70456"], ["Тип формы", "А"], *JOURNAL]))

    assert desk.refused(data).code == "file.two-methods"
    start = desk.one(data, method="modified-proctor", Вяжущее="органическое")["start"]
    assert (start["mould_type"], start["binder"]) == ("A", "organic")


def test_curves_are_named_by_their_sheets_and_per_cent_formats_are_read_as_shown(desk):
    book = workbook(А=CURVE, Б=[CURVE[0], *([w / 100, d] for w, d in CURVE[1:])])
    for row in (2, 3, 4):
        book["Б"].cell(row, 1).number_format = "0.0%"

    found = desk.lab.curve(("upload.xlsx", saved(book)))["tests"]

    peaks = [(t["test"], t["max_dry_density"], t["optimum_moisture_pct"]) for t in found]
    assert peaks == [("А", "1.70", "12.0"), ("Б", "1.70", "12.0")]


def test_a_point_whose_numbers_both_became_dates_is_not_passed_over(desk):
    book = workbook(А=[*CURVE, [date(2026, 5, 15), date(2026, 5, 1)]])

    assert desk.refused(saved(book), desk.curve).code == "file.turned-into-date"


def with_rows(row, count):
    return with_xml(b"</sheetData>", row * count + b"</sheetData>")


COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)
UNREAD = [
    ("workbook-other-kind", lambda: COMPOUND),
    ("workbook-other-kind", lambda: archive(["xl/workbook.bin"])),
    ("workbook-locked", lambda: COMPOUND + "EncryptedPackage".encode("utf-16-le")),
    ("archive", lambda: archive(["word/document.xml"])),
    ("workbook-damaged", lambda: saved(journal())[:-200]),
    ("workbook-damaged", lambda: with_xml(b"</sheetData>", b"")),
    ("workbook-damaged", lambda: with_xml(b"<v>3900", b"<v>many")),
    ("xml-entities", lambda: with_xml(b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "1">]><worksheet')),
    ("too-many-parts", lambda: archive(f"xl/{n}" for n in range(5001))),
    ("unpacks-too-large", lambda: with_rows(b" ", 41 * 2**20)),
    ("too-many-tags", lambda: with_rows(b"<row/>", 2_000_001)),
    ("too-many-cells", lambda: with_rows(b"<row>" + b"<c/>" * 400_001 + b"</row>", 1)),
    ("too-many-columns", lambda: saved(journal(GS7=1))),
    ("empty", lambda: saved(journal([]))),
]


@pytest.mark.parametrize(("code", "make"), UNREAD)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(desk, code, make):
    assert desk.refused(make()).code == f"file.{code}"
