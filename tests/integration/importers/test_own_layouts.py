"""Sheets as a laboratory lays them out for itself. All are made up."""

import re

import pytest
from openpyxl.comments import Comment

from support.workbooks import Grid, Struck, as_ods, as_xls, as_xlsx, repacked, saved, workbook

HEAD = "Проба;114\nГрунт;глина\nВместимость формы, см3;1000\n"
HEADER = (
    "Опыт;Масса формы;Масса формы с грунтом;Вес бюкса;Бюкс с влажным грунтом;Бюкс с сухим грунтом\n"
)
# Densities are 1.900 and 2.000; moistures are 3 / 30 and 3.6 / 30.
ROWS = "1;2000;3900;20;53;50\n2;2000;4000;20;53,6;50\n"
TABLE = HEADER + ROWS
POINTS = [("10.0", "1.900"), ("12.0", "2.000")]


def points(test):
    return [(point["moisture_pct"], point["wet_density"]) for point in test["points"]]


def grid(text, **more):
    return Grid([line.split(";") for line in text.splitlines()], **more)


TABLES = {
    "a caption over its parts": "Опыт;Масса формы, кг;;Масса бюкса, г;;\n"
    ";пустой;с грунтом;пустого;с влажным грунтом;с сухим грунтом\n"
    "1;2;3,9;20;53;50\n2;2;4;20;53,6;50\n",
    "units in a row of their own": HEADER + ";кг;кг;г;г;г\n1;2;3,9;20;53;50\n2;2;4;20;53,6;50\n",
    "units in the cells": HEADER + "1;2 кг;3,9 кг;20 г;53 г;50 г\n2;2 кг;4 кг;20;53,6;50\n",
    "two weighings under one caption": HEADER + ";;;;;1-е взвешивание;2-е взвешивание\n"
    "1;2000;3900;20;53;50,2;50\n2;2000;4000;20;53,6;50;50,01\n",
    "weighings numbered": HEADER + ";;;;;1;2\n1;2000;3900;20;53;50,2;50\n2;2000;4000;20;53,6;50\n",
    "a weighing with no caption": HEADER + "1;2000;3900;20;53;50,2;50\n2;2000;4000;20;53,6;50\n",
    "a tin written again": HEADER
    + "1;2000;3900;20;53;50,2\n1;2000;3900;20;53;50\n2;2000;4000;20;53,6;50\n",
    "tins numbered under their captions": "Опыт;Масса формы;Масса формы с грунтом;Вес бюкса;;"
    "Бюкс с влажным грунтом;;Бюкс с сухим грунтом;\n;;;1;2;1;2;1;2\n"
    "1;2000;3900;20;21;52,7;54,3;50;51\n2;2000;4000;20;21;53,3;54,9;50;51\n",
    "a count of rows": HEADER.replace("Опыт", "№ п/п") + "1;2000;3900;20;52,7;50\n2;;;21;54,3;51\n"
    "3;2000;4000;20;53,3;50\n4;;;21;54,9;51\n",
    "points in words": HEADER + ROWS.replace("1;", "Точка 1;", 1).replace("\n2;", "\nТочка 2;"),
    "points across, with units and a count": "№;Показатель;Ед.;Точка 1;Точка 2\n"
    "1;Масса формы;г;2000;\n2;Масса формы с грунтом;кг;3,9;4\n;Определение влажности\n"
    "3;Вес бюкса;г;20;20\n4;Бюкс с влажным грунтом;г;53;53,6\n5;Бюкс с сухим грунтом;г;50;50\n",
    "points across, captions in two cells": ";Опыт;1;2\nМасса, г;формы;2000;2000\n"
    ";формы с грунтом;3900;4000\nМасса бюкса, г;пустого;20;20\n;с влажным грунтом;53;53,6\n"
    ";с сухим грунтом;50;50\n",
    "a summary under it": TABLE + "\nТочка;Влажность;Плотность\n1;10;1,73\n2;12;1,79\n",
    "a remark with a number": TABLE + "Температура сушки;;105\n",
    "numbers with no caption": HEADER + "1;2000;3900;20;53;50;3\n2;2000;4000;20;53,6;50;3,6\n",
    "a blank form under it": TABLE + "\nПроба;115\n" + HEADER + "1\n2\n",
    "a blank form above it": HEADER + TABLE,
    "results under it": TABLE + "ρd max =;1,79\nWопт =;12;%;Kуп;0,98;Kтр;0,95\n",
    "captions in three rows": "Опыт;Форма;;Бюкс;;\n;Масса, г;;Масса, г;;\n"
    ";пустой;с грунтом;пустого;с влажным грунтом;с сухим грунтом\n" + ROWS,
    "captions cut short": "Опыт;Масса цил.;Масса цил. с гр.;Tare wt.;Стак. с вл. гр.;"
    "Стак. с сух. гр.\n" + ROWS,
    "a check weighing": HEADER.replace("\n", ";Контрольное взвешивание\n")
    + "1;2000;3900;20;53;50,2;50\n2;2000;4000;20;53,6;50;\n",
    "two tins under each caption": "Опыт;Масса формы;Масса формы с грунтом;Вес бюкса;;"
    "Бюкс с влажным грунтом;;Бюкс с сухим грунтом;\n"
    "1;2000;3900;21;20;54,3;52,7;51;50\n2;2000;4000;21;20;54,9;53,3;51;50\n",
    "net masses beside a tin's": "Опыт;Масса формы;Масса формы с грунтом;Вес бюкса;;"
    "Бюкс с влажным грунтом;;Бюкс с сухим грунтом;\n"
    "1;2000;3900;20;;53;33;50;30\n2;2000;4000;20;;53,6;33,6;50;30\n",
    "grams as гр": "Опыт;Вес формы, гр;Weight of mold & soil;Масса, гр.;;\n"
    ";;;бюкса;бюкса с влажным грунтом;бюкса с сухим грунтом\n" + ROWS,
    "a signature with a number": TABLE + "\nПроверил;Фамилия;;Лист;1\n",
    "a tin's number after its name": "Опыт;Масса формы;Масса формы с грунтом;Tare #;Tare wt.;"
    "Tare + wet soil;Tare + dry soil\n1;2000;3900;7;20;53;50\n2;2000;4000;8;20;53,6;50\n",
    "ditto marks": HEADER + ROWS.replace("2;2000", "2;-//-"),
    "roman numbers": HEADER + ROWS.replace("1;", "I;", 1).replace("\n2;", "\nII;"),
    "a stray number, saved by a spreadsheet": HEADER.replace("\n", ";\n")
    + "1;2000;3900;20;53;50;7\n2;2000;4000;20;53,6;50;\n",
    "a hygroscopic tin under it": TABLE + "Гигроскопическая влажность;;;20;51;50\n",
    "tins of the initial moisture under it": TABLE
    + "\nИсходная влажность\n;;;20;51;50\n;;;21;52;51\n",
}


