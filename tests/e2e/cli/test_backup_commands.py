import pytest

from soillab.adapters.cli.commands import backups


def test_backup_and_restore_print_the_seal_and_overwrite_only_when_told(started, tmp_path):
    file, seal = tmp_path / "b.db", started("verify --json").json["seal"]

    assert seal in started("backup", file).out
    assert started("backup", file).code == started("restore", file).code == 2
    restored = started("restore --overwrite --lang ru", file)

    assert (restored.code, seal in restored.out, "replaced" in restored.out) == (0, True, True)
    moved = started("restore --json", file, "--db", tmp_path / "new.db").json
    assert (moved["events"], moved["seal"], moved["replaced"]) == (1, seal, None)


@pytest.mark.parametrize("command", ["verify", "rebuild", "backup --overwrite {file}", "numbers"])
def test_care_of_a_store_that_is_not_there_fails_and_makes_nothing(started, tmp_path, command):
    started("backup", file := tmp_path / "good.db")
    before, files = file.read_bytes(), set(tmp_path.rglob("*"))

    outcome = started(
        command.format(file=file.as_posix()), "--json", "--db", tmp_path / "a" / "b.db"
    )

    assert (outcome.code, outcome.json["error"]["code"]) == (1, "store.missing")
    assert (file.read_bytes(), set(tmp_path.rglob("*"))) == (before, files)


def test_at_a_terminal_the_head_is_asked_for_the_last_numbers(started, tmp_path, monkeypatch):
    started("backup", file := tmp_path / "b.db")
    monkeypatch.setenv("SOILLAB_DB", str(tmp_path / "new.db"))
    monkeypatch.setattr(backups, "_someone_is_there", lambda: True)

    outcome = started("restore", file, typing=["57", "26-57"])

    assert outcome.code == 0 and "“57” is not the number" in outcome.text
    assert started("start free-swell sample=1 structure=natural --json").json["id"] == "26-0058"
    assert "26-0057" in started("history 26-0001").text
