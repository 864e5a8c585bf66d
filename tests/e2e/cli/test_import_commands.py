"""Trying journals before they are stored, and teaching the laboratory's own. All are made up."""

import pytest

HEAD = "Проба;{}\nГрунт;глина\nВместимость формы, см3;1000\n"
HEADER = "Опыт;Масса формы;Масса формы с грунтом;Вес бюкса;Бюкс с влажным;Бюкс с сухим\n"
# Densities are 1.900 and 2.000; moistures are 3 / 30 and 3.6 / 30.
ROWS = "1;2000;3900;20;53;50\n2;2000;4000;20;53,6;50\n"


@pytest.fixture
def saved(tmp_path):
    def save(name, text):
        (path := tmp_path / "old" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return save


def moistures(outcome):
    return [[point["moisture_pct"] for point in test["points"]] for test in outcome.json["tests"]]


def test_a_dry_run_prints_the_reading_and_stores_nothing(soillab, saved):
    file = saved("a.csv", HEAD.format(114) + HEADER + ROWS)

    text, tried = soillab("import --dry-run", file).text, soillab("import --dry-run --json", file)

    assert "E4 Бюкс с влажным tin with wet soil" in text and "1.900" in text
    assert soillab("list --json").json["tests"] == []
    (stored,), (foreseen,) = soillab("import --json", file).json["tests"], tried.json["tests"]
    assert (foreseen["id"], foreseen["result"]) == ("", stored["result"])
    assert "already here as 26-0001" in soillab("import --dry-run", file).text


def test_a_folder_says_which_files_were_read_and_why_not(soillab, saved):
    folder = saved("a.csv", HEAD.format(114) + HEADER + ROWS).parent
    saved("2019/b.csv", HEAD.format(115) + HEADER + ROWS.replace("53,6", "5з"))
    saved("~$a.xlsx", "a lock")
    saved("photo.jpg", "no table")

    tried, refused = soillab("import --dry-run --json", folder), soillab("import", folder)

    assert [(f["file"], f["tests"]) for f in tried.json["files"]] == [
        ("2019/b.csv", 0),
        ("a.csv", 1),
    ]
    assert tried.json["files"][0]["refusal"].startswith("line 6")
    assert refused.code and "Files read: 1 of 2" in refused.text and "--skip-unread" in refused.err
    assert soillab("list --json").json["tests"] == []
    assert moistures(soillab("import --skip-unread --json", folder)) == [["10.0", "12.0"]]


TURNED = "Опыт;1;2;3\nМасса формы;2000;2000;2000\nМасса формы с грунтом;3900;4000;4000\n"
OWN = {
    "symbols": (
        HEAD + "Опыт;m1;m2;m3;m4;m5\n" + ROWS,
        "B4 mould_g,C5 mould_with_soil_g,D4 empty_g,E6 wet_g,F4 dry_g",
    ),
    "one caption twice": (
        HEAD + HEADER.replace("Бюкс с влажным;Бюкс с сухим", "Масса;Масса") + ROWS,
        "E4 wet_g,F5 dry_g",
    ),
    "no caption": (HEAD + HEADER.replace(";Бюкс с сухим", "") + ROWS, "F5 dry_g"),
    "no header": (
        HEAD + ROWS,
        "A4 point,B4 mould_g,C4 mould_with_soil_g,D4 empty_g,E4 wet_g,F5 dry_g",
    ),
    "a line in other words": (HEAD.replace("Проба", "Шифр") + HEADER + ROWS, "B1 sample"),
    "its caption": (HEAD.replace("Проба", "Шифр") + HEADER + ROWS, "A1 sample"),
    "a cell alone": (HEAD.replace("Проба;", ";;") + HEADER + ROWS, "C1 sample"),
    "a column too many": (HEAD + HEADER.replace("\n", ";Вес формы\n") + ROWS, "G4 none"),
    "points across": (
        HEAD + TURNED + "Вес бюкса;20;20;20\nДо;53;53,6;54\nБюкс с сухим;50;50;50\n",
        "B8 wet_g",
    ),
}


@pytest.mark.parametrize("kind", OWN)
def test_what_is_pointed_at_once_holds_for_the_next_file(soillab, saved, kind):
    text, pointed = OWN[kind]
    first, second = saved("a.csv", text.format(114)), saved("b.csv", text.format(115))
    assert soillab("import", first).code

    for each in pointed.split(","):
        assert soillab("layout add", first, *each.split()).err == ""

    found = soillab("import --json", second)
    assert moistures(found)[0][:2] == ["10.0", "12.0"]
    assert found.json["tests"][0]["sample"] == "115"
    assert "saved layout" in " ".join(found.json["notices"])
    soillab.all("layout forget 1", "verify")
    assert len(soillab("layout --json").json["layouts"]) == pointed.count(",")
