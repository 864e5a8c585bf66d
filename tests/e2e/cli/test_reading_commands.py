import json
import sqlite3
from contextlib import closing

import pytest

from soillab.adapters import bootstrap
from soillab.adapters.cli.commands import reading
from soillab.adapters.cli.terminal import Terminal
from soillab.adapters.cli.views import plot
from soillab.adapters.store.database.tables import events
from support.places import RECORDS

LOAM = RECORDS / "standard-loam.jsonl"


@pytest.fixture
def loam(soillab):
    assert soillab("import", LOAM, at="Mon+4 09:00").code == 0
    return soillab


def test_the_result_is_shown_in_russian_with_commas_within_eighty_columns(loam):
    result = loam("result 26-0001 --json").json["result"]
    shown = loam("result 26-0001 --lang ru")

    for key in ("max_dry_density", "optimum_moisture_pct", "corrected_max_dry_density"):
        assert f".. {result[key].replace('.', ',')} " in shown.text
    assert f".. {result['proctor_modified']['max_dry_density'].replace('.', ',')} " in shown.text
    assert "Предварительный" not in shown.text
    assert shown.out.count("▲") == 2
    assert max(map(len, shown.out.splitlines())) <= 80


def test_a_result_before_the_finish_is_marked_provisional(loam):
    last = len(loam.events())

    assert "Provisional result" in loam("result 26-0001 --as-of", last - 1).text


def test_a_transcribed_test_says_what_could_not_be_checked(soillab):
    soillab("import", RECORDS / "journal-as-saved.csv", at="Mon+30 09:00")

    assert "could not be checked: 6.1.1" in soillab("result 26-0001").text
    assert "(no time)" in soillab("history 26-0001").text


def test_replay_shows_the_result_only_once_it_was_known(loam):
    before, _, after = loam("replay 26-0001").text.rpartition("State: finished")

    assert "Maximum dry density" in after
    assert "Maximum dry density" not in before


def test_the_plot_puts_each_point_at_its_ticks(soillab, capsys):
    points = [["10", "1.5"], ["14", "1.9"]]
    graph = {
        "x": "a",
        "y": "b",
        "points": points,
        "lines": {},
        "mark": ["12", "1.7"],
        "doubted": [],
    }

    plot.show(Terminal(bootstrap, soillab.clock), graph)

    rows = capsys.readouterr().out.splitlines()
    scale = next(row for row in rows if "14.0" in row)
    for x, y, sign in (("10.0", "1.5", "●"), ("14.0", "1.9", "●"), ("12.0", "1.7", "▲")):
        row = next(row for row in rows if row.strip().startswith(f"{y} "))
        assert row.index(sign) == scale.index(x) + 2


@pytest.mark.parametrize("points", [[["0", "0"]], [["1", "-0.003"], ["1", "250000"]]])
def test_the_plot_copes_with_a_flat_or_a_vast_range(soillab, capsys, points):
    graph = {
        "x": "a",
        "y": "b",
        "points": points,
        "lines": {"l": points},
        "mark": None,
        "doubted": [],
    }

    plot.show(Terminal(bootstrap, soillab.clock), graph)

    assert capsys.readouterr().out.count("●") == len(points) + 1


def test_an_exported_file_is_the_printed_record_and_imports_elsewhere(loam, tmp_path):
    file = tmp_path / "запись.jsonl"
    loam("export 26-0001 -o", file)

    (there,) = loam("import --json", file, "--db", tmp_path / "there.db").json["tests"]

    written = [json.loads(line) for line in file.read_text(encoding="utf-8").splitlines()]
    assert written == loam("export 26-0001").lines
    assert there["result"] == loam("result 26-0001 --json").json["result"]
    assert "already here" in loam("import", file).text


def test_export_overwrites_nothing_but_a_record(started, tmp_path):
    assert started("export 26-0001 -o", started.db).code == 2
    assert started("export 26-0001 -o", tmp_path / "no" / "folder.jsonl").code == 1
    assert started("verify").code == 0


def test_curve_prints_a_row_for_each_test(soillab, tmp_path):
    file = tmp_path / "points.csv"
    rows = ["test,moisture_pct,dry_density", "A,8,1.7", "A,10,1.8", "A,12,1.85", "A,14,1.8"]
    file.write_text("\n".join(rows), encoding="utf-8")

    assert "A 1.85 12.0" in soillab("curve --peak point", file, "--db", tmp_path / "no.db").text
    assert not (tmp_path / "no.db").exists()


def test_compare_says_when_parallel_tests_disagree(loam):
    loam("import", RECORDS / "standard-clay.jsonl")

    assert "do not agree (clause 4.5)" in loam("compare 26-0001 26-0002").text


def test_a_long_list_shows_the_newest_in_text_and_all_in_json(soillab, monkeypatch):
    monkeypatch.setattr(reading, "SHOWN", 2)
    soillab.all(*["start standard-compaction sample=1 soil=clay"] * 2)
    assert "newest" not in soillab("list").text
    soillab.all("start standard-compaction sample=1 soil=clay")

    text = soillab("list").text

    assert ("26-0001" in text, "26-0003" in text, "the newest 2" in text) == (False, True, True)
    assert len(soillab("list --json").json["tests"]) == 3


def test_verify_exits_1_on_a_seal_that_does_not_hold(started):
    seal = started("verify --json").json["seal"]
    started.all("note 26-0001 later", "rebuild")

    assert started("verify --seal", seal).code == 0
    assert started("verify --seal", seal[::-1]).code == 1


def test_verify_exits_1_and_names_the_test_whose_event_is_gone(prepared):
    with closing(sqlite3.connect(prepared.db)) as db, db:
        for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type='trigger'").fetchall():
            db.execute(f"DROP TRIGGER {name}")
        db.execute(f"DELETE FROM {events.name} WHERE originator_version = 3")

    outcome = prepared("verify")

    assert outcome.code == 1
    assert "26-0001" in outcome.text


def test_settings_are_changed_and_shown(soillab):
    assert "constant_mass_g = 0.03" in soillab("settings constant_mass_g=0,03").text
    assert soillab("settings --json").json["settings"]["constant_mass_g"] == "0.03"
