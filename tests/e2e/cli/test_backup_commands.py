def test_backup_and_restore_print_the_seal_and_overwrite_only_when_told(started, tmp_path):
    file, seal = tmp_path / "b.db", started("verify --json").json["seal"]

    assert seal in started("backup", file).out
    assert started("backup", file).code == started("restore", file).code == 2
    restored = started("restore --overwrite --lang ru", file)

    assert (restored.code, seal in restored.out, "replaced" in restored.out) == (0, True, True)
    moved = started("restore --json", file, "--db", tmp_path / "new.db").json
    assert (moved["events"], moved["seal"], moved["replaced"]) == (1, seal, None)
