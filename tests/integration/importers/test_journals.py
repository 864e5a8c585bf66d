import csv
import io
import json
import unicodedata

import pytest

from support.places import RECORDS

SAVED = (RECORDS / "journal-as-saved.csv").read_text(encoding="cp1251")
CLAY = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))["standard-clay"]
ROWS = [line.split(";") for line in SAVED.splitlines()]
HEADER, BODY = "\n".join(SAVED.splitlines()[8:12]) + "\n", SAVED.splitlines()[12:]

# Made up. Densities are 1.900 and 2.000; moistures are 3 / 30 and 3.6 / 30.
PLAIN = """sample,point,mould_g,volume_cm3,mould_with_soil_g,empty_g,wet_g,dry_g
114,1,2000,1000,3900,20.00,53.00,50.00
114,2,2000,1000,4000,20.00,53.60,50.00
"""
PLAIN_POINTS = [("10.0", "1.900"), ("12.0", "2.000")]


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def points(test):
    return [(point["moisture_pct"], point["wet_density"]) for point in test["points"]]


def assert_is_the_clay(test):
    for ours, theirs in zip(test["points"], CLAY["points"], strict=True):
        assert theirs.items() <= ours.items()
    assert CLAY["result"].items() <= test["result"].items()
    assert (test["sample"].upper(), test["start"]["sampled_on"]) == ("П-101", "2026-02-27")
    assert (test["transcribed"], test["findings"]) == (True, [])


def test_the_journal_as_saved_gives_the_records_points_and_peak_with_no_times(desk):
    path = RECORDS / "journal-as-saved.csv"

    answer = desk.lab.import_files(path)

    assert_is_the_clay(answer["tests"][0])
    assert answer["notices"] == []
    assert {event["at"] for event in desk.lab.history("26-0001")["events"]} == {None}
    assert desk.one(SAVED)["imported"] == "known"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp866"])
def test_a_journal_is_read_in_any_usual_encoding(desk, encoding):
    assert_is_the_clay(desk.one(SAVED, encoding))


