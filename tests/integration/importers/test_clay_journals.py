"""The made-up records of swelling and shrinkage, copied into journals, give the same results."""

import json
from datetime import datetime
from decimal import Decimal

import pytest

from soillab import Laboratory
from support.places import RECORDS
from support.workbooks import Grid, as_xlsx, opened, saved


def steps(name):
    text = (RECORDS / f"{name}.jsonl").read_text(encoding="utf-8")
    return [json.loads(line) for line in text.splitlines()]


def when(step):
    moment = datetime.fromisoformat(step["at"])
    return [moment.date(), moment.time()]


def cm(mm):
    return Decimal(mm) / 10


def fill(sheet, head, properties, rows):
    """The blank's own order: lines with a merged value, then the properties, then the readings."""
    lines = iter(sheet.iter_rows(min_row=2))
    for value in head:
        next(lines)[4].value = value
    for line in lines:
        if line[4].value and line[6].value:
            break
    for before, after in properties:
        line = next(lines)
        line[4].value, line[6].value = before or line[4].value, after or line[6].value
    header = next(line for line in lines if line[0].value)
    columns = [cell.column for cell in header if cell.value]
    for number, row in enumerate(rows, header[0].row + 1):
        for column, value in zip(columns, row, strict=False):
            sheet.cell(number, column, value)


SOIL = [(2.74, None), (0.54, None), (0.25, None)]


def swelled(sheet, own, head):
    of = {step["step"]: step for step in own}
    mount, drain, loaded = of["specimen"], of["drain"], "load" in of
    dry = min(Decimal(s["mass_g"]) for s in own if s["step"] == "dry-mass") - Decimal(
        mount["ring_g"]
    )
    properties = [
        (mount["mass_g"], drain["mass_g"]),
        (mount["ring_g"], None),
        (cm(mount["ring_height_mm"]), None),
        (cm(mount["height_mm"]), cm(drain["height_mm"])),
        (cm(mount["diameter_mm"]), None),
        (None, dry),
        *SOIL,
    ]
    rows = []
    for step in (each for each in own if each["step"] in ("specimen", "load", "soak", "reading")):
        dials = [*map(Decimal, step.get("dial_mm", ())), None, None][: 1 + loaded]
        load = [None, step.get("pressure_mpa"), *dials, step.get("correction_mm")]
        rows.append(
            [*when(step), *(load if loaded else dials), "замачивание" * (step is of["soak"])]
        )
    fill(sheet, head, properties, rows)


def filled_blank(lab, name):
    start, *rest = steps(name)
    book = opened(lab.template(start["method"]).data)
    head = [start["sample"], "Объект 1", None, None, "природное", None, None, None]
    if name == "free-swell":
        swelled(book.worksheets[0], rest, [*head, "0,06"])
    elif name == "shrinkage":
        specimen, glass = rest[0], Decimal(rest[0]["glass_g"])
        dry = min(Decimal(s["mass_g"]) for s in rest if s["step"] == "dry-mass") - glass
        rows = [
            [*when(s), Decimal(s["mass_g"]) - glass if "mass_g" in s else dry, cm(s["height_mm"])]
            + [cm(each) for each in s["diameter_mm"]]
            for s in rest
            if "height_mm" in s
        ]
        fill(
            book.worksheets[0],
            head,
            [(specimen["mass_g"], None), (glass, None), (None, dry), *SOIL],
            rows,
        )
    else:
        for number in {step["specimen"] for step in rest if "specimen" in step}:
            own = [step for step in rest if step.get("specimen") == number]
            swelled(book.worksheets[number - 1], own, head if number == 1 else [])
    return saved(book)


NAMES = ["free-swell", "swell-under-load", "swell-under-load-extrapolated", "shrinkage"]


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize("name", NAMES)
def test_a_filled_blank_gives_the_records_result(desk, bench, name, lang):
    with Laboratory(bench.db, lang=lang, clock=bench.clock) as other:
        data = filled_blank(other, name)

    found = desk.imported(data)

    (test,) = found["tests"]
    (live,) = desk.lab.import_files(RECORDS / f"{name}.jsonl")["tests"]
    assert test["result"] == live["result"]
    assert (test["transcribed"], test["finished"]) == (True, True)
    assert [finding["code"] for finding in test["findings"]] == [
        f["code"] for f in live["findings"]
    ]
    assert [notice for notice in found["notices"] if "sheets" not in notice] == []


