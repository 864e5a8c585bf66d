import re

import pytest

# Made up, and symmetrical about its highest point.
ROWS = "10;1,70\n12;1,78\n14;1,82\n16;1,78\n18;1,70\n"
HEADER = "moisture_pct;dry_density\n"


def peaks(answer):
    return [(t["test"], t["max_dry_density"], t["optimum_moisture_pct"]) for t in answer["tests"]]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + ROWS, "utf-16"),
        ((HEADER + ROWS).replace(",", ".").replace(";", ","), "utf-8-sig"),
        ("Опыт 5\n\nВлажность w, %;Плотность сухого грунта, г/см3\n1;2\n" + ROWS, "cp866"),
        ("Moisture content (%);Dry density (Mg/m3)\n" + ROWS + "Checked by;A. N.\n", "utf-8"),
        ("w, %;ρd, т/м³\n" + ROWS.replace(";", " %;"), "utf-8"),
    ],
    ids=range(5),
)
def test_a_table_of_points_gives_its_peak_and_stores_nothing(desk, text, encoding):
    assert peaks(desk.curve(text, encoding)) == [(None, "1.82", "14.0")]
    assert desk.lab.verify()["events"] == 0


@pytest.mark.parametrize("after_name", ["", "\n"])
def test_a_tests_name_holds_for_the_rows_below_it(desk, after_name):
    rows = "".join(f";{row}\n" for row in ROWS.split())
    text = f"test;{HEADER}a{after_name}{rows}b{after_name}{rows.replace('1,', '2,')}Mean;14;2\n"

    assert peaks(desk.curve(text)) == [("a", "1.82", "14.0"), ("b", "2.82", "14.0")]


def test_a_particle_density_above_the_table_finds_points_past_the_zero_air_voids_line(desk):
    # At 16 % the line is at 2.45 / (1 + 0.16 × 2.45) = 1.76, under the point's 1.78.
    (test,) = desk.curve("Плотность частиц: 2,45\n" + HEADER + ROWS)["tests"]

    assert [finding["clause"] for finding in test["findings"]] == ["8.5"]


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (HEADER + ROWS + "20;\n", "input.missing", 7),
        (HEADER + ROWS + "20;1700\n", "value.too-large", 7),
        (HEADER + ROWS + HEADER + ROWS, "file.two-tables", 7),
        (HEADER + ROWS + "Суглинок\n" + ROWS, "file.points-begin-again", 8),
        ("Влажность;Dry density, pcf\n10;106\n", "file.wrong-unit", 1),
        ((HEADER + ROWS).replace(";", ","), "file.row-too-wide", 2),
        (HEADER + ROWS * 201, "file.too-many-points", 1002),
        (ROWS, "file.no-header", None),
        (HEADER + ROWS + "\n" + re.sub("(?m)^1", "2", ROWS), "file.points-begin-again", 8),
        (HEADER + ROWS + "23;1,5\n21;1,6\n19;1,65\n17;1,6\n15;1,5\n", "file.points-begin-again", 8),
    ],
    ids=range(10),
)
def test_a_table_that_could_give_a_wrong_peak_is_refused(desk, text, code, line):
    refusal = desk.refused(text, desk.curve)

    assert (refusal.code, refusal.line) == (code, line)


HIGHER = ROWS.replace(";1,", ";2,")
TWO = {
    "captions": f"Проба: a\n{HEADER}{ROWS}Проба: b\n{HIGHER}",
    "an unknown column": HEADER.replace("\n", ";Выработка\n")
    + ROWS.replace("\n", ";a\n")
    + HIGHER.replace("\n", ";b\n"),
    "rows mixed": HEADER.replace("\n", ";Выработка\n")
    + "".join(f"{a};a\n{b};b\n" for a, b in zip(ROWS.split(), HIGHER.split(), strict=True)),
    "side by side": f"Проба;a;;Проба;b\n{HEADER.strip()};;{HEADER}"
    + "".join(f"{a};;{b}\n" for a, b in zip(ROWS.split(), HIGHER.split(), strict=True)),
}


@pytest.mark.parametrize("form", TWO)
def test_two_tests_are_never_pooled(desk, form):
    assert peaks(desk.curve(TWO[form])) == [("a", "1.82", "14.0"), ("b", "2.82", "14.0")]


@pytest.mark.parametrize(
    "text",
    [
        "w;ρd\n" + "".join(f"0,{row}\n" for row in ROWS.split()),
        "Влажность, д.е.;ρd, кг/м3\n" + "".join(f"0,{r.replace(',', '')}0\n" for r in ROWS.split()),
        "Влажность заданная;Фактическая влажность;ρd;ρd max\n"
        + "".join(f"9;{row};1,9\n" for row in ROWS.split()),
        "Влажность;Плотность сухого грунта при полном насыщении;Плотность грунта сухого\n"
        + ROWS.replace(";", ";2,1;"),
        "Влажность;;;ρd\n1;2;средняя\n".replace("1;2;", "бюкс 1;бюкс 2;")
        + "".join(f"9;9;{row}\n" for row in ROWS.split()),
        "Влажность, %;10;12;14;16;18\nПлотность сухого грунта;1,70;1,78;1,82;1,78;1,70\n",
        HEADER.replace("\n", ";День\n") + ROWS.replace("\n", ";пн\n", 3).replace("0\n", "0;вт\n"),
    ],
    ids=range(7),
)
def test_the_points_own_columns_are_read_in_their_units(desk, text):
    assert peaks(desk.curve(text)) == [(None, "1.82", "14.0")]


NUMBERED = "№;" + HEADER + "".join(f"{n};{row}\n" for n, row in enumerate(ROWS.split(), 1))


@pytest.mark.parametrize(
    "text",
    [
        NUMBERED + "Оптимум;14,5;1,9\n",
        NUMBERED + "Результат;14,5;1,9\nС учётом крупных частиц;12;2,0\n",
        NUMBERED + ";14,5;1,9\n",
        NUMBERED.replace("1;10", "Optimum;14,5;1,9\n1;10"),
        NUMBERED.replace("№", "Test") + "Maximum;14,5;1,9\n",
        HEADER + ROWS + "14,5;1,9;максимум\n",
        HEADER + ROWS + "\n14,5;1,9\n",
        HEADER + ROWS + "\nОптимальная влажность;Максимальная плотность\n14,5;1,9\n",
        HEADER + ROWS + "ρd max;1,9\nWопт;14,5\n",
    ],
    ids=range(9),
)
def test_a_stated_peak_is_named_and_is_no_point(desk, text):
    answer = desk.curve(text)

    assert peaks(answer) == [(None, "1.82", "14.0")]
    assert "14,5" in " ".join(answer["notices"])


@pytest.mark.parametrize(
    "text",
    [
        NUMBERED.replace("№", "Test"),
        NUMBERED.replace("1,82", "1,82;максимум"),
        HEADER + ROWS.replace("14;1,82\n", "") + "14;1,82;повтор\n",
        "MC %;ρск\n" + ROWS,
    ],
    ids=range(4),
)
def test_a_number_or_a_remark_beside_a_point_changes_nothing(desk, text):
    assert peaks(desk.curve(text)) == [(None, "1.82", "14.0")]