FORMS = {
    "tabs": written(ROWS, delimiter="\t"),
    "commas and quotes": written(ROWS),
    "bars": written(ROWS, delimiter="|"),
    "all quoted": written(ROWS, delimiter=";", quoting=csv.QUOTE_ALL),
    "declared separator": "sep=;\n" + SAVED,
    "capitals": SAVED.upper(),
    "ё in two parts": unicodedata.normalize("NFD", SAVED.replace("уплотненн", "уплотнённ")),
    "grouped digits": SAVED.replace(";2027;3", ";2\u00a0027;3 "),
    "spaces": SAVED.replace(";", " ; "),
    "empty first column": written([["", *row] for row in ROWS], delimiter=";"),
    "columns moved": written(ROWS[:8] + [row[::-1] for row in ROWS[8:]], delimiter=";"),
    "empty rows": SAVED.replace("\n", "\n;;;\n\n"),
    "no gap above the header": written(ROWS[:7] + ROWS[8:], delimiter=";"),
    "header on each page": SAVED.replace("4;2027;4075", HEADER + "4;2027;4075"),
    "broken heading": SAVED.replace("№ испытания", '"№\nиспытания"'),
    "mould merged down": SAVED.replace(";2027;", ";;").replace("1;;3825", "1;2027;3825"),
    "blank lines of the form": SAVED + "7;2027;;0;#DIV/0!;;;;;;;\n;;;;;121;;;;;;\n8\n",
    "signatures": SAVED + "\nИсполнитель;;______;И. О. Фамилия;;02.03.2026\nПроверил: ____\n",
    "date in words": SAVED.replace("27.02.2026", "«27» февраля 2026 г."),
    "colons": SAVED.replace("Дата отбора;", "Дата отбора: ").replace("см3;1000", "см3: 1 000"),
    "unit with the value": SAVED.replace(", см3;1000", " 1000 см3"),
    "unit in its own cell": SAVED.replace(", см3;1000", ";см3;1000"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_journal_is_the_same_however_it_is_laid_out(desk, form):
    assert_is_the_clay(desk.one(FORMS[form]))


def test_the_captions_of_appendix_b_fill_in_the_start_and_the_oversize_correction(desk):
    head = """ОБЪЕКТ _____ Дорога
Проба;7
Место отбора грунта;Скважина 5
Глубина отбора грунта (м);1,5-2,0;мощность слоя грунта (м);0,5
Разновидность грунта;глина
Дата отбора;_____;Заказчик;ООО "Мост"
Масса пробы грунта, прошедшего через сито с отверстиями диаметром 20 мм mp, г;10000
Данные по остатку на сите частиц (после просеивания пробы):
а) масса крупных частиц mk, г;1000
б) влажность крупных частиц wk, %;2,0
в) средняя плотность крупных частиц ρk, г/см3;2,60
г) содержание крупных частиц в грунте K, %;10,0
Влажность прошедшего через сито грунта wg, %;2,0
Масса отобранных для испытания проб грунта mp, кг;2,5
Максимальная плотность сухого грунта ρd max, г/см3;1,74
Оптимальная влажность грунта wopt, %;18,0
Максимальная плотность сухого грунта с учетом частиц крупнее 5 или 10 мм, г/см3;1,80
Оптимальная влажность грунта с учетом частиц крупнее 5 или 10 мм, %;16,2
Дата испытания;02.03.2026;(начало);04.03.2026;(конец)
Таблица Б.1
"""

    test = desk.one(head + HEADER + "\n".join(BODY), volume_cm3="1000")

    assert test["start"] == {
        "sample": "7",
        "site": "Дорога",
        "location": "Скважина 5",
        "depth_m": "1.5",
        "depth_to_m": "2.0",
        "layer_thickness_m": "0.5",
        "customer": 'ООО "Мост"',
        "soil": "clay",
        "tested_on": "2026-03-02",
        "tested_until": "2026-03-04",
    }
    # 1.74 × 2.60 / (2.60 − 0.1 × (2.60 − 1.74)) = 1.7995, and 18.0 × 0.9 = 16.2
    assert test["result"]["corrected_max_dry_density"] == "1.80"
    assert test["result"]["corrected_optimum_moisture_pct"] == "16.2"
    assert test["findings"] == []


def test_a_computed_column_that_disagrees_is_a_finding_and_changes_no_result(desk):
    test = desk.one(SAVED.replace("18,0;1,74", "18,0;1,47"))

    assert [finding["code"] for finding in test["findings"]] == ["rule.journal-disagrees"]
    assert test["result"]["max_dry_density"] == "1.74"


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("114,2,2000,1000", ",2,,"),
        PLAIN.replace("114", "#114"),
        PLAIN.replace("2000,1000,3900", '"2,000","1,000","3,900"'),
        PLAIN.replace(",", ";").replace(".", ",").replace("3900", "3.900"),
        PLAIN.replace("114,1,", "114\n,1,").replace("114,2", ",2"),
        PLAIN.replace("114,2,2000", "114,2\n,,2000"),
        PLAIN.replace("dry_g\n", "dry_g\n,,g,cm3,g,g,g,g\n") + "Total,,,,7900,40,106.6,100\n",
        PLAIN.replace("mould_with_soil_g", "MouldWithSoil (g)"),
        "soil: clay\n" + PLAIN + "# 114,3,2000,1000,4100,20.00,54.00,50.00\n",
    ],
    ids=range(10),
)
def test_a_plain_journal_is_read_in_the_forms_that_people_type(desk, text):
    test = desk.one(text, soil="clay")

    assert (test["sample"].lstrip("#"), points(test)) == ("114", PLAIN_POINTS)