@pytest.mark.parametrize("name", NAMES)
def test_a_transcript_is_the_same_for_anyone_travels_and_is_reported(desk, bench, tmp_path, name):
    data = filled_blank(desk.lab, name)
    test = desk.one(data)
    record = "\n".join(map(json.dumps, desk.lab.export(test["id"]))).encode()

    with Laboratory(bench.db, by="another", tz="Europe/Moscow", clock=bench.clock) as same:
        assert same.import_files(("a.xlsx", data))["tests"][0]["imported"] == "known"
    with Laboratory(tmp_path / "far.db", clock=bench.clock) as far:
        (moved,) = far.import_files(("a.jsonl", record))["tests"]
    assert (moved["result"], moved["transcribed"]) == (test["result"], True)
    assert (
        "times of the readings and of no other"
        in desk.lab.report(test["id"], format="html").data.decode()
    )
    assert desk.lab.verify()["ok"]


def test_only_what_the_paper_times_has_a_time(desk):
    test = desk.one(filled_blank(desk.lab, "free-swell"))

    times = {line["step"]: line.get("at") for line in desk.lab.export(test["id"])}

    assert times["soak"] == "2026-03-02T09:35:00+03:00"
    assert [times[step] for step in ("drain", "dry-mass", "finish")] == [None] * 3


# Appendix 3 as it is printed. The swell is (3.90 − 3.00 − 0.05) / 10 = 0.085, and the moisture
# after it is (92.50 − 41.00 − 39.00) / 39.00 = 0.321.
PRINTED = """Журнал испытаний свободного набухания грунта в ПНГ
Организация;Лаборатория;Объект;;Сооружение;
Лабораторный номер образца;7;Прибор (тип, номер и т.д.);ПНГ-1
Шурф N;3;глубина от;1,5;до;2,0;м;Структура;природная
Поправка, мм;0,05
Наименование определяемых параметров;Величина определяемых параметров;;Примечание
;до испытания;после испытания
Масса образца грунта с кольцом, г;88,00;92,50
Масса кольца, г;41,00;41,00
Масса образца грунта, г;47,00;51,50
Высота кольца, см;2,0
Высота образца грунта, см;1,0;1,085
Диаметр кольца, см;5,65
Влажность, доли единицы;0,205;0,321
Масса сухого грунта, г;;39,00
Влажность на границе текучести, доли единицы;0,54
Лабораторный номер образца;7
Результаты испытаний в ПНГ
Дата испытаний;02.03.2026;;;03.03.2026;04.03.2026
Время (мин, ч);09:00;30 мин;2 ч;24 ч;48 ч
Показание индикатора;3,00;3,40;3,70;3,90;3,90
Набухание образца грунта;0;0,035;0,065;0,085;0,085
Исполнитель;Фамилия
"""
ELAPSED = "09:00;30 мин;2 ч;24 ч;48 ч"


@pytest.mark.parametrize(
    ("times", "given"),
    [
        (ELAPSED, {}),
        (ELAPSED.replace("09:00", "0"), {"began": "9:00"}),
        ("9:00;9.30;11-00;09:00;9:00", {}),
        ("9 ч 00 мин;9 ч 30 мин;11 ч 00 мин;9 ч 00 мин;9 ч 00 мин", {}),
    ],
)
@pytest.mark.parametrize("workbook", [False, True])
def test_the_standards_own_form_is_read(desk, times, given, workbook):
    text = PRINTED.replace(ELAPSED, times)
    data = as_xlsx(Grid(line.split(";") for line in text.splitlines())) if workbook else text

    found = desk.imported(data, **given)

    (test,) = found["tests"]
    assert test["result"] == {"free_swell": "0.085", "final_moisture": "0.321"}
    assert test["start"] == {
        **{"sample": "7", "location": "3", "depth_m": "1.5", "depth_to_m": "2.0"},
        **{"structure": "natural", "liquid_limit_pct": "54"},
    }
    read = [line["at"][8:16] for line in desk.lab.export(test["id"]) if line["step"] == "reading"]
    assert read == ["02T09:30", "02T11:00", "03T09:00", "04T09:00"]
    assert "0,205" in " ".join(found["notices"])


@pytest.mark.parametrize(
    ("old", "new", "code", "line"),
    [
        ("09:00", "0", "file.no-start-time", 20),
        ("30 мин", "30", "file.not-a-reading-time", 20),
        ("2 ч", "20 мин", "file.time-goes-back", 20),
        ("24 ч", "10 ч", "file.day-and-hours-differ", 20),
        ("3,70", "3,7о", "input.not-a-number", 21),
        ("свободного набухания грунта", "набухания под нагрузкой", "file.other-method", 8),
        (";Структура;природная", "", "file.needs-set", 8),
        ("Масса кольца, г;41,00;41,00\n", "", "file.no-property", 8),
        ("индикатора", "индикатора, деления", "file.wrong-unit", 19),
    ],
)
def test_a_fault_in_the_form_is_named(desk, old, new, code, line):
    refusal = desk.refused(PRINTED.replace(old, new))

    assert (refusal.code, refusal.line) == (code, line)