@pytest.mark.parametrize("saved", [str, lambda text: as_xlsx(grid(text))], ids=["csv", "xlsx"])
@pytest.mark.parametrize("table", TABLES)
def test_a_table_is_read(desk, table, saved):
    assert points(desk.one(saved(HEAD + TABLES[table]))) == POINTS


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("Объект;;Исполнитель;Фамилия", {}),
        ("Объект;;Прораб;Фамилия", {}),
        ("Объект;Заказчик", {}),
        ("Объект;(пункт);Дорога", {"site": "Дорога"}),
        ("Место отбора;м;Заказчик;Мост", {"customer": "Мост"}),
        ("Место отбора;Скважина №5 (устье)", {"location": "Скважина №5 (устье)"}),
        ("Глубина отбора;м", {}),
        ("Глубина отбора;80;см", {"depth_m": "0.8"}),
        ("Глубина отбора: 80-100 см", {"depth_m": "0.80", "depth_to_m": "1.00"}),
        ("Глубина отбора (мм);1500", {"depth_m": "1.5"}),
        ("Глубина отбора;от 1,5 до 2,0 м", {"depth_m": "1.5", "depth_to_m": "2.0"}),
        ("Плотность частиц;ρs;кг/м3;2700", {"particle_density": "2.700"}),
        ("Дата отбора;27.02.99", {"sampled_on": "1999-02-27"}),
        ("Дата отбора;27.02.26", {"sampled_on": "2026-02-27"}),
        ("Объект;Пикет\nДорога;12", {"site": "Дорога"}),
        ("Глубина 2,5 м", {"depth_m": "2.5"}),
        ("Глубина отбора 1,5-2,0 м", {"depth_m": "1.5", "depth_to_m": "2.0"}),
        ("Глубина в сантиметрах;80", {"depth_m": "0.8"}),
        ("Плотность частиц 2,71 г/см3", {"particle_density": "2.71"}),
        ("Плотность частиц, кг/м3;2710", {"particle_density": "2.710"}),
        ("Specific gravity;2,71", {"particle_density": "2.71"}),
        ("Скв. 12, гл. 2,5 м", {"location": "Скв. 12", "depth_m": "2.5"}),
        ("Скважина 12;Глубина 2,5 м", {"location": "Скважина 12", "depth_m": "2.5"}),
        ("Объект;Глубина 2,5 м", {"depth_m": "2.5"}),
        ("Место отбора;Карьер\nСкважина 12", {"location": "Карьер"}),
        ("Место отбора;Скважина 12", {"location": "Скважина 12"}),
        ("Глубина, м;;Форма №;3", {}),
        ("Глубина, м;ПК;3", {}),
        ("Объект;;;УТВЕРЖДАЮ", {}),
        ("Объект;Лист 1 из 2", {}),
        ("Объект: Дорога  Заказчик: Мост", {"site": "Дорога", "customer": "Мост"}),
        ("Объект: Дорога, участок: 2", {"site": "Дорога, участок: 2"}),
        ("Объект ______ Глубина отбора __2,5__ м", {"depth_m": "2.5"}),
        ("Дата отбора 01.03.2026", {"sampled_on": "2026-03-01"}),
        ("Дата отбора;«27»;февраля;2026 г.", {"sampled_on": "2026-02-27"}),
        ("Дата отбора;«14» июля 98 г.", {"sampled_on": "1998-07-14"}),
        ("Date sampled;July 14, 1998", {"sampled_on": "1998-07-14"}),
        ("Глубина, м;от;1,2;до;1,5", {"depth_m": "1.2", "depth_to_m": "1.5"}),
        ("Date sampled;2026-03-01", {"sampled_on": "2026-03-01"}),
    ],
)
def test_a_head_line_gives_its_own_value_or_none(desk, line, start):
    found = desk.one(f"{line}\n{HEAD}{TABLE}")["start"]

    assert found == {"sample": "114", "soil": "clay", **start}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Остаток на сите 10 мм;18,5\n" + HEAD + TABLE, "Остаток на сите 10 мм | 18,5"),
        ("Объект;Дорога;Крупных, %;18\n" + HEAD + TABLE, "Крупных, % | 18"),
        (HEAD + TABLE + "Крупных частиц 18 %\n", "Крупных частиц 18 %"),
        (HEAD + TABLE.replace("53;50", "53;50;;брак"), "Column H has no caption"),
        (HEAD.replace("114", "01.фев") + TABLE, "“01.фев” in line 1"),
        (HEAD.replace("114", "1,00E+05") + TABLE, "“1,00E+05” in line 1"),
        (HEAD + HEADER + "1;2000;3900;0;33;30\n", "formula"),
        ("Глубина отбора около 2,5 м от верха\n" + HEAD + TABLE, "2,5"),
        ("Максимальная плотность по паспорту 1,95, принято\n" + HEAD + TABLE, "1,95"),
        (HEAD + TABLE + ";;Гигроскопическая;20;51;50\n", "20 | 51 | 50"),
        (HEAD + HEADER.replace("\n", ";Примечание\n") + "1;2000;3900;20;53;50;брак\n", "брак"),
        (
            HEAD
            + HEADER
            + "".join(f"{n + 1};2000;{3900 + n};20;{53 + n % 4};50\n" for n in range(8)),
            "begin again in line 9",
        ),
        ("Описание;глина с гравием 18 %\n" + HEAD + TABLE, "18 %"),
    ],
    ids=range(13),
)
def test_what_is_left_out_or_looks_spoiled_is_named(desk, text, said):
    assert said in " ".join(desk.imported(text)["notices"])