def test_a_given_field_outranks_a_column(desk):
    test = desk.one(PLAIN, soil="clay", mould_g="2100")

    assert points(test) == [("10.0", "1.800"), ("12.0", "1.900")]


def test_a_point_at_which_water_was_squeezed_out_needs_a_moisture_and_no_mass(desk):
    text = PLAIN.replace("dry_g", "dry_g,squeezed") + "114,3,,,,20.00,54.20,50.00,да\n"
    assert desk.refused(text.replace("20.00,54.20,50.00", ",,"), soil="fine-sand").line == 4

    test = desk.one(text, soil="fine-sand")

    assert test["result"]["basis"] == "squeeze"


def test_what_was_not_read_is_said(desk):
    answer = desk.imported(PLAIN.replace("dry_g", "dry_g,weather") + "signed\n", soil="clay")

    assert answer["notices"] == [
        "file.txt: These columns were not read: weather.",
        "file.txt: Line 4 has no measurements and was passed over.",
    ]


@pytest.mark.parametrize(
    ("old", "new", "code", "line", "column"),
    [
        ("54,06", "54,О6", "input.not-a-number", 14, "стаканчика с влажным грунтом"),
        (";50,45", ";", "input.missing", 14, "стаканчика с сухим грунтом"),
        ("2;2027;3918", "1;2027;3918", "file.rows-disagree", 16, "формы с уплотненным грунтом"),
        ("1;2027;3825", ";2027;3825", "input.missing", 13, "№ испытания"),
        ("27.02.2026", "03/02/2026", "input.date-ambiguous", 6, "Дата отбора"),
        ("Глина", "Гранит", "input.not-a-choice", 5, "Разновидность грунта"),
        ("формы, см3", "формы, ft3", "file.wrong-unit", 7, "Вместимость формы, ft3"),
        ("\n;Масса, г", "\n;Масса, кг", "value.too-large", 13, "формы"),
        ("уплотненного грунта", "формы", "file.column-twice", 9, "формы"),
        ("пустого стаканчика", "что-то", "file.no-header", 9, None),
        (";104;", ';"104;', "file.open-quote", 14, None),
        ("11,9;1,61", "11,9;1,61;5", "file.row-too-wide", 13, None),
        ("4;2027;4075", "Лабораторный номер;П-2\n4;2027;4075", "file.needs-set", 23, None),
    ],
    ids=range(13),
)
def test_a_fault_is_refused_with_its_row_and_column(desk, old, new, code, line, column):
    refusal = desk.refused(SAVED.replace(old, new))

    assert (refusal.code, refusal.line) == (code, line)
    assert column is None or f"{column}”" in refusal.message


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (PLAIN.replace("53.60", "53,60"), "file.row-too-wide", 3),
        ("particle_density: 2,70\n" + PLAIN, "file.value-split", 1),
        (PLAIN.replace("3900", '"3,900"').replace("53.60", '"53,60"'), "file.number-ambiguous", 2),
        (PLAIN.replace("dry_g\n", "dry_g\n,,lb\n"), "file.wrong-unit", 1),
        (PLAIN.replace("2000", ""), "file.needs-set", 2),
        (PLAIN.splitlines()[0] + "\n114,1", "file.no-rows", None),
        (PLAIN + "text\n" * 2100, "file.too-many-other-rows", 2005),
        (PLAIN + ",,,,,20,53,50\n" * 5100, "test.too-many-events", 5002),
    ],
    ids=range(8),
)
def test_what_could_be_misread_is_refused(desk, text, code, line):
    refusal = desk.refused(text, soil="clay")

    assert (refusal.code, refusal.line) == (code, line)


def test_a_journal_without_its_soil_says_how_to_give_it(desk):
    assert "--set soil=" in desk.refused(PLAIN).message


def test_an_impossible_mass_in_the_second_test_stores_neither(desk):
    refusal = desk.refused(PLAIN + "115,1,2000,1000,3900,20.00,50.00,53.00\n", soil="clay")

    assert refusal.line == 4