def test_a_journal_without_the_dry_mass_is_finished_at_the_bench(desk):
    found = desk.imported(PRINTED.replace(";;39,00", ""))

    (test,) = found["tests"]
    assert "unfinished" in " ".join(found["notices"])
    desk.lab.do(test["id"], "dry-mass", {"mass_g": "80.00", "constant": True})
    assert desk.lab.do(test["id"], "finish")["result"]["final_moisture"] == "0.321"


DIAL = "Показание индикатора;3,00;3,40;3,70;3,90;3,90"
OTHERWISE = [
    (DIAL, "Показание индикатора, 0,01 мм;300;340;370;390;390"),
    (DIAL, "Показание индикатора, делений (0,01 мм);300;340;370;390;390"),
    (DIAL, "Показание индикатора, мкм;3000;3400;3700;3900;3900"),
    (DIAL, DIAL + "\nПримечание;;после замачивания;долили воду"),
    ("Масса сухого грунта, г;;39,00", "Масса кольца с грунтом после высушивания, г;;80,00"),
    ("Масса образца грунта с кольцом", "Mass of ring + soil"),
    ("Поправка", "Деформация фильтров"),
    (ELAPSED, "9:00 AM;9:30 AM;1:00 PM;9:00 AM;9:00 AM"),
    ("Время (мин, ч);09:00", "Время от начала;0"),
    (
        "Дата испытаний;02.03.2026;;;03.03.2026;04.03.2026\nВремя (мин, ч);" + ELAPSED,
        "Дата и время;02.03.2026 9:00;9:30;11:00;03.03.2026 9:00;04.03.2026 9:00",
    ),
]


@pytest.mark.parametrize(("old", "new"), OTHERWISE, ids=range(len(OTHERWISE)))
def test_the_form_in_other_words_gives_the_same(desk, old, new):
    test = desk.one(PRINTED.replace(old, new), began="9:00")

    assert test["result"] == {"free_swell": "0.085", "final_moisture": "0.321"}
    soak = next(line for line in desk.lab.export(test["id"]) if line["step"] == "soak")
    assert soak["at"].startswith("2026-03-02T09:00")


def test_forms_one_under_another_are_tests_of_their_own(desk):
    found = desk.imported(PRINTED + "\n" + PRINTED.replace("образца;7", "образца;8"))

    assert [(t["start"]["sample"], t["result"]["free_swell"]) for t in found["tests"]] == [
        ("7", "0.085"),
        ("8", "0.085"),
    ]


def test_a_second_mass_of_the_ring_is_named(desk):
    found = desk.imported(PRINTED.replace("41,00;41,00", "41,00;41,30"))

    assert "41,30" in " ".join(found["notices"])


SHORT = """Проба;7;Структура;природная
Масса образца грунта с кольцом, г;88,00;92,50
Масса кольца, г;41,00
Высота образца грунта, мм;10;10,9
Ring diameter, mm;56,5
Масса сухого грунта, г;;39,00
"""
DOWN = "Дата;Время;Индикатор\n02.03.2026;09:00;3,00\n03.03.2026;09:00;3,90\n"
ACROSS = "Дата;02.03.2026;03.03.2026\nВремя;09:00;09:00\nИндикатор;3,00;3,90\n"
BESIDE = "".join(
    ";".join((line.split(";") + [""] * 5)[:5]) + f";{line.replace(';7;', ';8;')}\n"
    for line in (SHORT + DOWN).splitlines()
)


@pytest.mark.parametrize(
    ("text", "samples"),
    [
        (SHORT + ACROSS, "7"),
        (SHORT + DOWN + "Свободное набухание;;0,09\n", "7"),
        (SHORT + DOWN + "\n" + SHORT.replace(";7;", ";8;") + DOWN, "78"),
        (BESIDE, "78"),
    ],
    ids=range(4),
)
def test_short_forms_are_read_however_they_stand(desk, text, samples):
    found = {t["sample"]: t["result"]["free_swell"] for t in desk.imported(text)["tests"]}

    assert found == dict.fromkeys(samples, "0.090")
