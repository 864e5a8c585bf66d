"""Lists of samples, as people save them."""

import io

import pytest
from openpyxl import Workbook

from support.orders import ORDER, opened
from support.storage import refusal_of

LIST = """Ведомость проб
№ п/п;Номер пробы;Место отбора;Глубина, м;Грунт;Плотность частиц, г/см³;Уплотнение;Усадка;Вес
1;П-1;скв. 1;1,0-1,5;глина;2,72;+;х;5
2;П-2;скв. 2;2;супесь;-;да;;6
Итого;2
;Составил Иванов
"""
FIRST = {
    "location": "скв. 1",
    "depth_m": "1.0",
    "depth_to_m": "1.5",
    "soil": "clay",
    "particle_density": "2.72",
}
SAMPLES = [
    ("П-1", FIRST, ["standard-compaction", "shrinkage"]),
    ("П-2", {"location": "скв. 2", "depth_m": "2", "soil": "sandy-loam"}, ["standard-compaction"]),
]


def workbook(text, change=lambda sheet: None):
    book, data = Workbook(), io.BytesIO()
    for line in text.splitlines():
        book.active.append(line.split(";"))
    change(book.active)
    book.save(data)
    return data.getvalue()


def added(bench, data):
    opened(bench)
    return bench.lab.add_samples(ORDER, ("list", data))


@pytest.mark.parametrize(
    "data",
    [
        LIST.encode("cp1251", "replace").replace(b"?", b"3"),
        LIST.replace(";", "\t").encode("utf-16"),
        workbook(LIST),
    ],
    ids=["cp1251", "tabs", "xlsx"],
)
def test_a_list_gives_the_same_samples_however_it_is_saved(bench, data):
    order = added(bench, data)

    assert [(s["sample"], s["fields"], s["methods"]) for s in order["samples"]] == SAMPLES
    assert [
        word
        for word in ("Вес", "Line 1 ", "Line 5 ", "Line 6 ")
        if word not in " ".join(order["notices"])
    ] == []


def test_a_merged_cell_holds_for_all_its_rows(bench):
    order = added(bench, workbook(LIST, lambda sheet: sheet.merge_cells("C3:C4")))

    assert [sample["fields"]["location"] for sample in order["samples"]] == ["скв. 1"] * 2


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (LIST.replace("Глубина, м", "Глубина, ft"), "file.wrong-unit", 3),
        (LIST.replace(";да;", ";завтра;"), "input.not-yes-or-no", 4),
        (LIST.replace(";П-2;", ";;"), "input.missing", 4),
        ("sample,depth_m\n1,2,5\n", "file.row-too-wide", 2),
        ("глубина;грунт\n1;глина\n", "order.no-list", None),
        ("sample\n" + "\n".join(map(str, range(301))), "order.too-many-samples", None),
    ],
)
def test_a_list_that_cannot_be_read_says_why_and_where(bench, text, code, line):
    refusal = refusal_of(added, bench, text.encode())

    assert (refusal.code, refusal.line) == (code, line)