def test_a_captioned_value_beside_the_table_is_read(desk):
    table = TABLE.replace("грунтом\n", "грунтом;;Вместимость формы;1000\n")
    table = table.replace("53;50", "53;50;;Объект;Дорога")

    test = desk.one("Проба;114\nГрунт;глина\n" + table)

    assert (points(test), test["start"]["site"]) == (POINTS, "Дорога")


@pytest.mark.parametrize(
    ("above", "below", "method"),
    [
        ("Уплотнение по Проктору", "", "modified-proctor"),
        ("Метод уплотнения;Проктор", "", "modified-proctor"),
        ("", "Примечание: по Проктору", "modified-proctor"),
        ("Модифицированное уплотнение", "", "modified-proctor"),
        ("Compactive effort;Modified", "", "modified-proctor"),
        ("Метод;модифицированный", "", "modified-proctor"),
        ("Метод;стандартный", "", "standard-compaction"),
        ('"Журнал по Прок-\nтору"', "", "modified-proctor"),
        ("", "Выполнено по ГОСТ Р 70456-2022", "modified-proctor"),
        ("ASTM D1557", "", "modified-proctor"),
        ("Грунт, модифицированный известью", "", "standard-compaction"),
        ("ГОСТ 22733 (аналог Проктора)", "", "standard-compaction"),
    ],
)
def test_a_sheet_that_says_proctor_is_not_standard_compaction(desk, above, below, method):
    assert desk.one(f"{above}\n{HEAD}{TABLE}{below}")["method"] == method


def test_tests_under_one_head_share_it_but_never_their_oversize(desk):
    head = "Объект;Дорога\nГрунт;глина\nВместимость формы;1000\nПлотность частиц;2,7\n"

    found = desk.imported(f"{head}Проба 114\n{TABLE}\nПроба № 115\n{TABLE}")

    common = {"site": "Дорога", "soil": "clay"}
    assert [test["start"] for test in found["tests"]] == [
        {"sample": "114", "particle_density": "2.7", **common},
        {"sample": "115", **common},
    ]
    assert "takes from the one before it: Объект, Грунт" in found["notices"][0]


def test_a_page_that_repeats_the_head_goes_on_and_a_test_done_again_is_another(desk):
    first, second = ROWS.splitlines(keepends=True)

    pages = desk.imported(HEAD + HEADER + first + HEAD + HEADER + second)
    twice = desk.imported((HEAD + TABLE) * 2)

    assert [points(test) for test in pages["tests"]] == [POINTS]
    assert [points(test) for test in twice["tests"]] == [POINTS, POINTS]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Стандартный метод Проктора\n" + HEAD + TABLE, "file.standard-proctor"),
        (HEAD + HEADER + "1;2000;3900;20;53;50 / 5,0\n", "file.weighings-differ"),
        (HEAD + TABLE + "а;бб;вв;гг;дд;ее\n3;2000;3900;53;20;50\n", "file.two-tables"),
        (
            HEAD + HEADER[5:] + "2000;3900;20;53;50\n2000;3900;21;54;51\n"
            "2000;4000;20;54;50\n2000;4100;20;55;50\n",
            "file.points-unclear",
        ),
    ],
    ids=range(4),
)
def test_what_has_two_readings_is_refused(desk, text, code):
    assert desk.refused(text).code == code


@pytest.mark.parametrize("saved", [as_xlsx, as_xls, as_ods])
def test_each_kind_of_workbook_shows_what_is_struck_merged_and_hidden(desk, saved):
    text = f"{HEAD}Шурф;{HEADER}Ш-1;1;2000;3900;20;53;50\n;;;;20;59;50\n;2;;4000;20;;50\n"
    sheet = grid(text, merged=[(4, 0, 6, 0)])
    sheet.put(5, [Struck("20"), Struck("59"), Struck("50")], 4)
    sheet.put(6, [Struck("56,3 ", "53,6")], 5)

    test = desk.one(saved(sheet))
    sheet.hidden = {6}

    assert (points(test), test["start"]["location"]) == (POINTS, "Ш-1")
    assert desk.refused(saved(sheet)).code == "file.hidden-row"


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("02-04.03.2026", ["2026-03-02", "2026-03-04"]),
        ("2–4 марта 2026 г.", ["2026-03-02", "2026-03-04"]),
        ("27.02-04.03.2026", ["2026-02-27", "2026-03-04"]),
        ("с 30 декабря по 2 января 2026", ["2025-12-30", "2026-01-02"]),
        ("02.03.26-04.03.26", ["2026-03-02", "2026-03-04"]),
    ],
)
def test_a_range_of_days_gives_its_first_and_last(desk, typed, days):
    test = desk.one(f"Дата испытания;{typed}\n{HEAD}{TABLE}")

    assert [test["start"]["tested_on"], test["start"]["tested_until"]] == days


def test_a_workbook_may_say_things_in_a_format_a_note_and_a_sheets_name(desk):
    rows = [["Глубина", 80], *(line.split(";") for line in (HEAD + TABLE).splitlines()[1:])]
    book = workbook(**{"Проба 7": rows})
    book.active["B1"].number_format = '0" см"'
    book.active["F5"].comment = Comment("перевешено: 49,9", "")

    found = desk.imported(saved(book))

    assert found["tests"][0]["start"] == {"sample": "7", "soil": "clay", "depth_m": "0.8"}
    assert "line 5: “перевешено: 49,9”" in " ".join(found["notices"])


def test_a_method_in_a_column_that_we_do_not_know_counts(desk):
    table = TABLE.replace("грунтом\n", "грунтом;Вид испытания\n").replace(";50\n", ";50;Проктор\n")

    assert desk.one(HEAD + table)["method"] == "modified-proctor"


def test_a_refusal_names_the_one_caption_that_a_table_across_lacks(desk):
    table = TABLES["points across, with units and a count"].replace("Вес бюкса", "Что-то")

    assert desk.refused(HEAD + table).field == "empty_g"


@pytest.mark.parametrize(("value", "shown"), [(120000, "0.00E+00"), (0.5, "# ?/?")])
def test_a_sample_that_became_an_exponent_or_a_fraction_is_named(desk, value, shown):
    book = workbook(Лист=[line.split(";") for line in (HEAD + TABLE).splitlines()])
    book.active["B1"], book.active["B1"].number_format = value, shown

    assert f"“{value}” in line 1" in " ".join(desk.imported(saved(book))["notices"])


def test_a_formulas_zero_above_the_table_is_refused_if_never_calculated_and_else_named(desk):
    rows = [["Глубина", "=1+0.5"], *(line.split(";") for line in (HEAD + TABLE).splitlines())]
    stale = repacked(
        saved(workbook(Лист=rows)), lambda x: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", x)
    )
    fresh = repacked(stale, lambda x: x.replace(b'fullCalcOnLoad="1"', b""), "xl/workbook.xml")

    assert desk.refused(stale).code == "file.formula-without-value"
    assert "gives 0 in lines 1" in " ".join(desk.imported(fresh)["notices"])
